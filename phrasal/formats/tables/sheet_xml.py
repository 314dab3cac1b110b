"""What calamine does not tell of an .xlsx: formulas without a value, leading zeros, and a sheet's extent."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

from phrasal.errors import PhrasalError

MOST_CELLS = 20_000_000  # calamine makes room for the empty ones too, and ends the process if there is none


class Hints(NamedTuple):
    digits: dict[tuple[int, int], int]  # by row and column, from 0, where 7 is shown as 007
    uncomputed: str | None = None  # the first such formula's cell


def hints_of(archive: ZipFile, name: str) -> Iterator[tuple[str, Hints]]:
    """For each visible sheet, by its title."""
    book = fromstring(archive.read("xl/workbook.xml"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {each.get("Id"): "xl/" + re.sub("^/?xl/", "", each.get("Target", "")) for each in links}
    is_stale = any(each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr"))
    padded = _padded_styles(archive)
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        if sheet.get("state", "visible") == "visible":
            title, link = sheet.get("name", ""), next(v for key, v in sheet.items() if key.endswith("}id"))
            yield (
                title,
                _hints(_cells(archive, parts[link]), padded, is_stale, f"{name}: the sheet {title!r}"),
            )


def _hints(
    cells: Iterator[tuple[int, int, Element]], padded: dict[str, int], is_stale: bool, place: str
) -> Hints:
    digits, empty, zero, height, width = {}, None, None, 0, 0
    for row, at, cell in cells:
        height, width = max(height, row + 1), max(width, at + 1)
        if height * width > MOST_CELLS:
            raise PhrasalError(
                f"{place} reaches to {xl_rowcol_to_cell(row, at)}, and so has over {MOST_CELLS:,} cells; "
                "delete what lies outside the table, or save it as .csv"
            )
        if cell.get("s") in padded:
            digits[row, at] = padded[cell.attrib["s"]]
        if cell[0].tag.endswith("}f"):
            # A program that cannot work formulas out gives them no value, or gives them all 0.
            value = cell.findtext("{*}v")
            if not value and cell.get("t", "n") == "n":
                empty = empty or xl_rowcol_to_cell(row, at)
            is_stale, zero = is_stale and value == "0", zero or xl_rowcol_to_cell(row, at)
    return Hints(digits, empty or (zero if is_stale else None))


def _cells(archive: ZipFile, part: str) -> Iterator[tuple[int, int, Element]]:
    """Those that hold something. One that does not name its place follows the last."""
    row, column_of = -1, cache(lambda letters: xl_cell_to_rowcol(f"{letters}1")[1])
    for _, element in iterparse(archive.open(part)):
        if element.tag.endswith("}row"):
            row, at = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                at = column_of(letters) if (letters := cell.get("r", "").rstrip("0123456789")) else at + 1
                if len(cell):
                    yield row, at, cell
            element.clear()


def _padded_styles(archive: ZipFile) -> dict[str, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {each.get("numFmtId"): each.get("formatCode", "") for each in styles.iterfind("*/{*}numFmt")}
    used = (codes.get(each.get("numFmtId"), "") for each in styles.iterfind("{*}cellXfs/*"))
    return {str(style): len(code) for style, code in enumerate(used) if re.fullmatch("0{2,30}", code)}
