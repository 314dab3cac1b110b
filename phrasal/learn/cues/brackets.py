"""Cues that correct a grammar's bracket posteriors."""

import numpy as np
import polars as pl

from phrasal.learn.cues.fitting import Examples, Regression, fit
from phrasal.learn.cues.proposals import Proposed
from phrasal.model.model import Model

_BESIDES_THE_LABEL = (
    "",
    "length",
    "first_word",
    "last_word",
    "word_before",
    "word_after",
    "tag_before first_tag",
    "last_tag tag_after",
    "tag_before tag_after",
    "first_tag last_tag length",
    "second_tag_before tag_before first_tag",
    "last_tag tag_after second_tag_after",
    "tag_before first_tag last_tag tag_after",
    "last_tag word_after length",
    "word_before first_tag length",
    "word_before first_word",
    "last_word word_after",
    "word_before word_after",
    "first_word word_after",
    "first_word last_word",
    "first_word last_word length",
    "left_child right_child word_before_split",
    "left_child right_child word_after_split",
    "left_child right_child tag_before_split tag_after_split",
    "left_child right_child tag_before tag_after",
    "left_child right_child left_length right_length",
    "word_before_split word_after_split",
    "first_word word_after_split",
    "word_before word_after_split",
    "word_after_split last_word",
    # The span's own tags, and words further off.
    "first_tag second_tag third_tag second_last_tag last_tag",
    "tag_before first_tag second_tag",
    "second_last_tag last_tag tag_after",
    "first_ending last_ending",
    "ending_before first_ending",
    "last_ending ending_after",
    "second_word_before word_before",
    "word_after second_word_after",
    # Punctuation, verbs, and how alike two conjuncts are.
    "first_mark last_mark mark_count",
    "mark_before first_mark mark_after",
    "word_before word_after mark_count verb_count",
    "tag_before length_from_verb verb_count later_verb_count",
    "length_before length_after",
    "left_child right_child word_before_split likeness",
    "verb_before first_word",
    # Heads.
    "head_word",
    "head_word object_word",
    "head_word word_after_split",
    "head_word word_after",
    "word_before head_word",
    "left_child right_child head_tag object_tag",
    "head_tag word_after_split right_object_word",
    "head_word object_word right_object_word",
    "verb_before head_word object_word",
)
BRACKETS = Regression(
    None, [f"label {template}" for template in _BESIDES_THE_LABEL], l1_penalty=2, epochs=2, rate=0.11
)


def learn_brackets(model: Model, regression: Regression, brackets: Proposed, seed: int) -> pl.DataFrame:
    is_right = brackets.gold["function"].is_not_null().to_numpy()
    return fit(model, regression, Examples(brackets.facts, np.ones(len(is_right)), is_right), [None], seed)
