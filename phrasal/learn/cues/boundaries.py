"""Cues to where phrases begin and end, by which the parser rules spans out before it fills its chart."""

from collections.abc import Iterable, Mapping

import numpy as np
import polars as pl

from phrasal.learn.corpora import Corpora
from phrasal.learn.cues.fitting import Regression, fit
from phrasal.learn.cues.lessons import Lessons
from phrasal.model.cues import BOUNDARIES, BOUNDARY_WIDTHS, NAMED_EXAMPLE, Codebook
from phrasal.model.model import Model
from phrasal.native.learning import LearningWorkspace
from phrasal.native.parsing import NativeSentence
from phrasal.progress import Report

BOUNDARY = Regression(
    "boundary",
    [
        *("first_word", "word_before", "word_after", "second_word_after", "second_word_before"),
        *("first_ending", "ending_after", "word_before first_word", "first_word word_after"),
        *("word_before first_tag", "first_tag word_after", "tag_before first_word", "first_word tag_after"),
        "first_tag other_first_tag tag_after other_tag_after",
        "tag_before first_tag tag_after",
        "second_tag_before tag_before first_tag",
        "first_tag tag_after second_tag_after",
        "word_after second_tag_after",
        "first_tag length_before",
        "tag_after length_after",
        "first_tag mark_before mark_after",
        "first_tag length_from_verb later_verb_count",
    ],
    l1_penalty=12,
    epochs=1,
    least_weight=0,
)
LEAST_SENTENCES = 1000  # fewer would rule out what they merely happen to lack


def learn_boundaries(
    corpora: Corpora,
    model: Model,
    regression: Regression,
    batches: Iterable[Mapping[int, NativeSentence]],
    seed: int,
    report: Report,
) -> pl.DataFrame:
    """Each batch has sentences by their numbers, in order."""
    grammar, workspace = model.native(model.coarse), LearningWorkspace()
    with Lessons() as lessons:
        for sentences in batches if corpora.sizes.sentences >= LEAST_SENTENCES else ():
            lengths = np.array([sentence.length for sentence in sentences.values()], np.int64)
            facts = np.zeros(lengths.sum(), NAMED_EXAMPLE)
            for sentence, end in zip(sentences.values(), lengths.cumsum().tolist(), strict=True):
                workspace.describe_tokens(grammar, sentence, facts[end - sentence.length : end])
            chosen = pl.DataFrame({"sentence": list(sentences)}, {"sentence": pl.Int32})
            widest = corpora.frame("learn/widest_nodes", chosen=chosen)
            room = np.repeat(lengths, lengths) - facts["start"], facts["end"]
            lessons.add(facts, _reaches(*room), _reaches(*(side.to_numpy() for side in widest)))
            report(len(facts), "")
        return fit(Codebook(model), regression, lessons, BOUNDARIES, seed, report)


def _reaches(*sides: np.ndarray) -> np.ndarray:
    """A bit for each of BOUNDARIES."""
    bits = [side >= width for side in sides for width in BOUNDARY_WIDTHS]
    return np.packbits(bits, axis=0, bitorder="little").ravel()
