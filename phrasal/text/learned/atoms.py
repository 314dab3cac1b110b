"""Atoms: the pieces of a text that no token ends within.

One is a run of letters or of digits, an address, or a mark. In a script without spaces, it is one letter.
"""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, chain

from phrasal.text.learned.characters import UNSEEN, Memo
from phrasal.text.markup import CONTINUED
from phrasal.text.scripts import UNSPACED, script_of

# The pattern sees each character as its kind: a letter (a), one of an unspaced script (u), a digit (0), an
# accent (m), what is hidden (h), a joiner (j), half of a flag (f), a mark that repeats, or another (x).
_REPEATED = ".-=*_~"
_KINDS = {
    **{each: each for each in _REPEATED},
    "?": "!",
    "!": "!",
    "\u200d": "j",
    "\u200c": "m",
    CONTINUED: "m",
}
_RUNS = "|".join(f"{re.escape(each)}++" for each in _REPEATED + "!")
_ATOM = re.compile(rf"[ h]*+(?:a(?:h*+[amj])*+|0(?:h*+0)*+m*+|(?:ff|{_RUNS}|.)(?:m|jx?)*+)")
_TRAILING = " h"
_SIGN = re.compile(r"://|@|www\.")
_ADDRESS = re.compile(
    r"""
      \b(?:[a-z]{2,9}://|www\.)[\w.,:;/?!=&\#%~+@*$-]*[\w/=\#&%~+-]
    | \b\w[\w.+%-]{0,63}@[\w-]+(?:\.[\w-]+)+
    """,
    re.VERBOSE | re.ASCII,
)


class Atoms:
    def __init__(self, scripts: Collection[str]) -> None:
        """`scripts` are the treebank's. A run of any other is a foreign word, and stays whole."""
        self.unspaced, self._kinds = UNSPACED.intersection(scripts), Memo(self._kind)

    def ends(self, text: str) -> list[int]:
        """Where each atom ends. The spaces before it count as a part of it."""
        kinds = text.translate(self._kinds).rstrip(_TRAILING)
        if _SIGN.search(text):
            letters = list(kinds)
            for found in _ADDRESS.finditer(text):
                letters[found.start() : found.end()] = "a" * len(found[0])
            kinds = "".join(letters)
        return list(accumulate(map(len, _ATOM.findall(kinds))))

    def lead(self, piece: str) -> tuple[int, bool]:
        """Where a piece's own text starts, and whether a space stands before that."""
        kinds = piece.translate(self._kinds)
        start = len(kinds) - len(kinds.lstrip(_TRAILING))
        return start, " " in kinds[:start]

    def _kind(self, code: int) -> str:
        category = unicodedata.category(character := chr(code))
        if character in _KINDS:
            return _KINDS[character]
        if character.isspace() or code < 0x20 or code == 0x7F or (code == 0x200B and not self.unspaced):
            return " "
        if character in UNSEEN:
            return "h"
        if category[0] == "M" or 0x1F3FB <= code <= 0x1F3FF or 0xE0020 <= code <= 0xE007F:
            return "m"
        if category[0] == "L" and character != "ʼ":
            return "u" if script_of(character) in self.unspaced else "a"
        return "0" if category == "Nd" else "f" if 0x1F1E6 <= code <= 0x1F1FF else "x"


def pieces_of(text: str, ends: Sequence[int]) -> Iterator[str]:
    return map(text.__getitem__, map(slice, chain([0], ends), ends))
