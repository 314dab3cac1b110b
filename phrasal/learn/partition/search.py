"""`learn partition`: beam search for a smaller grammar that does a task as well (Belz, 2002)."""

import random
import time
from collections.abc import Callable, Iterator
from functools import partial
from hashlib import blake2b
from itertools import islice
from typing import NamedTuple

import numpy as np
import polars as pl

from phrasal.errors import Interrupted, PhrasalError
from phrasal.interfaces import option
from phrasal.learn.corpora import Corpora
from phrasal.learn.numbers import Numbers
from phrasal.learn.partition.candidates import Scorer
from phrasal.learn.partition.merging import save_merged
from phrasal.learn.partition.proposals import Proposer
from phrasal.learn.tuning import measure_of, tuning_set
from phrasal.model.compiler import compile_model
from phrasal.progress import progress
from phrasal.score.tasks import find_task
from phrasal.store.catalog import GrammarRecord, find_corpus
from phrasal.store.connection import Store
from phrasal.store.counts import Counts, read_counts, without
from phrasal.store.partitions import require_whole

HELD_OUT = 1200  # the least number of sentences to draw the tuning ones from


class Strategy(NamedTuple):
    propose: Callable[[Proposer, Numbers, int], Iterator[Numbers]]
    size_worth: float  # the F1 to give up for all the categories, and in proportion for some
    patience: int  # iterations without a gain, since a best is partly luck
    enough: float  # of the categories; further down, the search mostly fits its own sentences
    keeps_parents: bool  # they stay in the beam, and a child gains by beating its own, not the best so far


PAPER = Strategy(Proposer.random_merges, size_worth=0, patience=1, enough=0, keeps_parents=True)
DEFAULT = Strategy(Proposer.cheap_merges, size_worth=0.6, patience=4, enough=0.25, keeps_parents=False)


class Options(NamedTuple):
    task: str
    tune: str | None
    seed: int
    paper: bool
    beam: int
    children: int
    sentences: int
    average: bool


class _Candidate(NamedTuple):
    partition: Numbers
    f1: float
    size: int


class _Iteration(NamedTuple):
    best: _Candidate
    candidates: int


def learn_partition(
    store: Store, name: str, source: GrammarRecord, options: Options, threads: int | None, show_progress: bool
) -> None:
    counts = read_counts(store, source)
    proposer, rows, started = Proposer(counts, options.seed), [], time.monotonic()
    best = whole = np.arange(len(counts.categories), dtype=np.int32)
    interrupted = False
    with progress(show_progress, "iterations") as report:
        scorer = _scorer(store, source, counts, options, threads)
        try:
            for number, ((best, f1, size), candidates) in enumerate(
                _search(whole, proposer, scorer, options)
            ):
                nonterminals = len(np.unique(best[proposer.nonterminals]))
                rows.append((number, candidates, f1, size, nonterminals, time.monotonic() - started))
                report(number, f"{size:,} categories, tuning {measure_of(source.tag_set)} {f1:.2f}")
        except KeyboardInterrupt:
            interrupted = True
    columns = ["iteration", "candidates", "score", "categories", "nonterminals", "seconds"]
    numbers = counts.categories["category"]
    save_merged(
        store,
        name,
        source,
        counts,
        pl.DataFrame({"symbol": numbers, "category": numbers.gather(best)}),
        "partition",
        {"from": source.name, **options._asdict(), "interrupted": interrupted},
        {"search_iterations": pl.DataFrame(rows, columns, orient="row")},
    )
    if interrupted:
        size = len(np.unique(best))
        raise Interrupted(f"stopped; the best partition so far, of {size:,} categories, is kept as {name!r}")


def _scorer(
    store: Store, source: GrammarRecord, counts: Counts, options: Options, threads: int | None
) -> Scorer:
    """Without a tuning corpus, the search sees the grammar as if it had not counted its last sentences."""
    task, symbols = find_task(options.task), store.frame("store/partition", grammar=source.name)
    corpus = options.tune or source.corpus
    if corpus is None or (options.tune is None and symbols.is_empty()):
        raise PhrasalError(
            f"{source.name!r} is no partition of a loaded corpus; give {option('tune')} a corpus to score on"
        )
    if options.tune is None:
        require_whole(
            store, source, symbols, f"learn that grammar again, or give {option('tune')} a corpus to score on"
        )
    corpora = Corpora(store, corpus)
    trees, held_out = tuning_set(corpora, options.tune, max(HELD_OUT, options.sentences))
    if held_out:
        counts = without(store, counts, symbols, corpora.productions_of(held_out))
    totals = counts.categories.join(
        store.frame("compile/totals", productions=counts.productions), "category", maintain_order="left"
    )
    scorer = Scorer(
        compile_model(store, [counts], source.word_model, source.smoothing, tag_set=source.tag_set),
        totals["name"].to_list(),
        [1] * len(totals) if options.average else totals["count"].to_list(),
        task,
        find_corpus(store, corpus).tag_set,
        threads,
    )
    if not scorer.read(random.Random(options.seed).sample(trees, min(len(trees), options.sentences))):
        raise PhrasalError(
            f"{corpus!r} has no sentence to score candidates on; give a corpus with {option('tune')}"
        )
    return scorer


def _search(whole: Numbers, proposer: Proposer, scorer: Scorer, options: Options) -> Iterator[_Iteration]:
    """The paper's search ends when no child is better than its parent. The default's goes on downwards for
    a while. Of two equal scores, the smaller grammar is better."""
    strategy, seen = PAPER if options.paper else DEFAULT, set[bytes]()
    propose = partial(strategy.propose, proposer)

    def merit(candidate: _Candidate) -> tuple[float, int]:
        return candidate.f1 - strategy.size_worth * candidate.size / len(whole), -candidate.size

    def is_new(partition: Numbers) -> bool:
        before = len(seen)
        seen.add(blake2b(partition.tobytes(), digest_size=16).digest())
        return len(seen) > before

    def judged(partitions: list[Numbers]) -> list[_Candidate]:
        scores = scorer.scores(partitions)
        return [
            _Candidate(each, f1, len(np.unique(each))) for each, f1 in zip(partitions, scores, strict=True)
        ]

    beam, failures = judged([whole]), 0
    yield _Iteration(best := beam[0], 1)
    while failures < strategy.patience and best.size > strategy.enough * len(whole):
        families = [
            (parent, child)
            for parent in beam
            for child in islice(filter(is_new, propose(parent.partition, options.children)), options.children)
        ]
        if not families:
            return
        children = judged([child for _, child in families])
        rivals = [parent if strategy.keeps_parents else best for parent, _ in families]
        improved = any(merit(child) > merit(rival) for child, rival in zip(children, rivals, strict=True))
        failures = 0 if improved else failures + 1
        contenders = [*beam, *children] if strategy.keeps_parents else children
        beam = sorted(contenders, key=merit, reverse=True)[: options.beam]
        yield _Iteration(best := max(best, beam[0], key=merit), len(children))
