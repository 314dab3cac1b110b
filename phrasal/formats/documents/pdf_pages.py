"""What PDFium tells of each page: pieces of text in the file's order, with their places and sizes."""

import ctypes
import os
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise
from math import hypot, isfinite
from statistics import mode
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
_BOLD = lru_cache(re.compile(rb"(?i)bold|black|heavy|demi|-medi(?:ital|\b)|bx[\dst]").search)
_Three = tuple[float, float, float]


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
        characters = _Characters(text, page)
        pieces = [each for each in characters.pieces() if each.text.strip()]
        for each in pieces:
            if not isfinite(each.left + each.right + each.y + each.size):
                each.left, each.right, each.y, each.size = 0, 0, 0, 10
        pictures = page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE]) if len(pieces) < 20 else ()
        return Page(pieces, characters.width, characters.height, any(True for _ in pictures))


class _Characters:
    """Asking about every character would take several times as long as reading, so few are asked about."""

    def __init__(self, text: pypdfium2.PdfTextPage, page: pypdfium2.PdfPage) -> None:
        self._page, count = text.raw, max(text.count_chars(), 0)
        units = (ctypes.c_ushort * (2 * count + 1))()
        length = max(raw.FPDFText_GetText(self._page, 0, count, units) - 1, 0)
        self._text = bytes(units)[: 2 * length].decode("utf-16-le", "replace")
        if len(self._text) < length:
            self._text = _WIDE.sub(rf"\g<0>{_FILLER}", self._text)
        # PDFium leaves control characters out of the text, but counts them.
        self._index: Callable[[int], int] = (
            int if length == count else partial(raw.FPDFText_GetCharIndexFromTextIndex, self._page)
        )
        self._x, self._y, self._matrix = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX()
        self._sides = [ctypes.c_double() for _ in range(4)]
        self._font = ctypes.create_string_buffer(128)
        # The page is held so that most of its text is upright.
        some = (at for at in range(0, length, length // 7 + 1) if not self._text[at].isspace())
        self._turns = mode([self._direction(at) for at in some] or [page.get_rotation() // 90])
        self._edges = left, foot, right, top = page.get_bbox()
        self.width, self.height = (
            (top - foot, right - left) if self._turns % 2 else (right - left, top - foot)
        )

    def pieces(self) -> Iterator[Line]:
        """Lines are cut around what may be a line number, the mark of a note or a drop cap."""
        text = self._text
        for line in _LINE.finditer(text):
            if not (bare := line[0].strip()):
                continue
            start = text.index(bare[0], line.start())
            end, first, cuts = start + len(bare), self._place(start), list[int]()
            if _direction(self._matrix) != self._turns:
                is_stamp = not 50 < first[0] < self.width - 50
                yield Line(_plain(bare), first[0], *first, False, "running-head" if is_stamp else BODY)
                continue
            if first[2] > 16:
                cuts += self._changes(start, min(start + 4, end))
            box = self._box(end - 1)
            if (
                len(bare) > 40 and 0.7 < (first[1] - box[0]) / first[2] < 4
            ):  # a tall letter has joined two lines
                cuts += self._changes(start, end)
            for number in NUMBER.finditer(text, start, end):
                at, to = number.span()
                if at == start and text[to : to + 1] == " ":
                    cuts.append(to)
                elif at == start or self._box(to - 1 - (text[to - 1] in ",–"))[0] > first[1] + first[2] / 6:
                    cuts += self._changes(max(at - 1, start), min(to + 2, end))
                if to == end and text[at - 1] == " ":
                    cuts.append(at)
            if not cuts:
                yield self._piece(line[0], start, end - 1, first, box)
                continue
            for at, to in pairwise(sorted({*line.span(), *cuts})):
                if bare := text[at:to].strip():
                    start = text.index(bare[0], at)
                    end = start + len(bare) - 1
                    yield self._piece(text[at:to], start, end, self._place(start), self._box(end))

    def _changes(self, start: int, end: int) -> Iterator[int]:
        """Where the size or the baseline changes. A space has neither."""
        places = ((at, *self._place(at)) for at in range(start, end) if self._text[at] != " ")
        for (_, _, y, size), (at, _, next_y, next_size) in pairwise(places):
            if abs(next_size - size) + abs(next_y - y) > 0.15 * size:
                yield at

    def _piece(self, text: str, first: int, last: int, place: _Three, box: _Three) -> Line:
        (left, y, size), (foot, top, right) = place, box
        is_level = -0.3 * size < foot - y < 0.1 * size and top - y < 0.8 * size
        if not (is_level and text[0].isalpha()) or text[-1] in "\x02\ufffe":
            middle = (first + last) // 2  # one end may be a bullet, an index or the like
            _, ys, sizes = zip(
                place, self._place(last), self._place(middle + (self._text[middle] == " ")), strict=True
            )
            y, size = sorted(ys)[1], sorted(sizes)[1]
        return Line(
            _plain(text), left, max(left, right), y, size, self._is_bold(first) and self._is_bold(last)
        )

    def _place(self, at: int) -> _Three:
        """Where a character starts, and its size."""
        page, index, matrix = self._page, self._index(at), self._matrix
        raw.FPDFText_GetCharOrigin(page, index, self._x, self._y)
        raw.FPDFText_GetMatrix(page, index, matrix)
        size = abs(raw.FPDFText_GetFontSize(page, index)) * hypot(matrix.c, matrix.d)
        size = size if size > 2 else 10  # bitmap fonts give none
        x, y = self._as_shown(self._x.value, self._y.value)
        if self._text[at].isdigit() and (foot := self._box(at)[0]) > y + size / 5:
            y = foot  # a font may have raised digits of its own
        return x, y, size

    def _box(self, at: int) -> _Three:
        """The foot, the top and the right side of a character's ink."""
        left, right, foot, top = self._sides
        raw.FPDFText_GetCharBox(self._page, self._index(at), left, right, foot, top)
        if not self._turns:
            return foot.value - self._edges[1], top.value - self._edges[1], right.value - self._edges[0]
        (a, b), (c, d) = self._as_shown(left.value, foot.value), self._as_shown(right.value, top.value)
        return min(b, d), max(b, d), max(a, c)

    def _as_shown(self, x: float, y: float) -> tuple[float, float]:
        left, foot, right, top = self._edges
        sides = x - left, y - foot, right - x, top - y
        return sides[self._turns], sides[self._turns - 3]

    def _direction(self, at: int) -> int:
        raw.FPDFText_GetMatrix(self._page, self._index(at), self._matrix)
        return _direction(self._matrix)

    def _is_bold(self, at: int) -> bool:
        length = raw.FPDFText_GetFontInfo(self._page, self._index(at), self._font, 128, None)
        return bool(length and _BOLD(self._font.value))


def _direction(matrix: raw.FS_MATRIX) -> int:
    """In quarter turns."""
    a, b = float(matrix.a), float(matrix.b)
    return 2 * (a < 0) if abs(a) >= abs(b) else 1 + 2 * (b < 0)


def _plain(text: str) -> str:
    return text.replace("\x02", "-").replace("\ufffe", "-").replace(_FILLER, "")
