"""One sentence of CoNLL-U, as the store keeps it: comments, and then rows of ten columns between tabs."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from phrasal.trees.dependencies import BLANK, Word

NO_SPACE = "SpaceAfter=No"


class Token(NamedTuple):
    """What stands in the text for `words[start:end]`. French `du` is the words `de` and `le`."""

    form: str
    start: int
    end: int
    notes: str = BLANK  # MISC

    @property
    def has_space_after(self) -> bool:
        return NO_SPACE not in self.notes.split("|")


class Entry(NamedTuple):
    """A sentence without its empty nodes. A blank head is 0."""

    comments: Sequence[str]  # whole lines
    words: Sequence[Word]
    tokens: Sequence[Token]  # all of them, and not only those of several words

    def comment(self, name: str) -> str | None:
        """What follows `# name =`."""
        found = (re.fullmatch(rf"#\s*{re.escape(name)}\s*=\s*(.*?)\s*", line) for line in self.comments)
        return next((each[1] for each in found if each), None)

    @property
    def text(self) -> str:
        """As its tokens and their spacing give it."""
        return "".join(each.form + " " * each.has_space_after for each in self.tokens).removesuffix(" ")

    def __str__(self) -> str:
        return "\n".join([*self.comments, *map("\t".join, self._rows())])

    def _rows(self) -> Iterator[Sequence[str]]:
        for form, start, end, notes in self.tokens:
            if end - start > 1:
                yield f"{start + 1}-{end}", form, *[BLANK] * 7, notes
            for position in range(start, end):
                word = self.words[position]
                yield str(position + 1), *word[:5], str(word.head), *word[6:]


def read_entry(lines: str) -> Entry:
    """From `Sentence.conllu`, or the column `conllu` of the table `sentences`."""
    comments, words, tokens = list[str](), list[Word](), list[Token]()
    for line in lines.split("\n"):
        if line.startswith("#"):
            comments.append(line)
            continue
        number, form, lemma, tag, own_tag, features, head, relation, enhanced, notes, *_ = line.split("\t")
        if "-" in number:
            tokens.append(Token(form, len(words), int(number.partition("-")[2]), notes))
        elif "." not in number:
            if not tokens or tokens[-1].end <= len(words):
                tokens.append(Token(form, len(words), len(words) + 1, notes))
            governor = 0 if head == BLANK else int(head)
            words.append(Word(form, lemma, tag, own_tag, features, governor, relation, enhanced, notes))
    return Entry(comments, words, tokens)
