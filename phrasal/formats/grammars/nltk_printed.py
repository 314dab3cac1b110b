"""Rules as NLTK prints them, which is not as it reads them.

There is one rule a line. A symbol is bare whatever it holds, as `#`, `''` and `NP|<JJ-NN>` are, and a word is
written as a string of Python.
"""

import ast
import re

HEADING = re.compile(r"Grammar with \d+ productions \(start state = (\S+)\)".replace(" ", r"\s+"))
WORD_MARK = " "  # before a word, since no symbol can hold a space

_RULE = re.compile(r"(?!#\w)(\S+)\s+->\s+(.*\S)\s+\[([^\]\s]+)\]")
_CHARACTER = r"""[^\\]|\\[\\'"nrt]|\\x[0-9a-f]{2}|\\u[0-9a-f]{4}|\\U00(?:0[0-9a-f]|10)[0-9a-f]{4}"""
# The groups: a word in its quotes, that quote, and a symbol.
_PART = re.compile(rf"""(u?(['"])(?:(?!\2)(?:{_CHARACTER}))+\2)(?!\S)|(\S+)""")
_NO_SYMBOL = re.compile(r"""\||->|.*\[[\d.e-]+\].*|['"][^'"].*""")


def read_printed(line: str) -> tuple[str, tuple[str, ...], str] | None:
    """The two sides of the rule and its probability, or None if NLTK would not have printed the line."""
    if not (rule := _RULE.fullmatch(line)) or "\0" in line:
        return None
    parts = _PART.findall(rule[2])
    if any(_NO_SYMBOL.fullmatch(symbol) for _, _, symbol in parts):
        return None
    words_and_symbols = (symbol or WORD_MARK + ast.literal_eval(word) for word, _, symbol in parts)
    return rule[1], tuple(words_and_symbols), rule[3]
