"""The part of LemmInflect's dictionary that a database needs for the English lemmas of the view `words`.

SQL reads the library's file, since asking the library word by word would slow every load by a second.
The file's text is part of the statement, which so works where DuckDB may open no files.
"""

import gzip
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from phrasal.errors import PhrasalError
from phrasal.store.engine import Engine, literal, statement

TABLE = "dictionary"


@cache
def rows() -> str:
    """A query for what the table should hold. It stands in for the table of an older file."""
    return statement("measures/dictionary").format(lines=literal(lines()))


def lines() -> str:
    library = find_spec("lemminflect")  # importing it would import spaCy too, if that is installed
    if not library or not library.origin:
        raise PhrasalError("lemminflect is missing; install it with: pip install lemminflect")
    packed = (Path(library.origin).parent / "resources/lemma_lu.csv.gz").read_bytes()
    return gzip.decompress(packed).decode().replace("\r", "")


def fill(store: Engine, corpus: str | None = None) -> None:
    """Within a transaction, for a corpus that has no rows there, or by default for all."""
    store.execute(statement("measures/add_dictionary").format(rows=rows()), corpus=corpus)
