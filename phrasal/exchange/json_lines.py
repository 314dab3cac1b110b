"""Writing JSON: a value on one line, or a line for each row of a frame."""

from __future__ import annotations

import json
import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import polars as pl

# JSON allows these in a string, but many readers of lines would break the record there.
_LINE_BREAKS = re.compile("[\x85\u2028\u2029]")
_STRING_OR_NO_NUMBER = re.compile(r'("(?:[^"\\]|\\.)*+")|(-?)Infinity|NaN')


def json_line(value: Any, keeps_infinity: bool = False) -> str:
    """JSON has no NaN and no infinity, so they are null. But its readers take 1e999 for infinity."""

    def mended(found: re.Match[str]) -> str:
        return found[1] or (f"{found[2]}1e999" if keeps_infinity and found[0] != "NaN" else "null")

    text = json.dumps(value, ensure_ascii=False, default=_plain)
    return _on_one_line(
        _STRING_OR_NO_NUMBER.sub(mended, text) if "Infinity" in text or "NaN" in text else text
    )


def json_lines(frame: pl.DataFrame, keeps_infinity: bool = False) -> str:
    import polars as pl

    if all(kind.is_integer() or kind == pl.String for kind in frame.dtypes):  # polars is far faster at these
        return _on_one_line(frame.write_ndjson())
    return "".join(f"{json_line(row, keeps_infinity)}\n" for row in frame.iter_rows(named=True))


def _on_one_line(text: str) -> str:
    return _LINE_BREAKS.sub(lambda mark: f"\\u{ord(mark[0]):04x}", text)


def _plain(value: Any) -> Any:
    from decimal import Decimal

    if isinstance(value, Decimal):
        return int(value) if value == int(value) else float(value)
    return str(value)
