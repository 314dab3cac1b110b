"""The files that a database was loaded from, which no output may replace."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from zlib import crc32

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.io.files import File, Source
from phrasal.store.catalog import grammars
from phrasal.store.connection import Store


def as_stored(store: Store, place: str) -> str:
    """From the database's own folder, so that a study can be moved or shared, and shows no home folder."""
    with suppress(ValueError):  # it is on another drive
        place = os.path.relpath(place, os.path.dirname(store.path)) if store.path else place
    return place.replace(os.sep, "/").encode(errors="backslashreplace").decode()


def from_stored(store: Store, path: str) -> str:
    return os.path.normpath(os.path.join(os.path.dirname(store.path or ""), path))


def checksum_of(file: File) -> str:
    contents = file.read_bytes()
    return f"{len(contents)} {crc32(contents)}"


def stored_inputs(store: Store, corpus: str) -> dict[str, str]:
    return {
        from_stored(store, path): checksum for path, checksum in store.rows("corpus/inputs", corpus=corpus)
    }


def write_inputs(store: Store, corpus: str, checksums: Mapping[str, str]) -> None:
    """Within a transaction."""
    import polars as pl

    store.delete("inputs", "corpus", corpus)
    rows = {"path": [as_stored(store, place) for place in checksums], "checksum": list(checksums.values())}
    store.insert("inputs", pl.DataFrame(rows), corpus=corpus)


def require_not_loaded(store: Store, output: Source | None) -> None:
    """A file is known by its place, or if the database has moved without it, by its name and its bytes."""
    if output is None or not os.path.isfile(output := os.path.expanduser(output)):
        return
    known, name = store.rows("corpus/all_inputs"), os.path.basename(os.path.realpath(output))
    known += [
        (json.loads(each.options)["file"], None)
        for each in grammars(store).values()
        if each.method == "import"
    ]
    # Without a checksum it is only a name, as it was typed in some folder.
    places = [
        each for path, checksum in known for each in (from_stored(store, path), *[path] * (checksum is None))
    ]
    checksums = {checksum for path, checksum in known if checksum and os.path.basename(path) == name}
    if any(os.path.isfile(each) and os.path.samefile(each, output) for each in places) or (
        checksums and checksum_of(File.at(output)) in checksums
    ):
        raise PhrasalError(
            f"{output}: {store.name} was loaded from this file; give another {option('output')}"
        )
