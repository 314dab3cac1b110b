"""From trees to annotated symbols: the distinct vectors of features."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray
from polars import col, lit, when

from phrasal.native.reading import Rows
from phrasal.trees.binarize import HORIZON, binarize, heads_come_last, of
from phrasal.trees.dependencies import Word
from phrasal.trees.features import ALL_FEATURES, FEATURES, Feature, add_columns, add_ingredients
from phrasal.trees.flatten import flatten, hashed
from phrasal.trees.heads import head_rules_of
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import Tree

_NEXT = [f"next{i}" for i in range(1, HORIZON + 1)]
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # odd, so that multiplying by it loses nothing
_KINDS = pl.Enum(["phrase", "tag", "intermediate"])


class Annotated(NamedTuple):
    nodes: pl.DataFrame
    symbols: pl.DataFrame


class Numbers(NamedTuple):
    """Where numbering goes on: after that sentence, and from that node and that symbol."""

    sentence: int = 0
    node: int = 0
    symbol: int = 0


class Annotator:
    """Annotates the batches of one corpus in turn, numbering sentences, nodes and symbols throughout."""

    def __init__(self, tag_set: TagSet, start: Numbers, right_first: bool | None = None) -> None:
        """Unless `right_first` is given, the first batch of dependency trees decides it."""
        self._right_first = right_first
        self._head_rules, self._tag_set = head_rules_of(tag_set), tag_set
        self._features = ALL_FEATURES if tag_set.has_dependencies else FEATURES
        # The hash of each symbol so far, in ascending order, and its number.
        self._vectors, self._symbols = np.empty(0, np.uint64), np.empty(0, np.uint32)
        self.sentence_count, self._node_count, self._first_symbol = start

    def annotate(self, rows: Rows, words: Sequence[Word] = ()) -> Annotated:
        """Binarize pruned trees, and give every node its symbol. Only the new symbols are described.

        Dependency trees come with all their `words`, if those have more than the trees show.
        """
        has_dependencies, names = self._tag_set.has_dependencies, [each.name for each in self._features]
        nodes = flatten(rows, self._head_rules)
        if self._right_first is None:
            self._right_first = has_dependencies and heads_come_last(nodes)
        nodes = add_ingredients(binarize(nodes, has_dependencies, self._right_first), self._tag_set)
        if has_dependencies:
            count = nodes["word"].count()
            nodes = add_columns(nodes, words if len(words) == count else [Word("")] * count)
        nodes = _add_vectors(_add_features(nodes, self._features), names)
        nodes, examples = self._add_symbols(nodes)
        children = {f"child{i}": of(link, "symbol") for i, link in enumerate(_NEXT, 1)}
        symbols = nodes.select("symbol", col("node") + self._node_count, "label", "kind", *names, **children)
        nodes = nodes.select(
            col("node", "parent_node", "left_node", "right_node") + self._node_count,
            col("sentence") + self.sentence_count,
            *("span_start", "span_end", "symbol", "word"),
            left_symbol=of("left", "symbol"),
            right_symbol=of("right", "symbol"),
        )
        self._node_count += len(nodes)
        self.sentence_count += nodes["parent_node"].null_count()
        return Annotated(nodes, symbols[examples])

    def _add_symbols(self, nodes: pl.DataFrame) -> tuple[pl.DataFrame, pl.Series]:
        """Also gives the first node of each new symbol."""
        vectors, firsts, inverse = _distinct(nodes["vector"].to_numpy())
        places = np.searchsorted(self._vectors, vectors)
        is_known = places < len(self._vectors)
        is_known[is_known] = self._vectors[places[is_known]] == vectors[is_known]
        symbols, new = np.empty(len(vectors), np.uint32), np.flatnonzero(~is_known)
        symbols[is_known] = self._symbols[places[is_known]]
        # Neighbours in a label are neighbours in memory for the learner, and compress well in the store.
        kind, label = (nodes[name].to_physical().to_numpy().astype(np.int64) for name in ("kind", "label"))
        rank = (kind * (label.max() + 1) + label) * len(nodes) + np.arange(len(nodes))
        in_order = new[np.argsort(rank[firsts[new]])]
        symbols[in_order] = np.arange(len(new)) + len(self._symbols) + self._first_symbol
        self._vectors = np.insert(self._vectors, places[new], vectors[new])
        self._symbols = np.insert(self._symbols, places[new], symbols[new])
        return nodes.with_columns(symbol=pl.Series(symbols[inverse])), pl.Series(firsts[in_order])


def annotate(trees: Iterable[Tree], tag_set: TagSet) -> Annotated:
    """Some trees as one batch."""
    rows = Rows()
    for tree in trees:
        rows.add(str(tree))
    return Annotator(tag_set, Numbers()).annotate(rows)


def _distinct(values: NDArray[np.uint64]) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """As `np.unique` with the index and the inverse, which would sort stably and take four times as long."""
    order, inverse = np.argsort(values), np.empty(len(values), np.uint32)
    ordered = values[order]
    is_first = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    inverse[order] = np.cumsum(is_first, dtype=np.uint32) - 1
    return ordered[is_first], np.minimum.reduceat(order, np.flatnonzero(is_first)), inverse


def _add_features(nodes: pl.DataFrame, features: Sequence[Feature]) -> pl.DataFrame:
    nodes = nodes.with_columns(
        kind=when(col("step") > 0)
        .then(lit("intermediate", _KINDS))
        .when(col("word").is_null())
        .then(lit("phrase", _KINDS))
        .otherwise(lit("tag", _KINDS)),
    )
    values = nodes.select(feature.expression.alias(feature.name) for feature in features)
    return nodes.with_columns(map(_fill_absent, values))


def _add_vectors(nodes: pl.DataFrame, features: Sequence[str]) -> pl.DataFrame:
    # `subtree` and `step` are no features, but with them a symbol knows every label below it, and an
    # intermediate one its phrase's symbol. So k-grammars and markovizations are partitions too.
    own = _hash_rows(nodes.select("label", "kind", "subtree", "step", *features))
    links = {link: when(col("step") > 0).then(of(link, "own")).otherwise(0) for link in ("parent", *_NEXT)}
    return nodes.with_columns(vector=_hash_rows(nodes.with_columns(own=own).select("own", **links)))


def _hash_rows(frame: pl.DataFrame) -> pl.Series:
    rows = np.zeros(len(frame), np.uint64)
    for column in frame:
        rows += hashed(column).to_numpy()
        rows *= _MIXER
        rows ^= rows >> np.uint64(32)
    return pl.Series(rows)


def _fill_absent(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Boolean:
        return column.fill_null(False)
    if column.dtype.is_integer():
        return column.fill_null(0).cast(pl.Int16)
    return column.fill_null("") if column.has_nulls() else column
