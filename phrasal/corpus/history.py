"""The trees that a passage has had. A passage is a sentence, or several that splits and joins have tied.

A correction covers whole sentences with new ones, whose version is one above the highest that they cover.
"""

from collections.abc import Iterable
from typing import NamedTuple

from phrasal.records import Sentence


class Version(NamedTuple):
    start: int  # how many of the passage's tokens are before it
    version: int  # 0 for a tree that was loaded
    sentence: Sentence
    given_part: str | None = None  # by a person, in this correction or in one that it covers

    @property
    def end(self) -> int:
        return self.start + len(self.sentence.tokens)

    def overlaps(self, others: Iterable["Version"]) -> bool:
        return any(self.start < other.end and other.start < self.end for other in others)


History = list[Version]


def in_a_row(sentences: Iterable[Sentence], version: int, start: int = 0) -> History:
    found = []
    for sentence in sentences:
        found.append(Version(start, version, sentence))
        start = found[-1].end
    return found


def latest(history: History) -> History:
    """Those that no other covers, from left to right."""
    found: History = []
    for each in sorted(history, key=lambda each: -each.version):
        if not each.overlaps(found):
            found.append(each)
    return sorted(found, key=lambda each: each.start)


def loaded(history: History) -> History:
    return latest([each for each in history if not each.version])


def spans(history: History) -> list[tuple[int, int]]:
    return [(each.start, each.end) for each in history]


def made_with(history: History, chosen: Version) -> History:
    """All that one correction made."""
    earlier, made = latest([each for each in history if each.version < chosen.version]), [chosen]
    while True:
        covered = [each for each in earlier if each.overlaps(made)]
        more = [each for each in history if each.version == chosen.version and each.overlaps(covered)]
        if len(more) <= len(made):
            return made
        made = more
