"""How well a grammar predicts sentences, from the sum over all their parses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from phrasal.errors import PhrasalError, require_at_least
from phrasal.interfaces import option
from phrasal.limits import MAX_LENGTH, MEMORY_LIMIT, in_bytes
from phrasal.model.stored import read_model
from phrasal.native.parsing import Workspace
from phrasal.parse.pool import map_chunks
from phrasal.predict.language_model import LanguageModel
from phrasal.progress import progress
from phrasal.store.catalog import GrammarRecord, find_corpus, gold_trees
from phrasal.store.connection import Store
from phrasal.trees.tree import Tree


@dataclass(frozen=True)
class Perplexity:
    """The measures are of the sentences that are neither `unparsed` nor `too_long`, and None if all are."""

    sentences: int
    unparsed: int  # the grammar gives them probability 0
    too_long: int  # their whole chart would not fit in the parser's memory limit
    tokens: int  # of the measured sentences
    bits_per_sentence: float | None  # what Verdú-Mas et al. call perplexity
    perplexity: float | None  # for each token


class Sample(NamedTuple):
    """A corpus's sentences of up to `max_length` tokens, as sequences of words or of `tags`."""

    corpus: str
    tags: bool
    max_length: int | None
    memory_limit: int = MEMORY_LIMIT

    def trees(self, store: Store) -> list[Tree]:
        require_at_least("max_length", self.max_length, 1)
        if trees := gold_trees(store, find_corpus(store, self.corpus).name, self.max_length):
            return trees
        raise PhrasalError(
            f"{self.corpus!r} has only sentences longer than {option('max_length')}; raise that"
        )


def measure_perplexity(
    store: Store, grammar: GrammarRecord, sample: Sample, threads: int | None, show_progress: bool
) -> Perplexity:
    trees = sample.trees(store)
    logs = log_probabilities(store, grammar, trees, sample, threads, show_progress)
    measured = [
        (len(tree.words()), -log / math.log(2))
        for tree, log in zip(trees, logs, strict=True)
        if log is not None and log > -math.inf
    ]
    tokens, bits = sum(length for length, _ in measured), math.fsum(bits for _, bits in measured)
    return Perplexity(
        sentences=len(trees),
        unparsed=logs.count(-math.inf),
        too_long=logs.count(None),
        tokens=tokens,
        bits_per_sentence=bits / len(measured) if measured else None,
        perplexity=2 ** (bits / tokens) if measured else None,
    )


def log_probabilities(
    store: Store,
    grammar: GrammarRecord,
    trees: Sequence[Tree],
    sample: Sample,
    threads: int | None,
    show_progress: bool,
) -> list[float | None]:
    """The natural logarithm of the probability of each tree's words or tags, or None if they are too many.
    A forest's probability is the mean of its members'."""
    require_at_least("threads", threads, 1)
    require_at_least("memory_limit", sample.memory_limit, 1)
    model = LanguageModel(read_model(store, grammar), sample.max_length or MAX_LENGTH)

    def measure(workspace: Workspace, some: list[Tree]) -> list[float | None]:
        sentences = [list(zip(tree.words(), tree.tags(), strict=True)) for tree in some]
        found = model.surprisals(workspace, sentences, sample.tags)
        return [-math.log(2) * float(each.bits.sum()) if each else None for each in found]

    found = []
    with progress(show_progress, f"sentences measured by {grammar.name}", len(trees)) as report:
        for log in map_chunks(measure, trees, threads, in_bytes(sample.memory_limit)):
            found.append(log)
            report(len(found), "")
    return found
