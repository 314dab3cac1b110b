"""Cues that correct the posteriors of a dependency tree's arcs and tags."""

from phrasal.learn.cues.fitting import Regression

# The dependent is `head_word`, as its phrase has it, and the word that governs it is `parent_head_word`.
_BOTH = "head_tag parent_head_tag side"
_OF_ANY_RELATION = (
    "confidence attachment",
    # The two words.
    "head_tag parent_head_tag length_from_head",
    "head_word parent_head_word side",
    "head_word parent_head_tag side",
    "head_tag parent_head_word side",
    "head_word parent_head_tag length_from_head",
    "head_tag parent_head_word length_from_head",
    "head_word length_from_head",
    "parent_head_word length_from_head",
    "first_ending last_ending side",
    "head_category parent_head_category side",
    # What is beside them.
    f"{_BOTH} tag_before tag_after",
    f"{_BOTH} tag_before second_last_tag",
    f"{_BOTH} second_tag tag_after",
    f"{_BOTH} second_tag second_last_tag",
    f"{_BOTH} word_before",
    f"{_BOTH} word_after",
    # What is between them.
    f"{_BOTH} rival_count mark_count",
    f"{_BOTH} verb_count first_mark",
    f"{_BOTH} word_before_split",
    f"{_BOTH} word_after_split",
    # The arcs around it.
    f"{_BOTH} parent",
    f"{_BOTH} marker parent_marker",
    f"{_BOTH} left_sibling right_sibling",
    "head_word parent side",
    "marker parent_head_word side",
    "marker parent_head_tag length_from_head",
    "marker parent_head_tag rival_count verb_count",
    "marker head_word parent_head_tag",
)
_BESIDES_THE_LABEL = (
    "",
    "confidence",
    "length_from_head",
    "head_word",
    "head_word side",
    "head_ending side",
    "head_category side",
    "parent_head_word side",
    "parent_head_category side",
    "head_word parent_head_word",
    "head_word parent_head_tag",
    "head_tag parent_head_word",
    "head_category parent_head_word",
    "first_ending last_ending",
    "first_ending side",
    "last_ending side",
    _BOTH,
    f"{_BOTH} tag_before",
    f"{_BOTH} tag_after",
    f"{_BOTH} second_tag second_last_tag",
    "word_before side",
    "word_after side",
    "word_before_split side",
    "word_after_split side",
    "side mark_count verb_count",
    "side rival_count likeness",
    "side length_before length_after",
    "parent side",
    "twin_count side",
    "left_sibling right_sibling side",
    "left_sibling parent_head_word",
    "right_sibling parent_head_word",
    "head_tag left_child right_child",
    "marker parent_head_tag",
    "marker head_word",
    "marker parent_head_word",
    "marker parent_marker",
    "head_word object_word",
)
ARCS = Regression(
    "arc",
    [*_OF_ANY_RELATION, *(f"label {template}" for template in _BESIDES_THE_LABEL)],
    l1_penalty=1,
    epochs=3,
    rate=0.08,
    least_count=2,
    least_weight=0.02,
)

# `label` is the tag that is weighed, and `first_tag` the one that the grammar finds likeliest.
_BESIDES_THE_TAG = (
    *("", "confidence", "confidence first_tag", "first_word", "first_word first_tag", "first_ending"),
    *(
        "word_before",
        "word_after",
        "second_word_before",
        "second_word_after",
        "ending_before",
        "ending_after",
    ),
    *("word_before first_word", "first_word word_after", "word_before word_after"),
    *("second_word_before word_before", "word_after second_word_after"),
    *("tag_before first_word", "first_word tag_after", "tag_before first_ending", "first_ending tag_after"),
    *("ending_before first_ending", "first_ending ending_after", "tag_before tag_after"),
    *("second_tag_before tag_before", "tag_after second_tag_after", "first_tag other_first_tag"),
    *("first_word length_from_verb", "first_word later_verb_count", "first_ending length_before"),
)
TAGS = ARCS._replace(
    purpose="tag", templates=[f"label {template}" for template in _BESIDES_THE_TAG], rate=0.12
)
