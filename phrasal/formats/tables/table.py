"""A table that was read."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import polars as pl

from phrasal.errors import PhrasalError, unknown
from phrasal.formats.tables.cells import column_by_column, with_mended_text, with_numbers
from phrasal.formats.tables.escapes import unescaped
from phrasal.formats.tables.grids import Row, distinct_names, from_grid, is_same_name, key_of
from phrasal.formats.tables.writing import names_beside
from phrasal.interfaces import option

SHEET = "sheet"


class Table(NamedTuple):
    name: str
    frame: pl.DataFrame  # numbers as numbers; no two names differ only in case
    written: pl.DataFrame  # the same, but all text if the format has no types
    lines: list[int]  # where each row begins: its line, its row in Excel, or else its place from 1
    asides: list[tuple[int, str]]  # a survey's further header rows, which are no rows: the line and the text

    @classmethod
    def of_frame(cls, name: str, frame: pl.DataFrame, lines: list[int] | None = None) -> "Table":
        names = distinct_names(frame.columns, name)
        frame = column_by_column(pl.DataFrame(dict(zip(names, frame, strict=True))), with_mended_text)
        return cls(name, frame, frame, lines or list(range(1, len(frame) + 1)), [])

    @classmethod
    def of_grids(
        cls, name: str, sheets: Mapping[str, Sequence[Row]], column: str | None, may_group: bool = False
    ) -> "Table":
        """One under another. With `may_group`, the file is of a kind in which 1.200 is often 1200."""
        grids = [
            from_grid(rows, f"{name}[{title}]" if len(sheets) > 1 else name, column)
            for title, rows in sheets.items()
        ]
        written = grids[0].written
        if len(grids) > 1:
            written = _stacked(dict(zip(sheets, (each.written for each in grids), strict=True)))
        written = column_by_column(written, with_mended_text)
        lines = [line for each in grids for line in each.lines]
        asides = [aside for each in grids for aside in each.further_headers]
        return cls(name, with_numbers(written, name, lines, may_group), written, lines, asides)

    def find(self, column: str | None) -> str:
        """The table's own spelling of a column's name."""
        if column is None:
            raise PhrasalError(
                f"{self.name}: is a table; say which column has the text, with {option('column', 'NAME')}. "
                f"Its columns are {', '.join(self.frame.columns)}"
            )
        for name in self.frame.columns:
            if is_same_name(name, column):
                return name
        raise PhrasalError(f"{self.name}: {unknown('column', column, self.frame.columns, 'it has none')}")

    def texts(self, column: str | None, or_tokens: bool = False) -> pl.Series:
        """A column as its writer meant it, with nulls for empty cells."""
        texts, remedy = self.written.get_column(self.find(column)), f"give a {option('column')} of text"
        if texts.dtype in (pl.String, pl.Categorical, pl.Enum, pl.Null):
            return with_mended_text(unescaped(texts.alias("").cast(pl.String))).alias(texts.name)
        if texts.dtype != pl.List(pl.String):
            raise PhrasalError(f"{self.name}: {texts.name} holds {texts.dtype}; {remedy}")
        if not or_tokens:
            raise PhrasalError(
                f"{self.name}: {texts.name} holds lists of tokens; {remedy}, or {option('input', 'tokens')}"
            )
        return texts


def _stacked(sheets: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    """The first sheet that has a column decides how it is spelled."""
    spelled: dict[str, str] = {}
    for frame in sheets.values():
        spelled |= {key_of(name): name for name in frame.columns if key_of(name) not in spelled}
    names = names_beside(list(spelled.values()), [SHEET])
    frames = (
        {names[spelled[key_of(each.name)]]: each for each in frame}
        | {SHEET: pl.Series([title] * len(frame), dtype=pl.String)}
        for title, frame in sheets.items()
    )
    return pl.concat(map(pl.DataFrame, frames), how="diagonal")
