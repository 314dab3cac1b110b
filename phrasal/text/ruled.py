"""Sentences and tokens by rules, which are those of English and the Penn Treebank."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import islice

from phrasal.text.assembly import assemble
from phrasal.text.boundaries import LOOKAHEAD, ends, ends_with_line
from phrasal.text.conventions import Conventions
from phrasal.text.layout import Placed, read_line
from phrasal.text.markup import visible
from phrasal.text.spacing import stretches
from phrasal.text.splitting import LONG, LONGEST, Split
from phrasal.text.words import Words, as_note

_SOLID = r"[^\s\x00-\x1f\x7f\u200b\ufeff]"
_WORD = re.compile(rf"{_SOLID}+(?:(?<=\.)(?: \.){{2,}}(?!\w){_SOLID}*)?")  # a spaced ellipsis is one word
_NOTE = re.compile(r".+")


def _is_full(sentence: list[Placed], following: Placed, token_count: int) -> bool:
    """A long sentence ends at a line end, or at once if it has no commas either."""
    if token_count > LONGEST:
        return True
    commas = (placed.word.text[-1] in ",;" for placed in sentence)
    return len(sentence) >= LONG and (following.starts_line or not any(commas))


class RuledSplitter:
    """A `Splitter`. Words wait `ahead` until enough follow them to judge."""

    def __init__(self, words: Words, conventions: Conventions) -> None:
        self._words, self._conventions = words, conventions
        self._sentence: list[Placed] = []
        self._ahead: deque[Placed] = deque()
        self._token_count = self._length_before = 0
        self._is_casual = False

    def read_line(self, text: str, origin: int) -> Iterator[Split]:
        shown = visible(text)
        line, is_blank, ahead = read_line(shown, self._length_before), True, self._ahead
        if not self._length_before:
            self._is_casual = shown.lstrip()[:1].islower()
        for start, end, is_note in stretches(text, self._conventions, self._is_casual):
            for found in (_NOTE if is_note else _WORD).finditer(text, start, end):
                if (word := self._words[found[0]]).tokens:
                    word = as_note(word) if is_note else word
                    ahead.append(Placed(word, origin + found.start(), line, is_blank, found[0]))
                    is_blank = False
                    if len(ahead) > LONG:
                        yield from self._advance(LOOKAHEAD)
        self._length_before = line.length
        yield from self._advance(LOOKAHEAD)
        if is_blank or (
            ahead[-1].word.may_end and ends_with_line([*self._sentence, *ahead], self._conventions)
        ):
            yield from self._end_sentence()

    def finish(self) -> Iterator[Split]:
        self._length_before = 0
        return self._end_sentence()

    def _end_sentence(self) -> Iterator[Split]:
        yield from self._advance(0)
        if self._sentence:
            yield self._take()

    def _advance(self, lookahead: int) -> Iterator[Split]:
        sentence, ahead, total = self._sentence, self._ahead, self._token_count
        for _ in range(len(ahead) - lookahead):
            first = ahead[0]
            total += (count := len(first.word.tokens))
            if sentence and (
                (total >= LONG and _is_full(sentence, first, total))
                or (
                    (first.starts_line or sentence[-1].word.may_end)
                    and ends(sentence, list(islice(ahead, LOOKAHEAD)), self._conventions)
                )
            ):
                yield self._take()
                total = count
            sentence.append(ahead.popleft())
        self._token_count = total

    def _take(self) -> Split:
        sentence = self._sentence.copy()
        self._sentence.clear()
        self._token_count = 0
        return Split(*assemble(sentence, self._conventions), sentence)
