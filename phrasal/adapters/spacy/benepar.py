"""Sharing the names of attributes with benepar, which claims them as it is imported, and fails if they are
taken. Importing it first ourselves would cost everyone who has it the seconds that torch takes."""

import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from spacy.tokens import Span, Token

_MODULE = "benepar"
_SHARED: list[tuple[type[Span] | type[Token], str]] = [
    *((Span, name) for name in ("labels", "parse_string", "parent", "children", "constituents")),
    *((Token, name) for name in ("labels", "parse_string", "parent")),
]
_getters: dict[tuple[type, str], Callable[[Any], Any]] = {}


def share_names(register: Callable[[], None]) -> None:
    """Keeps benepar's getters. Should it be imported later, ours make way, and then `register` runs again."""
    for kind, name in _SHARED:
        _, _, getter, _ = kind.get_extension(name) or (None,) * 4
        if getter and getattr(getter, "__module__", "").partition(".")[0] == _MODULE:
            _getters[kind, name] = getter
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder(register))


def getter_for(given: Span | Token, name: str) -> Callable[[Any], Any] | None:
    """Benepar's own, if it parsed the document. It keeps its trees in an extension of the `Doc`."""
    is_theirs = hasattr(getattr(given.doc._, "_constituent_data", None), "starts")
    return _getters.get((type(given), name)) if is_theirs else None


def error_class() -> type[Exception] | None:
    return getattr(sys.modules.get(_MODULE), "NonConstituentException", None)


class _Finder:
    def __init__(self, register: Callable[[], None]) -> None:
        self._register = register

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == _MODULE else None
        if spec and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(name, spec.loader.path, self._register)
        return spec


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, register: Callable[[], None]) -> None:
        super().__init__(name, path)
        self._register = register

    def exec_module(self, module: ModuleType) -> None:
        for kind, name in _SHARED:
            if kind.has_extension(name):
                kind.remove_extension(name)
        try:
            super().exec_module(module)
        finally:
            self._register()
