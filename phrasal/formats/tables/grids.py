"""From rows of cells, as people lay them out, to columns with names."""

import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count, zip_longest
from statistics import multimode
from typing import NamedTuple

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.formats.tables.cells import mended
from phrasal.formats.tables.surveys import count_further_headers, is_second_tier

SAMPLE = 50  # rows, among which the header is looked for
MOST_COLUMNS = 5_000
_LONGEST_NAME = 10_000  # any cell may be asked whether it is a name, and may hold a book


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)

    def names(self, column: str | None) -> bool:
        return column is not None and any(is_same_name(cell, column) for cell in self.cells)


class Grid(NamedTuple):
    written: pl.DataFrame  # the cells as text
    lines: list[int]
    further_headers: list[tuple[int, str]]


def is_same_name(one: str, other: str) -> bool:
    return key_of(one) == key_of(other)


def find_header(rows: Sequence[Row], column: str | None) -> int:
    """The place of the first row that is no title or remark. None of the rows is blank."""
    usual = max(multimode(row.filled for row in rows[:SAMPLE]))
    width = max(multimode(len(row.cells) for row in rows[:SAMPLE]))
    for place, row in enumerate(rows[:SAMPLE]):
        is_remark = row.cells[0].startswith("#") and len(row.cells) != width
        # The header that R and pandas write has no name for the first column.
        is_title = 2 * row.filled <= usual and not (usual == 2 and row.cells[-1] and not row.cells[0])
        is_above_header = row.filled < usual and any(
            each.names(column) for each in rows[place + 1 : place + 5]
        )
        has_tiers = any(is_second_tier(row.cells, each.cells) for each in rows[place + 1 : place + 2])
        if row.names(column) or has_tiers or not (is_remark or is_title or is_above_header):
            return place
    return 0


def from_grid(rows: Sequence[Row], name: str, column: str | None) -> Grid:
    """None of the rows is blank."""
    if not rows:
        raise PhrasalError(f"{name}: is empty; check the path")
    header = rows[place := find_header(rows, column)]
    if place:
        warnings.warn(
            f"{name}:{header.line}: the names of the columns are read from this line; what stands above it "
            f"({_text_of(rows[0], header, None)[:60]!r}) looks like a title, and is left out",
            stacklevel=2,
        )
    if column is not None and sum(is_same_name(cell, column) for cell in header.cells) > 1:
        raise PhrasalError(f"{name}:{header.line}: several columns are named {column!r}; rename the others")
    require_few_columns(header.filled, name)
    # Joining files leaves their headers among the rows.
    body = [row for row in rows[place + 1 :] if row.cells != header.cells or len(header.cells) == 1]
    if further := body[: count_further_headers(header.cells, [row.cells for row in body[:SAMPLE]])]:
        repeated = [row.cells for row in further]
        body = [row for row in body if row.cells not in repeated]
        header = Row(header.line, _with_parts(header.cells, further[0].cells))
    _check_widths(header, body, name)
    columns = [
        (title, [row.cells[at] or None if at < len(row.cells) else None for row in body])
        for at, title in enumerate(header.cells)
    ]
    kept = [(title, cells) for title, cells in columns if title.strip() or any(cells)]
    names = distinct_names([title for title, _ in kept], name)
    series = [pl.Series(each, cells, pl.String) for each, (_, cells) in zip(names, kept, strict=True)]
    asides = [(row.line, _text_of(row, header, column)) for row in further]
    return Grid(pl.DataFrame(series), [row.line for row in body], asides)


def _with_parts(titles: list[str], parts: list[str]) -> list[str]:
    """A question's name stands only over the first of its columns."""
    names, question = [], ""
    for title, part in zip_longest(titles, parts, fillvalue=""):
        question = title or question
        names.append(title or (part and f"{question} {part}"))
    return names


def _text_of(row: Row, header: Row, column: str | None) -> str:
    pairs = zip(header.cells, row.cells, strict=False)
    chosen = (cell for title, cell in pairs if column is not None and is_same_name(title, column))
    return mended(next(chosen, "") or ", ".join(filter(None, row.cells)))


def require_few_columns(count: int, name: str) -> None:
    if count > MOST_COLUMNS:
        raise PhrasalError(
            f"{name}: has {count:,} columns, and {MOST_COLUMNS:,} can be read; save a copy with fewer"
        )


def distinct_names(titles: Sequence[str], name: str) -> list[str]:
    """Distinct to SQL too, which ignores case."""
    require_few_columns(len(titles), name)
    given, names = set(map(key_of, titles)), dict[str, str]()
    numbers = defaultdict[str, Iterator[int]](lambda: count(2))
    for place, title in enumerate(titles, 1):
        new = first = _tidy(title) or f"column_{place}"
        if key_of(first) in names:
            others = (f"{first}_{number}" for number in numbers[key_of(first)])
            new = next(each for each in others if key_of(each) not in given and key_of(each) not in names)
            warnings.warn(f"{name}: two columns are named {first!r}, so the later is {new!r}", stacklevel=2)
        names[key_of(new)] = new
    return list(names.values())


def key_of(name: str) -> str:
    return _tidy(name[:_LONGEST_NAME]).casefold()


def _tidy(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", mended(name)).split())


def _check_widths(header: Row, body: Sequence[Row], name: str) -> None:
    width = len(header.cells)
    for row in body:
        if any(cell.strip() for cell in row.cells[width:]):
            raise PhrasalError(
                f"{name}:{row.line}: has {len(row.cells)} cells, but the header in line {header.line} has "
                f"{width}; name every column, and put double quotes around a text that holds the separator"
            )
    named = max(at for at, cell in enumerate(header.cells, 1) if cell.strip())
    if short := [row for row in body if len(row.cells) < named]:
        warnings.warn(
            f"{name}:{short[0].line}: has {len(short[0].cells)} of {named} cells, so the last are taken as "
            f"empty (rows like it: {len(short):,}); if a text runs over lines, put double quotes around it",
            stacklevel=2,
        )
