"""CSV and its kin, with whatever separator they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.formats.json_text import json_line
from phrasal.formats.options import Writing
from phrasal.formats.tables.grids import SAMPLE, Row, find_header
from phrasal.formats.tables.table import Table
from phrasal.io.files import File

_SEPARATORS = "\t,;|"
_NO_SEPARATOR = "\0"  # no text holds it
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_LONGEST_CELL = 2**31 - 1
# Marks alone can name no function and no cell.
_FORMULA = r"^\s*[-=+@][^\p{L}\p{N}]*[\p{L}\p{N}]"
_NUMBER = r"^\s*[-+]([0-9]+([.,][0-9]+)*|[.,][0-9]+)([eE][-+]?[0-9]+)?%?\s*$"


def read(file: File, column: str | None) -> Table:
    text = re.sub("(?m)^\ufeff+", "", file.read_text())  # joining files leaves their byte-order marks
    return Table.of_grid(file.name, _grid(text, file.name, column), column)


def write(frame: pl.DataFrame, writing: Writing, with_header: bool = True) -> str:
    """With `guard`, an apostrophe keeps a spreadsheet from running text as a formula."""

    def plain(column: pl.Series) -> pl.Series:
        if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Duration):  # CSV has no lists
            return pl.Series(
                column.name, (v if v is None else json_line(v) for v in column.to_list()), pl.String
            )
        if not writing.guard or column.dtype not in (pl.String, pl.Categorical, pl.Enum):
            return column
        text = column.cast(pl.String)
        is_formula = text.str.contains(_FORMULA) & ~text.str.contains(_NUMBER)
        return ("'" + text).zip_with(is_formula.fill_null(False), text).alias(column.name)

    names = [pl.DataFrame([pl.Series(name, [name]) for name in frame.columns])] * with_header
    separator = "\t" if writing.format == "tsv" else ","
    return "".join(
        pl.DataFrame(list(map(plain, each))).write_csv(include_header=False, separator=separator)
        for each in (*names, frame)
    )


def _grid(text: str, name: str, column: str | None) -> list[Row]:
    """The rows that are not blank."""
    csv.field_size_limit(_LONGEST_CELL)  # a cell may hold a book
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max([_NO_SEPARATOR, *_SEPARATORS], key=lambda each: _fit(text, each, column))
    # Many programs write quotation marks between tabs as they are, and so do people who list sentences.
    plain = list(_rows(text, separator, quoted=False)) if separator in ("\t", _NO_SEPARATOR) else []
    is_regular = len({len(row.cells) for row in plain}) == 1
    rows: list[Row] = []
    try:
        rows.extend(_rows(text, separator, strict=True))
    except csv.Error:
        if is_regular:
            return plain
        line = next(islice(_rows(text, separator), len(rows), None), Row(1, [])).line
        raise PhrasalError(
            f"{name}:{line}: a cell starts with a quotation mark, but does not end with one; put double "
            'quotes around the whole cell, and double those inside it, as in """Go,"" she said."'
        ) from None
    return plain if is_regular and separator == "\t" and len(rows) < len(plain) else rows


def _rows(text: str, separator: str, quoted: bool = True, strict: bool = False) -> Iterator[Row]:
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=separator,
        quoting=csv.QUOTE_MINIMAL if quoted else csv.QUOTE_NONE,
        skipinitialspace=True,
        strict=strict,
    )
    line = 1
    for cells in reader:
        if "".join(cells).strip():
            yield Row(line, cells)
        line = reader.line_num + 1


def _fit(text: str, separator: str, column: str | None) -> tuple[bool, bool, float, int]:
    """A separator is likely if it brings the column to light, and gives the rows the header's width."""
    rows = list(islice(_rows(text, separator), SAMPLE))
    if not rows:
        return False, False, 0, 0
    header, *body = rows[find_header(rows, column) :]
    width = len(header.cells)
    agreement = sum(len(row.cells) == width for row in body) / len(body) if body else 1
    # Under one name, sentences with a comma each would pass for a table with a title.
    is_split = width > 1 and (header is rows[0] or all(len(cell.split()) < 5 for cell in header.cells))
    return header.names(column), is_split, agreement, width
