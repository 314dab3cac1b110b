"""Printing frames."""

from __future__ import annotations

import io
import sys
from enum import StrEnum
from typing import TYPE_CHECKING, Any, TypeVar

from phrasal.cli.terminal import terminal_width
from phrasal.errors import PhrasalError
from phrasal.files import STDOUT, written_whole

if TYPE_CHECKING:
    import polars as pl

Format = TypeVar("Format", bound=StrEnum)


class TableFormat(StrEnum):
    TABLE = "table"
    CSV = "csv"
    TSV = "tsv"
    JSON = "json"
    JSONL = "jsonl"
    PARQUET = "parquet"


SEPARATORS = {TableFormat.CSV: ",", TableFormat.TSV: "\t"}


def format_of(output: str | None, default: Format) -> Format:
    """The format that the file's ending names, among those of the default's kind."""
    return next((each for each in type(default) if (output or "").endswith(f".{each}")), default)


def as_text(frame: pl.DataFrame, decimals: int | None = None, output: str | None = None) -> str:
    """Every row and every character, in aligned columns, which fit if `output` is a terminal."""
    columns, to_right = [], [kind.is_numeric() for kind in frame.dtypes]
    for column in frame:
        is_rounded = decimals is not None and column.dtype.is_float()
        cells = (f"{v:.{decimals}f}" if is_rounded and v is not None else _cell(v) for v in column.to_list())
        columns.append([column.name, *cells])
    if room := terminal_width(output):
        from phrasal.report.fitting import fitted_table

        return fitted_table(columns, to_right, room)
    for each, is_number in zip(columns, to_right, strict=True):
        width = max(map(len, each))
        each.insert(1, "-" * width)
        each[:] = [cell.rjust(width) if is_number else cell.ljust(width) for cell in each]
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def write(frame: pl.DataFrame, format: TableFormat | None, output: str | None) -> None:
    import polars as pl

    from phrasal.exchange.json_lines import json_line, json_lines

    format = format or format_of(output, TableFormat.TABLE)
    if format is TableFormat.PARQUET:
        if output is None and sys.stdout.isatty():
            raise PhrasalError("Parquet is not for a terminal; add --output FILE")
        frame.write_parquet(buffer := io.BytesIO())
        contents = buffer.getvalue()
    elif format in SEPARATORS:
        # CSV has no lists, so they go as JSON.
        nested = (c for c in frame if c.dtype.is_nested() or c.dtype in (pl.Binary, pl.Duration))
        plain = frame.with_columns(
            pl.Series(c.name, (v if v is None else json_line(v) for v in c.to_list()), pl.String)
            for c in nested
        )
        contents = plain.write_csv(separator=SEPARATORS[format]).encode()
    elif format is TableFormat.TABLE:
        contents = f"{as_text(frame, output=output)}\n".encode()
    elif format is TableFormat.JSON:
        contents = f"{json_line(frame.to_dicts())}\n".encode()
    else:
        contents = json_lines(frame).encode()
    with written_whole(output or STDOUT) as file:
        file.write(contents)


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1e6 and value.is_integer() else f"{value:.7g}"
    if isinstance(value, list):
        return f"[{', '.join(map(_cell, value))}]"
    return "" if value is None else str(value)
