"""Repairing text that was decoded twice, such as didnâ€™t. Each character keeps its place."""

import re
from functools import lru_cache

from phrasal.text.markup import CONTINUED

# How a letter or a mark of UTF-8 begins in Windows-1252 or Mac Roman. Other text need not import ftfy.
_SUSPECT = re.compile(r"(?:[Â-ô√]|‚(?=Ä))[^\0-\x7f]{1,200}|(?<=[a-z.,])Â(?= )")
_LOST = {"â€": "”", "Â": " "}  # whose last byte has no letter, or became a plain space


def repaired(text: str) -> str:
    return text if text.isascii() else _SUSPECT.sub(lambda found: _repaired(found[0]), text)


@lru_cache(10_000)
def _repaired(run: str) -> str:
    from ftfy import fix_encoding

    right = _LOST.get(run) or fix_encoding(run)
    return right.ljust(len(run), " " if right[-1].isspace() else CONTINUED)
