"""The one way in which cues of any purpose are fitted."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from phrasal.learn.cues.lessons import Lessons
from phrasal.model.cues import Codebook, template_of
from phrasal.native.learning import Fit, Training
from phrasal.progress import Report

# Of the cues that one fit weighs, and of their weights. With the counters, that is about a gigabyte.
MOST_CUES, MOST_WEIGHTS = 8_000_000, 40_000_000


class Regression(NamedTuple):
    """The logistic regression that gives the cues of one purpose."""

    purpose: str | None
    templates: Sequence[str]  # the facts that cues may test together, apart by spaces
    l1_penalty: float  # on the size of each weight; a higher one leaves fewer cues
    epochs: int
    rate: float = 0.15
    least_count: int = 3
    least_weight: float = 0.04  # a fifth of the cues weigh less, and are not missed


def fit(
    codebook: Codebook,
    regression: Regression,
    lessons: Lessons,
    outcomes: Sequence[str | None],
    seed: int,
    report: Report,
    revision: Lessons | None = None,
) -> pl.DataFrame:
    """`report` is told how many lessons each batch had. The `revision` gets a last epoch of its own."""
    training = Training(
        templates=[template_of(template.split(), codebook.facts) for template in regression.templates],
        outcome_count=len(outcomes),
        lesson_count=lessons.count,
        least_count=regression.least_count,
        most_cues=min(MOST_CUES, MOST_WEIGHTS // len(outcomes)),
        rate=regression.rate,
        l1_penalty=regression.l1_penalty,
    )
    native, chance = Fit(training), np.random.default_rng(seed % (1 << 64))
    for batch in lessons.batches(chance):
        native.count(batch)
        report(len(batch), "")
    for epoch in [lessons] * regression.epochs + ([revision] if revision else []):
        for batch in epoch.batches(chance):
            native.learn(batch, chance.permutation(len(batch)).astype(np.int32))
            report(len(batch), "")
    structs = native.cues()
    del native
    cues = codebook.in_words(structs, regression.purpose, outcomes)
    return cues.filter(pl.col("weight").abs() >= regression.least_weight)
