"""JSON: a record on each line, or a list of them."""

import json
import re
from collections.abc import Iterator
from typing import Any

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.formats.json_text import json_line, on_one_line
from phrasal.formats.options import Writing
from phrasal.formats.tables.cells import series_of
from phrasal.formats.tables.table import Table
from phrasal.io.files import File, tidy_lines

_BETWEEN_RECORDS = re.compile(r"[\s,]*")


def write(frame: pl.DataFrame, writing: Writing) -> str:
    return f"{json_line(frame.to_dicts())}\n" if writing.format == "json" else json_lines(frame)


def json_lines(frame: pl.DataFrame, keeps_infinity: bool = False) -> str:
    if all(kind.is_integer() or kind == pl.String for kind in frame.dtypes):  # polars is far faster at these
        return on_one_line(frame.write_ndjson())
    return "".join(f"{json_line(row, keeps_infinity)}\n" for row in frame.iter_rows(named=True))


def read(file: File, column: str | None) -> Table:
    found = list(_records(tidy_lines(file.read_text()).rstrip(), name := file.name))
    if not found:
        raise PhrasalError(f"{name}: is empty; check the path")
    keys = dict.fromkeys(key for _, record in found for key in record)
    try:
        columns = [series_of(key, [record.get(key) for _, record in found]) for key in keys]
    except UnicodeEncodeError as error:
        half = ord(error.object[error.start])
        raise PhrasalError(f"{name}: holds \\u{half:x}, which is half a character; remove it") from None
    return Table.of_frame(
        name, pl.DataFrame({each.name: each for each in columns}), [line for line, _ in found]
    )


def _records(text: str, name: str) -> Iterator[tuple[int, dict[str, Any]]]:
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
