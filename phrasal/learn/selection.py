"""Model selection: how many splits parse a tuning set best (Headden et al., 3.1)."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.store.catalog import find_corpus, gold_trees
from phrasal.store.connection import Store
from phrasal.treebank.tree import Tree

INTERVAL = 50
HELD_OUT = 400
LONGEST_TUNING_SENTENCE = 40
PATIENCE = 8  # checkpoints without a new best; a larger grammar gets a third of those that it has had


def tuning_set(
    store: Store, corpus: str, tune: str | None, size: int = HELD_OUT
) -> tuple[list[Tree], int | None]:
    """The tuning trees, and the first sentence of `corpus` to leave out of training if they are its own.

    Those are its last ones: scattered sentences would share their articles' words with training, as new
    text will not.
    """
    if tune is not None:
        find_corpus(store, tune)
        first = None
    else:
        ((count,),) = store.rows("store/sentence_count", corpus=corpus)
        first = count - min(size, count // 5) + 1
    trees = gold_trees(store, tune or corpus, LONGEST_TUNING_SENTENCE, first or 1)
    if tune is not None and not trees:
        raise PhrasalError(
            f"{tune!r} has no sentence of up to {LONGEST_TUNING_SENTENCE} tokens; give another --tune"
        )
    return trees, first if trees else None


class Rule(NamedTuple):
    """How to read a noisy learning curve."""

    radius: int = 0  # each score is averaged with this many neighbours on both sides
    tolerance: float = 0  # a grammar that is this close to the best is as good, and smaller

    def choose(self, scores: Sequence[float]) -> int:
        # The first scores get fewer neighbours, or they would borrow the steep rise that follows them.
        reaches = (min(at, self.radius) for at in range(len(scores)))
        means = [fmean(scores[at - reach : at + reach + 1]) for at, reach in enumerate(reaches)]
        return next(at for at, mean in enumerate(means) if mean >= max(means) - self.tolerance)

    def has_peaked(self, scores: Sequence[float]) -> bool:
        chosen = self.choose(scores)
        return len(scores) - 1 - chosen >= max(PATIENCE, chosen // 3)
