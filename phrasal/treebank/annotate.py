"""From trees to annotated symbols: the distinct vectors of features."""

from collections.abc import Collection, Iterable
from itertools import chain
from typing import NamedTuple

import polars as pl
from polars import col, lit, when

from phrasal.treebank.binarize import HORIZON, binarize, of
from phrasal.treebank.features import FEATURES, SPAN_END, SPAN_START
from phrasal.treebank.flatten import flatten
from phrasal.treebank.heads import HeadRules
from phrasal.treebank.tree import Tree

_NEXT = [f"next{i}" for i in range(1, HORIZON + 1)]
_KINDS = pl.Enum(["phrase", "tag", "intermediate"])


class Annotated(NamedTuple):
    nodes: pl.DataFrame
    symbols: pl.DataFrame


def annotate(trees: Iterable[Tree], head_rules: HeadRules, punctuation: Collection[str]) -> Annotated | None:
    """Binarize pruned trees, and give every node its symbol. None if there are no trees."""
    remaining = iter(trees)
    if (first := next(remaining, None)) is None:
        return None
    nodes = binarize(flatten(chain([first], remaining), head_rules))
    nodes = nodes.with_columns(
        _as_enum(nodes["label"]),
        _as_enum(nodes["word"]),
        is_punctuation=col("label").is_in(list(punctuation)),
        kind=when(col("step") > 0)
        .then(lit("intermediate", _KINDS))
        .when(col("word").is_null())
        .then(lit("phrase", _KINDS))
        .otherwise(lit("tag", _KINDS)),
        span_start=SPAN_START,
        span_end=SPAN_END,
    )
    values = nodes.select(feature.expression.alias(feature.name) for feature in FEATURES)
    nodes = nodes.hstack([_fill_absent(column) for column in values])
    # `subtree` and `step` are no features, but with them a symbol knows every label below it, and an
    # intermediate one its phrase's symbol. So k-grammars and markovizations are partitions too.
    own = pl.struct("label", "kind", "subtree", "step", *(feature.name for feature in FEATURES)).hash()
    links = [when(col("step") > 0).then(of(link, "own")) for link in ("parent", *_NEXT)]
    nodes = nodes.with_columns(own=own).with_columns(
        vector=pl.struct("own", *(link.alias(str(i)) for i, link in enumerate(links))).hash()
    )
    # Neighbours in a label are neighbours in memory for the learner, and compress well in the store.
    firsts = nodes.select("vector", "kind", "label", "node").filter(col("vector").is_first_distinct())
    numbered = firsts.sort("kind", "label", "node").with_row_index("symbol")
    nodes = nodes.join(numbered.select("vector", "symbol"), "vector", "left", maintain_order="left")
    children = {f"child{i}": of(link, "symbol") for i, link in enumerate(_NEXT, 1)}
    symbols = nodes.select(
        "symbol", "node", "label", "kind", *(feature.name for feature in FEATURES), **children
    )
    return Annotated(
        nodes.select(
            *("node", "sentence", "parent_node", "left_node", "right_node", "span_start", "span_end"),
            *("symbol", "word"),
            left_symbol=of("left", "symbol"),
            right_symbol=of("right", "symbol"),
        ),
        symbols[numbered["node"]],
    )


def _as_enum(strings: pl.Series) -> pl.Series:
    """Features copy labels and words from node to node, which is far faster with codes than with text."""
    return strings.cast(pl.Enum(sorted({"", *strings.drop_nulls().unique()})))


def _fill_absent(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Boolean:
        return column.fill_null(False)
    if column.dtype.is_integer():
        return column.fill_null(0).cast(pl.Int16)
    return _as_enum(column).fill_null("") if column.dtype == pl.String else column.fill_null("")
