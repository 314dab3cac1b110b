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
_BISECTIONS = 20  # which give six decimals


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
    reported: tuple[str, ...]  # the columns of its statement that a paper gives


def _two_groups(column: Column) -> Outcome:
    effect, margin = column("effect"), special.stdtrit(column("df"), _TAILS[1]) * column("effect_error")
    p = _two_sided(column("t"), column("df"))
    return Outcome(p, 2 * special.ndtr(-column("rank_z")), effect - margin, effect + margin)


def _more_groups(column: Column) -> Outcome:
    """The interval inverts a noncentral F, as in Steiger (2004), Beyond the F test. That F is Brown and
    Forsythe's, which allows unequal variances. Its distribution is by Patnaik's (1949) approximation,
    since SciPy finds no noncentrality over 10,000."""
    f, between, within = column("robust_F"), column("robust_df_between"), column("robust_df_within")
    effect, scale = column("effect"), column("noncentrality_scale")

    def bound(tail: float) -> Numbers:
        share = 0 * effect
        for step in 0.5 ** np.arange(1, _BISECTIONS + 1):
            noncentrality = scale * (share + step) / (1 - share - step)
            df = (between + noncentrality) ** 2 / (between + 2 * noncentrality)
            share += step * (special.fdtr(df, within, f / (1 + noncentrality / between)) > tail)
        return share

    p = special.fdtrc(column("df_between"), column("df"), column("F"))
    second_p = special.chdtrc(column("df_between"), column("rank_H"))
    return Outcome(p, second_p, np.minimum(bound(_TAILS[1]), effect), np.maximum(bound(_TAILS[0]), effect))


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
    return np.asarray(2 * special.stdtr(df, -np.abs(t)))


TWO_GROUPS = Method("two_groups", "Hedges' g", "Welch's t", "Mann-Whitney U", _two_groups, ("t", "df"))
MORE_GROUPS = Method(
    "more_groups",
    "omega squared",
    "Welch's ANOVA",
    "Kruskal-Wallis H",
    _more_groups,
    ("F", "df_between", "df"),
)
CORRELATION = Method(
    "correlation", "Spearman's rho", "Spearman's rho", "robust Pearson's r", _correlation, ("df",)
)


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
