"""The surprisal of each token of a sentence, given those before it.

Nothing is pruned, but scores are floats of about seven digits. So an analysis of some words is lost if it is
over 1e38 times less likely than another. Derivations that never end count among the ways to go on.
"""

from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from phrasal.limits import MAX_LENGTH
from phrasal.model.model import Model
from phrasal.model.vocabulary import words_of
from phrasal.native.parsing import NativeSentence, Result, Workspace
from phrasal.native.plans import Pass, Plan
from phrasal.native.structs import CHANCE
from phrasal.predict.cached import cached_pooling
from phrasal.predict.speller import Speller
from phrasal.predict.unknown_words import ProperVocabulary, with_unknown_words
from phrasal.records import Token

Floats = NDArray[np.float64]


class Surprisals(NamedTuple):
    """In bits, for each token and then for the end. They stop after one that is infinite."""

    bits: Floats
    syntactic: Floats


class Beginning(NamedTuple):
    """A sentence up to the first token that the grammar lacks."""

    sentence: NativeSentence
    is_whole: bool


_IMPOSSIBLE = Surprisals(np.array([np.inf]), np.zeros(1))


class LanguageModel:
    """A forest is the mixture of its members, which start with equal weights."""

    def __init__(self, model: Model, max_length: int = MAX_LENGTH, cache: Path | None = None) -> None:
        proper, members = cached_pooling(cache, model) if cache else with_unknown_words(model)
        self.vocabulary = ProperVocabulary(proper)
        self.speller = Speller(self.vocabulary, members)
        grammars = (proper.native(arrays, predicts=True) for arrays in proper.members)
        # The threshold is not used, since no graph is made.
        self._plans = [Plan([Pass(grammar, 1, dense=True)], tree_count=0) for grammar in grammars]
        self._label_count, self._max_length = len(model.labels), max_length

    def surprisals(
        self, workspace: Workspace, sentences: Sequence[Sequence[Token]], of_tags: bool = False
    ) -> list[Surprisals | None]:
        """Of their words or their tags. None if a sentence is too long, or its chart does not fit."""
        begin = self._begun_by_tags if of_tags else self._begun_by_words
        fitting = [tokens for tokens in sentences if len(tokens) <= self._max_length]
        found = iter(self.of_beginnings(workspace, list(map(begin, fitting))))
        return [next(found) if len(tokens) <= self._max_length else None for tokens in sentences]

    def of_beginnings(self, workspace: Workspace, beginnings: Sequence[Beginning]) -> list[Surprisals | None]:
        lengths = {at: sentence.length for at, (sentence, _) in enumerate(beginnings) if sentence.length}
        order = sorted(lengths, key=lengths.__getitem__)  # charts of like lengths fill the vectors best
        sentences = [beginnings[at].sentence for at in order]
        found = zip(*(workspace.parse_all(plan, sentences) for plan in self._plans), strict=True)
        results = dict(zip(order, found, strict=True))
        return [
            self._mixture(results[at], is_whole) if at in results else _IMPOSSIBLE
            for at, (_, is_whole) in enumerate(beginnings)
        ]

    def _begun_by_words(self, tokens: Sequence[Token]) -> Beginning:
        words = list(takewhile(lambda word: self.vocabulary.covers([word]), words_of(tokens)))
        return Beginning(self.vocabulary.sentence(words), len(words) == len(tokens))

    def _begun_by_tags(self, tokens: Sequence[Token]) -> Beginning:
        covered = min(self.vocabulary.unknown_tags(tokens), default=len(tokens))
        return Beginning(self.vocabulary.sentence(tokens[:covered], tags_only=True), covered == len(tokens))

    def _mixture(self, results: Sequence[Result | None], is_whole: bool) -> Surprisals | None:
        found = [np.frombuffer(each.chances, CHANCE.dtype) for each in results if each]
        if len(found) < len(results):
            return None
        structs = np.stack(found).reshape(len(found), -1, self._label_count)  # by member, position and label
        chances = np.stack([structs["of_tag"], structs["with_word"]], axis=-1)
        chances[:, -1] *= is_whole
        with np.errstate(divide="ignore", invalid="ignore"):
            mixed = _mixed(chances) if len(found) > 1 else chances[0]
            return _in_bits(mixed[..., 0], mixed[..., 1])


def _mixed(chances: Floats) -> Floats:
    """Each member counts by how well it predicted the tokens before."""
    logs = np.log2(chances[..., 1].sum(axis=2))
    before = np.pad(logs[:, :-1].cumsum(axis=1), ((0, 0), (1, 0)))
    weights = np.exp2(before - before.max(axis=0))
    mixed: Floats = (chances * (weights / weights.sum(axis=0))[..., None, None]).sum(axis=0)
    return mixed


def _in_bits(of_tag: Floats, with_word: Floats) -> Surprisals:
    """The syntactic part is the divergence between the chances of the tags after the word, and before it."""
    probability = with_word.sum(axis=1)
    after = with_word / probability[:, None]
    bits = np.maximum(0.0 - np.log2(probability), 0)
    syntactic = np.where(after > 0, after * np.log2(after / of_tag), 0).sum(axis=1)
    length = np.isfinite(bits).sum() + 1
    syntactic = np.where(bits - syntactic < 1e-12, bits, np.maximum(syntactic, 0))  # rounding errors
    return Surprisals(bits[:length], syntactic[:length])
