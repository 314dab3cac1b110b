"""The context features of a node, each an expression over the table that `binarize` gives."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl
from polars import col, lit, when

from phrasal.trees.binarize import HORIZON, of
from phrasal.trees.dependencies import BLANK, Word
from phrasal.trees.flatten import as_enum, mapped
from phrasal.trees.normalize import GAPPED
from phrasal.trees.relations import MARKERS
from phrasal.trees.tag_set import ROUND_BRACKETS, TagSet

WIDTH_CAP = 8
SPAN_BINS = 10


class Feature(NamedTuple):
    name: str
    description: str
    expression: pl.Expr = pl.lit(None)  # the store finds the aligned features by a join


_is_tag = col("word").is_not_null()
_root, _start, _end = col("root_node"), col("span_start"), col("span_end")
_sentence_length = _end.gather(_root)
_POSITION = pl.Enum(["", "left", "right", "heir", "only", "first", "last", "middle"])


def add_ingredients(nodes: pl.DataFrame, tag_set: TagSet) -> pl.DataFrame:
    """The columns that features are made of. Text is examined once for each distinct value."""
    label, functions = nodes["label"], nodes["functions"]
    text = pl.first()
    nodes = nodes.with_columns(
        words_so_far=_is_tag.cum_sum(),
        root_node=when(col("parent_node").is_null())
        .then(col("node"))
        .forward_fill()
        .gather(col("head_node")),
        is_punctuation=mapped(label, text.is_in(list(tag_set.punctuation))),
        is_verb=mapped(label, text.is_in(list(filter(tag_set.is_verb, label.unique().cast(pl.String))))),
        is_bracket=mapped(label, text == ROUND_BRACKETS[0]),
        is_temporal=mapped(label, text == "NP") & mapped(functions, text.str.contains("(^|-)TMP(-|$)")),
        gapped=mapped(functions, text.str.contains(f"(^|-){GAPPED}(-|$)")),
        function=mapped(functions, text.str.replace(f"(^|-){GAPPED}$", "")),
    )
    before = of("root", "words_so_far")
    return nodes.with_columns(
        span_start=of("first", "words_so_far") - before - 1, span_end=of("last", "words_so_far") - before
    )


def add_columns(nodes: pl.DataFrame, words: Sequence[Word]) -> pl.DataFrame:
    """The further ingredients of a dependency tree's features. The words are those of the nodes, in order."""
    inflection = pl.Series([word.features for word in words], dtype=pl.String).replace(BLANK, "")
    columns = {
        "head_case": inflection.str.extract(r"(?:^|\|)Case=([^|]*)"),
        "verb_form": inflection.str.extract(r"(?:^|\|)VerbForm=([^|]*)"),
        "inflection": inflection,
        "own_tag": pl.Series([word.own_tag for word in words], dtype=pl.String).replace(BLANK, ""),
    }
    places = nodes.select(when(_is_tag).then(col("words_so_far") - 1)).to_series()
    return nodes.with_columns(
        is_marker=mapped(nodes["label"], pl.first().str.replace(":.*", "").is_in(MARKERS)),
        **{name: as_enum(column).gather(places) for name, column in columns.items()},
    )


def _covers(is_wanted: pl.Expr) -> pl.Expr:
    """Whether one of the node's words meets a condition."""
    so_far = (_is_tag & is_wanted).cum_sum()
    return (of("last", so_far) > of("first", so_far)) | of("first", is_wanted)


def _neighbouring_tag(before: bool) -> pl.Expr:
    words = when(_is_tag).then(col("node"))
    node = (
        of("first", words.forward_fill().shift(1)) if before else of("last", words.backward_fill().shift(-1))
    )
    return when(col("sentence").gather(node) == col("sentence")).then(col("label").gather(node))


_is_first = (col("first_position") == 0) & col("parent_node").is_not_null()
_is_last = col("last_position") == of("parent", "child_count") - 1
_heir_position = of("parent", "heir_position")
_content_so_far = (_is_tag & ~col("is_punctuation")).cum_sum()
_width = when(_is_tag).then(0).otherwise(col("last_covered") - col("first_covered") + 1)
_phrases_so_far = (~_is_tag).cum_sum()
# A marker's phrase is grouped with the nodes of the word that it depends on.
_marker_of_word = of("head", "word").gather(
    when(col("is_marker") & (col("step") == 0))
    .then(col("node"))
    .min()
    .over(
        pl.coalesce(when(col("is_marker") & (col("step") == 0)).then(of("parent", "head_node")), "head_node")
    )
)

