"""From tokens back to the words that a reader sees between spaces."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from phrasal.text.markup import visible
from phrasal.text.splitting import Written

_WRITTEN = {"``": '"', "''": '"', "`": "'"} | dict(
    zip(("-LRB-", "-RRB-", "-LSB-", "-RSB-", "-LCB-", "-RCB-"), "()[]{}", strict=True)
)
_LEANS_LEFT = re.compile(
    r"[-.,;:!?%)\]}/'\"’”»…]|\.{2,}|[!?]+|''|-R[RSC]B-|(?i:n['’]t|['’](?:s|m|d|re|ve|ll))"
)
_FUSED = {("gon", "na"), ("wan", "na"), ("got", "ta")}
_LEANS_RIGHT = re.compile(r"[-(\[{/$£€#`‘“«¿¡]|``|-L[RSC]B-")


class Joined(NamedTuple):
    text: str
    first: int  # token
    end: int


def as_written(placed: Sequence[Written], offsets: Sequence[tuple[int, int]]) -> list[Joined]:
    """In raw text the spaces are known. A word that was broken at the end of a line is one."""
    starts, words = [each.start for each in placed], list[Joined]()
    taken = 0
    for token, (start, end) in enumerate(offsets):
        first, after = bisect_right(starts, start) - 1, bisect_left(starts, end)
        touches = first > 0 and starts[first] == starts[first - 1] + len(placed[first - 1].written)
        if first >= taken and not (touches and words):
            words.append(Joined("", token, token))
        text = words[-1].text + visible("".join(each.written for each in placed[max(first, taken) : after]))
        words[-1], taken = Joined(text, words[-1].first, token + 1), max(taken, after)
    return words


def as_guessed(tokens: Sequence[str]) -> list[Joined]:
    """Of tokens alone, by the habits of English."""
    words: list[Joined] = []
    is_open, quotations = False, set[str]()
    for at, token in enumerate(tokens):
        # A lone apostrophe opens a quotation only if another can close it, and if it marks no plural's owner.
        may_open = token == '"' or (token == "'" and "'" in tokens[at + 1 :] and tokens[at - 1][-1] != "s")
        opens = may_open and token not in quotations
        quotations = quotations | {token} if opens else quotations - {token}
        leans = not opens and (_LEANS_LEFT.fullmatch(token) or (tokens[at - 1].lower(), token) in _FUSED)
        text = _WRITTEN.get(token, token)
        if words and (is_open or leans):
            words[-1] = Joined(words[-1].text + text, words[-1].first, at + 1)
        else:
            words.append(Joined(text, at, at + 1))
        is_open = opens or bool(_LEANS_RIGHT.fullmatch(token))
    return words
