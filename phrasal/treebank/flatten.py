"""Trees as one table with a row for each node, so that a whole corpus is worked on at once."""

from collections.abc import Iterable

import numpy as np
import polars as pl

from phrasal.treebank.heads import HeadRules
from phrasal.treebank.normalize import split_label
from phrasal.treebank.tree import Tree


def flatten(trees: Iterable[Tree], head_rules: HeadRules) -> pl.DataFrame:
    """The nodes of pruned trees, each before its children. A column named `…_node` holds row numbers."""
    labels: list[str] = []
    words: list[str | None] = []
    parents: list[int | None] = []
    depths: list[int] = []
    for tree in trees:
        pending: list[tuple[Tree, int | None, int]] = [(tree, None, 0)]
        while pending:
            node, parent, depth = pending.pop()
            for child in reversed(node.children):
                pending.append((child, len(labels), depth + 1))
            labels.append(node.label)
            words.append(node.word)
            parents.append(parent)
            depths.append(depth)
    nodes = pl.DataFrame(
        {"written": labels, "word": words, "parent_node": parents, "depth": depths},
        schema={"written": pl.String, "word": pl.String, "parent_node": pl.UInt32, "depth": pl.UInt32},
    ).with_row_index("node")
    return _add_spans(_add_heirs(_split_labels(nodes), head_rules))


def _split_labels(nodes: pl.DataFrame) -> pl.DataFrame:
    written = pl.col("written")
    parts = {label: split_label(label) for label in nodes["written"].unique()}
    is_phrase = pl.col("word").is_null()
    category = written.replace({label: category for label, (category, _) in parts.items()})
    function = written.replace({label: function for label, (_, function) in parts.items()})
    return nodes.with_columns(
        label=pl.when(is_phrase).then(category).otherwise(written),
        functions=pl.when(is_phrase).then(function).otherwise(pl.lit("")),
    ).drop("written")


def _add_heirs(nodes: pl.DataFrame, head_rules: HeadRules) -> pl.DataFrame:
    """Add each node's `position` among its siblings, and a phrase's `child_count` and `heir_position`."""
    phrases = (
        nodes.group_by(phrase="parent_node")
        .agg(children=pl.col("label").str.join(" "), child_count=pl.len())
        .join(nodes.select("label", phrase="node"), on="phrase")
    )
    rules = phrases.select("label", "children").unique()
    heirs = [head_rules.heir(label, tuple(children.split(" "))) for label, children in rules.iter_rows()]
    phrases = phrases.join(rules.with_columns(heir_position=pl.Series(heirs)), on=["label", "children"])
    return nodes.join(
        phrases.select("child_count", "heir_position", node="phrase"), "node", "left", maintain_order="left"
    ).with_columns(
        pl.col("child_count").fill_null(0).cast(pl.Int64), position=pl.int_range(pl.len()).over("parent_node")
    )


def _add_spans(nodes: pl.DataFrame) -> pl.DataFrame:
    """Add what passes from children to parents: the first, last and head words, and the subtree's hash."""
    parent = nodes["parent_node"].fill_null(0).to_numpy()
    position = nodes["position"].to_numpy()
    passes_on = {
        "first_node": position == 0,
        "last_node": position == nodes["child_count"].to_numpy()[parent] - 1,
        "head_node": position == nodes["heir_position"].fill_null(0).to_numpy()[parent],
    }
    word_nodes = {name: nodes["node"].to_numpy().copy() for name in passes_on}
    subtree = nodes["label"].hash().to_numpy().copy()
    depth = nodes["depth"].to_numpy()
    by_depth = np.argsort(depth, kind="stable")
    for level in np.split(by_depth, np.cumsum(np.bincount(depth))[:-1])[:0:-1]:
        for name, chosen in passes_on.items():
            children = level[chosen[level]]
            word_nodes[name][parent[children]] = word_nodes[name][children]
        placed = pl.Series(subtree[level] + position[level].astype(np.uint64)).hash()
        np.add.at(subtree, parent[level], placed.to_numpy())
    return nodes.with_columns(
        *(pl.Series(name, values) for name, values in word_nodes.items()),
        subtree=pl.Series(subtree),
        sentence=pl.col("parent_node").is_null().cum_sum(),
    ).drop("depth")
