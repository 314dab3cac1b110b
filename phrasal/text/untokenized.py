"""Telling raw text from tokens."""

import re
import threading
from itertools import filterfalse, islice
from typing import TypeVar

from phrasal.errors import UntokenizedWarning, warn
from phrasal.interfaces import option
from phrasal.text import english
from phrasal.text.scripts import has_clause

Given = TypeVar("Given")

EITHER = "tokens or text"  # the form of an input that has to show which it is

_JUDGED = 2_000  # lines
_SHOWN = 60  # characters of the sentence
# Only whole words count, so that an address among tokens does not.
_ATTACHED = re.compile(
    r"""(?<!\S)["“(]?(?:
        [^\W\d_]{2,}(?:[,;?!]+|\.(?=["”)]))["”)]?
      | [a-z]{4,}\.(?=\ +[A-Z][a-z\ ])
      | [A-Za-z]{2,}n['’]t
      | (?:I|[Yy]ou|[Ww]e|[Tt]hey|[Ss]?[Hh]e|[Ii]t|[Tt]hat)['’](?:s|m|d|re|ve|ll)
    )(?!\S)""",
    re.VERBOSE,
)
_AFTER_LETTER = re.compile(r"[,;?!.'’](?<=[^\W\d_].)")  # each of those has one, which is far quicker to find
_DETACHED = re.compile(r" (?:[,.?!]|n't|'s)(?!\S)")
_LAST = re.compile(
    r"""(?:(?<![^\s-])([^\W\d_]{2,}|\d{4})|\w[)\]"”%]|\w['’]s|[a-z] \$?(?:\d+|[A-Z]))\.["”]?$"""
)
_SHORT = english.ABBREVIATIONS | english.TITLES | english.SHORTENED | {"figs", "jan", "no", "ref"}


class UntokenizedCheck:
    """Hands on each sentence, and warns of the first that is raw text."""

    def __init__(self, remedy: str | None = None) -> None:
        self._remedy, self._warned = remedy or f"add {option('input', 'text')}", threading.Lock()

    def __call__(self, sentence: Given) -> Given:
        if not self._warned.locked() and _is_raw(sentence) and self._warned.acquire(blocking=False):
            text = str(sentence).strip()
            shown = text[:_SHOWN] + "..." * (len(text) > _SHOWN)
            warn(
                f"{shown!r} looks like raw text, but was only cut at its spaces; {self._remedy}",
                UntokenizedWarning,
            )
        return sentence


def _is_raw(line: object) -> bool:
    return looks_untokenized(line) or (isinstance(line, str) and not line.isascii() and has_clause(line))


def form_of(text: str) -> str:
    """Tokens or text, as most of the lines that show either have it. A few odd tokens make no text."""
    lines = [found[0] for found in islice(re.finditer(r"\S[^\r\n]{0,5000}", text), _JUDGED)]
    others = list(filterfalse(looks_untokenized, lines))
    raw, apart = len(lines) - len(others), sum(_DETACHED.search(line) is not None for line in others)
    return "text" if raw > max(apart, len(lines) / 20) else "tokens" if apart else EITHER


def looks_untokenized(line: object) -> bool:
    """Whether punctuation or a contraction is stuck to a word, in a line where hardly any stands apart."""
    if not isinstance(line, str):  # a list of tokens was cut on purpose
        return False
    line = line.rstrip()
    last = None if line.endswith(" .") else _LAST.search(line, max(0, len(line) - 50))
    stuck = len(_ATTACHED.findall(line)) if _AFTER_LETTER.search(line) else 0
    stuck += bool(last and (last[1] or "").lower() not in _SHORT)
    return stuck > 0 and stuck > 2 * len(_DETACHED.findall(line))
