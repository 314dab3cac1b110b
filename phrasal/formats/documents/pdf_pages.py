"""What PDFium tells of each page: pieces of text in the file's order, with their places and sizes."""

import ctypes
import os
import re
import threading
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from itertools import pairwise
from math import hypot
from typing import NamedTuple

import pypdfium2
from pypdfium2 import raw

from phrasal.records import BODY

# PDFium is not thread-safe, even across documents. A child must inherit neither it in use nor the lock held.
_LOCK = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_LOCK.acquire, after_in_parent=_LOCK.release, after_in_child=_LOCK.release)

_LINE = re.compile("[^\r\n\x02\ufffe]+[\x02\ufffe]?")  # the last two stand for a hyphen and a line end
_WIDE = re.compile("[\U00010000-\U0010ffff]")
_FILLER = "\ufdd0"  # keeps count with PDFium, which has two places for a wide character
NUMBER = re.compile("[0-9¹²³⁰⁴-⁹*∗†‡§¶‖][0-9¹²³⁰⁴-⁹*∗†‡§¶‖,–]*")
_BOLD = re.compile(rb"(?i)bold|black|heavy|demi|-medi\b|-mediital|bx\d|bx[st]")


@dataclass(slots=True)
class Line:
    """Or a piece of one. Measures are in points."""

    text: str
    left: float
    right: float
    y: float  # of its baseline, from the foot of the page
    size: float
    is_bold: bool
    kind: str = BODY
    fill: float = 1  # the share of its column's width that it reaches
    starts_note: bool = False


class Page(NamedTuple):
    lines: list[Line]
    width: float
    height: float
    has_picture: bool


def read_pages(contents: bytes) -> list[Page]:
    """All is closed under the lock, so that no finalizer is left to run in another thread."""
    with _LOCK, closing(pypdfium2.PdfDocument(contents)) as document:
        return [_read_page(page) for page in document]


def _read_page(page: pypdfium2.PdfPage) -> Page:
    with closing(page), closing(page.get_textpage()) as text:
        pieces = list(_Characters(text, page).pieces())
        pictures = page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]) if len(pieces) < 20 else ()
        width, height = page.get_size()
        return Page(pieces, width, height, any(True for _ in pictures))


class _Characters:
    """Asking about every character would take several times as long as reading, so few are asked about."""

    def __init__(self, text: pypdfium2.PdfTextPage, page: pypdfium2.PdfPage) -> None:
        self._page, count = text.raw, max(text.count_chars(), 0)
        units = (ctypes.c_ushort * (2 * count + 1))()
        length = max(raw.FPDFText_GetText(self._page, 0, count, units) - 1, 0)
        self._text = bytes(units)[: 2 * length].decode("utf-16-le", "replace")
        if len(self._text) < length:
            self._text = _WIDE.sub(rf"\g<0>{_FILLER}", self._text)
        self._has_gaps = length != count
        self._x, self._y, self._matrix = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX()
        self._sides = [ctypes.c_double() for _ in range(4)]
        self._font = ctypes.create_string_buffer(128)
        self._box, self._turns = page.get_bbox(), page.get_rotation() // 90

    def pieces(self) -> Iterator[Line]:
        """Lines are cut around what may be a line number, the mark of a note or a drop cap."""
        for line in _LINE.finditer(self._text):
            start, end = line.end() - len(line[0].lstrip()), line.start() + len(line[0].rstrip())
            if start >= end:
                continue
            first, cuts = self._place(start), {line.start(), line.end()}
            if first[2] > 16:
                cuts.update(self._changes(start, min(start + 4, end)))
            for number in NUMBER.finditer(self._text, start, end):
                at, to = number.span()
                if at == start and self._text[to : to + 1] == " ":
                    cuts.add(to)
                elif to == end and self._text[at - 1] == " ":
                    cuts.add(at)
                if at == start or abs(self._place(to - 1 - (number[0][-1] in ",–"))[1] - first[1]) > 1:
                    cuts.update(self._changes(max(at - 1, start), min(to + 2, end)))
            for at, to in pairwise(sorted(cuts)):
                if not self._text[at:to].isspace():
                    yield self._piece(at, to, first if at <= start else None)

    def _changes(self, start: int, end: int) -> Iterator[int]:
        """Where the size or the baseline changes. A space has neither."""
        places = ((at, *self._place(at)) for at in range(start, end) if self._text[at] != " ")
        for (_, _, y, size), (at, _, next_y, next_size) in pairwise(places):
            if abs(next_size - size) + abs(next_y - y) > 0.15 * size:
                yield at

    def _piece(self, start: int, end: int, first: tuple[float, float, float] | None) -> Line:
        text = self._text[start:end]
        start, end = end - len(text.lstrip()), start + len(text.rstrip()) - 1
        first, last = first or self._place(start), self._place(end)
        _, y, size = first
        if first[1:] != last[1:]:  # one end is a bullet, an index or the like
            middle = (start + end) // 2
            places = first, last, self._place(middle + (self._text[middle] == " "))
            y, size = sorted(each[1] for each in places)[1], sorted(each[2] for each in places)[1]
        text = text.replace("\x02", "-").replace("\ufffe", "-").replace(_FILLER, "")
        is_bold = self._is_bold(start) and self._is_bold(end)
        return Line(text, first[0], max(first[0], self._corners(end)[1][0]), y, size, is_bold)

    def _index(self, at: int) -> int:
        return raw.FPDFText_GetCharIndexFromTextIndex(self._page, at) if self._has_gaps else at

    def _place(self, at: int) -> tuple[float, float, float]:
        """Where a character starts, and its size."""
        index, matrix = self._index(at), self._matrix
        raw.FPDFText_GetCharOrigin(self._page, index, self._x, self._y)
        raw.FPDFText_GetMatrix(self._page, index, matrix)
        size = abs(raw.FPDFText_GetFontSize(self._page, index)) * hypot(matrix.c, matrix.d)
        size = size if size > 2 else 10  # bitmap fonts give none
        x, y = self._as_shown(self._x.value, self._y.value)
        if self._text[at].isdigit() and (foot := self._corners(at)[0][1]) > y + size / 5:
            y = foot  # a font may have raised digits of its own
        return x, y, size

    def _corners(self, at: int) -> tuple[tuple[float, float], tuple[float, float]]:
        raw.FPDFText_GetCharBox(self._page, self._index(at), *self._sides)
        left, right, foot, top = self._sides
        (a, b), (c, d) = self._as_shown(left.value, foot.value), self._as_shown(right.value, top.value)
        return ((min(a, c), min(b, d)), (max(a, c), max(b, d))) if self._turns else ((a, b), (c, d))

    def _as_shown(self, x: float, y: float) -> tuple[float, float]:
        left, foot, right, top = self._box
        sides = x - left, y - foot, right - x, top - y
        return sides[self._turns], sides[self._turns - 3]

    def _is_bold(self, at: int) -> bool:
        length = raw.FPDFText_GetFontInfo(self._page, self._index(at), self._font, len(self._font), None)
        return bool(length and _BOLD.search(self._font.value))
