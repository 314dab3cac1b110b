"""A lexicon whose probabilities sum to 1.

The parser scores every unknown word as if it was seen once, and there is no end to such words. Here they are
pooled in classes. What is predicted is a known word, or the narrowest class that an unknown one has.
"""

import operator
from collections import defaultdict
from collections.abc import Container, Mapping
from typing import NamedTuple

import numpy as np

from phrasal.model.lexicon import WORD_MODELS, WordModel
from phrasal.model.model import Model
from phrasal.model.vocabulary import Vocabulary
from phrasal.native.parsing import NativeSentence, Workspace
from phrasal.native.structs import KEY
from phrasal.text.addresses import ADDRESS
from phrasal.trees.tree import canonical

# What each class hands back, of the words that it was seen with, to those that will fit only its parent.
DISCOUNT = 0.75

Classes = tuple[str, ...]  # the keys of a class and of those that it is a part of, the widest first


class ProperVocabulary(Vocabulary):
    def knows(self, word: str) -> bool:
        return canonical(word) in self._numbers

    def has_key(self, name: str) -> bool:
        return name in self._numbers

    def key_names(self, word: str) -> list[str]:
        return list(filter(self.has_key, self._key_names(word)))

    def _key_names(self, word: str) -> list[str]:
        """An unknown word has only classes. With its lower-case form it would be an outcome of its own."""
        names = self._word_model.keys(canonical(word), self._frequencies)  # with none that are borrowed
        return names if self.knows(word) else [name for name in names if " " in name or name == ADDRESS]


class Pooled(NamedTuple):
    model: Model
    members: dict[Classes, list[str]]  # the known words, by their narrowest class


def class_members(
    word_model: WordModel, words: Mapping[str, float], keys: Container[str]
) -> dict[Classes, list[str]]:
    members = defaultdict(list)
    for word, count in words.items():
        members[tuple(word_model.class_weights(word, count))].append(word)
    # A mixture's count may have been rounded down to that of a rare word, whose classes it then lacks.
    for classes in [each for each in members if each and each[-1] not in keys]:
        members[tuple(key for key in classes if key in keys)] += members.pop(classes)
    return dict(members)


def class_counts(members: Mapping[Classes, list[str]], new_words: float) -> dict[Classes, float]:
    """How many of the new words each class can expect, beside those of its narrower classes."""
    seen: defaultdict[Classes, int] = defaultdict(int)
    for classes, words in members.items():
        for depth in range(1, len(classes) + 1):
            seen[classes[:depth]] += len(words)
    within: dict[Classes, float] = {}
    own: dict[Classes, float] = {}
    for classes, count in seen.items():  # each comes after its parent
        if parent := classes[:-1]:
            own[classes] = within[classes] = within[parent] * (count - DISCOUNT) / seen[parent]
            own[parent] -= own[classes]
        else:
            own[classes] = within[classes] = new_words
    return own


def with_unknown_words(model: Model) -> Pooled:
    """The model in which each category's words leave room for the classes.

    A category's share for a class follows from the class's count by Bayes' rule, as that for a word does.
    """
    weights = np.frombuffer(model.key_weights, KEY.dtype).copy()
    words = {
        key: count
        for key, count in zip(model.keys, weights["frequency"].tolist(), strict=True)
        if key[:1] != " "
    }
    numbers = {key: number for number, key in enumerate(model.keys)}
    word_model = WORD_MODELS[model.word_model]
    members = class_members(word_model, words, numbers)
    counts = class_counts(members, word_model.new_words(words.values()))
    classes = [[numbers[key] for key in keys] for keys in counts]
    if not counts:
        return Pooled(model, members)
    weights["frequency"][[keys[-1] for keys in classes]] = list(counts.values())
    model, tokens, grammars = (
        model._replace(key_weights=weights.tobytes()),
        NativeSentence(sorted(classes)),
        [],
    )
    for arrays in model.members:
        sums = Workspace().emission_totals(model.native(arrays), tokens)
        grammars.append(arrays.normalized(list(map(operator.add, arrays.word_shares(), sums))))
    return Pooled(model._replace(members=grammars), members)
