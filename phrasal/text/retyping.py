"""A word as it would usually be typed, with the place that each of its characters was written at."""

import re
import unicodedata
from typing import NamedTuple

from phrasal.text.conventions import Conventions
from phrasal.text.markup import CONTINUED, HIDDEN

_LIGATURES, _FULL_WIDTH = range(0xFB00, 0xFB07), [*range(0xFF01, 0xFF5F), *range(0xFFE0, 0xFFE7)]
_SMALL = [*range(0xFE50, 0xFE53), *range(0xFE54, 0xFE58), *range(0xFE59, 0xFE5D), 0xFE63]
_USUAL = {
    chr(code): usual
    for code, usual in {
        **{code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(0x80, 0xA0)},
        **{code: unicodedata.normalize("NFKC", chr(code)) for code in (*_LIGATURES, *_FULL_WIDTH, *_SMALL)},
    }.items()
}
_USUAL |= dict(
    zip("。｡、､﹑「」｢｣『』《》〈〉〝〞〟【】〔〕〖〗〜´", "..,,,“”“”“”“”“”“””[][][]~'", strict=True)
)
_USUAL |= {HIDDEN: "", "\xad": ""}
_LIKE_APOSTROPHE = "`‘‛′‵ʹʻʽˈˊˋ᾽᾿ꞌ"
_ODD = re.compile(f'[{"".join(_USUAL)}{CONTINUED}{_LIKE_APOSTROPHE}]|[";”][A-Za-z]')

# These marks have other uses, so only their neighbours make them apostrophes.
_APOSTROPHE = re.compile(
    rf"""
      (?<=[^\W\d_]) [{_LIKE_APOSTROPHE}] (?=(?:t|s|m|d|re|ve|ll)\b)
    | (?<=[^\W\d_]) [`‘‛′] (?=[^\W\d_]{{2}})
    | (?<=\d\ds|[a-z]{{2}}s|[a-z]in) [`‘‛′] (?!\w)
    | (?<=[a-z]n) [";”] (?=t\b)
    | (?:(?<=\bI)|(?<=\bit|\bhe|\bwe)|(?<=\bshe|\byou)|(?<=\bthat|\bthey)) [";”] (?=(?:s|m|d|re|ve|ll)\b)
    """,
    re.VERBOSE | re.IGNORECASE,
)
# None of these is an everyday word, as its, well, were, ill and shed are.
_CONTRACTED = re.compile(
    r"""
    \W*(?P<word>(?P<host>
        (?:ai|are|ca|could|did|do|does|had|has|have|is|might|must|need|sha|should|was|were|wo|would)n(?=t\b)
      | (?:he|she|that|what|who|there|here|where|how)(?=s\b)
      | (?<!['‘’`])i(?=m\b) | (?:you|they)(?=(?:re|d)\b) | (?:you|they|it|that|who)(?=ll\b)
      | (?:i|you|we|they|could|should|would|might|must)(?=ve\b)
    )[a-z]{1,2})\W*
    """,
    re.VERBOSE | re.IGNORECASE,
)


class Retyped(NamedTuple):
    text: str
    places: list[tuple[int, int]]  # of each character


def retype(written: str, conventions: Conventions) -> Retyped | None:
    """None for the many words that need no change."""
    is_usual = not _ODD.search(written) and unicodedata.is_normalized("NFC", written)
    if is_usual and not _CONTRACTED.fullmatch(written):
        return None
    text, places = _usual_characters(written)
    text = _APOSTROPHE.sub("'", text)
    if (found := _CONTRACTED.fullmatch(text)) and conventions.lacks_apostrophe(found["word"]):
        at = found.end("host")
        text = f"{text[:at]}'{text[at:]}"
        places.insert(at, (places[at][0], places[at][0]))
    return Retyped(text, places)


def _usual_characters(written: str) -> Retyped:
    characters: list[str] = []
    places: list[tuple[int, int]] = []
    for at, character in enumerate(written):
        for usual in _USUAL.get(character, character):
            before = "".join(characters[-1:])
            joined = unicodedata.normalize("NFC", before + usual.strip(CONTINUED))
            if before and len(joined) == 1:
                characters[-1], places[-1] = joined, (places[-1][0], at + 1)
            elif usual != CONTINUED:
                characters.append(usual)
                places.append((at, at + 1))
    return Retyped("".join(characters), places)
