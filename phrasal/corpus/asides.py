"""Storing what was not parsed."""

from collections import Counter

import polars as pl

from phrasal.records import Document
from phrasal.store.connection import Store
from phrasal.text.parts.telling import tell_of_asides

_COLUMNS = {"document": str, "kind": str, "text": str, "line": int, "char_start": int, "char_end": int}


def add_asides(store: Store, corpus: str, documents: list[Document]) -> None:
    """Within a transaction."""
    rows = [
        (each.file, *aside)
        if aside.char_start is None
        else (each.name, *aside._replace(line=each.line or aside.line))
        for each in documents
        for aside in each.asides
    ]
    if rows:
        ((count,),) = store.rows("corpus/aside_count", corpus=corpus)
        store.insert(
            "asides",
            pl.DataFrame(rows, _COLUMNS, orient="row").with_row_index("position", count),
            corpus=corpus,
        )
        tell_of_asides(Counter(row[1] for row in rows), ", in the view asides")
