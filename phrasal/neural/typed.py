"""A treebank's tokens as people would type them, which is how an encoder met its text.

Networks have been learned on the result, so it cannot change.
"""

import re
from collections.abc import Sequence

from phrasal.text.addresses import ADDRESS, is_address

_SPELLINGS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_SPELLINGS |= {"\\/": "/", "\\*": "*", "’": "'", "``": "“", "''": "”"}
_SPELLED = re.compile("|".join(map(re.escape, _SPELLINGS)))
_PLAIN_QUOTES = str.maketrans("“”‘`", "\"\"''")
_JOINS_BEFORE = re.compile(r"[.,;:!?]+|[)\]}%”»/'-]|n't|'(s|m|d|re|ve|ll)", re.IGNORECASE)
_JOINS_AFTER = re.compile(r"[(\[{$£#¿¡“‘`«/-]")
# The Penn historical corpora and IcePaHC mark both sides of a cut word, as in `Hundur$ $inn`.
_CUT_MARKS = "$@"
_SURROGATE = re.compile("[\ud800-\udfff]")
_KEPT_AT_EACH_END = 16  # characters of a token; the middle of a longer one says little of its syntax


def as_typed(words: Sequence[str]) -> tuple[str, list[int]]:
    """The text, and where each word ends in it."""
    text, ends, joins, in_quotes = "", list[int](), True, False
    for word, following in zip(words, [*words[1:], ""], strict=True):
        word = _SPELLED.sub(lambda found: _SPELLINGS[found[0]], word)
        if joins and ends and len(word) > 1 and word[0] in _CUT_MARKS:
            word = word[1:]
        if is_cut := len(word) > 1 and word[-1] in _CUT_MARKS and following[:1] == word[-1]:
            word = word[:-1]
        if word == '"':
            word = "”" if in_quotes or not following else "“"
        in_quotes = word == "“" or (in_quotes and word != "”")
        text += "" if joins or _JOINS_BEFORE.fullmatch(word) else " "
        text += _plain(word)
        ends.append(len(text))
        joins = is_cut or bool(_JOINS_AFTER.fullmatch(word))
    return text, ends


def _plain(word: str) -> str:
    if len(word) > 2 * _KEPT_AT_EACH_END:
        word = word[:_KEPT_AT_EACH_END] + word[-_KEPT_AT_EACH_END:]
    if word == ADDRESS or is_address(word):
        return "example.com"
    return _SURROGATE.sub("\ufffd", word).translate(_PLAIN_QUOTES)
