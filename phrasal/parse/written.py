"""A parser's tree. Most are only printed, so its nodes are made when they are first asked for."""

from collections.abc import Sequence
from typing import Any

from phrasal.native.parsing import Derivation
from phrasal.treebank.tree import Tree, escape
from phrasal.treebank.unbinarize import unbinarize

_FIELDS = Tree.__slots__


class WrittenTree(Tree):
    __slots__ = ("_source",)
    _source: tuple[Derivation, list[str], Sequence[str | None]] | None

    def __init__(self, derivation: Derivation, words: list[str], labels: Sequence[str | None]) -> None:
        object.__setattr__(self, "_source", (derivation, words, labels))

    def __getattr__(self, name: str) -> Any:
        """Reached only for a slot that is still empty."""
        if name in _FIELDS:
            self._build()
        return object.__getattribute__(self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        self._build()
        object.__setattr__(self, name, value)

    def __str__(self) -> str:
        if (source := self._source) is None:
            return super().__str__()
        return source[0].format % tuple(escape(" ".join(source[1])).split(" "))

    def words(self) -> list[str]:
        return super().words() if (source := self._source) is None else source[1].copy()

    def _build(self) -> None:
        if (source := self._source) is not None:
            derivation, words, labels = source
            tree = unbinarize([(labels[node.name], node.child_count) for node in derivation.nodes], words)
            for name in _FIELDS:
                object.__setattr__(self, name, getattr(tree, name))
            object.__setattr__(self, "_source", None)
