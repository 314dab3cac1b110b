"""Learning all of a grammar's cues."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from random import Random
from typing import NamedTuple, TypeVar

import polars as pl

from phrasal.learn.corpora import Corpora
from phrasal.learn.cues.arcs import ARCS, TAGS
from phrasal.learn.cues.boundaries import BOUNDARY, learn_boundaries
from phrasal.learn.cues.brackets import BRACKETS
from phrasal.learn.cues.fitting import Regression, fit
from phrasal.learn.cues.functions import FUNCTIONS, FunctionLessons
from phrasal.learn.cues.lessons import Lessons
from phrasal.learn.cues.proposals import Proposer, right_arcs_and_tags, with_gold
from phrasal.learn.saving import Learned
from phrasal.model.compiler import Compiler
from phrasal.model.cues import Codebook, with_cues
from phrasal.model.model import Model
from phrasal.model.vocabulary import Vocabulary
from phrasal.native.parsing import NativeSentence
from phrasal.progress import Report, progress
from phrasal.store.counts import without
from phrasal.store.engine import Engine

T = TypeVar("T")

FOLDS = 6
LONGEST_SENTENCE = 70
_SENTENCES_AT_ONCE = 2000


class CueRecipe(NamedTuple):
    brackets: Regression = BRACKETS
    functions: Regression = FUNCTIONS
    boundaries: Regression = BOUNDARY
    arcs: Regression = ARCS
    tags: Regression = TAGS
    function_files: str | None = None  # a glob of the files whose function tags are learned, if not all
    voters: int | None = None  # how many of a forest's members parse for them, if not all
    # Whether brackets end with an epoch on the first corpus alone, which undoes some of a teacher's mistakes.
    revises: bool = False
    # Changes a sentence's words for the cues alone, so that they meet misspellings which the lexicon lacks.
    retype: Callable[[list[str], Random], list[str]] | None = None


def learn_cues(
    corpora: Corpora,
    members: Sequence[Learned],
    compiler: Compiler,
    recipe: CueRecipe,
    seed: int,
    show_progress: bool,
) -> pl.DataFrame:
    """`compiler` is used on another thread, so it needs an engine of its own."""
    model, members = compiler.model([members[0].counts]), members[: recipe.voters]
    codebook, vocabulary = Codebook(model), Vocabulary(model)
    folds, chance = _folds(corpora), Random(seed)

    def read(tokens: list[str]) -> NativeSentence:
        return vocabulary.sentence(recipe.retype(tokens, chance) if recipe.retype else tokens)

    with ExitStack() as stack:
        brackets, revision, arcs, tags = (stack.enter_context(Lessons()) for _ in range(4))
        functions = stack.enter_context(FunctionLessons(corpora, recipe.function_files))
        pool = stack.enter_context(ThreadPoolExecutor(2))
        left_out = (pl.concat(map(corpora.productions_of, fold)) for fold in folds)
        others = _one_ahead(pool.submit(_model_without, members, compiler, each) for each in left_out)
        with _counting(show_progress, "examples of boundaries seen") as report:
            batches = _batches(corpora, read, corpora.sentence_numbers())
            boundaries = learn_boundaries(corpora, model, recipe.boundaries, batches, seed, report)
        structs = with_cues(model, boundaries).boundaries
        with _counting(show_progress, "sentences parsed for cues", corpora.sizes.sentences) as report:
            proposers = (Proposer(other._replace(boundaries=structs)) for other in others)
            for parsed in _one_ahead(
                pool.submit(proposer.parse, sentences, report)
                for proposer, fold in zip(proposers, folds, strict=True)
                for sentences in _batches(corpora, read, fold)
            ):
                proposed, phrases = with_gold(corpora, model, parsed)
                truths = proposed.gold["function"].is_not_null().to_numpy()
                brackets.add(proposed.facts, 1, truths)
                if recipe.revises and parsed.numbers.start <= corpora.own_sizes.sentences:
                    revision.add(proposed.facts, 1, truths)
                functions.add(phrases)
                if model.tag_set.has_dependencies:
                    right_arcs, right_tags = right_arcs_and_tags(corpora, model, parsed)
                    arcs.add(parsed.arcs.facts, 1, right_arcs)
                    tags.add(parsed.tags.facts, 1, right_tags)
        with _counting(show_progress, "examples of brackets seen") as report:
            others_cues = [pool.submit(functions.learn, codebook, recipe.functions, seed, report)]
            if model.tag_set.has_dependencies:
                others_cues += [
                    pool.submit(fit, codebook, regression, lessons, [None], seed, report)
                    for regression, lessons in ((recipe.arcs, arcs), (recipe.tags, tags))
                ]
            corrections = fit(codebook, recipe.brackets, brackets, [None], seed, report, revision)
            return pl.concat([corrections, boundaries, *(each.result() for each in others_cues)])


def _folds(corpora: Corpora) -> list[list[range]]:
    """A fold has a part of each corpus, and is parsed with the counts of the others, as new text would be."""
    return [
        [each[len(each) * at // FOLDS : len(each) * (at + 1) // FOLDS] for each in corpora.sentence_numbers()]
        for at in range(FOLDS)
    ]


def _one_ahead(futures: Iterator[Future[T]]) -> Iterator[T]:
    """The first starts at once, and each later one as soon as the one before it is done."""

    def results(running: Future[T] | None) -> Iterator[T]:
        while running:
            result, running = running.result(), next(futures, None)
            yield result

    return results(next(futures, None))


def _model_without(members: Sequence[Learned], compiler: Compiler, productions: pl.DataFrame) -> Model:
    engine = Engine.scratch(threads=1)
    return compiler.model(
        [without(engine, each.counts, each.tables["partitions"], productions) for each in members]
    )


def _batches(
    corpora: Corpora, read: Callable[[list[str]], NativeSentence], ranges: Iterable[range]
) -> Iterator[dict[int, NativeSentence]]:
    for numbers in ranges:
        for first in numbers[::_SENTENCES_AT_ONCE]:
            end = min(first + _SENTENCES_AT_ONCE, numbers.stop)
            if rows := corpora.frame(
                "learn/tokens", first=first, end=end, max_length=LONGEST_SENTENCE
            ).rows():
                yield {number: read(tokens) for number, tokens in rows}


@contextmanager
def _counting(shown: bool, what: str, total: int | None = None) -> Iterator[Report]:
    """Progress that adds up what any threads report. It stops one that reports after the block has ended."""
    done, has_ended = 0, threading.Event()

    def add(count: int, note: str) -> None:
        nonlocal done
        if has_ended.is_set():
            raise CancelledError
        report(done := done + count, note)

    with progress(shown, what, total) as report:
        try:
            yield add
        finally:
            has_ended.set()
