"""Excel workbooks."""

import datetime
import io
import re
import warnings
from itertools import chain
from typing import Any

import openpyxl

from phrasal.errors import PhrasalError
from phrasal.formats.tables.grids import SAMPLE, Row
from phrasal.formats.tables.table import Table
from phrasal.formats.tables.workbook_writing import write
from phrasal.io.files import File

__all__ = ["read", "write"]

_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f])_")  # a control character, such as the first half of a CRLF


def read(file: File, column: str | None) -> Table:
    return Table.of_grid(file.name, _grid(file.read_bytes(), file.name, column), column)


def _grid(contents: bytes, name: str, column: str | None) -> list[Row]:
    """The rows that are not blank, of the first visible sheet that has the column, or else of the longest."""
    visible = [sheet for sheet in _load(contents, name, True).worksheets if sheet.sheet_state == "visible"]
    grids = {sheet.title: rows for sheet in visible if (rows := _rows(sheet))}
    if not grids:
        return []
    having = (title for title, rows in grids.items() if any(row.names(column) for row in rows[:SAMPLE]))
    title = next(having, max(grids, key=lambda title: len(grids[title])))
    if others := [repr(each) for each in grids if each != title]:
        warnings.warn(
            f"{name}: only the sheet {title!r} is read, and not {', '.join(others)}; "
            "to read another, save it as a file of its own",
            stacklevel=2,
        )
    _require_values(next(each for each in visible if each.title == title), _load(contents, name, False), name)
    return grids[title]


def _load(contents: bytes, name: str, values: bool) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and charts that it does not know
            return openpyxl.load_workbook(io.BytesIO(contents), read_only=not values, data_only=values)
    except Exception:  # a damaged file raises whatever its zip, its XML or a missing part happens to
        raise PhrasalError(
            f"{name}: is no Excel workbook, or is damaged, or has a password; "
            "save the table as .xlsx without a password, or as .csv"
        ) from None


def _rows(sheet: Any) -> list[Row]:
    # The public `iter_rows` would make every cell up to the last one with a style, which may be billions.
    cells = {place: text for place, cell in sheet._cells.items() if (text := _text(cell)).strip()}  # noqa: SLF001
    for merged in sheet.merged_cells.ranges:  # one item's number often stands beside all its conditions
        if text := cells.get((merged.min_row, merged.min_col), ""):
            cells |= {(line, merged.min_col): text for line in range(merged.min_row, merged.max_row + 1)}
    columns = sorted({at for _, at in cells})
    return [
        Row(line, [cells.get((line, at), "") for at in columns]) for line in sorted({n for n, _ in cells})
    ]


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and float(value).is_integer() and abs(value) < 1e15:
        is_padded = re.fullmatch("0+", cell.number_format)  # 7 may be shown as 007
        return str(int(value)).zfill(len(cell.number_format) if is_padded else 0)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else _ESCAPED.sub(lambda code: chr(int(code[1], 16)), str(value))


def _require_values(sheet: Any, formulas: Any, name: str) -> None:
    """A program that writes formulas may leave it to Excel to work them out."""
    written = formulas[sheet.title]
    written.reset_dimensions()
    for cell in chain.from_iterable(written.iter_rows()):
        # A formula whose value is an empty text has another type.
        if (
            cell.data_type == "f"
            and (found := sheet[cell.coordinate]).value is None
            and found.data_type == "n"
        ):
            raise PhrasalError(
                f"{name}: the formula in {cell.coordinate} has no value yet; "
                "open the workbook in Excel or LibreOffice, and save it"
            )
