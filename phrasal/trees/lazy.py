"""Most trees are only printed or stored, so their nodes can wait until they are first asked for."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from phrasal.trees.tree import Tree


class Source(Protocol):
    def text(self) -> str:
        """As `str` would write the tree."""

    def tree(self) -> Tree: ...


class LazyTree(Tree):
    __slots__ = ("_source",)
    _source: Source | None

    def __init__(self, source: Source) -> None:
        object.__setattr__(self, "_source", source)

    def __getattr__(self, name: str) -> Any:
        """Reached only for a slot that is still empty."""
        if name in Tree.__slots__:
            self._build()
        return object.__getattribute__(self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        self._build()
        object.__setattr__(self, name, value)

    def __str__(self) -> str:
        return super().__str__() if (source := self._source) is None else source.text()

    def _build(self) -> None:
        if (source := self._source) is not None:
            tree = source.tree()
            for name in Tree.__slots__:
                if hasattr(tree, name):
                    object.__setattr__(self, name, getattr(tree, name))
            object.__setattr__(self, "_source", None)


class Line(NamedTuple):
    written: str
    read: Callable[[str], Tree]

    def text(self) -> str:
        return self.written

    def tree(self) -> Tree:
        return self.read(self.written)
