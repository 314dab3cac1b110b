"""Where the marks of a study's plots go. The page draws them."""

import math
from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import polars as pl

from phrasal.contrast.comparison import Comparison

WIDTH = 260  # of the area that has marks
ROW = 34  # the height of a group's strip
_BESIDE = 13  # the most characters that fit beside a strip
_LINE = 14  # the height of a longer name, which goes above its strip
SCATTER = 120  # the height of a correlation's plot
_GOLDEN = (math.sqrt(5) - 1) / 2  # whose multiples spread the dots evenly


class Scale(NamedTuple):
    low: float
    high: float
    length: float

    @classmethod
    def covering(cls, values: Sequence[float], length: float) -> "Scale":
        low, high = min(values, default=0), max(values, default=0)
        high += low == high
        margin = (high - low) / 25
        return cls(low - margin, high + margin, length)

    def at(self, value: float) -> float:
        return round((value - self.low) / (self.high - self.low) * self.length, 1)

    def ticks(
        self, spelled: Callable[[float], str] = "{:zg}".format, most: int = 6
    ) -> list[tuple[float, str]]:
        """The places of round numbers, and their texts."""
        least = (self.high - self.low) / most
        step = min(s for each in (1, 2, 5, 10) if (s := each * 10 ** math.floor(math.log10(least))) >= least)
        values = [step * each for each in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]
        return [(self.at(value), spelled(value)) for value in values]


class Dot(NamedTuple):
    x: float
    y: float
    name: str
    value: float


class Plot(NamedTuple):
    height: float
    groups: list[list[Dot]]
    means: list[float | None]  # where each group's is, on the horizontal axis
    across: list[tuple[float, str]]
    upward: list[tuple[float, str]]
    tops: Sequence[float] = ()  # of the strips


def plots(comparison: Comparison) -> dict[str, Plot]:
    """For each measure, with every unit as a dot."""
    design, found = comparison.design, {}
    observed = comparison.observations.partition_by("measure", as_dict=True)
    for name in comparison.subject.names:
        values = observed.get((name,), comparison.observations.clear())
        units = design.units.join(values.select("unit", "value"), "unit", how="left").sort("unit")
        is_rate = name in comparison.subject.rates
        units = units.with_columns(pl.col("value").fill_null(0)) if is_rate else units.drop_nulls("value")
        found[name] = _strips(units, design.groups) if design.groups else _scatter(units, design.is_dated)
    return found


def _strips(units: pl.DataFrame, names: Sequence[str]) -> Plot:
    scale = Scale.covering(units["value"].to_list(), WIDTH)
    groups, means = [], []
    above = _LINE * (max(map(len, names)) > _BESIDE)
    tops = [above + (above + ROW) * row for row in range(len(names))]
    for row, top in enumerate(tops):
        own = units.filter(group=row + 1).select("name", "value").rows()
        spread = (round(top + ROW * (0.2 + 0.6 * ((0.5 + at * _GOLDEN) % 1)), 1) for at in range(len(own)))
        groups.append(
            [Dot(scale.at(value), y, name, value) for (name, value), y in zip(own, spread, strict=True)]
        )
        means.append(scale.at(sum(value for _, value in own) / len(own)) if own else None)
    return Plot(tops[-1] + ROW, groups, means, scale.ticks(), [], tops)


def _scatter(units: pl.DataFrame, is_dated: bool) -> Plot:
    across = Scale.covering(units["number"].to_list(), WIDTH)
    low, high, _ = Scale.covering(units["value"].to_list(), SCATTER)
    upward = Scale(low, high, -SCATTER)  # SVG counts downward
    rows = units.select("number", "name", "value").rows()
    dots = [Dot(across.at(x), round(SCATTER + upward.at(value), 1), name, value) for x, name, value in rows]
    ticks = across.ticks(_date, 3) if is_dated else across.ticks()
    return Plot(SCATTER, [dots], [], ticks, [(SCATTER + place, text) for place, text in upward.ticks()])


def _date(seconds: float) -> str:
    return (datetime.fromtimestamp(0, UTC) + timedelta(seconds=seconds)).date().isoformat()
