"""A corpus's documents in the store, with their metadata."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import polars as pl

from phrasal.corpus.inputs import as_stored, from_stored
from phrasal.io.finding import place_of
from phrasal.records import Document
from phrasal.store.connection import Store

_READERS: dict[str, Callable[[str], Any]] = {
    "bigint": int,
    "double": float,
    "boolean": "true".__eq__,
    "date": date.fromisoformat,
    "timestamp": datetime.fromisoformat,
}
_TYPES = {int: "bigint", float: "double", Decimal: "double", bool: "boolean", date: "date"}
_CELLS_AT_ONCE = 50_000  # polars takes hundreds of bytes for each while it builds lists


def stored_documents(store: Store, corpus: str) -> list[Document]:
    columns: dict[str, tuple[str, str]] = {}
    for name, kind, _ in store.rows("corpus/columns", corpus=corpus):  # format 3 may list one with two types
        first, before = columns.get(name.lower(), (name, kind))
        columns[name.lower()] = first, _common_type({before, kind})
    documents = []
    for name, file, row, names, values, digest, path in store.rows("corpus/documents", corpus=corpus):
        document = Document(file, path and from_stored(store, path), row=row, digest=digest, name=name)
        for column, text in zip(names or (), values or (), strict=True):
            spelled, kind = columns[column]
            document.metadata.setdefault(spelled, text and _READERS.get(kind, str)(text))
        documents.append(document)
    return documents


def recall_edited(store: Store, corpus: str, stored: list[Document], given: list[Document]) -> None:
    """Gives their texts back to the stored documents whose files now say something else."""
    paths, digests = {each.path for each in given} - {None}, {each.digest for each in given}
    if edited := {each.name: each for each in stored if each.path in paths and each.digest not in digests}:
        for name, text in store.rows("corpus/texts", corpus=corpus, documents=list(edited)):
            edited[name].text = text


def columns_of_files(store: Store, corpus: str) -> list[str]:
    """The columns that came with a table of metadata, and not with the texts."""
    return list(
        dict.fromkeys(name for name, _, of_rows in store.rows("corpus/columns", corpus=corpus) if not of_rows)
    )


def write_documents(store: Store, corpus: str, documents: list[Document], of_files: Iterable[str]) -> None:
    """Within a transaction. All are written again, since the folder that holds all may now be another."""
    names = [name for name, _, _ in store.rows("corpus/columns", corpus=corpus)]
    had_columns, kinds = bool(names), {name.lower(): (name, set[str]()) for name in reversed(names)}
    kinds = {name.lower(): kinds[name.lower()] for name in names}
    for each in documents:
        for name, value in each.metadata.items():
            kinds.setdefault(name.lower(), (name, set()))[1].update([] if _is_null(value) else [_type(value)])
    of_files = set(map(str.lower, of_files))
    columns = [(name, _common_type(found), key not in of_files) for key, (name, found) in kinds.items()]
    paths = {path: as_stored(store, path) for path in {each.path for each in documents} if path}
    rows = {
        "document": [each.name for each in documents],
        "file": [each.file for each in documents],
        "row": pl.Series([each.row for each in documents], dtype=pl.Int32),
        "folder": _folders(documents),
        "digest": [each.digest for each in documents],
        "path": [paths.get(each.path or "") for each in documents],
    }
    frame = pl.DataFrame(rows).with_row_index("position", 1)
    store.delete("documents", "corpus", corpus)
    step = 1 + _CELLS_AT_ONCE // max(1, len(columns))
    for start in range(0, len(documents), step):
        cells = [each.metadata for each in documents[start : start + step]]
        lists = _as_lists(cells) if columns else []
        store.insert("documents", frame.slice(start, step).hstack(lists), corpus=corpus)
    described = pl.DataFrame(columns, ["name", "type", "of_rows"], orient="row")
    store.delete("metadata_columns", "corpus", corpus)
    store.insert("metadata_columns", described.with_row_index("position", 1), corpus=corpus)
    if columns or had_columns:
        store.show_metadata()


def _as_lists(cells: list[dict[str, Any]]) -> list[pl.Series]:
    return [
        pl.Series("names", [list(map(str.lower, each)) for each in cells], pl.List(pl.String)),
        pl.Series("values", [list(map(_text, each.values())) for each in cells], pl.List(pl.String)),
    ]


def _folders(documents: list[Document]) -> list[str]:
    """A database that was moved alone finds its files again by their names, as they were typed."""
    paths, folders = {each.path for each in documents}, {}
    for path, file in {(each.path, each.file) for each in documents}:
        typed = place_of(file)
        is_lost = path is None or (not os.path.exists(path) and os.path.exists(typed) and typed not in paths)
        folders[path, file] = os.path.dirname(typed if is_lost else str(path))
    shared = ""
    with suppress(ValueError):  # they are on several drives
        shared = os.path.commonpath(list(folders.values()))
    return [
        folders[each.path, each.file][len(shared) :].replace(os.sep, "/").lstrip("/") for each in documents
    ]


def _type(value: Any) -> str:
    if isinstance(value, datetime):
        return "varchar" if value.tzinfo else "timestamp"
    return "varchar" if isinstance(value, int) and abs(value) >> 63 else _TYPES.get(type(value), "varchar")


def _common_type(kinds: set[str]) -> str:
    return "double" if kinds == {"bigint", "double"} else next(iter(kinds)) if len(kinds) == 1 else "varchar"


def _is_null(value: Any) -> bool:
    return value is None or (isinstance(value, float) and value != value)


def _text(value: Any) -> str | None:
    return None if _is_null(value) else str(value).lower() if isinstance(value, bool) else str(value)
