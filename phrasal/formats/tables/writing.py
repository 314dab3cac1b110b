"""Writing a frame in the format that the user named, or that the name of the file ends in."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterable, Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING

from phrasal.errors import PhrasalError, unknown
from phrasal.formats.options import Writing
from phrasal.formats.table import WRITERS
from phrasal.interfaces import option
from phrasal.io.writing import STDOUT, require_ending, write_whole

if TYPE_CHECKING:
    import polars as pl


def settled(writing: Writing, others: Collection[str] = ()) -> Writing:
    """With the format that is meant, which is None for the caller's own text. Ask before any long work.

    `others` are the formats that the caller writes by itself.
    """
    format, known = writing.format, [*others, *WRITERS]
    if format is None:
        ending = PurePath(writing.output or "").suffix.lower().removeprefix(".")
        if not (format := ending if ending in known else None):
            require_ending(
                writing.output,
                [*list(WRITERS)[:-1], "txt"],
                f"plain text; {option('format')} chooses another",
            )
    elif format not in known:
        raise unknown("format", format, known)
    if format in WRITERS and WRITERS[format].extra:
        WRITERS[format].load("writing")
    if format in ("parquet", "xlsx") and writing.output in (None, STDOUT) and sys.stdout.isatty():
        raise PhrasalError(f"{WRITERS[format].name} is not for a terminal; add {option('output', 'FILE')}")
    return writing._replace(format=format)


def write_table(frame: pl.DataFrame, writing: Writing) -> None:
    write_whole(writing.output, WRITERS[writing.format or "table"].load("writing").write(frame, writing))


def names_beside(columns: Sequence[str], ours: Iterable[str]) -> dict[str, str]:
    """The name of each column of a table beside those of results. To SQL, `Tree` and `tree` are one name."""
    new = {name.lower() for name in ours}
    taken, names = new | {name.lower() for name in columns}, {}
    for name in columns:
        names[name] = name
        while name.lower() in new and names[name].lower() in taken:
            names[name] = f"input_{names[name]}"
        taken.add(names[name].lower())
    return names
