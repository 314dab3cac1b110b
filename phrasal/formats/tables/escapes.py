"""Line ends, quotation marks and code points that a program wrote with backslashes."""

import re

import polars as pl

_FOLDER = r'\\(?!n[^a-z]|["\\])[^\s\\]*+(?: [A-Z(][^\s\\]*+)*+'
_PIECE = re.compile(
    # Paths and commands of LaTeX come first, and stay.
    rf"(?:\b[A-Za-z]:|(?<!\S)(?:\.\.?|~|%\w+%|\\\\\w{{2,}}(?=\\\w)))(?:{_FOLDER})+"
    r"|(?<=\w)(?:\\[a-z]\w*+){1,9}\.[a-z]{2,4}\b|\\(?:[a-z]{2,}\{|(?:nu|neq?|neg|nabla|newline|noindent)\b)"
    r"|(?P<escape>(?i:\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2})|\\u(?![dD][89a-fA-F]|0000)[0-9a-fA-F]{4}"
    r"|\\U000[1-9a-fA-F][0-9a-fA-F]{4}|\\x[89a-fA-F][0-9a-fA-F]|\\[n\"'\\]|\\[rt](?![a-z])|(?<=[.!?])\\t|(?<=\\n)\\t)"
)
# A text that speaks of \n, or has a lone\new word, is not enough to go by.
_SURE = re.compile(
    r"""\\[uUx"]|\\'(?:[tsmd]|ll|re|ve)\b|\\[nrt][A-Z\\]|(?<=[.!?,:])\\[nr]|(?<=\w)\\n[^a-z]"""
)
_LETTERS = {"n": "\n", "r": "\r", "t": "\t"}


def unescaped(texts: pl.Series) -> pl.Series:
    """One program wrote the whole column, so an escape that is sure in one cell speaks for the others."""
    places = texts.str.contains("\\", literal=True).arg_true()
    cells = texts.gather(places).to_list()
    pieces = (each for cell in cells for each in _PIECE.finditer(cell) if each["escape"])
    if not any(_SURE.match(each.string, each.start()) for each in pieces):
        return texts
    return texts.clone().scatter(places, [_PIECE.sub(_meant, cell) for cell in cells])


def _meant(piece: re.Match[str]) -> str:
    if not (escape := piece["escape"]):
        return piece[0]
    if len(escape) == 2:
        return _LETTERS.get(escape[1], escape[1])
    return escape.encode().decode("unicode_escape").encode("utf-16", "surrogatepass").decode("utf-16")
