"""`Database.learn`: one method for each way to choose a partition.

Each imports its machinery when called, since parsing must not wait for numpy and polars.
"""

from phrasal.api.grammar import Grammar
from phrasal.errors import require_at_least
from phrasal.store.catalog import find_corpus, require_new_grammar
from phrasal.store.connection import Store


class Learner:
    def __init__(self, store: Store, show_progress: bool) -> None:
        self._store, self._show_progress = store, show_progress

    def cluster(
        self,
        name: str = "cluster",
        *,
        corpus: str = "train",
        tune: str | None = None,
        seed: int = 0,
        paper: bool = False,
        splits: int | None = None,
    ) -> Grammar:
        """Split categories by their context for as long as parsing a tuning set improves.

        The tuning set is the corpus `tune`, or else the last 400 sentences of `corpus`. `splits` fixes the
        number of splits instead. `paper` is the configuration of Headden, Charniak and Johnson (2006).
        """
        from phrasal.learn.cluster import learn_cluster

        self._check(name, corpus)
        require_at_least("splits", splits, 0)
        learn_cluster(self._store, name, corpus, tune, seed, paper, splits, self._show_progress)
        return Grammar(self._store, name)

    def forest(
        self,
        name: str = "forest",
        *,
        corpus: str = "train",
        tune: str | None = None,
        seed: int = 0,
        size: int = 12,
        splits: int | None = None,
    ) -> Grammar:
        """Grow `size` randomized clusterings, which parse together. They are named `name/1` and so on."""
        from phrasal.learn.forest import learn_forest

        self._check(name, corpus)
        require_at_least("size", size, 1)
        require_at_least("splits", splits, 0)
        for number in range(1, size + 1):
            require_new_grammar(self._store, f"{name}/{number}")
        learn_forest(self._store, name, corpus, tune, seed, size, splits, self._show_progress)
        return Grammar(self._store, name)

    def _check(self, name: str, corpus: str) -> None:
        require_new_grammar(self._store, name)
        find_corpus(self._store, corpus)
