"""`Database.learn`: one method for each way to choose a partition.

Each imports its machinery when called, since parsing must not wait for numpy and polars.
"""

import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from phrasal.api.grammar import Grammar
from phrasal.errors import PhrasalError, require_at_least
from phrasal.extras import require_extra
from phrasal.interfaces import option
from phrasal.store.catalog import find_grammar, require_new_grammar
from phrasal.store.connection import Store

if TYPE_CHECKING:
    from phrasal.learn.corpora import Corpora


class Learner:
    """A `corpus` is a name, or a list of names to learn from together."""

    def __init__(self, store: Store, show_progress: bool) -> None:
        self._store, self._show_progress = store, show_progress

    def cluster(
        self,
        name: str = "cluster",
        *,
        corpus: str | Sequence[str] = "train",
        tune: str | None = None,
        seed: int = 0,
        paper: bool = False,
        splits: int | None = None,
        cues: bool = True,
    ) -> Grammar:
        """Split categories by their context for as long as parsing a tuning set improves.

        The tuning set is the corpus `tune`, or else the last sentences of the first treebank. `splits` fixes
        the number of splits instead. `paper` is the configuration of Headden, Charniak and Johnson (2006).
        Unless `cues` is false, it also learns the cues that the decoder of that name uses.
        """
        from phrasal.learn.cluster.learning import Options, learn_clustered

        corpora = self._corpora(name, corpus)
        require_at_least("splits", splits, 0)
        options = Options(tune, seed, splits, cues and not paper, paper)
        learn_clustered(corpora, name, "cluster", options, self._show_progress)
        return Grammar(self._store, name)

    def forest(
        self,
        name: str = "forest",
        *,
        corpus: str | Sequence[str] = "train",
        tune: str | None = None,
        seed: int = 0,
        size: int = 12,
        splits: int | None = None,
        cues: bool = True,
    ) -> Grammar:
        """Grow `size` randomized clusterings, which parse together. They are named `name/1` and so on."""
        from phrasal.learn.cluster.learning import Options, learn_clustered

        corpora = self._corpora(name, corpus)
        require_at_least("size", size, 1)
        require_at_least("splits", splits, 0)
        for number in range(1, size + 1):
            require_new_grammar(self._store, f"{name}/{number}")
        options = Options(tune, seed, splits, cues, size=size)
        learn_clustered(corpora, name, "forest", options, self._show_progress)
        return Grammar(self._store, name)

    def neural(
        self,
        name: str = "neural",
        *,
        encoder: str | os.PathLike[str],
        from_: str | None = None,
        corpus: str | Sequence[str] | None = None,
        tune: str | None = None,
        seed: int = 0,
    ) -> Grammar:
        """Copy the grammar `from_`, and give it a network that judges its brackets, tags and function tags.

        `encoder` is a pretrained model on Hugging Face, or its folder. The network learns from `corpus`, by
        default the grammar's own, until its F1 on `tune` or on held-out sentences stops rising.
        """
        require_new_grammar(self._store, name)
        source = find_grammar(self._store, from_)
        require_extra("learn-neural", "learning a network")
        from phrasal.learn.neural.learning import Options, learn_neural

        options = Options(os.fspath(encoder), tune, seed)
        corpora = self._corpora(name, corpus or source.corpus or "train")
        learn_neural(corpora, name, source, options, self._show_progress)
        return Grammar(self._store, name)

    def sql(
        self,
        expression: str,
        name: str = "sql",
        *,
        corpus: str | Sequence[str] = "train",
        horizontal: int | str = "<=2",
    ) -> Grammar:
        """Split each label by the value of a SQL expression over the columns that `features` lists.

        Intermediate nodes are markovized as in `annotate`, unless the expression speaks of them.
        """
        from phrasal.learn.hand_built.expression import learn_expression

        corpora = self._corpora(name, corpus)
        learn_expression(corpora, name, expression, horizontal, self._show_progress)
        return Grammar(self._store, name)

    def annotate(
        self,
        name: str = "annotate",
        *,
        corpus: str | Sequence[str] = "train",
        vertical: int | str | None = None,
        horizontal: int | str | None = None,
        annotations: Iterable[str] = (),
        preset: str | None = None,
    ) -> Grammar:
        """Markovize and annotate as Klein and Manning (2003) did.

        `vertical` is 1, 2, 3, "<=2" or "<=3", and `horizontal` is 0, 1, 2, "<=2" or "inf"; both are "<=2"
        unless a preset says otherwise. `annotations` are names such as "TAG-PA". The `preset`
        "klein-manning" is the paper's full set, and "bare" and "pn" are the grammars of Belz (2002).
        """
        from phrasal.learn.hand_built.annotations import learn_annotated

        corpora = self._corpora(name, corpus)
        learn_annotated(corpora, name, vertical, horizontal, annotations, preset, self._show_progress)
        return Grammar(self._store, name)

    def kgram(
        self, name: str = "kgram", *, corpus: str | Sequence[str] = "train", k: int = 3, parent: bool = False
    ) -> Grammar:
        """Give each phrase its subtree of depth `k` - 2, and its `parent`'s label (Verdú-Mas et al.)."""
        from phrasal.learn.hand_built.kgram import learn_kgram

        corpora = self._corpora(name, corpus)
        require_at_least("k", k, 2)
        learn_kgram(corpora, name, k, parent, self._show_progress)
        return Grammar(self._store, name)

    def interpolate(
        self,
        first: str,
        second: str,
        name: str = "interpolate",
        *,
        tune: str | None = None,
        weight: float | None = None,
        tags: bool = False,
        max_length: int | None = 40,
        threads: int | None = None,
    ) -> Grammar:
        """Mix two grammars linearly. The first has the given `weight`, or else the one that best predicts
        the words, or the `tags`, of the sentences of up to `max_length` tokens in the corpus `tune`."""
        from phrasal.learn.mixture.interpolation import learn_interpolation
        from phrasal.score.perplexity import Sample

        require_new_grammar(self._store, name)
        sources = [find_grammar(self._store, each) for each in (first, second)]
        choice = weight if tune is None else Sample(tune, tags, max_length)
        if choice is None or (tune is not None and weight is not None):
            raise PhrasalError(
                f"give either {option('tune')}, a corpus that neither grammar has seen, or {option('weight')}"
            )
        if weight is not None and not 0 <= weight <= 1:
            raise PhrasalError(f"{option('weight')} is {weight}; it must be from 0 to 1")
        learn_interpolation(self._store, name, sources, choice, threads, self._show_progress)
        return Grammar(self._store, name)

    def mixture(
        self,
        name: str = "mixture",
        *,
        from_: str | None = None,
        components: int = 2,
        iterations: int = 30,
        held_out: int = 400,
        seed: int = 0,
    ) -> Grammar:
        """Share a corpus's sentences among copies of the grammar `from_`, by EM (Barrett and Petrov, 2005).

        It stops after `iterations`, or sooner when the likelihood of `held_out` sentences stops rising.
        """
        from phrasal.learn.mixture.em import learn_mixture

        require_new_grammar(self._store, name)
        require_at_least("components", components, 1)
        require_at_least("iterations", iterations, 1)
        require_at_least("held_out", held_out, 0)
        source = find_grammar(self._store, from_)
        learn_mixture(self._store, name, source, components, iterations, held_out, seed, self._show_progress)
        return Grammar(self._store, name)

    def merge(
        self,
        groups: Iterable[str | Sequence[str]],
        name: str = "merge",
        *,
        from_: str | None = None,
        average: bool = False,
    ) -> Grammar:
        """Pool each group of the categories of the grammar `from_`. Their rules are weighted by counts, or
        with `average` equally. A group is a list of names, or one string with commas between them."""
        from phrasal.learn.partition.merging import learn_merge

        require_new_grammar(self._store, name)
        groups = [groups] if isinstance(groups, str) else groups
        learn_merge(self._store, name, find_grammar(self._store, from_), groups, average)
        return Grammar(self._store, name)

    def partition(
        self,
        name: str = "partition",
        *,
        from_: str | None = None,
        task: str = "parse",
        tune: str | None = None,
        seed: int = 0,
        paper: bool = False,
        beam: int | None = None,
        children: int = 5,
        sentences: int | None = None,
        average: bool = False,
        threads: int | None = None,
    ) -> Grammar:
        """Search for merges that leave the grammar `from_` as good at a `task` (Belz, 2002).

        `beam`, `children` and `sentences` are her n, b and x. `paper` is her configuration: random merges,
        `average`, and 5, 5 and 50 in place of 2, 5 and 1,000. Ctrl-C keeps the best partition so far.
        """
        from phrasal.learn.partition.search import Options, learn_partition

        require_new_grammar(self._store, name)
        beam = (5 if paper else 2) if beam is None else beam
        sentences = (50 if paper else 1000) if sentences is None else sentences
        for parameter, value in {
            "beam": beam,
            "children": children,
            "sentences": sentences,
            "threads": threads,
        }.items():
            require_at_least(parameter, value, 1)
        options = Options(task, tune, seed, paper, beam, children, sentences, average or paper)
        source = find_grammar(self._store, from_)
        learn_partition(self._store, name, source, options, threads, self._show_progress)
        return Grammar(self._store, name)

    def _corpora(self, name: str, corpus: str | Sequence[str]) -> "Corpora":
        """For a new grammar of that name."""
        from phrasal.learn.corpora import Corpora

        require_new_grammar(self._store, name)
        return Corpora(self._store, corpus)
