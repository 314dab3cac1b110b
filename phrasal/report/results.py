"""The results of a comparison as people read them, in a terminal or on a page."""

from typing import Any, NamedTuple

import polars as pl

from phrasal.contrast.comparison import Comparison
from phrasal.contrast.inference import LEVEL, TWO_GROUPS
from phrasal.errors import counted
from phrasal.measures.groups import unused

_MOST_GROUPS_FIRST = 4  # the means of more would push the tests out of sight


class Row(NamedTuple):
    values: dict[str, Any]
    cells: list[str]  # under `heads`

    @property
    def is_finding(self) -> bool:
        return self.values["p_adjusted"] is not None and bool(self.values["p_adjusted"] < LEVEL)


def heads(comparison: Comparison) -> list[str]:
    ours = ["effect", "95% interval", "p", "p_adjusted"]
    if comparison.subject.is_ranked:
        ours += ["log_ratio", "found in"] if comparison.design.groups else ["found in"]
    groups: list[str] = []
    for name in comparison.design.groups or ["mean (sd)"]:
        groups.append(unused(name, ["measure", *ours, *groups]))
    return _in_order("measure", groups, ours)


def rows(comparison: Comparison, results: pl.DataFrame) -> list[Row]:
    return [Row(values, _cells(comparison, values)) for values in results.iter_rows(named=True)]


def _cells(comparison: Comparison, row: dict[str, Any]) -> list[str]:
    means = [f"{_number(row[each['mean']])} ({_number(row[each['sd']])})" for each in comparison.cells]
    interval = "" if row["p"] is None else f"{_number(row['effect_low'])} to {_number(row['effect_high'])}"
    cells = [_number(row["effect"]), interval, _p(row["p"]), _p(row["p_adjusted"])]
    if comparison.subject.is_ranked:
        cells += [_number(row["log_ratio"])] if comparison.design.groups else []
        cells.append(", ".join(f"{row[each['n_with']]:,}" for each in comparison.cells))
    return _in_order(row["measure"], means, cells)


def _in_order(measure: str, groups: list[str], tests: list[str]) -> list[str]:
    return [measure, *(groups + tests if len(groups) <= _MOST_GROUPS_FIRST else tests + groups)]


def _number(value: float | None) -> str:
    return "" if value is None else f"{value:z.2f}"


def _p(value: float | None) -> str:
    if value is None or value < 0.001:
        return "" if value is None else "<0.001"
    return f"<{LEVEL:.3f}" if value < LEVEL == round(value, 3) else f"{value:.3f}"


def who(comparison: Comparison) -> str:
    design = comparison.design
    if not design.groups:
        return f"{counted(len(design.units), design.noun)}, ranked by {design.by}"
    sizes = design.units["group"].value_counts().sort("group")["count"]
    return ", ".join(
        f"{name} ({counted(n, design.noun)})" for name, n in zip(design.groups, sizes, strict=True)
    )


def effect_in_words(comparison: Comparison) -> str:
    design, name = comparison.design, comparison.method.effect
    if not design.groups:
        return f"{name}, which is positive where a measure rises with {design.by}"
    if comparison.method is TWO_GROUPS:
        return f"{name}, which is positive where {design.groups[1]} is higher than {design.groups[0]}"
    return f"{name}, the share of the variance among {design.noun}s that {design.by} explains"


def tests_and_findings(results: pl.DataFrame) -> tuple[int, int]:
    adjusted = results["p_adjusted"].drop_nulls()
    return len(adjusted), int((adjusted < LEVEL).sum())


def caption(comparison: Comparison, results: pl.DataFrame) -> str:
    tests, findings = tests_and_findings(results)
    are_rates = comparison.subject.rates or comparison.subject.is_ranked
    return (
        f"{who(comparison)}: means, with standard deviations in brackets. "
        + f"Counts are rates for each {comparison.design.base}. " * bool(are_rates)
        + f"The effect is {effect_in_words(comparison)}. "
        f"Of {counted(tests, 'test')}, "
        f"{findings:,} {'has' if findings == 1 else 'have'} a p_adjusted under {LEVEL}."
    )
