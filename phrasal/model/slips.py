"""The known word of which an unknown one is most probably a misspelling.

It is a noisy channel (Kernighan, Church and Gale, 1990): a candidate weighs its count times the chance of the
slip, and must outweigh the chance that the word is simply new. The numbers were chosen on held-out text.
"""

import re
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from difflib import SequenceMatcher
from functools import cached_property
from string import ascii_lowercase

# What a candidate must weigh, by the word's length. A long word is seldom so near another by accident.
_LEAST_WEIGHTS, _LEAST_WEIGHT = {3: 300, 4: 10, 5: 1}, 0.1
_FOR_A_NAME, _FOR_A_NEW_FORM = 4, 300  # factors on that
# The chances of slips, where that of dropping a letter is 1.
_ANY_LETTER, _LIKE_LETTER, _AT_THE_START, _ONE_OF_TWO = 0.05, 0.4, 0.05, 0.07
_LEAST_SHARED, _COMMON = 4, 30  # of a word that is two slips away: its letters that remain, and its count
_ALIKE = {letter: group for group in ("aeiouy", "cksz", "mn") for letter in group}
_ENDINGS = ("s", "es", "d", "ed", "r", "ing", "ly")
_WORD = re.compile("[A-Za-z][a-z]{2,19}")


class Slips:
    def __init__(self, counts: Mapping[str, float]) -> None:
        self._counts = counts

    def word_meant(self, word: str) -> str | None:
        if not _WORD.fullmatch(word):
            return None
        counts, known, lower = self._counts, self._counts.keys(), word.lower()
        forms = _other_forms(lower, known)
        least = _LEAST_WEIGHTS.get(len(word), _LEAST_WEIGHT)
        least *= (1 if word == lower else _FOR_A_NAME) * (_FOR_A_NEW_FORM if forms else 1)
        for candidates in (_one_slip_away(lower), self._further_away(word)):
            spelled = candidates if word == lower else ((each.title(), p) for each, p in candidates)
            weights = [
                (counts[each] * p, each) for each, p in spelled if each in known and each.lower() not in forms
            ]
            weight, meant = max(weights, default=(0, ""))
            if weight >= least:
                return meant
        return None

    def _further_away(self, word: str) -> Iterator[tuple[str, float]]:
        """Common words with nearly the same letters, since all the spellings two slips away are too many."""
        letters = _letters(word)
        for length in range(len(word) - 2, len(word) + 3) if word.islower() else ():
            for other_letters, other in self._common.get((word[0], length), ()):
                if (letters ^ other_letters).bit_count() <= 3:
                    shared = sum(run.size for run in SequenceMatcher(None, word, other).get_matching_blocks())
                    if (slips := max(len(word), length) - shared) <= 2 and shared >= _LEAST_SHARED:
                        yield other, _ONE_OF_TWO**slips

    @cached_property
    def _common(self) -> dict[tuple[str, int], list[tuple[int, str]]]:
        """By their first letters and lengths."""
        words = defaultdict(list)
        for word in self._counts:
            if len(word) >= _LEAST_SHARED and word[0].islower() and self._counts[word] >= _COMMON:
                words[word[0], len(word)].append((_letters(word), word))
        return words


def _letters(word: str) -> int:
    return sum(1 << (code & 31) for code in set(word.encode()))


def _other_forms(word: str, known: Container[str]) -> set[str]:
    """Known words that differ from it by an inflection, whose tags would mislead."""
    stems = [word.removesuffix(ending) for ending in _ENDINGS if word.endswith(ending)]
    forms = [*stems, word + "s", word + "d", *(stem + "e" for stem in stems if word.endswith("ing"))]
    return {form for form in forms if len(form) > 2 and form in known}


def _one_slip_away(word: str) -> Iterator[tuple[str, float]]:
    """What may have been meant, and the chance of the slip."""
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
