"""From the statistics that SQL gives to p-values and intervals, with SciPy's distributions.

`bench/chance.py` measures how often these tests find something in groups that were drawn at random.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy import special

Numbers = NDArray[Any]
Column = Callable[[str], Numbers]

LEVEL = 0.05
_TAILS = (LEVEL / 2, 1 - LEVEL / 2)


class Outcome(NamedTuple):
    p: Numbers
    second_p: Numbers  # NaN unless the item is rare
    low: Numbers
    high: Numbers


class Method(NamedTuple):
    """A rare item gets a second test, which errs where the first does not, and `p` is the larger."""

    statement: str
    effect: str
    test: str
    second_test: str
    outcome: Callable[[Column], Outcome]


def _two_groups(column: Column) -> Outcome:
    effect, margin = column("effect"), special.stdtrit(column("df"), _TAILS[1]) * column("effect_error")
    p = _two_sided(column("t"), column("df"))
    return Outcome(p, 2 * special.ndtr(-column("rank_z")), effect - margin, effect + margin)


def _more_groups(column: Column) -> Outcome:
    """The interval is that of Steiger (2004), Beyond the F test."""
    between, within, ordinary = column("df_between"), column("df_within"), column("ordinary_F")

    def bound(tail: float) -> Numbers:
        is_zero = special.fdtr(between, within, ordinary) <= tail
        noncentrality = np.where(is_zero, 0, special.ncfdtrinc(between, within, tail, ordinary))
        return noncentrality / (noncentrality + between + within + 1)

    p = special.fdtrc(between, column("df"), column("F"))
    return Outcome(p, special.chdtrc(between, column("rank_H")), bound(_TAILS[1]), bound(_TAILS[0]))


def _correlation(column: Column) -> Outcome:
    """The interval is that of Bonett and Wright (2000), Sample size requirements for estimating Pearson,
    Kendall and Spearman correlations."""
    rho, df = column("effect"), column("df")
    with np.errstate(divide="ignore"):
        t, z = rho * np.sqrt(df / (1 - rho**2)), np.arctanh(rho)
    margin = special.ndtri(_TAILS[1]) * np.sqrt((1 + rho**2 / 2) / (df - 1))
    return Outcome(
        _two_sided(t, df), _two_sided(column("robust_t"), df), np.tanh(z - margin), np.tanh(z + margin)
    )


def _two_sided(t: Numbers, df: Numbers) -> Numbers:
    return 2 * special.stdtr(df, -np.abs(t))


TWO_GROUPS = Method("two_groups", "Hedges' g", "Welch's t", "Mann-Whitney U", _two_groups)
MORE_GROUPS = Method("more_groups", "omega squared", "Welch's ANOVA", "Kruskal-Wallis H", _more_groups)
CORRELATION = Method("correlation", "Spearman's rho", "Spearman's rho", "robust Pearson's r", _correlation)


def outcome(statistics: pl.DataFrame, method: Method) -> Outcome:
    return method.outcome(lambda name: statistics[name].cast(pl.Float64).to_numpy())


def inferred(statistics: pl.DataFrame, method: Method) -> pl.DataFrame:
    found = outcome(statistics, method)
    p = np.fmax(found.p, found.second_p)
    numbers = {"effect_low": found.low, "effect_high": found.high, "p": p, "p_adjusted": holm(p)}
    test = pl.Series(np.where(found.second_p > found.p, method.second_test, method.test), dtype=pl.String)
    return pl.DataFrame(numbers, nan_to_null=True).with_columns(
        test=pl.when(pl.col("p").is_not_null()).then(test)
    )


def holm(p: Numbers) -> Numbers:
    """Holm (1979), A simple sequentially rejective multiple test procedure. NaN is no test."""
    order, adjusted = np.argsort(p), np.empty_like(p)
    still_to_test = np.count_nonzero(~np.isnan(p)) - np.arange(len(p))
    adjusted[order] = np.minimum(np.maximum.accumulate(p[order] * still_to_test), 1)
    return adjusted
