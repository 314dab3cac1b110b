"""Smoothing a category's rules towards those of its label.

With a small weight, a category rewrites as its label does on average. Written out, that would give every
category all the rules of its label. So the parser gets extra categories, called slots, joined by silent
rules: one for each category's own estimate, one for the label's average, and one for each smoothed category.
"""

from collections.abc import Sequence
from typing import NamedTuple


class Layout(NamedTuple):
    """Slots are counted within the label. The first ones hold the categories' own estimates, in order."""

    size: int
    smoothed: range
    silent_rules: list[tuple[int, int, float]]  # parent, child, probability


def lay_out(counts: Sequence[float], weight: float) -> Layout:
    """The slots of a label whose categories have these counts."""
    average = len(counts)
    if not weight or len(counts) == 1:
        return Layout(len(counts), range(len(counts)), [])
    smoothed, total = range(average + 1, 2 * average + 1), sum(counts)
    rules = [(average, own, count / total) for own, count in enumerate(counts)]
    for own, slot in enumerate(smoothed):
        rules += [(slot, own, 1 - weight), (slot, average, weight)]
    return Layout(smoothed.stop, smoothed, rules)
