"""What it costs to spell an unknown word, once its class is known.

Each shape has a model of its rare words, in lower case and backwards, since a class fixes their ending. By
Bayes' rule, a word's chance in that model is divided by the chance that is left for new words of its class.
"""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from functools import cache, cached_property, lru_cache
from math import log2

from phrasal.predict.letters import Alphabet, Letters
from phrasal.predict.unknown_words import Classes, ProperVocabulary
from phrasal.text.addresses import ADDRESS
from phrasal.trees.tree import canonical

_CASINGS: tuple[Callable[[str], str], ...] = (str.lower, str.upper, str.title)
# Known words that are taken out of a class. The chance of any others goes to no word at all.
_MOST_EXCLUDED = 30


class _Shape:
    """The spelling of words like those given."""

    def __init__(self, words: Collection[str], alphabet: Alphabet) -> None:
        self._letters = Letters({word.lower()[::-1] for word in words}, alphabet)
        counts = Counter(map(_casing, words))
        self._casings = {each: (counts[each] + 0.25) / (len(words) + 1) for each in (*_CASINGS, None)}

    def bits(self, word: str) -> float:
        casing = _casing(word)
        bits = self._letters.bits(word.lower()[::-1]) - log2(self._casings[casing])
        return bits if casing else bits - sum(log2(_chance_of_case(character)) for character in word)

    def chance_of_ending(self, ending: str) -> float:
        """A word is longer than the endings of its classes."""
        return self._letters.chance_of_longer(ending[::-1])


class Speller:
    """It learns only what the words that it meets need."""

    def __init__(self, vocabulary: ProperVocabulary, members: Mapping[Classes, list[str]]) -> None:
        self._vocabulary, self._members = vocabulary, members
        self._shape, self._room = cache(self._learn), cache(self._room_in)
        self.bits = lru_cache(maxsize=1 << 15)(self._bits)

    def _bits(self, word: str) -> float:
        classes = tuple(self._vocabulary.key_names(word))
        if not classes or (self._vocabulary.knows(word) and classes[-1] != ADDRESS):
            return 0
        if len(classes) < 2 or not classes[1].startswith(" "):  # the class names no shape
            return self._shape(None).bits(canonical(word))
        return max(self._shape(classes[1]).bits(canonical(word)) + log2(self._room(classes)), 0)

    @cached_property
    def _words(self) -> list[str]:
        return list(self._vocabulary.word_counts())

    @cached_property
    def _alphabet(self) -> Alphabet:
        return Alphabet(map(str.lower, self._words))

    def _learn(self, shape: str | None) -> _Shape:
        if shape is None:
            return _Shape(self._words, self._alphabet)
        alike = (words for classes, words in self._members.items() if classes[1:2] == (shape,))
        return _Shape([word for words in alike for word in words], self._alphabet)

    def _room_in(self, classes: Classes) -> float:
        """The chance of the class's ending, less that of the narrower classes and of the known words."""
        name, shape = classes[1], self._shape(classes[1])
        ending = classes[-1][len(name) + 1 :]
        longer = (first + ending for first in self._alphabet.numbers)
        narrower = (each for each in longer if self._vocabulary.has_key(f"{name} {each}"))
        known = self._members.get(classes, [])[:_MOST_EXCLUDED]
        return (
            shape.chance_of_ending(ending)
            - sum(map(shape.chance_of_ending, narrower))
            - sum(2 ** -shape.bits(word) for word in known)
        )


def _casing(word: str) -> Callable[[str], str] | None:
    lower = word.lower()
    for casing in _CASINGS:
        if casing(lower) == word:
            return casing
    return None


def _chance_of_case(character: str) -> float:
    """In a word such as McCoy. A letter has one usual capital, and at most two odd ones, like Kelvin's K."""
    lower = character.lower()
    return 0.75 if lower == character else 0.2 if lower.upper() == character else 0.01
