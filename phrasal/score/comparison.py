"""The difference between two parses of the same sentences, and how sure it is."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from phrasal.errors import require_at_least
from phrasal.score.brackets import Alignment, Score, align, summarize
from phrasal.score.breakdown import by_label, by_length, by_relation
from phrasal.score.dependencies import DependencyScore, Match
from phrasal.trees.tree import Tree


@dataclass(frozen=True)
class Comparison:
    """`difference` is the second F1 less the first, and `low` to `high` is its 95% interval. `p_value` is
    two-sided. The tables have the F1 of each side and their difference. For dependencies, F1 is the LAS."""

    first: Score | DependencyScore
    second: Score | DependencyScore
    difference: float
    low: float
    high: float
    p_value: float
    by_label: pl.DataFrame
    by_length: pl.DataFrame
    by_relation: pl.DataFrame | None = None  # precision and recall with subtypes, for dependencies


def check_bootstrap(samples: int, seed: int) -> None:
    require_at_least("samples", samples, 100)
    require_at_least("seed", seed, 0)


def compare_trees(
    golds: Sequence[Tree],
    sides: Sequence[Sequence[Tree]],
    punctuation: Collection[str],
    samples: int,
    seed: int,
) -> Comparison:
    aligned = [[align(*pair, punctuation) for pair in zip(golds, side, strict=True)] for side in sides]
    first, second = (summarize([each.counts() for each in side]) for side in aligned)
    return _compared(first, second, second.f1 - first.f1, aligned, "brackets", samples, seed)


def compare_matches(
    sides: Sequence[Sequence[Match]],
    summarized: Callable[[Sequence[Match]], DependencyScore],
    samples: int,
    seed: int,
) -> Comparison:
    first, second = map(summarized, sides)
    aligned = [[each.arcs for each in side] for side in sides]
    compared = _compared(first, second, second.las - first.las, aligned, "words", samples, seed)
    relations = [[each.relations for each in side] for side in sides]
    return replace(compared, by_relation=by_relation({"first": relations[0], "second": relations[1]}))


def _compared(
    first: Score | DependencyScore,
    second: Score | DependencyScore,
    difference: float,
    aligned: Sequence[Sequence[Alignment]],
    unit: str,
    samples: int,
    seed: int,
) -> Comparison:
    # For each side, the numerator and the denominator that each sentence adds to F1.
    terms = np.array(
        [
            [
                [2 * (each.wanted & each.found).total() for each in side],
                [each.wanted.total() + each.found.total() for each in side],
            ]
            for side in aligned
        ],
        float,
    )
    generator, size = np.random.default_rng(seed), len(aligned[0])
    # Both sides get the same draw of sentences, so that a hard sentence does not count as a difference.
    sums = np.array(
        [terms @ np.bincount(generator.integers(size, size=size), minlength=size) for _ in range(samples)]
    )
    differences = np.diff(100 * sums[..., 0] / np.maximum(sums[..., 1], 1))
    low, high = map(float, np.quantile(differences, [0.025, 0.975]))
    against = int(min((differences <= 0).sum(), (differences >= 0).sum()))
    named, gain = {"first": aligned[0], "second": aligned[1]}, pl.col("second") - pl.col("first")
    return Comparison(
        first,
        second,
        difference,
        low,
        high,
        min(1.0, 2 * (against + 1) / (samples + 1)),
        by_label(named, unit).with_columns(difference=gain),
        by_length(named).with_columns(difference=gain),
    )
