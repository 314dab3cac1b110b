"""The measures of depth for trees that are in no database, by the query of the view `words`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from phrasal.store.engine import Engine, statement
from phrasal.store.schema import declarations
from phrasal.trees.normalize import normalize
from phrasal.trees.tree import Tree

if TYPE_CHECKING:
    import polars as pl

DEPTHS = ("depth", "yngve", "frazier", "opens", "closes")


def depths(trees: Iterable[Tree]) -> pl.DataFrame:
    """A row for each token, in order: `sentence` and `position`, both from 0, and then `DEPTHS`."""
    import polars as pl

    numbers = dict.fromkeys(("sentence", "node", "parent_node", "span_start", "span_end"), pl.Int32)
    rows = [(number, *node) for number, tree in enumerate(trees) for node in _nodes(tree)]
    nodes = pl.DataFrame(rows, {**numbers, "label": pl.String, "word": pl.String}, orient="row")
    (view,) = (each.text for each in declarations("view") if each.name == "depths")
    engine = Engine.scratch(threads=1)
    with engine.connection:
        engine.execute(statement("measures/given_nodes"), given=nodes)
        engine.execute(view)
        return engine.frame("measures/depths")


def _nodes(tree: Tree) -> Iterator[tuple[int, int | None, int, int, str, str | None]]:
    plain, parents = normalize(tree), dict[int, int]()
    for number, (node, start, end) in enumerate(plain.spans() if plain else ()):
        yield number, parents.get(id(node)), start, end, node.label, node.word
        parents |= dict.fromkeys(map(id, node.children), number)
