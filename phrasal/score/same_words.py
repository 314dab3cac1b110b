"""Which words of two analyses of one text are the same, as the CoNLL 2018 shared task decides it.

See section 3 of Zeman et al. (2018), Multilingual parsing from raw text to Universal Dependencies.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from phrasal.formats.treebanks.conllu import Entry

_SPACES = re.compile("[ \xa0\u1680\u2000-\u200a\u202f\u205f\u3000]")  # Unicode's category Zs

Stretch = tuple[int, int]


class Placed(NamedTuple):
    """A word, where its token lies."""

    start: int
    end: int
    form: str  # in lower case
    is_part: bool  # of a multiword token


class Layout:
    """Where everything lies in the text of some sentences, which is their tokens without any spaces."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = entries
        self.sentences, self.tokens, self.words = list[Stretch](), list[Stretch](), list[Placed]()
        pieces, end = [], 0
        for entry in entries:
            first = end
            for token in entry.tokens:
                pieces.append(piece := _SPACES.sub("", token.form))
                start, end = end, end + len(piece)
                self.tokens.append((start, end))
                if len(parts := entry.words[token.start : token.end]) > 1:
                    self.words += (Placed(start, end, each.form.lower(), True) for each in parts)
                else:
                    self.words.append(Placed(start, end, piece.lower(), False))
            self.sentences.append((first, end))
        self.text = "".join(pieces)


def same_words(gold: Sequence[Placed], test: Sequence[Placed]) -> Iterator[tuple[int, int]]:
    """Pairs of their numbers. Words match by their places, but around multiword tokens by their forms."""
    g = t = 0
    while g < len(gold) and t < len(test):
        if gold[g].is_part or test[t].is_part:
            of_gold, of_test = _multiword_stretch(gold, g, test, t)
            for i, j in _common([gold[at].form for at in of_gold], [test[at].form for at in of_test]):
                yield of_gold[i], of_test[j]
            g, t = of_gold.stop, of_test.stop
        elif gold[g][:2] == test[t][:2]:
            yield g, t
            g, t = g + 1, t + 1
        elif gold[g].start <= test[t].start:
            g += 1
        else:
            t += 1


def _multiword_stretch(gold: Sequence[Placed], g: int, test: Sequence[Placed], t: int) -> tuple[range, range]:
    """The words of each side in the shortest stretch from here that cuts through no multiword token."""
    opening = gold[g] if gold[g].is_part else test[t]
    sides, end = (gold, test), opening.end
    firsts = [
        at + (not side[at].is_part and side[at].start < opening.start) for side, at in ((gold, g), (test, t))
    ]
    nexts = firsts.copy()
    while True:
        waiting = [(side[nexts[n]], n) for n, side in enumerate(sides) if nexts[n] < len(side)]
        if not any(word.start < end if word.is_part else word.end <= end for word, _ in waiting):
            return range(firsts[0], nexts[0]), range(firsts[1], nexts[1])
        word, n = min(waiting, key=lambda each: each[0].start)
        nexts[n] += 1
        if word.is_part:
            end = max(end, word.end)


def _common(one: list[str], other: list[str]) -> Iterator[tuple[int, int]]:
    """The places of a longest common subsequence."""
    longest = [[0] * (len(other) + 1) for _ in range(len(one) + 1)]  # of what is left from each two places
    for i in reversed(range(len(one))):
        for j in reversed(range(len(other))):
            if one[i] == other[j]:
                longest[i][j] = longest[i + 1][j + 1] + 1
            else:
                longest[i][j] = max(longest[i + 1][j], longest[i][j + 1])
    i = j = 0
    while i < len(one) and j < len(other):
        if one[i] == other[j]:
            yield i, j
            i, j = i + 1, j + 1
        elif longest[i + 1][j] == longest[i][j]:
            i += 1
        else:
            j += 1
