"""CSV and its kin, with whatever separator they were saved."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.formats.json_text import json_line
from phrasal.formats.options import Writing
from phrasal.formats.tables.cells import column_by_column
from phrasal.formats.tables.grids import SAMPLE, Row, find_header
from phrasal.formats.tables.table import Table
from phrasal.io.files import File, split_lines

_SEPARATORS = "\t,;|"
_NO_SEPARATOR = "\0"  # no text holds it
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_LONGEST_CELL = 2**31 - 1
_SEEN = 1_000_000  # characters, which show the separator
_DECIMAL_POINT = re.compile(r'(?m)(?:^|;)"?-?(?:0\.[0-9]+|[0-9]+\.(?:[0-9]{1,2}|[0-9]{4,}))"?(?:;|\r|$)')
# Marks alone can name no function and no cell.
_FORMULA = r"^\s*[-=+@][^\p{L}\p{N}]*[\p{L}\p{N}]"
_NUMBER = r"^\s*[-+]([0-9]+([.,][0-9]+)*|[.,][0-9]+)([eE][-+]?[0-9]+)?%?\s*$"


def read(file: File, column: str | None) -> Table:
    text = re.sub("(?m)^\ufeff+", "", file.read_text())  # joining files leaves their byte-order marks
    csv.field_size_limit(_LONGEST_CELL)  # a cell may hold a book
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max([_NO_SEPARATOR, *_SEPARATORS], key=lambda each: _fit(text[:_SEEN], each, column))
    # Semicolons are for places where the comma marks decimals.
    may_group = separator == ";" and not _DECIMAL_POINT.search(text)
    return Table.of_grids(file.name, {"": _grid(text, separator, file.name)}, column, may_group)


def write(frame: pl.DataFrame, writing: Writing, with_header: bool = True) -> str:
    """With `guard`, an apostrophe keeps a spreadsheet from running text as a formula."""

    def plain(column: pl.Series) -> pl.Series:
        if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Duration):  # CSV has no lists
            return pl.Series("", (v if v is None else json_line(v) for v in column.to_list()), pl.String)
        if not writing.guard or column.dtype not in (pl.String, pl.Categorical, pl.Enum):
            return column
        text = column.cast(pl.String)
        is_formula = text.str.contains(_FORMULA) & ~text.str.contains(_NUMBER)
        return ("'" + text).zip_with(is_formula.fill_null(False), text)

    names = [pl.DataFrame([pl.Series(name, [name]) for name in frame.columns])] * with_header
    separator = "\t" if writing.format == "tsv" else ","
    return "".join(
        column_by_column(each, plain).write_csv(include_header=False, separator=separator)
        for each in (*names, frame)
    )


def _grid(text: str, separator: str, name: str) -> list[Row]:
    """The rows that are not blank."""
    rows, is_whole = _quoted_rows(text, separator)
    if not is_whole and '\\"' in text:  # databases write \" for ""
        # The reader would drop every other backslash.
        guarded = re.sub(
            r"\\.?", lambda each: each[0] if each[0] == '\\"' else each[0].replace("\\", "\\\\"), text
        )
        if (second := _quoted_rows(guarded, separator, escapechar="\\"))[1]:
            return second[0]
    if is_whole and not (separator == "\t" and '"' in text and any(map(_has_swallowed_rows, rows))):
        return rows
    # Many programs write quotation marks between tabs as they are, and so do people who list sentences.
    if separator in ("\t", _NO_SEPARATOR):
        plain = list(_rows(text, separator, quoting=csv.QUOTE_NONE))
        if is_whole or len({len(row.cells) > 1 for row in plain}) == 1:
            return plain
    line = next(islice(_rows(text, separator), len(rows), None), Row(1, [])).line
    raise PhrasalError(
        f"{name}:{line}: a cell starts with a quotation mark, but does not end with one; put double "
        'quotes around the whole cell, and double those inside it, as in """Go,"" she said."'
    )


def _has_swallowed_rows(row: Row) -> bool:
    """Whether the lines between two quotation marks have tabs as rows do, and not as paragraphs do."""
    for cell in row.cells:
        if "\t" in cell and len(lines := [each for each in split_lines(cell) if each]) > 1:
            tabs = [each.lstrip("\t").count("\t") for each in lines[1:]]
            if all(tabs[:-1]) and lines[0].count("\t") + sum(tabs) >= len(row.cells) - 1:
                return True
    return False


def _quoted_rows(text: str, separator: str, **dialect: Any) -> tuple[list[Row], bool]:
    """Those before the first fault, and whether there was none."""
    rows: list[Row] = []
    try:
        rows.extend(_rows(text, separator, strict=True, **dialect))
    except csv.Error:
        return rows, False
    return rows, True


def _rows(text: str, separator: str, **dialect: Any) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, **dialect)
    line = 1
    for cells in reader:
        if "".join(cells).strip():
            yield Row(line, cells)
        line = reader.line_num + 1


def _fit(text: str, separator: str, column: str | None) -> tuple[bool, bool, int, int, int]:
    """A separator is likely if it brings the column to light, and gives many rows the header's width.

    Decimal commas split the rows evenly too, but make the true header look like a title.
    """
    rows = list(islice(_rows(text, separator), SAMPLE))
    if not rows:
        return False, False, 0, 0, 0
    header, *body = rows[(place := find_header(rows, column)) :]
    width = len(header.cells)
    agreement = sum(len(row.cells) == width for row in body)
    # Under one name, sentences with a comma each would pass for a table with a title.
    is_split = width > 1 and (not place or all(len(cell.split()) < 5 for cell in header.cells))
    return header.names(column), is_split, agreement, -place, width
