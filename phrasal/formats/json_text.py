"""A value as JSON on one line."""

import json
import re
from typing import Any

# JSON allows these in a string, but many readers of lines would break the record there.
_LINE_BREAKS = re.compile("[\x85\u2028\u2029]")
_STRING_OR_NO_NUMBER = re.compile(r'("(?:[^"\\]|\\.)*+")|(-?)Infinity|NaN')


def json_line(value: Any, keeps_infinity: bool = False) -> str:
    """JSON has no NaN and no infinity, so they are null. But its readers take 1e999 for infinity."""

    def mended(found: re.Match[str]) -> str:
        return found[1] or (f"{found[2]}1e999" if keeps_infinity and found[0] != "NaN" else "null")

    text = json.dumps(value, ensure_ascii=False, default=_plain)
    return on_one_line(
        _STRING_OR_NO_NUMBER.sub(mended, text) if "Infinity" in text or "NaN" in text else text
    )


def on_one_line(text: str) -> str:
    return _LINE_BREAKS.sub(lambda mark: f"\\u{ord(mark[0]):04x}", text)


def _plain(value: Any) -> Any:
    from decimal import Decimal

    if isinstance(value, Decimal):
        return int(value) if value == int(value) else float(value)
    return str(value)
