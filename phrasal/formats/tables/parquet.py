"""Parquet."""

import io

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.formats.options import Writing
from phrasal.formats.tables.table import Table
from phrasal.io.files import File


def read(file: File, column: str | None) -> Table:
    try:
        return Table.of_frame(file.name, pl.read_parquet(io.BytesIO(file.read_bytes())))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        raise PhrasalError(f"{file.name}: is not Parquet that can be read ({error})") from None


def write(frame: pl.DataFrame, writing: Writing) -> bytes:
    frame.write_parquet(buffer := io.BytesIO())
    return buffer.getvalue()
