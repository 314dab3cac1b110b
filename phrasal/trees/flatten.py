"""Trees as one table with a row for each node, so that a whole corpus is worked on at once."""

from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phrasal.native.reading import Rows
from phrasal.trees.binarize import INTERMEDIATE_MARK
from phrasal.trees.heads import HeadRules
from phrasal.trees.labels import split_label
from phrasal.trees.normalize import GAPPED


def flatten(rows: Rows, head_rules: HeadRules) -> pl.DataFrame:
    """A row for each node. A column named `…_node` holds row numbers."""
    labels, words, rule = rows.names("labels"), rows.names("words"), rows.column("rule")
    parent, position = rows.column("parent"), rows.column("position")
    functions = [split_label(label + gap)[1] for label in labels for gap in ("", f"-{GAPPED}")]
    rules = (text.split(" ") for text in rows.names("rules"))
    heirs = np.array([head_rules.heir(label, tuple(children)) for label, *children in rules], np.int32)
    heir = np.where(rule < 0, -1, heirs[rule])
    marking = np.where(rule < 0, -1, 2 * rows.column("whole") + rows.column("gapped"))  # a tag has none
    columns = {
        "label": as_enum(pl.Series(labels), *(INTERMEDIATE_MARK + label for label in labels)).gather(
            rows.column("label")
        ),
        "functions": as_enum(pl.Series([*functions, ""])).gather(marking),
        "word": pl.Series(words, dtype=pl.Enum([*words, *[""] * ("" not in words)])).gather(
            _or_null(rows.column("word"))
        ),
        "parent_node": _or_null(parent),
        "position": position,
        "child_count": rows.column("child_count"),
        "heir_position": _or_null(heir).cast(pl.Int32),
        "first_node": rows.column("first").view(np.uint32),
        "last_node": rows.column("last").view(np.uint32),
        "head_node": _heads(parent, (parent >= 0) & (position == heir[parent])),
        "subtree": rows.column("subtree"),
        "sentence": np.cumsum(parent < 0, dtype=np.uint32),
    }
    return pl.DataFrame(columns).with_row_index("node")


def as_enum(strings: pl.Series, *others: str) -> pl.Series:
    """Features copy labels and words from node to node, which is far faster with codes than with text."""
    return strings.cast(
        pl.Enum(pl.concat([strings.unique().drop_nulls(), pl.Series(["", *others])]).unique().sort())
    )


def mapped(column: pl.Series, function: pl.Expr) -> pl.Series:
    """A function of an enum's text, which is `pl.first()` to it, found once for each distinct value."""
    assert isinstance(column.dtype, pl.Enum)
    values = column.dtype.categories.to_frame().select(function).to_series().alias(column.name)
    return (as_enum(values) if values.dtype == pl.String else values).gather(column.to_physical())


def hashed(column: pl.Series) -> pl.Series:
    """By the text of an enum, since its codes differ from one batch of trees to the next."""
    kind = column.dtype
    return kind.categories.hash().gather(column.to_physical()) if isinstance(kind, pl.Enum) else column.hash()


def _or_null(numbers: NDArray[Any]) -> pl.Series:
    """Null in place of -1."""
    return pl.Series(numbers).cast(pl.UInt32, strict=False)


def _heads(parent: NDArray[Any], is_heir: NDArray[Any]) -> NDArray[Any]:
    """Each round goes twice as far down the line of heirs."""
    head = np.arange(len(parent), dtype=np.uint32)
    head[parent[is_heir]] = head[is_heir]
    while not np.array_equal(further := head[head], head):
        head = further
    return head
