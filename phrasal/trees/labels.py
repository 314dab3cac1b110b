"""The parts of a phrase's label."""

import re
from functools import lru_cache

_LABEL = re.compile(r"(-[^-]+-|.?[^-=]*)(.*)", re.DOTALL)

_TOKEN = re.compile(r"[^ \t\r\n]+")


@lru_cache(maxsize=1 << 16)
def split_label(label: str) -> tuple[str, str]:
    """A phrase's category and function tags, without indices: PP-LOC-PRD=2 gives PP and LOC-PRD.

    It is not for a word's tag, whose hyphens belong to it.
    """
    _, category, rest, *_ = _LABEL.split(label, maxsplit=1)
    return category, "-".join(part for part in re.split("[-=]", rest) if part and not part.isdigit())


def split_tokens(line: str) -> list[str]:
    """Split at ASCII spaces, tabs and line ends alone: tokens may hold no-break and thin spaces."""
    return _TOKEN.findall(line)
