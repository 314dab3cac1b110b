"""The one way in which cues of any purpose are fitted."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import ArrayLike, NDArray

from phrasal.model.cues import Codebook, template_of
from phrasal.model.model import Model
from phrasal.native.learning import LearningWorkspace, Training


class Regression(NamedTuple):
    """The logistic regression that gives the cues of one purpose."""

    purpose: str | None
    templates: Sequence[str]  # the facts that cues may test together, apart by spaces
    l1_penalty: float  # on the size of each weight; a higher one leaves fewer cues
    epochs: int
    rate: float = 0.15
    least_count: int = 3
    least_weight: float = 0.04  # a fifth of the cues weigh less, and are not missed


class Examples(NamedTuple):
    facts: NDArray[Any]  # NAMED_EXAMPLE
    asked: ArrayLike  # for each, a bit for each outcome that it could have
    truths: ArrayLike  # and for each that it has


def fit(
    model: Model, regression: Regression, examples: Examples, outcomes: Sequence[str | None], seed: int
) -> pl.DataFrame:
    training = Training(
        templates=[template_of(template.split()) for template in regression.templates],
        outcome_count=len(outcomes),
        least_count=regression.least_count,
        epochs=regression.epochs,
        rate=regression.rate,
        l1_penalty=regression.l1_penalty,
        seed=seed % (1 << 64),
    )
    asked, truths = (np.ascontiguousarray(bits, np.uint64) for bits in examples[1:])
    workspace = LearningWorkspace()
    with ThreadPoolExecutor(1) as pool:  # so that this thread hears Ctrl-C
        try:
            structs = pool.submit(workspace.fit_cues, training, examples.facts, asked, truths).result()
        finally:
            workspace.stop()
    cues = Codebook(model).in_words(structs, regression.purpose, outcomes)
    return cues.filter(pl.col("weight").abs() >= regression.least_weight)
