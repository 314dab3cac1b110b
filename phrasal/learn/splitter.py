"""The divisive clusterer of Headden, Charniak and Johnson (2006), section 3."""

import heapq
import math
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phrasal.learn.training import Column, Numbers
from phrasal.parse.native import Buckets, Workspace
from phrasal.store.engine import Engine

_PLACES = ("lhs", "rhs1", "rhs2")


@dataclass(frozen=True)
class Criterion:
    """BIC, which the defaults leave as it is."""

    rule_penalty: float = 1  # a factor on BIC's charge for each added rule
    value_penalty: float = 0  # a charge for each value that the split must place
    feature_share: float = 1  # each candidate draws this share of the features
    # After these splits every category is nominated afresh, since its neighbours have changed.
    fresh_starts: tuple[int, ...] = ()


class Split(NamedTuple):
    """`category` became `left`, which has the values listed for it, and `left + 1`, which has all others."""

    category: int
    left: int
    feature: str
    left_values: list[str]
    right_values: list[str]
    gain: float
    bic_gain: float


class _Candidate(NamedTuple):
    bic_change: float
    category: int
    feature: Column
    buckets: Buckets


class Splitter:
    """Splits categories for as long as it is iterated. `features_of` has the initial categories, each with
    the features that may split it and its descendants. Categories are numbered as CATEGORY_SCHEMA says."""

    def __init__(
        self,
        engine: Engine,
        productions: Mapping[str, Numbers],
        initial: Numbers,
        features_of: Mapping[int, Sequence[Column]],
        criterion: Criterion,
        seed: int,
    ) -> None:
        self._engine, self._productions, self._criterion = engine, productions, criterion
        self._features_of, self._step = dict(features_of), 0
        self._random, self._workspace = random.Random(seed), Workspace()
        self._log_observations = math.log(productions["count"].sum())
        # The last element is for symbol -1, a missing child.
        self._category_of = np.append(initial, np.int32(np.iinfo(np.int32).min))
        places = [self._category_of[productions[place]] for place in _PLACES]
        self._symbols = {c: np.flatnonzero(initial == c) for c in features_of}
        self._mentions = {
            c: np.flatnonzero((places[0] == c) | (places[1] == c) | (places[2] == c)) for c in features_of
        }
        self._queue: list[_Candidate] = []

    def partition(self) -> pl.DataFrame:
        """The category of each symbol, now."""
        return pl.DataFrame({"category": self._category_of[:-1].copy()}).with_row_index("symbol")

    def __iter__(self) -> Iterator[Split]:
        self._nominate_all()
        while self._queue:
            # The grammar has changed since this candidate was scored.
            candidate = self._reevaluate(heapq.heappop(self._queue))
            if self._queue and candidate[:2] > self._queue[0][:2]:
                heapq.heappush(self._queue, candidate)
            elif candidate.bic_change < 0:
                split = self._enact(candidate)
                yield split
                if self._step in self._criterion.fresh_starts:
                    self._nominate_all()
                else:
                    self._nominate(split.left)
                    self._nominate(split.left + 1)

    def _nominate_all(self) -> None:
        self._queue.clear()
        for category in self._symbols:
            self._nominate(category)

    def _evidence(self, category: int) -> Mapping[str, NDArray[Any]]:
        rows = self._mentions[category]
        mentions = {name: column[rows] for name, column in self._productions.items()}
        mentions |= {f"{place}_category": self._category_of[mentions[place]] for place in _PLACES}
        return self._engine.arrays("learn/evidence", mentions=mentions, category=category)

    def _nominate(self, category: int) -> None:
        """Queue the best split by BIC among each feature's best by likelihood."""
        features = self._features_of[category]
        if not features or not len(self._mentions[category]):
            return
        drawn = self._random.sample(features, math.ceil(self._criterion.feature_share * len(features)))
        found = self._workspace.search_splits(
            self._evidence(category), [feature.native for feature in drawn], self._random.getrandbits(64)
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
        return _Candidate(penalty - 2 * buckets.gain, category, feature, buckets)

    def _reevaluate(self, candidate: _Candidate) -> _Candidate:
        _, category, feature, buckets = candidate
        sides = np.zeros(len(feature.values), np.uint8)
        sides[_values_by_side(buckets)[0]] = 1
        return self._candidate(
            category, feature, self._workspace.score_split(self._evidence(category), feature.native, sides)
        )

    def _enact(self, candidate: _Candidate) -> Split:
        bic_change, category, feature, buckets = candidate
        left_values, right_values = _values_by_side(buckets)
        symbols, rows = self._symbols.pop(category), self._mentions.pop(category)
        goes_left = np.isin(feature.numbers[symbols], left_values)
        self._step += 1
        left = 2 * self._step - 1
        for new, chosen in enumerate((symbols[goes_left], symbols[~goes_left]), left):
            self._category_of[chosen] = new
            self._symbols[new] = chosen
            self._features_of[new] = self._features_of[category]
        places = np.stack([self._category_of[self._productions[place][rows]] for place in _PLACES])
        for new in (left, left + 1):
            self._mentions[new] = rows[(places == new).any(axis=0)]
        seen = np.bincount(feature.numbers[symbols], minlength=len(feature.values))
        left_names, right_names = (
            [feature.values[value] for value in values[np.argsort(-seen[values], kind="stable")]]
            for values in (left_values, right_values)
        )
        return Split(category, left, feature.name, left_names, right_names, buckets.gain, -bic_change)


def _values_by_side(buckets: Buckets) -> list[Numbers]:
    """The bucket with fewer values first: the other also takes the values that training never saw."""
    values, sides = np.frombuffer(buckets.values, np.int32), np.frombuffer(buckets.sides, np.uint8)
    return sorted((values[sides == side] for side in (sides[0], 1 - sides[0])), key=len)
