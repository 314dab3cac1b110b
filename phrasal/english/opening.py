"""Opening `:english:`, which its first use unpacks into the user's cache folder."""

import os
from contextlib import closing, suppress
from pathlib import Path

import duckdb

from phrasal.english import NAME
from phrasal.english.packing import edition, unpack
from phrasal.errors import PhrasalError
from phrasal.files import cache_folder
from phrasal.store.connection import Store
from phrasal.store.schema import checksum


def open_english() -> Store:
    folder = cache_folder() / f"english-{edition()}-{checksum()}"
    path = folder / "english.duckdb"
    store = _cached(path) or _unpacked_to(path) or _in_memory()
    store.name, store.read_only, store.model_folder = NAME, True, folder
    return store


def _cached(path: Path) -> Store | None:
    with suppress(PhrasalError, OSError, duckdb.Error):  # not there, or damaged
        return Store(path, read_only=True)
    return None


def _unpacked_to(path: Path) -> Store | None:
    """Processes that race each write a draft of their own, and the last to finish replaces an equal file."""
    from tempfile import TemporaryDirectory

    with suppress(PhrasalError, OSError, duckdb.Error):  # nothing can be written there
        path.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=path.parent) as drafts:
            with closing(Store(draft := Path(drafts, path.name))) as store:
                unpack(store)
            os.replace(draft, path)
    return _cached(path)


def _in_memory() -> Store:
    unpack(store := Store(None))
    return store
