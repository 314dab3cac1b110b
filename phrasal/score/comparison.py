"""The difference between two parses of the same sentences, and how sure it is."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl

from phrasal.errors import require_at_least
from phrasal.score.brackets import Score, bracket_sets, percent, score_sentence, summarize
from phrasal.treebank.tree import Tree

_LENGTH_STEP, _LONGEST_BIN = 10, 6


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
    rows = [[score_sentence(*pair, punctuation) for pair in zip(golds, side, strict=True)] for side in sides]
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
    bins = np.array([min((len(gold.words()) - 1) // _LENGTH_STEP, _LONGEST_BIN) for gold in golds])
    by_length = [
        (
            _lengths(each),
            int((bins == each).sum()),
            *(percent(*side) for side in terms[..., bins == each].sum(2)),
        )
        for each in np.unique(bins)
    ]
    return Comparison(
        first,
        second,
        second.f1 - first.f1,
        low,
        high,
        min(1.0, 2 * (against + 1) / (samples + 1)),
        _by_label(golds, sides, punctuation),
        _table(by_length, "length", "sentences"),
    )


def _by_label(
    golds: Sequence[Tree], sides: Sequence[Sequence[Tree]], punctuation: Collection[str]
) -> pl.DataFrame:
    tallies: list[dict[str, Counter[str]]] = [defaultdict(Counter) for _ in sides]
    for side, tally in zip(sides, tallies, strict=True):
        for gold, test in zip(golds, side, strict=True):
            wanted, found = bracket_sets(gold, test, punctuation)
            for kind, brackets in (("gold", wanted), ("test", found), ("matched", wanted & found)):
                tally[kind].update(label for label, _, _ in brackets.elements())
    labels = {label for tally in tallies for kind in tally.values() for label in kind}
    rows = [
        (
            label,
            tallies[0]["gold"][label],
            *(percent(2 * t["matched"][label], t["gold"][label] + t["test"][label]) for t in tallies),
        )
        for label in labels
    ]
    return _table(rows, "label", "brackets").sort("brackets", "label", descending=[True, False])


def _lengths(number: int) -> str:
    shortest = number * _LENGTH_STEP + 1
    return f"{shortest}+" if number == _LONGEST_BIN else f"{shortest}-{shortest + _LENGTH_STEP - 1}"


def _table(rows: Sequence[Sequence[object]], key: str, size: str) -> pl.DataFrame:
    schema = pl.Schema({key: pl.String(), size: pl.Int64(), "first": pl.Float64(), "second": pl.Float64()})
    return pl.DataFrame(rows, schema, orient="row").with_columns(
        difference=pl.col("second") - pl.col("first")
    )
