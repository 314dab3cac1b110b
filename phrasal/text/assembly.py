"""The tokens of a finished sentence, with the few that depend on the neighbouring word put right."""

import re
from collections.abc import Sequence

from phrasal.text import english
from phrasal.text.clippings import is_clipped_name
from phrasal.text.conventions import Conventions
from phrasal.text.layout import Placed
from phrasal.text.words import Stop

_SURE = "\xad¬⸗"  # these only ever break a word
_HYPHENS = f"-‐‑‒–−﹣－{_SURE}"
_BROKEN = re.compile(rf"[^\W\d_][\u0300-\u036f]*[{_HYPHENS}]\xad?$")
_RARE_WORD = re.compile(r"(?:cant|wont)\b")
_SURNAME = re.compile(r"Im\b")  # elsewhere it lacks an apostrophe


def assemble(sentence: Sequence[Placed], conventions: Conventions) -> tuple[list[str], list[tuple[int, int]]]:
    tokens: list[str] = []
    offsets: list[tuple[int, int]] = []

    def join(first: int, count: int, token: str) -> None:
        tokens[first : first + count] = [token]
        offsets[first : first + count] = [(offsets[first][0], offsets[first + count - 1][1])]

    before, before_written, in_quotation = None, " ", False
    for placed in sentence:
        word, origin, first = placed.word, placed.start, len(tokens)
        for token, start, end in word.tokens:
            tokens.append(token)
            offsets.append((origin + start, origin + end))
        if word.core == "I" and _SURNAME.match(placed.written) and _follows_name(sentence, placed):
            join(first, len([each for each in word.tokens if each[1] < 2]), "Im")
        if before and before.may_end and before.stop is Stop.PERIOD:
            # A full stop that ends no sentence belongs to its word.
            if (
                not before.closers
                and before.stem[-1:].isalnum()
                and (word.text == "&" or (word.core and not word.trails))
            ):
                join(first - 2, 2, tokens[first - 2] + tokens[first - 1])
            elif before.closers == ")" and word.is_lower and is_clipped_name(before, conventions):
                join(first - 3, 2, tokens[first - 3] + tokens[first - 2])
        elif before_written[-1] in _HYPHENS and _may_be_broken(before_written, placed):
            hyphens = int(not tokens[first - 1][0].isalnum() and first > 1)
            whole = tokens[first - 1 - hyphens].rstrip(_HYPHENS) + tokens[first]
            if before_written[-1] in _SURE or conventions.count(whole) or conventions.count(whole.lower()):
                join(first - 1 - hyphens, 2 + hyphens, whole)
        elif (
            word.core in ("can", "won")
            and _RARE_WORD.match(placed.written)
            and before
            and before.text.lower() in english.BEFORE_NOUN
        ):
            join(first, 1 + (len(tokens[first]) == 2), placed.written[:4])
        if '"' in word.text:
            in_quotation ^= word.text.count('"') % 2 == 1
            if word.text == '"' and in_quotation and origin < sentence[-1].start:
                tokens[-1] = conventions.spell('"', opens=True, joins=False)
        before, before_written = word, placed.written
    if (place := _shared_stop(sentence, tokens)) is not None:
        tokens.insert(place + 1, ".")
        offsets.insert(place + 1, (offsets[place][1] - 1, offsets[place][1]))
    return tokens, offsets


def _follows_name(sentence: Sequence[Placed], placed: Placed) -> bool:
    """Or a title. The capital of a sentence's first word shows nothing."""
    if not (earlier := [each.word for each in sentence if each.start < placed.start and each.word.core]):
        return False
    before, name = earlier[-1], earlier[-1].core.lower()
    if not before.core.istitle():
        return False
    if name in english.BEFORE_SURNAME:
        return before.text.removesuffix(".").endswith(before.core)
    is_name = name not in english.OPENERS and name not in english.CALENDAR
    return is_name and len(earlier) > 1 and before.text[-1].isalpha()


def _may_be_broken(before: str, placed: Placed) -> bool:
    """Whether a word may be the rest of the one before. A soft hyphen outlives the line end after it."""
    follows = placed.starts_line or before.endswith("\xad")
    is_alike = placed.word.is_lower or (before.isupper() and placed.word.core.isupper())
    return follows and is_alike and placed.word.text[0].isalpha() and _BROKEN.search(before) is not None


def _shared_stop(sentence: Sequence[Placed], tokens: list[str]) -> int | None:
    """The abbreviation whose full stop also ends the sentence. Treebanks write that stop twice."""
    last = len(tokens) - 1
    for placed in sentence[:0:-1]:
        if (word := placed.word).stop is Stop.ABBREVIATION and word.stem.lower() not in english.NEVER_LAST:
            return next((at for at in range(last, -1, -1) if tokens[at].endswith(".")), None)
        if not word.trails:
            break
        last -= len(word.tokens)
    return None
