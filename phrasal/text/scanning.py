"""Cutting a word, which is whatever stands between spaces, into the pieces that any treebank would."""

import re
import unicodedata
from collections.abc import Iterator

_MARK, _PICTURE, _TINT, _FLAG = "ª", "☺", "\ufe0f", "\U0001f1e6"
ELLIPSES = ("…", "..", ".…", ". ")  # how one starts
INVISIBLE = "\xad\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069"


class _Plain(dict[int, str]):
    """One character in place of each kind that `re` has no class for."""

    def __missing__(self, code: int) -> str:
        category = unicodedata.category(character := chr(code))
        if code in (0xFE0E, 0xFE0F, 0x20E3) or 0x1F3FB <= code <= 0x1F3FF or 0xE0020 <= code <= 0xE007F:
            character = _TINT
        elif 0x1F1E6 <= code <= 0x1F1FF:
            character = _FLAG
        elif 0x1F000 <= code <= 0x1FAFF or (category == "So" and 0x2300 <= code <= 0x2BFF):
            character = _PICTURE
        elif category[0] == "M" or character in INVISIBLE:
            character = _MARK
        self[code] = character
        return character


_PLAIN = _Plain(str.maketrans({"’": "'", "ʼ": "'", "´": "'", "‐": "-", "‑": "-", "\u200d": "\u200d"}))
_KEYCAP = re.compile("[0-9#*](?=\ufe0f?\u20e3)")
FACE = r"(?:[:;=]['-]?(?:\)+|\(+|[DPp/|](?![\w/]))|<3+(?!\w)|\^_*\^)"
_EMOJI = rf"(?:{_FLAG}{{1,2}}|{_PICTURE}{_TINT}*(?:\u200d\W{_TINT}*)*)"
_IN_ADDRESS = r"""[^\s<>"“”‘()\[\]{}…—☺]"""
_PATH = rf"(?:{_IN_ADDRESS}|\({_IN_ADDRESS}{{1,99}}\))*(?:[\w/=#&%~+-]|\({_IN_ADDRESS}{{1,99}}\))"
# Repeats that can fail late are bounded, so that time is linear in the length of a word.
_PIECE = re.compile(
    rf"""
      (?P<address>
          (?i:[a-z]{{2,9}}://|www\.|mailto:|doi:(?=\d)|10\.\d{{4,5}}/){_PATH}
        | \w[\w.+%'-]{{0,63}}@[\w-]+(?:\.[\w-]+)*
        | (?:\w[\w-]{{0,40}}\.){{1,5}}(?:(?:com|org|net|edu|gov|info|io|uk)\b|[a-z]{{2}}(?=/))(?:/{_PATH}|/)?
      )
    | (?P<whole>
          -[LR][RSC]B-
        | (?:(?:[A-Z]|[A-Z][a-z](?=\.[A-Z]\.)|(?<=\.)[A-Z][a-z](?=\.))\.){{2,9}}(?!\w|\.(?!\.\.))
        | (?:[a-z]\.){{2,9}}(?!\w|\.(?!\.\.))
        | (?<!\w)[@\#][^\W\d]\w*
        | (?<![\w'])'(?i:\d0s|\d\d(?![\w'])|n'|(?:s|m|d|re|ve|ll|em|til|till|cause|bout)(?!'))(?!\w)
        | (?<![\w'])'[Tt](?=(?:is|was)\b)
        | (?:[A-Z]{{1,2}}|AUD|CAD)\$ | [A-Za-z](?:\+\+|\#)(?!\w) | °[CF]\b
        | (?i:w/o|b/c|n/a|c/o|w/)(?!\w)
        | (?:\d{{1,4}}(?:-\d{{1,4}}){{2,}}|\d{{3}}-\d{{4}}|\d+(?:/\d+)+)(?![\w-]|\.\d)
        | &[a-z]{{2,6}};
      )
    | (?P<face> (?<![\w(]){FACE}(?!\w) | [:;]-?\)+$(?<!\d;\)) | {_EMOJI} )
    | (?P<word>
          (?:(?<![\w.)\]%])(?:\.|^[-+])(?=\d))?
          \w+(?:(?:[-/'.\u200d]|(?<=\d)[,:](?=\d)|(?<=[A-Z])&(?=[A-Z])|(?<=[a-z])\*+(?=[a-z]))\w+)*
      )
    | (?P<dots> [.…]*\.(?:\ \.){{2,}} | \.{{2,}} | …[….]* )
    | (?P<mark> [?!]+ | `` | '' | (?P<repeated>[-—*=~\#+>])(?P=repeated)* | \S )
    """,
    re.VERBOSE,
)
_CLITIC = re.compile(r"(?i)(?<=\w)(?:n't|'(?:s|m|d|re|ve|ll))$")
_FUSED = re.compile(r"(?i)(?:can(?=not$)|(?:gon|wan)(?=na$)|got(?=ta$)|(?:gim|lem)(?=me$))")
_QUANTITY = re.compile(r"[\d.,:]*\d(?=(?:[ap]\.?m|[AP]\.?M|[kcm]m|[km]g|ml|lbs?|oz|ft|mph|[KMGT]B|bn)$)")


def plain(word: str) -> str:
    """A copy of the same length with straight apostrophes and hyphens, for patterns to look at."""
    return word if word.isascii() else _KEYCAP.sub(_PICTURE, word).translate(_PLAIN)


def as_letters(found: re.Match[str]) -> str:
    """What makes patterns take the match for a part of a word."""
    return _MARK * len(found[0])


def pieces(word: str) -> Iterator[tuple[str, int, int]]:
    """The kind, start and end of each piece of a plain word."""
    for piece in _PIECE.finditer(word):
        yield piece.lastgroup or "", piece.start(), piece.end()


def last_part(word: str) -> int:
    """Where the second token starts in a plain word such as didn't, cannot or 5km. Otherwise 0."""
    if clitic := _CLITIC.search(word, max(0, len(word) - 3)):
        return clitic.start()
    first = _FUSED.match(word) or _QUANTITY.match(word)
    return first.end() if first else 0
