"""Finding a sentence's tokens in its text again. A corpus keeps both, but not the tokens' offsets."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple
from unicodedata import normalize

from phrasal.text.markup import CONTINUED, HIDDEN, hide_markup
from phrasal.text.mojibake import repaired

_SIGN = re.compile(rf"(``|''|-{{2,}}|\.(?: ?\.){{2,}}|[^\s{HIDDEN}][\u0300-\u036f]*){CONTINUED}*")
_ALIKE = {
    **dict.fromkeys(["``", "''", *"“”„«»"], '"'),
    **dict.fromkeys("‘’`´ʼ", "'"),
    **dict.fromkeys(["--", "---", *"–—―‐‑"], "-"),
    **dict.fromkeys(["...", ". . ."], "…"),
}


class _Sign(NamedTuple):
    """A character, or a mark that is typed as several."""

    key: str  # the same for all its spellings
    start: int
    end: int


def offsets_in(text: str, tokens: list[str]) -> list[tuple[int, int]]:
    """A token that the text lacks, as the second stop of a final U.S., shares the character before it."""
    owned = [(at, sign.key) for at, token in enumerate(tokens) for sign in _signs(token)]
    wanted, signs = [key for _, key in owned], _signs(text)
    if len(signs) != len(wanted):
        seen = _signs(hide_markup(repaired(text)))
        signs = min(signs, seen, key=lambda each: abs(len(each) - len(wanted)))
    keys, spans = [sign.key for sign in signs], dict[int, tuple[int, int]]()
    for first, end, own_first, own_end in _counterparts(wanted, keys):
        for at in range(first, end):
            sign = signs[own_first + (at - first) * (own_end - own_first) // (end - first)]
            token = owned[at][0]
            spans[token] = spans.get(token, sign[1:])[0], sign.end
    offsets = [(0, 1)]
    for at in range(len(tokens)):
        offsets.append(spans.get(at, (offsets[-1][1] - 1, offsets[-1][1])))
    return offsets[1:]


def spelling(text: str) -> str:
    """The same however the text is spaced, and however its quotation marks and dashes are typed."""
    return "".join(sign.key for sign in _signs(text))


def _signs(text: str) -> list[_Sign]:
    return [
        _Sign(_ALIKE.get(found[1]) or normalize("NFKC", found[1]), *found.span())
        for found in _SIGN.finditer(text)
    ]


def _counterparts(ours: list[str], theirs: list[str]) -> list[tuple[int, int, int, int]]:
    """Stretches of the two that stand for each other."""
    if ours == theirs:
        return [(0, len(ours), 0, len(theirs))]
    changes = SequenceMatcher(None, ours, theirs, autojunk=False).get_opcodes()
    return [each[1:] for each in changes if each[0] in ("equal", "replace")]
