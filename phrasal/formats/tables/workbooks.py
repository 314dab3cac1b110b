"""Workbooks."""

import io
from bisect import bisect_left, bisect_right
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from phrasal.errors import PhrasalError, some, warn
from phrasal.formats.tables.grids import Row, find_header, key_of
from phrasal.formats.tables.sheet_xml import Hints, hints_of
from phrasal.formats.tables.table import Table
from phrasal.formats.tables.workbook_writing import write
from phrasal.io.files import File
from phrasal.io.unpacking import open_zip

__all__ = ["read", "write"]


def read(file: File, column: str | None) -> Table:
    try:
        grids, hints = _sheets(file.read_bytes(), file.name)
    except (PhrasalError, MemoryError):
        raise
    except Exception:  # a damaged file raises whatever its zip, its XML or a missing part happens to
        raise PhrasalError(
            f"{file.name}: is no Excel workbook, or is damaged, or has a password; "
            "save the table as .xlsx without a password, or as .csv"
        ) from None
    chosen = _chosen(grids, column)
    for title in chosen or hints:
        if title in hints and (cell := hints[title].uncomputed):
            raise PhrasalError(
                f"{file.name}: the formula in {cell} has no value yet, in the sheet {title!r}; open the "
                "workbook in Excel, or in LibreOffice and press Ctrl+Shift+F9, and save it"
            )
    if others := [repr(title) for title in grids if title not in chosen]:
        warn(
            f"{file.name}: left out for having other columns than the sheet {chosen[0]!r}: {some(others)}; "
            "if one belongs to the table, name its columns alike"
        )
    return Table.of_grids(file.name, {title: grids[title] for title in chosen} or {"": []}, column)


def _chosen(grids: dict[str, list[Row]], column: str | None) -> list[str]:
    """The sheets that have the column, or else the longest and those with the same columns."""
    headers = {title: rows[find_header(rows, column)] for title, rows in grids.items()}
    names = {title: set(map(key_of, header.cells)) for title, header in headers.items()}
    longest = max(grids, key=lambda title: len(grids[title]), default="")
    having = [title for title, header in headers.items() if header.names(column)]
    return having or [title for title in grids if names[title] == names[longest]]


def _sheets(contents: bytes, name: str) -> tuple[dict[str, list[Row]], dict[str, Hints]]:
    """Those that are visible."""
    archive = None if contents.startswith(b"\xd0\xcf") else open_zip(name, contents)
    parts = archive.namelist() if archive else []
    hints = dict(hints_of(archive, name)) if archive and "xl/workbook.xml" in parts else {}
    book, grids = CalamineWorkbook.from_filelike(io.BytesIO(contents)), {}
    tells_merges = "content.xml" not in parts  # calamine does not find those of OpenDocument
    for each in book.sheets_metadata:
        if each.visible == SheetVisibleEnum.Visible and each.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(each.name, load_merged_cells=tells_merges)
            if rows := _rows(sheet, hints.get(each.name, Hints({})), tells_merges):
                grids[each.name] = rows
    return grids, hints


def _rows(sheet: CalamineSheet, hints: Hints, tells_merges: bool) -> list[Row]:
    """Without blank rows and blank columns."""
    left = sheet.start[1] if sheet.start else 0
    cells = {
        row: texts
        for row, values in enumerate(sheet.iter_rows())
        if values.count("") < len(values)
        and (texts := {at: _text(value) for at, value in enumerate(values, left) if str(value).strip()})
    }
    for (row, at), digits in hints.digits.items():
        if cells.get(row, {}).get(at, "").isdecimal():
            cells[row][at] = cells[row][at].zfill(digits)
    filled = list(cells)
    # One item's number often stands beside all its conditions.
    for (top, at), (bottom, _) in sheet.merged_cell_ranges if tells_merges else ():
        if text := cells.get(top, {}).get(at):
            for row in filled[bisect_left(filled, top) : bisect_right(filled, bottom)]:
                cells[row][at] = text
    columns = sorted(set[int]().union(*cells.values()))
    return [Row(row + 1, [texts.get(at, "") for at in columns]) for row, texts in cells.items()]


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return str(value).upper() if isinstance(value, bool) else str(value)
