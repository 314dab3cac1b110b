"""A table that was read."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from phrasal.errors import PhrasalError, unknown
from phrasal.formats.tables.cells import with_numbers
from phrasal.formats.tables.grids import Row, distinct_names, from_grid, is_same_name
from phrasal.interfaces import option


class Table(NamedTuple):
    name: str
    frame: pl.DataFrame  # numbers as numbers; no two names differ only in case
    written: pl.DataFrame  # the same, but all text if the format has no types
    lines: list[int]  # where each row begins: its line, its row in Excel, or else its place from 1
    asides: list[tuple[int, str]]  # a survey's further header rows, which are no rows: the line and the text

    @classmethod
    def of_frame(cls, name: str, frame: pl.DataFrame, lines: list[int] | None = None) -> "Table":
        frame = frame.rename(dict(zip(frame.columns, distinct_names(frame.columns, name), strict=True)))
        return cls(name, frame, frame, lines or list(range(1, len(frame) + 1)), [])

    @classmethod
    def of_grid(cls, name: str, rows: Sequence[Row], column: str | None) -> "Table":
        written, lines = from_grid(rows, name, column)
        return cls(name, with_numbers(written, name, lines), written, lines, [])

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
        """A column as it is written, with nulls for empty cells."""
        texts, remedy = self.written.get_column(self.find(column)), f"give a {option('column')} of text"
        if texts.dtype in (pl.String, pl.Categorical, pl.Enum, pl.Null):
            return texts.cast(pl.String)
        if texts.dtype != pl.List(pl.String):
            raise PhrasalError(f"{self.name}: {texts.name} holds {texts.dtype}; {remedy}")
        if not or_tokens:
            raise PhrasalError(
                f"{self.name}: {texts.name} holds lists of tokens; {remedy}, or {option('input', 'tokens')}"
            )
        return texts
