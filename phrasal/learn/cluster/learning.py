"""`learn cluster`, and `learn forest`: randomized clusterings, as Headden et al. propose in closing."""

import random
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.learn.cluster.clusterer import Clusterer
from phrasal.learn.cluster.recipes import DEFAULT, FOR_DEPENDENCIES, MEMBER_GROWTH, PAPER, Recipe
from phrasal.learn.corpora import Corpora
from phrasal.learn.cues.learning import learn_cues
from phrasal.learn.saving import Learned, save
from phrasal.learn.tuning import tuning_set
from phrasal.model.compiler import Compiler
from phrasal.parse.pool import core_count
from phrasal.progress import progress
from phrasal.store.catalog import find_corpus
from phrasal.store.engine import Engine


class Options(NamedTuple):
    tune: str | None = None
    seed: int = 0
    splits: int | None = None
    cues: bool = True
    paper: bool = False
    size: int = 1


def learn_clustered(
    corpora: Corpora,
    name: str,
    method: str,
    options: Options,
    show_progress: bool,
    recipe: Recipe | None = None,
) -> None:
    """A forest's first member is what `learn cluster` gives. It prunes for the rest, and sets their size."""
    usual = FOR_DEPENDENCIES if corpora.own.tag_set.has_dependencies else DEFAULT
    recipe = PAPER if options.paper else recipe or usual
    members = _grow(corpora, recipe, options, show_progress)
    cues = None
    if options.cues:
        compiler = Compiler(
            Engine.scratch(threads=1),
            members[0].counts,
            recipe.word_model,
            recipe.smoothing,
            corpora.own.tag_set,
        )
        cues = learn_cues(corpora, members, compiler, recipe.cues, options.seed, show_progress)
    with progress(show_progress, "compiling"):
        save(
            corpora.store,
            name,
            [each.within(corpora.own_sizes.symbols) for each in members],
            method=method,
            corpus=corpora.own.name,
            options=options._asdict() | corpora.as_options(),
            word_model=recipe.word_model,
            smoothing=recipe.smoothing,
            cues=cues,
        )


def _grow(corpora: Corpora, recipe: Recipe, options: Options, show_progress: bool) -> list[Learned]:
    tune, seed, splits = options[:3]
    if tune is not None and splits is not None:
        raise PhrasalError(f"{option('splits')} fixes what {option('tune')} would choose; give one of them")
    most = recipe.selection.most_held_out
    tuning, held_out = tuning_set(corpora, tune, most=most) if splits is None else ([], range(0))
    with progress(show_progress, "splits", splits) as report:
        clusterer = Clusterer(corpora, recipe, held_out)
        if tuning:
            tag_set = find_corpus(corpora.store, tune or corpora.own.name).tag_set
            first = clusterer.grow_and_select(seed, tuning, tag_set, report)
        else:
            first = clusterer.grow(recipe.criterion, seed, splits, report)
    seeds = random.Random(seed).sample(range(1 << 32), options.size - 1)
    split_count = round(MEMBER_GROWTH * len(first.tables["splits"])) if splits is None else splits
    return [first, *_grow_members(clusterer, seeds, split_count, show_progress and bool(seeds))]


def _grow_members(clusterer: Clusterer, seeds: list[int], splits: int, show_progress: bool) -> list[Learned]:
    done, stopped = dict.fromkeys(seeds, 0), threading.Event()
    with progress(show_progress, f"splits of {len(seeds)} more members", splits * len(seeds)) as report:

        def grow(seed: int) -> Learned:
            def note(count: int, _: str) -> None:
                if stopped.is_set():
                    raise CancelledError
                done[seed] = count
                report(sum(done.values()), "")

            return clusterer.grow(clusterer.recipe.member_criterion, seed, splits, note)

        with ThreadPoolExecutor(core_count()) as pool:
            try:
                return list(pool.map(grow, seeds))
            finally:
                stopped.set()
