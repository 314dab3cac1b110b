"""Sentences by cues. The layout of lines has the same say as it has with rules."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, compress, count, pairwise
from typing import NamedTuple

from phrasal.text.boundaries import ends_with_line
from phrasal.text.conventions import Conventions
from phrasal.text.layout import Line, Placed, is_broken, read_line
from phrasal.text.learned.characters import UNSEEN, cleaned
from phrasal.text.learned.cutter import Cut, Cutter
from phrasal.text.markup import HIDDEN, visible
from phrasal.text.scripts import is_wide, script_of
from phrasal.text.splitting import LONG, LONGEST, Split
from phrasal.text.words import Words

_WORD = re.compile(rf"[\s\x00-\x1f\x7f{UNSEEN}]*+(\S+)")
_BROKEN = re.compile(r"([^\W\d_]+)([-‐‑\xad¬])\Z")
_LETTERS = re.compile(r"[^\W\d_]*")
_WINDOW, _OVERLAP = 20_000, 100  # characters: how many are judged at once, and the last, which are again
_EDGE = 2  # words at the end of a line, which are all that its layout is judged by
_ROOM, _GAIN_OF_ROOM = 0.8, 3  # a line with room for the next word was hardly wrapped; in log odds
_LEAST_LOG_ODDS = -0.7  # of an end; where no stop shows them, even odds would miss most
_LONGEST_NUMBERING = 3  # tokens


class _Written(NamedTuple):
    start: int
    written: str


class _Held(NamedTuple):
    """A line whose sentences may run on."""

    start: int
    first: Placed
    last: list[Placed]


class LearnedSplitter:
    """A `Splitter`. It joins the lines that it holds into one text, where each character keeps its place."""

    def __init__(self, cutter: Cutter, words: Words, conventions: Conventions) -> None:
        self._cutter, self._words, self._conventions = cutter, words, conventions
        self._text, self._origin, self._lines = "", 0, list[_Held]()
        self._length_before = 0

    def read_line(self, text: str, origin: int) -> Iterator[Split]:
        line = read_line(visible(text), self._length_before)
        if not (held := self._held(text, origin, line)):
            yield from self.finish()
            return
        self._length_before = line.length
        self._add(text, origin, held)
        while len(self._text) > _WINDOW:
            yield from self._take(_WINDOW)
        if held.last[-1].word.may_end and ends_with_line(held.last, self._conventions):
            yield from self._take(len(self._text))

    def finish(self) -> Iterator[Split]:
        self._length_before = 0
        return self._take(len(self._text))

    def _held(self, text: str, origin: int, line: Line) -> _Held | None:
        """None for a blank line."""
        if not (found := _WORD.match(text)):
            return None
        # Such a line could have been wrapped after any character.
        first = found[1][0] if is_wide(found[1][0]) else found[1]
        parts = [each for each in visible(text).rsplit(None, _EDGE)[-_EDGE:] if self._words[each].tokens]
        last = [Placed(self._words[each], origin, line, at == 0, each) for at, each in enumerate(parts)]
        placed = Placed(self._words[first], origin, line, True, first)
        return _Held(origin + found.start(1), placed, last or [placed])

    def _add(self, text: str, origin: int, held: _Held) -> None:
        if self._text:
            before, between = self._before_break(self._text.rstrip(), text[held.start - origin :])
            self._text = before.ljust(held.start - self._origin, between)
        else:
            self._origin = held.start
        self._text += text[held.start - origin :]
        self._lines.append(held)

    def _before_break(self, before: str, after: str) -> tuple[str, str]:
        """The text so far, without a hyphen that only broke a word, and what stands for the line's end."""
        if not before:
            return before, " "
        if (broken := _BROKEN.search(before[-_OVERLAP:])) and after[0].isalpha():
            whole = cleaned(broken[1] + _LETTERS.findall(after)[0])
            is_known = self._conventions.count(whole) or self._conventions.count(whole.lower())
            return before[:-1] if broken[2] in "\xad¬" or is_known else before, HIDDEN
        is_unspaced = script_of(before[-1]) in self._cutter.atoms.unspaced or not before[-1].isalpha()
        return before, HIDDEN if is_unspaced and is_wide(before[-1]) and is_wide(after[0]) else " "

    def _take(self, size: int) -> Iterator[Split]:
        """The sentences of so many characters. If more follow, the last ones wait for them."""
        text, origin = self._text, self._origin
        cut = self._cutter.cut(text[:size])
        ends = self._sentence_ends(cut) if cut.ends else []
        if size < len(text) and ends:
            sure = bisect_right(cut.ends, size - _OVERLAP)
            ends = [end for end in ends if end <= sure] or [sure or len(cut.ends)]
            size = cut.ends[ends[-1] - 1]
        self._text, self._origin = text[size:], origin + size
        kept = bisect_right(self._lines, self._origin, key=lambda line: line.start) - 1
        self._lines = self._lines[max(kept, 0) :] if self._text else []
        starts = [origin + at + token.lead for at, token in zip([0, *cut.ends], cut.tokens, strict=False)]
        spans = [(start, origin + end) for start, end in zip(starts, cut.ends, strict=True)]
        for first, end in pairwise([0, *ends]):
            placed = [_Written(start, text[start - origin : end - origin]) for start, end in spans[first:end]]
            words = cut.words[first:end]
            yield Split(
                list(chain.from_iterable(words)), self._offsets(spans[first:end], placed, words), placed
            )

    def _offsets(
        self, spans: list[tuple[int, int]], placed: list[_Written], words: list[list[str]]
    ) -> list[tuple[int, int]]:
        """The words of a multiword token all have its span."""
        if self._cutter.has_multiwords:
            return [span for span, each in zip(spans, words, strict=True) for _ in each]
        offsets: list[tuple[int, int]] = []
        for (start, end), (_, written), each in zip(spans, placed, words, strict=True):
            if len(each) == 1 or sum(map(len, each)) != len(written):
                offsets += [(start, end)] * len(each)
            else:
                offsets += [(start, start := start + len(word)) for word in each]
        return offsets

    def _sentence_ends(self, cut: Cut) -> list[int]:
        """Each as the number of tokens before it."""
        log_odds, broken = list(cut.log_odds), dict[int, tuple[_Held, _Held]]()
        width = max(line.first.line.length for line in self._lines)
        for before, line in pairwise(self._lines):
            if 0 < (end := bisect_right(cut.ends, line.start - self._origin)) < len(cut.ends):
                broken[end] = before, line
                has_room = before.first.line.length + len(line.first.written) < _ROOM * width
                log_odds[end - 1] += _GAIN_OF_ROOM * has_room
        ends, first = [0], self._lines[0].first
        for end in sorted({*compress(count(1), map(_LEAST_LOG_ODDS.__lt__, log_odds[:-1])), *broken}):
            tokens = cut.tokens[ends[-1] : min(end, ends[-1] + _LONGEST_NUMBERING + 1)]
            is_numbering = len(tokens) <= _LONGEST_NUMBERING and not any(
                any(map(str.isalpha, each.text)) for each in tokens
            )
            if (log_odds[end - 1] > _LEAST_LOG_ODDS and not is_numbering) or (
                end in broken
                and is_broken([first, *broken[end][0].last], broken[end][1].first, self._conventions)
            ):
                ends.append(end)
                first = broken[end][1].first if end in broken else replace(first, starts_line=False)
        return [end for span in pairwise([*ends, len(log_odds)]) for end in _shortened(cut, log_odds, *span)]


def _shortened(cut: Cut, log_odds: Sequence[float], first: int, end: int) -> Iterator[int]:
    """A sentence that is too long for the parser ends where it is likeliest to."""
    while sum(map(len, cut.words[first : min(end, first + LONGEST + 1)])) > LONGEST:
        first = 1 + max(range(first + LONG // 4, min(first + LONG, end - 1)), key=log_odds.__getitem__)
        yield first
    yield end
