"""Paragraphs in a script that the grammar does not know."""

import re
from collections.abc import Collection, Iterator

from phrasal.records import FOREIGN, Part
from phrasal.text.scripts import foreign_letters, foreign_script, has_own_words

_LINE = re.compile(r"\S[^\r\n]*")
_BREAK = r"[ \t]*(?:\r\n?|\n)[ \t]*"
_WRAPPED = re.compile(rf"(?:\S+ ){{4}}\S*[a-z,]{_BREAK}\Z")
_GOES_ON = re.compile(rf"{_BREAK}[a-z]")
_LONGEST_QUOTATION = 160  # characters


def find(text: str, known: Collection[str]) -> list[Part]:
    """Lines are judged, since many files have no blank one between paragraphs."""
    if not (letters := foreign_letters(text, known)):
        return []
    parts = [
        Part(start, end, FOREIGN)
        for start, end in _stretches(text, letters, known)
        if foreign_script(text[start:end], known) and not _is_in_sentence(text, start, end)
    ]
    if parts and foreign_script(text, known):
        starts, ends = [0, *(each.end for each in parts)], [*(each.start for each in parts), len(text)]
        if not any(has_own_words(text[start:end], known) for start, end in zip(starts, ends, strict=True)):
            return [Part(0, len(text), FOREIGN)]  # with its names and numbers
    return parts


def _stretches(text: str, letters: set[str], known: Collection[str]) -> Iterator[tuple[int, int]]:
    """Of foreign lines that follow each other."""
    start = end = 0
    for line in _LINE.finditer(text):
        if not letters.isdisjoint(line[0]) and foreign_script(line[0], known, fewest_letters=1):
            start, end = start if end else line.start(), line.end()
        elif end:
            yield start, end
            end = 0
    if end:
        yield start, end


def _is_in_sentence(text: str, start: int, end: int) -> bool:
    """A short quotation may fill a line of a wrapped paragraph."""
    before = text[max(0, start - _LONGEST_QUOTATION) : start]
    return end - start <= _LONGEST_QUOTATION and bool(_GOES_ON.match(text, end) or _WRAPPED.search(before))
