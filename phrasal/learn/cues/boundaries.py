"""Cues to where phrases begin and end, by which the parser rules spans out before it fills its chart."""

from collections.abc import Mapping

import numpy as np
import polars as pl

from phrasal.learn.cues.fitting import Examples, Regression, fit
from phrasal.model.cues import BOUNDARIES, BOUNDARY_WIDTHS, NAMED_EXAMPLE
from phrasal.model.model import Model
from phrasal.native.learning import LearningWorkspace
from phrasal.native.parsing import Sentence
from phrasal.store.connection import Store

REGRESSION = Regression(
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
MOST_TOKENS = 700_000


def learn_boundaries(
    store: Store, corpus: str, model: Model, sentences: Mapping[int, Sentence], seed: int
) -> pl.DataFrame:
    """`sentences` are by their numbers in the corpus, in order."""
    lengths = np.array([sentence.length for sentence in sentences.values()], np.int64)
    count = int(np.searchsorted(lengths.cumsum(), MOST_TOKENS)) if len(sentences) >= LEAST_SENTENCES else 0
    lengths, grammar, workspace = lengths[:count], model.native(model.coarse), LearningWorkspace()
    facts = np.zeros(lengths.sum(), NAMED_EXAMPLE)
    for sentence, end in zip(sentences.values(), lengths.cumsum().tolist(), strict=False):
        workspace.describe_tokens(grammar, sentence, facts[end - sentence.length : end])
    chosen = pl.DataFrame({"sentence": list(sentences)[:count]}, {"sentence": pl.Int32})
    widest = store.arrays("learn/widest_nodes", corpus=corpus, chosen=chosen)
    room = np.repeat(lengths, lengths) - facts["start"], facts["end"]
    examples = Examples(facts, _reaches(*room), _reaches(widest["beginning"], widest["ending"]))
    return fit(model, REGRESSION, examples, BOUNDARIES, seed)


def _reaches(*sides: np.ndarray) -> np.ndarray:
    """A bit for each of BOUNDARIES."""
    bits = [side >= width for side in sides for width in BOUNDARY_WIDTHS]
    return np.packbits(bits, axis=0, bitorder="little").ravel()