# Section 2.1 of Headden, Charniak and Johnson. A feature that does not apply is '', false or 0.
PAPER_FEATURES = (
    Feature(
        "parent",
        "The parent's label. An intermediate node's parent is its own phrase.",
        of("parent", "label"),
    ),
    Feature("grandparent", "The label of the parent's parent.", of("parent", of("parent", "label"))),
    Feature("head", "The head word.", of("head", "word")),
    Feature("head_tag", "The head word's part of speech.", of("head", "label")),
    Feature("width", f"The number of children, up to {WIDTH_CAP}.", _width.clip(0, WIDTH_CAP)),
    Feature(
        "parent_width",
        f"For a tag, its parent's number of children, up to {WIDTH_CAP}.",
        when(_is_tag).then(of("parent", "child_count").clip(0, WIDTH_CAP)),
    ),
    Feature(
        "span",
        f"The share of the sentence that it covers, rounded up to a number from 1 to {SPAN_BINS}.",
        (SPAN_BINS * (_end - _start) + _sentence_length - 1) // _sentence_length,
    ),
    Feature(
        "base",
        "Whether it has children and all of them are tags.",
        of("leftmost", _is_tag) & (of("last", _phrases_so_far) == of("leftmost", _phrases_so_far)),
    ),
    Feature(
        "inside_position",
        "Whether it is left of its parent's heir, the heir, or right of it.",
        when(col("last_position") < _heir_position)
        .then(lit("left", _POSITION))
        .when(col("first_position") > _heir_position)
        .then(lit("right", _POSITION))
        .otherwise(lit("heir", _POSITION)),
    ),
    Feature(
        "outside_position",
        "Whether it is its parent's first, last, middle or only child.",
        when(_is_first & _is_last)
        .then(lit("only", _POSITION))
        .when(_is_first)
        .then(lit("first", _POSITION))
        .when(_is_last)
        .then(lit("last", _POSITION))
        .otherwise(lit("middle", _POSITION)),
    ),
    Feature("leftmost", "The label of the first child.", of("leftmost", "label")),
    Feature("rightmost", "The label of the last child.", of("rightmost", "label")),
    Feature(
        "ends_sentence",
        "Whether only punctuation follows it.",
        of("last", _content_so_far) == _content_so_far.gather(of("root", "last_node")),
    ),
    Feature(
        "temporal",
        "Whether it is a noun phrase marked TMP, or on the path from one down to its head word.",
        col("node") >= when("is_temporal").then("node").min().over("head_node"),
    ),
)

FEATURES = (
    *PAPER_FEATURES,
    Feature("heir", "The label of the child that gives it its head.", of("heir", "label")),
    Feature(
        "function",
        "The treebank's function tags, such as SBJ or LOC-PRD.",
        col("function"),
    ),
    Feature("gapped", "Whether its subject was an empty element.", col("gapped")),
    Feature(
        "dominates_verb",
        "Whether it covers a verb.",
        _covers(col("is_verb")),
    ),
    Feature("left_sibling", "The label of the sibling before it.", of("left_sibling", "label")),
    Feature("right_sibling", "The label of the sibling after it.", of("right_sibling", "label")),
    Feature("first_tag", "The part of speech of its first word.", of("first", "label")),
    Feature("last_tag", "The part of speech of its last word.", of("last", "label")),
    Feature("first_word", "Its first word.", of("first", "word")),
    Feature("last_word", "Its last word.", of("last", "word")),
    Feature("tag_before", "The part of speech of the word before it.", _neighbouring_tag(before=True)),
    Feature("tag_after", "The part of speech of the word after it.", _neighbouring_tag(before=False)),
    Feature("parent_head_tag", "Its parent's `head_tag`.", of("parent", of("head", "label"))),
    Feature(
        "left_sibling_head_tag", "Its left sibling's `head_tag`.", of("left_sibling", of("head", "label"))
    ),
    Feature(
        "right_sibling_head_tag", "Its right sibling's `head_tag`.", of("right_sibling", of("head", "label"))
    ),
    Feature(
        "covers_bracket",
        "Whether it covers an opening bracket.",
        _covers(col("is_bracket")),
    ),
    Feature("top", "The label of the sentence's first node under the root.", col("label").gather(_root + 1)),
)

# Only dependency trees have these. All but the first come from the columns of CoNLL-U.
DEPENDENCY_FEATURES = (
    Feature(
        "marker_word",
        "In a dependency tree, the adposition or subordinating conjunction of its head word.",
        of("head", _marker_of_word),
    ),
    Feature("head_case", "The head word's Case.", of("head", "head_case")),
    Feature("verb_form", "The head word's VerbForm.", of("head", "verb_form")),
    Feature("inflection", "All of the head word's features, as FEATS has them.", of("head", "inflection")),
    Feature("own_tag", "The head word's tag in the treebank's own set, XPOS.", of("head", "own_tag")),
)
ALL_FEATURES = (*FEATURES, *DEPENDENCY_FEATURES)

# Section 3.2: an intermediate node also has the label and features of each child that it is still to unpack.
_SHARED_BY_SIBLINGS = ("parent", "grandparent", "parent_width")
ALIGNED_FEATURES = tuple(
    Feature(
        f"next{i}_{name}".removesuffix("_label"),
        f"For an intermediate node, `{name}` of child {i} of those that it is still to unpack.",
    )
    for i in range(1, HORIZON + 1)
    for name in ("label", *(f.name for f in PAPER_FEATURES if f.name not in _SHARED_BY_SIBLINGS))
)
