"""Opening `:english:`, which its first use unpacks into the user's cache folder."""

from contextlib import closing
from pathlib import Path

import duckdb

from phrasal.english import NAME
from phrasal.english.packing import edition, rows_left_packed, unpack
from phrasal.errors import PhrasalError
from phrasal.io.cache import cache_folder, kept
from phrasal.store.connection import Store
from phrasal.store.file import has_log
from phrasal.store.schema import checksum

_FILE = "english.duckdb"


def open_english() -> Store:
    folder = cache_folder() / f"english-{edition()}-{checksum()}"
    try:
        store = Store(kept(folder / "database", _unpack_into) / _FILE, read_only=True)
    except (PhrasalError, OSError, duckdb.Error):  # nothing can be written there
        unpack(store := Store(None))
    store.name, store.model_folder = NAME, folder
    store.include(rows_left_packed())
    return store


def _unpack_into(folder: Path) -> None:
    with closing(Store(folder / _FILE)) as store:
        unpack(store)
    if has_log(str(folder / _FILE)):  # closing does not say that it failed
        raise OSError("the disk may be full")
