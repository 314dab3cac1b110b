"""The divisive clusterer of Headden, Charniak and Johnson (2006), section 3."""

import heapq
import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from phrasal.learn.cluster.definitions import Split
from phrasal.learn.cluster.evidence import Partition
from phrasal.learn.cluster.training import Column
from phrasal.learn.numbers import Numbers
from phrasal.native.learning import Buckets, LearningWorkspace


@dataclass(frozen=True)
class Criterion:
    """BIC, which the defaults leave as it is."""

    rule_penalty: float = 1  # a factor on BIC's charge for each added rule
    value_penalty: float = 0  # a charge for each value that the split must place
    feature_share: float = 1  # each candidate draws this share of the features
    left_out: frozenset[str] = frozenset()  # features that it never draws
    # After these splits every category is nominated afresh, since its neighbours have changed.
    fresh_starts: tuple[int, ...] = ()
    most_productions: int | None = None  # of more, a random sample of this size chooses the splits


class _Candidate(NamedTuple):
    bic_change: float
    category: int
    feature: Column
    buckets: Buckets
    step: int  # how many splits had been made when it was scored


class Splitter:
    """Splits categories for as long as it is iterated. `features_of` has the initial categories, each with
    the features that may split it and its descendants. Categories are numbered as CATEGORY_SCHEMA says."""

    def __init__(
        self,
        productions: Mapping[str, Numbers],
        initial: NDArray[Any],
        features_of: Mapping[int, Sequence[Column]],
        criterion: Criterion,
        seed: int,
    ) -> None:
        size, most = len(productions["lhs"]), criterion.most_productions
        if most is not None and size > most:
            is_drawn = np.random.default_rng(seed % (1 << 64)).random(size) < most / size
            productions = {name: column[is_drawn] for name, column in productions.items()}
        self.partition = Partition(productions, initial, features_of)
        self._features_of = {
            category: [feature for feature in features if feature.name not in criterion.left_out]
            for category, features in features_of.items()
        }
        self._criterion, self._step = criterion, 0
        self._random, self._workspace = random.Random(seed), LearningWorkspace()
        self._log_observations = math.log(productions["count"].sum())
        self._queue: list[_Candidate] = []

    def __iter__(self) -> Iterator[Split]:
        self._nominate(self.partition.symbols)
        while self._queue:
            candidate = self._reevaluate(heapq.heappop(self._queue))
            if self._queue and candidate[:2] > self._queue[0][:2]:
                heapq.heappush(self._queue, candidate)
            elif candidate.bic_change < 0:
                split = self._enact(candidate)
                yield split
                if self._step in self._criterion.fresh_starts:
                    self._queue.clear()
                    self._nominate(self.partition.symbols)
                else:
                    self._nominate([split.left, split.left + 1])

    def _nominate(self, categories: Iterable[int]) -> None:
        """Queue each category's best split by BIC, among each feature's best by likelihood."""
        for category, evidence in self.partition.evidence(filter(self._features_of.get, categories)):
            features = self._features_of[category]
            drawn = self._random.sample(features, math.ceil(self._criterion.feature_share * len(features)))
            found = self._workspace.search_splits(
                evidence, [feature.native for feature in drawn], self._random.getrandbits(64)
            )
            nominees = [
                self._candidate(category, feature, buckets)
                for feature, buckets in zip(drawn, found, strict=True)
                if 0 < buckets.sides.count(0) < len(buckets.sides)
            ]
            if nominees:
                heapq.heappush(self._queue, min(nominees, key=lambda nominee: nominee.bic_change))

    def _candidate(self, category: int, feature: Column, buckets: Buckets) -> _Candidate:
        # One more category takes one degree of freedom away.
        penalty = self._criterion.rule_penalty * (buckets.added_rules - 1) * self._log_observations
        penalty += self._criterion.value_penalty * len(buckets.sides)
        return _Candidate(penalty - 2 * buckets.gain, category, feature, buckets, self._step)

    def _reevaluate(self, candidate: _Candidate) -> _Candidate:
        """Its score under the grammar as it is now."""
        _, category, feature, buckets, step = candidate
        if step == self._step:
            return candidate
        sides = np.zeros(len(feature.values), np.uint8)
        sides[_values_by_side(buckets)[0]] = 1
        ((_, evidence),) = self.partition.evidence([category])
        return self._candidate(
            category, feature, self._workspace.score_split(evidence, feature.native, sides)
        )

    def _enact(self, candidate: _Candidate) -> Split:
        bic_change, category, feature, buckets, _ = candidate
        left_values, right_values = _values_by_side(buckets)
        numbers = feature.numbers[self.partition.symbols[category]]
        self._step += 1
        left = 2 * self._step - 1
        self.partition.split(category, left, np.isin(numbers, left_values))
        self._features_of[left] = self._features_of[left + 1] = self._features_of[category]
        seen = np.bincount(numbers, minlength=len(feature.values))
        left_names, right_names = (
            [feature.values[value] for value in values[np.argsort(-seen[values], kind="stable")]]
            for values in (left_values, right_values)
        )
        return Split(category, left, feature.name, left_names, right_names, buckets.gain, -bic_change)


def _values_by_side(buckets: Buckets) -> list[Numbers]:
    """The bucket with fewer values first: the other also takes the values that training never saw."""
    values, sides = np.frombuffer(buckets.values, np.int32), np.frombuffer(buckets.sides, np.uint8)
    return sorted((values[sides == side] for side in (sides[0], 1 - sides[0])), key=len)
