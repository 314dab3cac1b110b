"""Learning all of a grammar's cues."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from phrasal.learn.cues.boundaries import learn_boundaries
from phrasal.learn.cues.brackets import BRACKETS, learn_brackets
from phrasal.learn.cues.fitting import Regression
from phrasal.learn.cues.functions import FUNCTIONS, learn_functions
from phrasal.learn.cues.proposals import propose
from phrasal.learn.saving import Learned
from phrasal.model.compiler import Compiler
from phrasal.model.cues import with_cues
from phrasal.model.model import Model
from phrasal.model.vocabulary import Vocabulary
from phrasal.progress import Report
from phrasal.store.connection import Store
from phrasal.store.counts import count_productions, without
from phrasal.store.engine import Engine

FOLDS = 6
MOST_SENTENCES, LONGEST_SENTENCE = 40_000, 70
MOST_SIDE_BY_SIDE = 25_000  # sentences; with more, two fits at once would be learning's peak of memory


class CueRecipe(NamedTuple):
    brackets: Regression = BRACKETS
    functions: Regression = FUNCTIONS
    function_files: str | None = None  # a glob of the files whose function tags are learned, if not all


def learn_cues(
    store: Store,
    corpus: str,
    members: Sequence[Learned],
    compiler: Compiler,
    recipe: CueRecipe,
    seed: int,
    report: Report,
) -> pl.DataFrame:
    """`compiler` is used on another thread, so it needs an engine of its own."""
    model = compiler.model([members[0].counts])
    vocabulary = Vocabulary(model)
    rows = store.rows(
        "store/tokens",
        corpus=corpus,
        first_sentence=1,
        end_sentence=MOST_SENTENCES + 1,
        max_length=LONGEST_SENTENCE,
    )
    sentences = {number: vocabulary.sentence(tokens) for number, tokens in rows}
    bounds = np.linspace(1, max(sentences, default=0) + 1, FOLDS + 1, dtype=int).tolist()
    left_out = [count_productions(store, corpus, *each) for each in pairwise(bounds)]
    with ThreadPoolExecutor(1) as pool:
        try:
            # Each part of the corpus is parsed with the counts of the others, as new text would be.
            others = pool.map(partial(_model_without, members, compiler), left_out)
            boundaries = learn_boundaries(store, corpus, model, sentences, seed)
            structs = with_cues(model, boundaries).boundaries
            folds = (
                (
                    other._replace(boundaries=structs),
                    {n: each for n, each in sentences.items() if first <= n < end},
                )
                for other, (first, end) in zip(others, pairwise(bounds), strict=True)
            )
            brackets, tree_nodes = propose(store, corpus, folds, report)
            if recipe.function_files:
                chosen = store.frame("learn/sentences_in", corpus=corpus, files=recipe.function_files)
                tree_nodes = tree_nodes.within(chosen["sentence"])
            functions = pool.submit(learn_functions, model, recipe.functions, tree_nodes, seed)
            if len(sentences) > MOST_SIDE_BY_SIDE:
                functions.result()
            corrections = learn_brackets(model, recipe.brackets, brackets, seed)
            return pl.concat([corrections, boundaries, functions.result()])
        finally:
            pool.shutdown(cancel_futures=True)


def _model_without(members: Sequence[Learned], compiler: Compiler, productions: pl.DataFrame) -> Model:
    engine = Engine.scratch(threads=1)
    return compiler.model(
        [without(engine, each.counts, each.tables["partitions"], productions) for each in members]
    )
