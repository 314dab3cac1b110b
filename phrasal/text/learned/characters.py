"""What cues see of a piece of text: one spelling for all the ways in which it is typed, and its shape."""

import re
import unicodedata
from collections.abc import Callable
from typing import TypeVar

from phrasal.text.markup import FILLERS
from phrasal.text.scripts import is_wide, script_of

K = TypeVar("K")
V = TypeVar("V")

UNSEEN = f"{FILLERS}\xad\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
_ALIKE = {
    **dict.fromkeys("’‘‚ʼ´`′׳", "'"),
    **dict.fromkeys("“”„״", '"'),
    **dict.fromkeys("‐‑−", "-"),
    "ς": "σ",
}
_WITHOUT_UNSEEN = dict.fromkeys(map(ord, UNSEEN)) | dict.fromkeys([*range(0x20), 0x7F], " ")
_LIGATURE = re.compile("[\ufb00-\ufb06]")
_STOP = re.compile("FULL STOP|(?<!INVERTED )(?:QUESTION|EXCLAMATION) MARK|DANDA|MYANMAR SIGN SECTION|KHAN$")
_PAUSE = re.compile("COMMA|COLON")
_SHAPES = {"Ps": "opening", "Pe": "closing", "Pi": "left quote", "Pf": "right quote", "Pd": "dash"}
_REMEMBERED = 100_000


class Memo(dict[K, V]):
    """A function's results. `str.translate` takes one as its table, and `map` looks up without Python."""

    def __init__(self, function: Callable[[K], V]) -> None:
        self._function = function

    def __missing__(self, key: K) -> V:
        if len(self) >= _REMEMBERED:
            self.clear()
        self[key] = value = self._function(key)
        return value


def cleaned(written: str) -> str:
    """With composed accents and single plain spaces, and without what cannot be seen."""
    if written.isascii() and written.isprintable():
        return " ".join(written.split())
    text = _LIGATURE.sub(lambda found: unicodedata.normalize("NFKC", found[0]), written)
    return unicodedata.normalize("NFC", " ".join(text.translate(_WITHOUT_UNSEEN).split()))


def _usual(code: int) -> str:
    character = _ALIKE.get(chr(code)) or unicodedata.normalize("NFKC", chr(code))
    return character if len(character) == 1 else chr(code)


_USUAL = Memo(_usual)
_FOLDED = Memo[int, str](lambda code: _usual(code).lower()[0])


def usual(text: str) -> str:
    """Of the same length, with straight quotation marks and narrow letters."""
    return text.translate(_USUAL)


def folded(text: str) -> str:
    """As `usual`, in small letters."""
    return text.translate(_FOLDED)


def _shape(character: str) -> str:
    category, name = unicodedata.category(character), unicodedata.name(character, "")
    if category[0] in "LN":
        return script_of(character) or "number"
    if _STOP.search(name):
        return "wide stop" if is_wide(character) else "stop"
    if category == "Po":
        return "quote" if character in "\"'" else "pause" if _PAUSE.search(name) else "mark"
    return _SHAPES.get(category, "sign")


_SHAPE = Memo(_shape)


def shape_of(text: str) -> str:
    """Of a cleaned text: small, capitalized or capitals, or else its script or its kind of mark."""
    if text[0].isupper():
        return "capitals" if len(text) > 1 and text.isupper() else "capitalized"
    return "small" if text[0].islower() else _SHAPE[text[0]]
