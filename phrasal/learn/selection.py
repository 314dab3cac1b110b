"""Model selection: how many splits parse a tuning set best (Headden et al., 3.1)."""

from collections.abc import Sequence
from statistics import fmean

from phrasal.errors import PhrasalError
from phrasal.store.catalog import find_corpus, gold_trees
from phrasal.store.connection import Store
from phrasal.treebank.tree import Tree

INTERVAL = 50
HELD_OUT = 400
LONGEST_TUNING_SENTENCE = 40
PATIENCE = 8  # checkpoints without a new best; a larger grammar gets half as many again as it has had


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


def best_checkpoint(scores: Sequence[float], radius: int) -> int:
    """The place of the best score, once each is averaged with `radius` neighbours on both sides. The later
    of equals wins, since BIC favours it."""
    means = [fmean(scores[max(0, at - radius) : at + radius + 1]) for at in range(len(scores))]
    return max(reversed(range(len(means))), key=means.__getitem__)


def has_peaked(scores: Sequence[float], radius: int) -> bool:
    best = best_checkpoint(scores, radius)
    return len(scores) - 1 - best >= max(PATIENCE, best // 2)
