"""Reading a table from a file of any name, from standard input, or from a frame."""

import re
from typing import Any

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.formats.table import BY_ENDING, TABLES, kind_of, require_readable
from phrasal.formats.tables.cells import series_of
from phrasal.formats.tables.grids import distinct_names
from phrasal.formats.tables.table import Table
from phrasal.interfaces import option
from phrasal.io.files import File

FRAME = "<frame>"
_SIGNS = {
    "parquet": rb"PAR1[\x00-\x08\x15\x19]",
    "xlsx": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "json": rb'\s*(\[\s*)?\{\s*"',
}


def read_table(source: File | Any, column: str | None = None) -> Table:
    """A `column` that it should have helps to find the header."""
    if not isinstance(source, File):
        return Table.of_frame(FRAME, _as_polars(source))
    require_readable(file := source.held())
    ending = file.ending if kind_of(file) == TABLES else "csv"
    ending = next((each for each, sign in _SIGNS.items() if re.match(sign, file.read_bytes())), ending)
    table: Table = BY_ENDING[ending].load(f"{file.name}: reading").read(file, column)
    if file.max_line_size:
        _require_short_cells(table, file.max_line_size)
    return table


def _require_short_cells(table: Table, most: int) -> None:
    for column in table.written:
        if column.dtype == pl.String and (is_long := column.alias("").str.len_chars() > most).any():
            raise PhrasalError(
                f"{table.name}:{table.lines[is_long.arg_true()[0]]}: the cell of {column.name} has more than "
                f"{most:,} characters; raise {option('max_line_size')}"
            )


def _as_polars(frame: Any) -> pl.DataFrame:
    if isinstance(frame, pl.DataFrame | pl.LazyFrame):
        return frame.lazy().collect()
    if not hasattr(frame, "iloc"):
        return pl.DataFrame(frame)
    # polars would need pyarrow for the strings of pandas. An index with a name is data, such as the item.
    frame = frame.reset_index() if any(frame.index.names) and frame.index.name not in frame else frame
    cells = frame.astype(object).where(frame.notna(), None)
    names = distinct_names(list(map(str, frame.columns)), FRAME)
    return pl.DataFrame([series_of(name, cells.iloc[:, at].tolist()) for at, name in enumerate(names)])
