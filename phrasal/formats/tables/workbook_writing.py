"""A frame as an Excel workbook, with numbers as numbers and text as text."""

import datetime
import io
import math
import re
from decimal import Decimal
from typing import Any

import polars as pl
import xlsxwriter

from phrasal.errors import PhrasalError
from phrasal.formats.json_text import json_line
from phrasal.formats.options import Writing

_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT, _MOST_DIGITS = 1_048_575, 16_384, 32_767, 15
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_TIME_FORMATS: dict[type, str] = {datetime.datetime: "yyyy-mm-dd hh:mm:ss", datetime.date: "yyyy-mm-dd"}
_REMEDY = "end the name of the output in .csv or .parquet"


def write(frame: pl.DataFrame, writing: Writing) -> bytes:
    """What Excel cannot hold is refused, since it would be cut off in silence."""
    for what, size, most in (("rows", frame.height, _MOST_ROWS), ("columns", frame.width, _MOST_COLUMNS)):
        if size > most:
            raise PhrasalError(f"the table has {size:,} {what}, but Excel holds {most:,}; {_REMEDY}")
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True, "use_zip64": True}) as book:
        sheet = book.add_worksheet()
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _TIME_FORMATS.items()}
        sheet.freeze_panes(1, 0)
        sheet.set_row(0, None, book.add_format({"bold": True}))
        for at, column in enumerate(frame):
            sheet.set_column(
                at, at, 20 if column.dtype.is_temporal() else max(10, min(len(column.name), 40) + 2)
            )
            for row, value in enumerate([column.name, *column.to_list()]):
                if isinstance(value, bool):
                    sheet.write_boolean(row, at, value)
                elif _is_number(value):
                    sheet.write_number(row, at, value)
                elif _is_time(value):
                    sheet.write_datetime(row, at, value, formats[type(value)])
                elif value is not None:
                    _write_text(sheet, row, at, value, column.name)
    return buffer.getvalue()


def _is_number(value: Any) -> bool:
    """Excel has no infinity, and would round a long id."""
    if isinstance(value, int | Decimal):
        digits = str(value).lstrip("-0.")
        return len(digits.rstrip("0").replace(".", "") if "." in str(value) else digits) <= _MOST_DIGITS
    return isinstance(value, float) and math.isfinite(value)


def _is_time(value: Any) -> bool:
    """Excel has no time zones, and its calendar is wrong before March 1900."""
    return type(value) in _TIME_FORMATS and value.year > 1900 and getattr(value, "tzinfo", None) is None


def _write_text(sheet: Any, row: int, at: int, value: Any, column: str) -> None:
    text = json_line(value) if isinstance(value, list | dict) else str(value)
    if (length := len(text.encode("utf-16-le")) // 2) > _LONGEST_TEXT:
        raise PhrasalError(
            f"row {row:,} of {column} has {length:,} characters, but a cell of Excel holds "
            f"{_LONGEST_TEXT:,}; {_REMEDY}"
        )
    if control := _CONTROL.search(text):
        raise PhrasalError(
            f"row {row:,} of {column} has the control character U+{ord(control[0]):04X}, which Excel cannot "
            f"show; {_REMEDY}"
        )
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would copy this into its XML
        sheet.write_rich_string(row, at, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, at, text)
