"""The known word of which an unknown one is most probably a misspelling.

It is a noisy channel (Kernighan, Church and Gale, 1990): a candidate weighs its count times the chance of the
slip, and must outweigh the chance that the word is simply new.
"""

import re
from collections.abc import Iterator, Mapping
from string import ascii_lowercase

SHORTEST = 3
# What a candidate must weigh, by the word's length. A long word is seldom so near another by accident.
# These were chosen on raw text that was held out of teaching.
_LEAST_WEIGHTS = {3: 300, 4: 20, 5: 2, 6: 0.3}
_LEAST_WEIGHT = 0.03
_CAPITAL_FACTOR = 10  # most of those are names
_ANY_LETTER, _LIKE_LETTER, _AT_THE_START, _SECOND_SLIP = 0.05, 0.4, 0.05, 0.01
_ALIKE = {letter: group for group in ("aeiouy", "cksz", "mn") for letter in group}
_WORD = re.compile(rf"[A-Za-z][a-z]{{{SHORTEST - 1},19}}")
_INFLECTED = re.compile(r"(.{3,}?)(?:s|es|e?d|ing|ly|e?r)")


def word_meant(word: str, counts: Mapping[str, float]) -> str | None:
    if not _WORD.fullmatch(word):
        return None
    least = _LEAST_WEIGHTS.get(len(word), _LEAST_WEIGHT) * (1 if word.islower() else _CAPITAL_FACTOR)
    known = counts.keys()
    weights = [(counts[each] * chance, each) for each, chance in _one_slip_away(word) if each in known]
    weight, meant = max(weights, default=(0, ""))
    return meant if weight >= least else None


def _one_slip_away(word: str) -> Iterator[tuple[str, float]]:
    """What may have been meant, and the chance of the slip, where dropping a letter has 1."""
    for at, typed in enumerate(word):
        before, rest, after = word[:at], word[at:], word[at + 1 :]
        chance, alike = 1 if at else _AT_THE_START, _ALIKE.get(typed, "")
        is_double = before[-1:] == typed
        yield before + after, chance * (1 if is_double else _LIKE_LETTER if alike else _ANY_LETTER)
        yield before + after[:1] + typed + after[1:], 1
        for letter in ascii_lowercase:
            yield before + letter + rest, chance
            yield before + letter + after, chance * (_LIKE_LETTER if letter in alike else _ANY_LETTER)
    for letter in ascii_lowercase:
        yield word + letter, _LIKE_LETTER
