"""`learn mixture`: EM over the assignment of sentences to grammars (Barrett and Petrov, 2005)."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import polars as pl
from polars import col

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.learn.corpora import several_corpora_of
from phrasal.learn.mixture.components import mix, with_smoothing_as_rules
from phrasal.learn.saving import Learned, save
from phrasal.progress import Report, progress
from phrasal.store.catalog import GrammarRecord
from phrasal.store.connection import Store
from phrasal.store.counts import read_counts
from phrasal.store.engine import Engine
from phrasal.store.partitions import require_whole

FLOOR = 1e-6  # on each assignment, so that all components have the same rules
RARE_COUNT = 10  # the rules and words of a category that are seen no more often are one event
PATIENCE = 3  # iterations without a better held-out likelihood
MOST_COMPONENTS = 100


class Iteration(NamedTuple):
    """Assignments, and the log likelihoods under the grammars that are estimated from them."""

    assignments: pl.DataFrame
    training: float
    held_out: float | None


def learn_mixture(
    store: Store,
    name: str,
    source: GrammarRecord,
    components: int,
    iterations: int,
    held_out: int,
    seed: int,
    show_progress: bool,
) -> None:
    base, partition = read_counts(store, source), store.frame("store/partition", grammar=source.name)
    if source.corpus is None or partition.is_empty():
        raise PhrasalError(
            f"{source.name!r} is not a partition of a corpus that is still loaded; "
            f"give {option('from_')} a grammar made by `learn annotate`, `sql`, `kgram` or `cluster`"
        )
    require_whole(
        store, source, partition, f"learn that grammar again, and give the new one to {option('from_')}"
    )
    if several_corpora_of(source):
        raise PhrasalError(
            f"{source.name!r} was learned from several corpora, and a mixture shares out one; "
            f"give {option('from_')} a grammar that was learned from one"
        )
    ((size,),) = store.rows("store/sentence_count", corpus=source.corpus)
    if components > (most := min(size, MOST_COMPONENTS)):
        raise PhrasalError(
            f"{option('components')} is {components}; for {source.corpus!r} it must be at most {most}"
        )
    engine = Engine.scratch(threads=1)  # sums in a fixed order, so that a seed gives one grammar
    with progress(show_progress, "iterations", iterations) as report:
        productions = store.frame("mixture/productions", corpus=source.corpus, partition=partition)
        sentences = _hold_out(size, held_out)
        engine.rows("mixture/events", productions=productions, sentences=sentences, rare_count=RARE_COUNT)
        course = _iterate(engine, _random_assignments(sentences, components, seed))
        assignments, history = _choose(islice(course, iterations + 1), report)
        report(len(history) - 1, "compiling")
        parts = []
        for number in range(1, components + 1):
            counts = engine.frame("mixture/counts", assignments=assignments, component=number)
            parts.append(with_smoothing_as_rules(engine, base._replace(productions=counts), source.smoothing))
        summary = engine.frame("mixture/components", assignments=assignments)
        tables = {
            "components": summary.with_columns(source=pl.lit(source.name)),
            "iterations": history,
            "assignments": assignments.with_columns(corpus=pl.lit(source.corpus)),
        }
        learned = Learned(mix(parts, summary["prior"].to_list()), tables)
        options = {
            "from": source.name,
            "components": components,
            "iterations": iterations,
            "held_out": held_out,
            "seed": seed,
        }
        save(store, name, [learned], method="mixture", corpus=source.corpus, options=options, source=source)


def _hold_out(size: int, wanted: int) -> pl.DataFrame:
    """Evenly spaced sentences, a fifth at most. The last ones of a mixed corpus would be of one kind."""
    count, sentence = min(wanted, size // 5), pl.int_range(1, size + 1)
    return pl.select(sentence=sentence, held_out=sentence * count % size < count)


def _random_assignments(sentences: pl.DataFrame, components: int, seed: int) -> pl.DataFrame:
    shares = np.random.default_rng(seed % (1 << 64)).dirichlet(np.ones(components), len(sentences))
    numbers = pl.DataFrame({"component": range(1, components + 1)})
    return sentences.join(numbers, how="cross", maintain_order="left_right").select(
        "sentence", "component", "held_out", probability=FLOOR + (1 - FLOOR * components) * shares.ravel()
    )


def _iterate(engine: Engine, assignments: pl.DataFrame) -> Iterator[Iteration]:
    """EM, for as long as the training likelihood rises."""
    best = -np.inf
    while True:
        estimates = engine.frame("mixture/maximize", assignments=assignments)
        expected = engine.frame("mixture/expect", assignments=assignments, estimates=estimates, floor=FLOOR)
        ((training, held_out),) = engine.rows("mixture/likelihoods", assignments=expected)
        if training <= best:
            return
        expected = expected.drop("log_likelihood")
        # The finished grammar counts the held-out sentences too, as these estimates assign them.
        kept = pl.concat(
            [assignments.filter(~col("held_out")), expected.filter("held_out")], how="vertical_relaxed"
        )
        yield Iteration(kept, training, held_out)
        assignments, best = expected, training


def _choose(course: Iterator[Iteration], report: Report) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The assignments with the best held-out likelihood, or else the last, and the table of iterations."""
    best, chosen = next(course), 0
    rows = [(0, best.training, best.held_out)]
    for number, iteration in enumerate(course, 1):
        rows.append((number, iteration.training, iteration.held_out))
        report(number, f"log likelihood {iteration.training:,.0f}")
        if iteration.held_out is None or best.held_out is None or iteration.held_out > best.held_out:
            best, chosen = iteration, number
        elif number - chosen >= PATIENCE:
            break
    columns = ["iteration", "training_log_likelihood", "held_out_log_likelihood"]
    history = pl.DataFrame(rows, columns, orient="row").with_columns(chosen=col("iteration") == chosen)
    return best.assignments.sort("sentence", "component"), history
