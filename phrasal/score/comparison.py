"""The difference between two parses of the same sentences, and how sure it is."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from phrasal.errors import require_at_least
from phrasal.score.brackets import Score, align, summarize
from phrasal.score.breakdown import by_label, by_length
from phrasal.trees.tree import Tree


@dataclass(frozen=True)
class Comparison:
    """`difference` is the second F1 less the first, and `low` to `high` is its 95% interval. `p_value` is
    two-sided. The tables have the F1 of each side and their difference."""

    first: Score
    second: Score
    difference: float
    low: float
    high: float
    p_value: float
    by_label: pl.DataFrame
    by_length: pl.DataFrame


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
    rows = [[each.counts() for each in side] for side in aligned]
    first, second = map(summarize, rows)
    # For each side, the numerator and the denominator that each sentence adds to F1.
    terms = np.array(
        [[[2 * r.matched for r in side], [r.gold + r.test for r in side]] for side in rows], float
    )
    generator, size = np.random.default_rng(seed), len(golds)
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
        second.f1 - first.f1,
        low,
        high,
        min(1.0, 2 * (against + 1) / (samples + 1)),
        by_label(named).with_columns(difference=gain),
        by_length(named).with_columns(difference=gain),
    )
