"""`learn cluster`."""

from phrasal.errors import PhrasalError
from phrasal.learn.clusterer import Clusterer
from phrasal.learn.recipes import DEFAULT, PAPER, Recipe
from phrasal.learn.saving import Learned, save
from phrasal.learn.selection import tuning_set
from phrasal.progress import progress
from phrasal.store.catalog import find_corpus
from phrasal.store.connection import Store


def learn_cluster(
    store: Store,
    name: str,
    corpus: str,
    tune: str | None,
    seed: int,
    paper: bool,
    splits: int | None,
    show_progress: bool,
) -> None:
    recipe = PAPER if paper else DEFAULT
    _, learned = first_grammar(store, corpus, recipe, tune, seed, splits, show_progress)
    options = {"tune": tune, "seed": seed, "paper": paper, "splits": splits}
    save(
        store,
        name,
        [learned],
        method="cluster",
        corpus=corpus,
        options=options,
        word_model=recipe.word_model,
        smoothing=recipe.smoothing,
    )


def first_grammar(
    store: Store,
    corpus: str,
    recipe: Recipe,
    tune: str | None,
    seed: int,
    splits: int | None,
    show_progress: bool,
) -> tuple[Clusterer, Learned]:
    """A grammar of the given or the best size, and the clusterer to grow more with."""
    if tune is not None and splits is not None:
        raise PhrasalError("--splits fixes what --tune would choose; give one of them")
    tuning, first_held_out = tuning_set(store, corpus, tune) if splits is None else ([], None)
    with progress(show_progress, "splits", splits) as report:
        clusterer = Clusterer(store, corpus, recipe, first_held_out)
        if tuning:
            return clusterer, clusterer.grow_and_select(
                seed, tuning, find_corpus(store, tune or corpus).punctuation, report
            )
        return clusterer, clusterer.grow(recipe.criterion, seed, splits, report)
