"""`learn interpolate`: the linear mixture of two grammars (Verdú-Mas et al., 2002, 3.3).

The result is one grammar, whose lexicon is smoothed afresh. So if one of the two splits tags, its
probabilities move by a few percent.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl
from polars import col

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.learn.mixture.components import mix, with_smoothing_as_rules
from phrasal.learn.saving import Learned, save
from phrasal.progress import progress
from phrasal.score.perplexity import Sample, log_probabilities
from phrasal.store.catalog import GrammarRecord
from phrasal.store.connection import Store
from phrasal.store.counts import Counts, read_counts

STEPS = 20  # the weight is searched in steps of 0.05


class _Search(NamedTuple):
    weight: float
    tried: pl.DataFrame
    uses: Sequence[float | None]


def learn_interpolation(
    store: Store,
    name: str,
    sources: Sequence[GrammarRecord],
    weight_or_tuning: float | Sample,
    threads: int | None,
    show_progress: bool,
) -> None:
    first, second = sources
    parts = [with_smoothing_as_rules(store, read_counts(store, each), each.smoothing) for each in sources]
    _require_alike(sources, parts)
    options: dict[str, object] = {"first": first.name, "second": second.name}
    if isinstance(weight_or_tuning, Sample):
        weight, tried, uses = _search(store, sources, weight_or_tuning, threads, show_progress)
        options |= zip(("tune", "tags", "max_length"), weight_or_tuning[:3], strict=True)
    else:
        weight, tried, uses = _Search(weight_or_tuning, pl.DataFrame(), [None, None])
    priors = [float(weight), round(1.0 - weight, 15)]
    if all(priors):
        # Halved, two grammars of one corpus have each word as often as either had, so the word model
        # gives every tag the probabilities that it had before.
        parts = [part._replace(productions=part.productions.with_columns(col("count") / 2)) for part in parts]
    components = pl.DataFrame(
        {"component": [1, 2], "source": [first.name, second.name], "prior": priors, "held_out_use": uses}
    )
    with progress(show_progress, "compiling"):
        save(
            store,
            name,
            [Learned(mix(parts, priors), {"components": components, "weights": tried})],
            method="interpolate",
            corpus=first.corpus if first.corpus == second.corpus else None,
            source=first,
            options=options | {"weight": weight},
            word_model=first.word_model,
        )


def _require_alike(sources: Sequence[GrammarRecord], parts: Sequence[Counts]) -> None:
    first, second = sources
    roots = [part.categories.filter(category=part.start)["label"].item() for part in parts]
    for what, (one, other) in {"word models": (first.word_model, second.word_model), "roots": roots}.items():
        if one != other:
            raise PhrasalError(
                f"{first.name!r} and {second.name!r} have different {what} ({one} and {other}); "
                "give two grammars that have the same"
            )


def _search(
    store: Store, sources: Sequence[GrammarRecord], tuning: Sample, threads: int | None, show_progress: bool
) -> _Search:
    trees = tuning.trees(store)
    first, second = (
        log_probabilities(store, source, trees, tuning, threads, show_progress) for source in sources
    )
    both = pl.DataFrame({"first": first, "second": second}, {"first": pl.Float64, "second": pl.Float64})
    sentences = both.drop_nulls()
    parsed = sentences.filter(pl.max_horizontal("first", "second") > -math.inf)
    if parsed.is_empty():
        raise PhrasalError(
            f"neither grammar parses any sentence of {tuning.corpus!r}; "
            f"give another {option('tune')}, or a {option('weight')}"
        )
    tried = store.frame("mixture/weights", sentences=sentences, steps=STEPS)
    weight = tried.filter("chosen")["weight"].item()
    first_wins = col("first") + pl.lit(weight).log() >= col("second") + pl.lit(1 - weight).log()
    use = parsed.select(first_wins.mean()).item()
    return _Search(weight, tried, [use, 1 - use])
