"""The report's pictures of a clustering: its learning curve, and which feature split which label."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl
import pygal

MOST_HEATED_LABELS = 24


class Heat(NamedTuple):
    labels: list[str]
    features: list[str]
    splits: dict[tuple[str, str], int]
    most: int


def curve(checkpoints: Sequence[tuple[int, float, bool]]) -> str | None:
    """It is small and its type is large, since a phone shrinks both."""
    if len(checkpoints) < 2:
        return None
    style = pygal.style.Style(
        background="white",
        colors=("#2b6cb0", "#c53030"),
        font_family="sans-serif",
        opacity=1,
        label_font_size=14,
        major_label_font_size=14,
    )
    chart = pygal.XY(
        style=style,
        width=480,
        height=300,
        margin=8,
        x_title="splits",
        y_title="tuning score",
        max_scale=8,
        show_legend=False,
        js=[],
        disable_xml_declaration=True,
    )
    chart.add("checkpoints", [(splits, round(f1, 2)) for splits, f1, _ in checkpoints], dots_size=2)
    chart.add("chosen", [(splits, round(f1, 2)) for splits, f1, chosen in checkpoints if chosen], dots_size=6)
    return str(chart.render(is_unicode=True))


def heat(use: pl.DataFrame) -> Heat | None:
    if use.is_empty():
        return None

    def by_splits(rows: pl.DataFrame, key: str) -> list[str]:
        totals = rows.group_by(key).agg(pl.sum("splits"))
        return totals.sort("splits", key, descending=[True, False])[key].to_list()

    labels = by_splits(use, "label")[:MOST_HEATED_LABELS]
    features = by_splits(use.filter(pl.col("label").is_in(labels)), "feature")
    splits = {(label, feature): count for label, feature, count in use.iter_rows()}
    return Heat(labels, features, splits, max(splits.values()))
