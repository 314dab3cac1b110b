"""The sentences of documents, each with its tokens, in batches that can be parsed without waiting."""

import re
import sys
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, count, groupby
from typing import TYPE_CHECKING

from phrasal.errors import PhrasalError, warn
from phrasal.interfaces import option
from phrasal.io.files import split_lines
from phrasal.records import FOREIGN, Document, Sentence, Token
from phrasal.text.parts.telling import tell_of_asides
from phrasal.text.recent import RecentText
from phrasal.text.scripts import foreign_script
from phrasal.text.tokens import checked_sentence, tokens_of
from phrasal.text.untokenized import EITHER, UntokenizedCheck, form_of
from phrasal.trees.labels import split_tokens
from phrasal.trees.normalize import prune
from phrasal.trees.tree import escape

if TYPE_CHECKING:
    from phrasal.text.tokenizer import Tokenizer

Batch = Iterable[Sentence]


class SentenceFinder:
    def __init__(
        self,
        form: str,
        tokenizer: Callable[[], "Tokenizer"],
        is_learned: bool = False,
        mark: str | None = None,
    ) -> None:
        """`form` is what the documents hold, and `mark` stands between the regions of a stimulus."""
        self._form, self._tokenizer, self._mark = form, tokenizer, mark
        self._check, self._has_marks, self._asides = UntokenizedCheck(), False, Counter[str]()
        self._is_learned, self._foreign, self._has_sentences = is_learned, list[Document](), False
        self.has_text = form == "text"

    def form_of(self, text: str) -> str:
        """Most input of tokens shows that without a tokenizer, which takes long to make."""
        needs_tokenizer = self._is_learned or foreign_script(text, ["Latin"])
        return self._tokenizer().form_of(text) if needs_tokenizer else form_of(text)

    def batches(self, documents: Iterable[Document], are_all: bool = True) -> Iterator[Batch]:
        """Only a pipe can keep us waiting. Files make one batch, so that short ones too fill all threads.

        If the documents `are_all` of the input, it is an error that all are in a foreign script.
        """
        for is_piped, group in groupby(documents, lambda each: each.is_piped):
            found = chain.from_iterable(map(self._in_regions if self._mark else self._batches, group))
            yield from found if is_piped else [chain.from_iterable(found)]
        tell_of_asides(self._asides)
        if self._foreign:
            self._tokenizer().tell_of_foreign(self._foreign, refuses=are_all and not self._has_sentences)
        if self._mark and not self._has_marks:
            warn(f"no text has the mark {self._mark!r}, so each is one region; check {option('regions')}")

    def _batches(self, document: Document) -> Iterator[Batch]:
        if self._form == "text" or document.is_raw:
            yield from self._of_text(document)
        elif document.sentences is not None:
            yield map(self._with_tokens, document.sentences)
        elif document.row is not None:
            yield [self._with_tokens(Sentence(document, tokens=str(document.text)))]
        else:
            yield from self._of_lines(document)

    def _of_text(self, document: Document) -> Iterator[Batch]:
        self.has_text = True
        recent = None if isinstance(document.text, str) else RecentText(document)
        batches = self._tokenizer().stream(document, document.file == "<stdin>" and sys.stdin.isatty())
        for batch in batches:
            self._has_sentences |= bool(batch)
            yield recent.with_texts(batch) if recent else batch
        self._asides.update(each.kind for each in document.asides)
        self._foreign += [document] * any(each.kind == FOREIGN for each in document.asides)

    def _of_lines(self, document: Document) -> Iterator[Batch]:
        """Until a pipe shows what it holds, its lines have nothing that a tokenizer would cut."""
        pieces = document.pieces()
        numbers, form, start = count(1), self._form, 0
        for piece in pieces:
            if (form := self.form_of(piece) if form == EITHER else form) == "text":
                rest = document.text if isinstance(document.text, str) else chain([piece], pieces)
                yield from self._of_text(replace(document, text=rest, start=start))
                return
            yield (self._with_tokens(Sentence(document, next(numbers), line)) for line in split_lines(piece))
            start += len(piece)

    def _with_tokens(self, sentence: Sentence) -> Sentence:
        self._has_sentences = True
        if sentence.tree.children or self._form == "trees":
            sentence.tokens = tree.words() if (tree := prune(sentence.tree)) else []
        elif self._form in ("tokens", EITHER):
            self._check(sentence.tokens)
        else:
            try:
                sentence.tokens = list(map(_tagged, tokens_of(checked_sentence(sentence.tokens))))
            except PhrasalError as error:
                raise PhrasalError(f"{sentence.place}: {error}") from None
        return sentence

    def _in_regions(self, document: Document) -> Iterator[Batch]:
        text, mark = str(document.text), self._mark or ""
        marks = [found.start() for found in re.finditer(re.escape(mark), text)]
        self._has_marks |= bool(marks)
        unmarked = replace(
            document, text=text.replace(mark, " " * len(mark)), is_verbatim=True
        )  # offsets stay
        for sentence in chain.from_iterable(self._batches(unmarked)):
            sentence.document = document
            sentence.regions = [bisect_right(marks, start) for start, _ in sentence.offsets] or [
                number for number, region in enumerate(text.split(mark)) for _ in split_tokens(region)
            ]
            yield [sentence]


def _tagged(token: Token) -> Token:
    if not isinstance(token, str):
        return token
    word, _, tag = token.rpartition("/")
    if not word or not tag:
        raise PhrasalError(f"{token!r} is not a word with its tag; write each token as word/TAG")
    return word, escape(tag)
