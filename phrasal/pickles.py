"""A pickle passes a parser between processes, so one from another release is refused."""

from typing import Any

from phrasal import __version__
from phrasal.errors import PhrasalError

_ADVICE = "was pickled by another release of phrasal-db; make it again from its database"


class ReleaseError(PhrasalError, ModuleNotFoundError):
    pass


def blank(kind: type[Any], release: str) -> Any:
    """An object for pickle to fill. This runs before any of its contents are read."""
    if release != __version__:
        raise ReleaseError(f"this parser {_ADVICE}")
    return object.__new__(kind)


def refuse_module(name: str) -> None:
    raise ReleaseError(f"there is no module {name}, so whatever needs it {_ADVICE}")
