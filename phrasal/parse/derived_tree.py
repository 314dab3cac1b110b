"""A parser's tree, which is kept as C wrote it until its nodes are needed."""

from collections.abc import Sequence
from typing import NamedTuple

from phrasal.native.parsing import Derivation
from phrasal.trees.lazy import LazyTree
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import Tree, escape, with_tag_set
from phrasal.trees.unbinarize import unbinarize


class Derived(NamedTuple):
    derivation: Derivation
    words: list[str]
    labels: Sequence[str | None]
    tag_set: TagSet

    def text(self) -> str:
        return self.derivation.format % tuple(escape(" ".join(self.words)).split(" "))

    def tree(self) -> Tree:
        nodes = [(self.labels[node.name], node.child_count) for node in self.derivation.nodes]
        return with_tag_set(unbinarize(nodes, self.words), self.tag_set)


class DerivedTree(LazyTree):
    __slots__ = ()
    _source: Derived | None

    def words(self) -> list[str]:
        return super().words() if (source := self._source) is None else source.words.copy()
