"""Model selection: how many splits parse a tuning set best (Headden et al., 3.1)."""

from collections.abc import Sequence
from typing import NamedTuple

from phrasal.learn.tuning import HELD_OUT

INTERVAL = 50


class Rule(NamedTuple):
    """Where to look at a noisy learning curve, and when to stop. The defaults are for `paper`."""

    most_held_out: int = HELD_OUT
    widening: int = 0  # each gap between checkpoints is this many splits longer than the one before
    patience: int = 400  # splits without a new best
    split_cost: float = 0  # in F1: a larger grammar parses more slowly, and must be worth it

    def gap_after(self, checkpoint: int) -> int:
        return INTERVAL + self.widening * checkpoint

    def choose(self, sizes: Sequence[int], scores: Sequence[float]) -> int:
        return max(range(len(scores)), key=lambda at: scores[at] - self.split_cost * sizes[at])

    def has_peaked(self, sizes: Sequence[int], scores: Sequence[float]) -> bool:
        """The more checkpoints there were before the best, the longer it may take to beat."""
        best = self.choose(sizes, scores)
        return sizes[-1] - sizes[best] >= max(self.patience, INTERVAL * (best // 3))
