"""Printing frames."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from phrasal.cli.terminal import terminal_width
from phrasal.formats.options import Writing
from phrasal.formats.tables.aligned import aligned, cells_of
from phrasal.formats.tables.writing import write_table
from phrasal.io.writing import write_whole

if TYPE_CHECKING:
    import polars as pl


def write(frame: pl.DataFrame, writing: Writing, own_text: Callable[[], str] | None = None) -> None:
    """`own_text` is how a command shows its result where no format is named."""
    if writing.format is None and own_text:
        write_whole(writing.output, own_text())
    elif writing.format in (None, "table"):
        write_whole(writing.output, f"{as_text(frame, output=writing.output)}\n")
    else:
        write_table(frame, writing)


def as_text(frame: pl.DataFrame, decimals: int | None = None, output: str | None = None) -> str:
    """In aligned columns, which fit if `output` is a terminal."""
    if room := terminal_width(output):
        from phrasal.report.fitting import fitted_table

        columns = [cells_of(each, decimals) for each in frame]
        return fitted_table(columns, [kind.is_numeric() for kind in frame.dtypes], room)
    return aligned(frame, decimals)


def width_of(frame: pl.DataFrame, decimals: int | None = None) -> int:
    """Of `as_text`, where it has all the room that it wants."""
    return sum(max(map(len, cells_of(column, decimals))) + 2 for column in frame) - 2
