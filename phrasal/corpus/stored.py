"""Reading the sentences of a corpus by their numbers."""

import operator
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property
from numbers import Integral

from phrasal.corpus.rows import as_sentence, numbered
from phrasal.errors import PhrasalError
from phrasal.records import Sentence
from phrasal.store.catalog import find_corpus
from phrasal.store.connection import Store
from phrasal.trees.brackets import parse_tree
from phrasal.trees.tree import Tree, with_tag_set


class Stored:
    def __init__(self, store: Store, corpus: str) -> None:
        self.store, self.corpus = store, corpus
        ((self.size,),) = store.rows("store/sentence_count", corpus=corpus)

    def numbers(self, chosen: int | Iterable[int]) -> list[int]:
        """Of what a user gave."""
        found: list[int] = []
        for number in [chosen] if isinstance(chosen, int | Integral | float | str) else chosen:
            if not isinstance(number, Integral) or not 1 <= operator.index(number) <= self.size:
                raise PhrasalError(self.lacks(number))
            found.append(int(number))
        return found

    def lacks(self, number: object) -> str:
        return f"{self.corpus!r} has no sentence {number!r}; they are numbered from 1 to {self.size:,}"

    def sentences(self, numbers: Sequence[int]) -> dict[int, Sentence]:
        rows = self.store.rows("correct/trees", corpus=self.corpus, chosen=numbered(numbers))
        return {row[0]: as_sentence(row) for row in rows}

    @cached_property
    def starts(self) -> list[int]:
        """For each sentence from the first, how many tokens are before it."""
        return self.store.frame("correct/starts", corpus=self.corpus).to_series().to_list()

    def beginning_with(self, token: int) -> int:
        """The number of the sentence, or else 0."""
        number = bisect_right(self.starts, token)
        return number if self.starts[number - 1] == token else 0

    def trees(self, numbers: Sequence[int]) -> list[Tree]:
        found, tag_set = self.sentences(numbers), find_corpus(self.store, self.corpus).tag_set
        return [with_tag_set(parse_tree(str(found[number].tree)), tag_set) for number in numbers]
