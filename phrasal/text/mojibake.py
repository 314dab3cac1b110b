"""Repairing text that was decoded wrongly, such as didnâ€™t. Each character keeps its place."""

import re
from functools import lru_cache

from phrasal.text.markup import CONTINUED

# How a letter or a mark of UTF-8 begins in Windows-1252 or Mac Roman. Other text need not import ftfy.
_FOLLOWING = f"[\x80-\xbf{bytes(range(0x80, 0xA0)).decode('cp1252', 'replace')}]"
_SUSPECT = re.compile(
    rf"(?:[Â-ß](?={_FOLLOWING})|[à-ô](?={_FOLLOWING}{{2}}|€)|√|‚(?=Ä))[^\0-\x7f]{{1,200}}|(?<=[a-z.,])Â(?= )"
)
_LOST = {"â€": "”", "Â": " "}  # whose last byte has no letter, or became a plain space
# English in an East Asian code page has only its marks to show that, and these pass for Western letters.
_EAST_ASIAN_MARK = re.compile(
    r"""(?=[¡£Å])(?:
        (?P<gb18030> ¡[®¯°±ª\xad£¢] | £[¬¨©¿¡º»] )  # Korean has the same quotation marks
      | (?P<big5> ¡[¥§¨] | (?<=[A-Za-z])¡¦(?=[a-z]) )
      | (?P<cp932> (?<=[A-Za-z.,?!])Å[fh] | Åg(?=[^Å]{0,1000}+(?:Åf[^Å]{0,1000}+){0,9}(?<=\S)Åh) )
    )""",
    re.VERBOSE,
)


def repaired(text: str) -> str:
    if text.isascii():
        return text
    return _EAST_ASIAN_MARK.sub(_as_mark, _SUSPECT.sub(lambda found: _repaired(found[0]), text))


@lru_cache(10_000)
def _repaired(run: str) -> str:
    from ftfy import fix_encoding

    right = _LOST.get(run) or fix_encoding(run)
    return right.ljust(len(run), " " if right[-1].isspace() else CONTINUED)


def _as_mark(found: re.Match[str]) -> str:
    encoding = str(found.lastgroup)
    return found[0].encode("mac-roman" if encoding == "cp932" else "cp1252").decode(encoding) + CONTINUED
