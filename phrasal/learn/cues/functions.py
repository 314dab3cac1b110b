"""Cues to function tags, such as the SBJ of NP-SBJ."""

from collections import Counter

import numpy as np
import polars as pl

from phrasal.learn.cues.fitting import Examples, Regression, fit
from phrasal.learn.cues.proposals import Proposed
from phrasal.model.cues import marking_rows
from phrasal.model.model import Model
from phrasal.native.grammars import MOST_OUTCOMES

_BESIDES_THE_LABEL = (
    "",
    # What the grammar has learned of it and of its neighbours.
    "category",
    "category parent_category",
    "category left_sibling_category",
    "category right_sibling_category",
    "category left_child_category",
    "category head_category",
    "category head_word",
    "category parent_head_word",
    "parent_category length_from_head",
    "parent head_category",
    # Where it stands.
    "parent",
    "parent grandparent",
    "parent left_sibling right_sibling",
    "parent parent_head_tag length_from_head",
    "parent left_child right_child",
    "parent head_tag left_sibling",
    "parent head_tag right_sibling",
    "parent tag_before tag_after",
    "parent length length_before",
    "parent word_before",
    "parent word_after",
    "parent mark_before mark_after",
    # Its words, and those that govern it.
    "head_word",
    "object_word",
    "first_word",
    "last_word",
    "parent head_word",
    "parent head_word object_word",
    "parent head_word object_tag",
    "parent first_ending last_ending",
    "parent first_tag last_ending",
    "first_tag second_tag third_tag",
    "parent_head_word",
    "parent_head_word head_word",
    "parent_head_word parent_head_tag left_sibling",
    "parent_head_word head_tag",
    "parent_head_tag head_word",
    "verb_before head_word",
    "verb_before length_from_verb",
    "word_before verb_before",
    "second_tag_before word_before grandparent",
    "word_before parent_category",
    # A preposition or a conjunction, with all that may tell its senses apart.
    "head_word last_word",
    "head_word last_ending",
    "head_word second_tag third_tag",
    "head_word second_last_tag last_tag",
    "head_word object_word second_tag",
    "head_word object_word parent_head_word",
    "head_word parent_category",
    "head_word grandparent left_sibling",
    "head_word word_before",
    "head_word word_after",
    "head_word length",
    "category object_word",
    "category last_word",
    "word_before_object",
    "right_object_word",
    "head_word word_before_object",
    "head_word right_object_word",
    "head_word word_after_split",
    "head_word word_before_object object_word",
    "head_word object_tag parent_head_word",
)
FUNCTIONS = Regression(
    "function",
    [f"label {template}" for template in _BESIDES_THE_LABEL],
    l1_penalty=2,
    epochs=6,
    rate=0.12,
    least_count=2,
)
LEAST_COUNT = 3  # a rarer marking is probably a slip


def learn_functions(model: Model, regression: Regression, nodes: Proposed, seed: int) -> pl.DataFrame:
    """From the right brackets of parsed trees. A phrase can only get tags that its label has had together."""
    right = nodes.gold.with_row_index().drop_nulls("function")
    seen = right.group_by("label", "function").len().filter(pl.col("len") >= LEAST_COUNT).sort(pl.all())
    counts = Counter[str]()
    for _, function, count in seen.rows():
        counts.update(dict.fromkeys(_tags_of(function), count))
    tags = sorted(tag for tag, _ in counts.most_common(MOST_OUTCOMES))
    bits = {tag: 1 << place for place, tag in enumerate(tags)}

    def as_bits(function: str) -> int:
        return sum(bits.get(tag, 0) for tag in _tags_of(function))

    markings = [row for row in seen.rows() if _tags_of(row[1]) <= bits.keys()]
    asked = Counter[str]()
    for label, function, _ in markings:
        asked[label] |= as_bits(function)
    right = right.filter(pl.col("label").is_in([label for label in asked if asked[label]]))
    if right.is_empty():
        return marking_rows([])
    truths = {function: as_bits(function) for function in right["function"].unique()}
    examples = Examples(
        nodes.facts[right["index"].to_numpy()],
        np.array([asked[label] for label in right["label"]], np.uint64),
        np.array([truths[function] for function in right["function"]], np.uint64),
    )
    marked = marking_rows([row for row in markings if asked[row[0]]])
    return pl.concat([fit(model, regression, examples, tags, seed), marked])


def _tags_of(function: str) -> set[str]:
    return set(function.split("-")) - {""}
