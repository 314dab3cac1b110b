"""From rows of cells, as people lay them out, to columns with names."""

import unicodedata
import warnings
from collections.abc import Sequence
from itertools import count
from statistics import multimode
from typing import NamedTuple

import polars as pl

from phrasal.errors import PhrasalError

SAMPLE = 50  # rows, among which the header is looked for


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)

    def names(self, column: str | None) -> bool:
        return column is not None and any(is_same_name(cell, column) for cell in self.cells)


def is_same_name(one: str, other: str) -> bool:
    return _key(one) == _key(other)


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
        if row.names(column) or not (is_remark or is_title or is_above_header):
            return place
    return 0


def from_grid(rows: Sequence[Row], name: str, column: str | None) -> tuple[pl.DataFrame, list[int]]:
    """The cells as text, and the line of each row. None of the rows is blank."""
    if not rows:
        raise PhrasalError(f"{name}: is empty; check the path")
    header = rows[place := find_header(rows, column)]
    if place:
        warnings.warn(
            f"{name}:{header.line}: is taken for the header, and what is above is left out", stacklevel=2
        )
    if column is not None and sum(is_same_name(cell, column) for cell in header.cells) > 1:
        raise PhrasalError(f"{name}:{header.line}: several columns are named {column!r}; rename the others")
    # Joining files leaves their headers among the rows.
    body = [row for row in rows[place + 1 :] if row.cells != header.cells or len(header.cells) == 1]
    _check_widths(header, body, name)
    columns = [
        (title, [row.cells[at] or None if at < len(row.cells) else None for row in body])
        for at, title in enumerate(header.cells)
    ]
    kept = [(title, cells) for title, cells in columns if title.strip() or any(cells)]
    names = distinct_names([title for title, _ in kept], name)
    series = [pl.Series(each, cells, pl.String) for each, (_, cells) in zip(names, kept, strict=True)]
    return pl.DataFrame(series), [row.line for row in body]


def distinct_names(titles: Sequence[str], name: str) -> list[str]:
    """Distinct to SQL too, which ignores case."""
    given, names = set(map(_key, titles)), dict[str, str]()
    for place, title in enumerate(titles, 1):
        new = first = " ".join(unicodedata.normalize("NFC", title).split()) or f"column_{place}"
        if _key(first) in names:
            others = (f"{first}_{number}" for number in count(2))
            new = next(each for each in others if _key(each) not in given and _key(each) not in names)
            warnings.warn(f"{name}: two columns are named {first!r}, so the later is {new!r}", stacklevel=2)
        names[_key(new)] = new
    return list(names.values())


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split()).casefold()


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
