"""JSON: a record on each line, a list of them, or one object that holds the table."""

import json
import re
from collections.abc import Iterable, Iterator
from types import UnionType
from typing import Any

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.formats.json_text import json_line, on_one_line
from phrasal.formats.options import Writing
from phrasal.formats.tables.cells import series_of
from phrasal.formats.tables.grids import is_same_name, require_few_columns
from phrasal.formats.tables.table import Table
from phrasal.io.files import File, tidy_lines

_BETWEEN_RECORDS = re.compile(r"[\s,]*")
_OF_A_ROW = re.compile(r"\d+|.*\.\w{2,4}")  # a number or a file

Record = dict[str, Any]


def write(frame: pl.DataFrame, writing: Writing) -> str:
    return f"{json_line(frame.to_dicts())}\n" if writing.format == "json" else json_lines(frame)


def json_lines(frame: pl.DataFrame, keeps_infinity: bool = False) -> str:
    if all(kind.is_integer() or kind == pl.String for kind in frame.dtypes):  # polars is far faster at these
        return on_one_line(frame.write_ndjson())
    return "".join(f"{json_line(row, keeps_infinity)}\n" for row in frame.iter_rows(named=True))


def read(file: File, column: str | None) -> Table:
    text, name = tidy_lines(file.read_text()).rstrip(), file.name
    found = list(_records(text, name))
    if len(found) == 1 and not text.lstrip().startswith("[") and (rows := _laid_out(found[0][1], column)):
        found = list(enumerate(rows, 1))
    if not found:
        raise PhrasalError(f"{name}: is empty; check the path")
    keys = dict.fromkeys(key for _, record in found for key in record)
    require_few_columns(len(keys), name)
    try:
        columns = [series_of(key, [record.get(key) for _, record in found]) for key in keys]
    except UnicodeEncodeError as error:
        half = ord(error.object[error.start])
        raise PhrasalError(f"{name}: holds \\u{half:x}, which is half a character; remove it") from None
    return Table.of_frame(
        name, pl.DataFrame({each.name: each for each in columns}), [line for line, _ in found]
    )


def _laid_out(whole: Record, column: str | None) -> list[Record] | None:
    """The rows of an object, in the ways of pandas and of web services. None if it is one row itself."""

    def has_column(keys: Iterable[str]) -> bool:
        return column is not None and any(is_same_name(key, column) for key in keys)

    values = list(whole.values())
    if _are(whole.get("columns"), str | int) and _are(whole.get("data"), list):
        rows = [dict(zip(map(str, whole["columns"]), row, strict=False)) for row in whole["data"]]
        index = whole.get("index")
        return _indexed(list(map(str, index)), rows) if isinstance(index, list) else rows
    if _are(values, dict):
        inner = list(dict.fromkeys(key for each in values for key in each))
        are_rows = all(map(_OF_A_ROW.fullmatch, whole)) or (
            len(whole) > len(inner) and not all(map(_OF_A_ROW.fullmatch, inner))
        )
        if not has_column(whole) and (has_column(inner) or are_rows):
            return _indexed(list(whole), values)
        return _indexed(inner, [{name: each.get(key) for name, each in whole.items()} for key in inner])
    if not has_column(whole) and (lists := [each for each in values if _are(each, dict)]):
        return list(max(lists, key=lambda each: (has_column(each[0]), len(each))))
    # Lists without a space in them are the tokens and the tags of one sentence.
    is_even = _are(values, list) and len(set(map(len, values))) == 1
    if is_even and (column is None or any(" " in str(cell) for each in values for cell in each)):
        return [dict(zip(whole, cells, strict=True)) for cells in zip(*values, strict=True)]
    return None


def _are(values: Any, kind: type | UnionType) -> bool:
    return isinstance(values, list) and bool(values) and all(isinstance(each, kind) for each in values)


def _indexed(index: list[str], rows: list[Record]) -> list[Record]:
    """An index that does more than count the rows is data."""
    if len(index) != len(rows) or index == list(map(str, range(len(rows)))):
        return rows
    return [{"index": key} | row for key, row in zip(index, rows, strict=True)]


def _records(text: str, name: str) -> Iterator[tuple[int, Record]]:
    """Objects with their lines, whether they follow each other or stand in one list."""
    is_list = text.lstrip().startswith("[") and text.endswith("]")
    at, end = (text.index("[") + 1, len(text) - 1) if is_list else (0, len(text))
    decoder, line, counted = json.JSONDecoder(strict=False), 1, 0
    while (gap := _BETWEEN_RECORDS.match(text, at)) and gap.end() < end:
        line, counted = line + text.count("\n", counted, gap.end()), gap.end()
        try:
            record, at = decoder.raw_decode(text, counted)
        except (ValueError, RecursionError) as error:
            raise PhrasalError(f"{name}:{line}: is not JSON ({error}); mend or remove the record") from None
        if not isinstance(record, dict):
            raise PhrasalError(f'{name}:{line}: is not a record; write each row as {{"text": "…"}}')
        yield line, record
