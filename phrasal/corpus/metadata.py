"""Giving documents the columns of a table that has a row for each file."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable

import polars as pl

from phrasal.corpus.file_names import Matches, match
from phrasal.errors import PhrasalError, some, warn
from phrasal.formats.tables.table import Table
from phrasal.formats.tables.writing import names_beside
from phrasal.interfaces import option
from phrasal.records import Document
from phrasal.store.metadata import OWN_COLUMNS

_FILE_COLUMN = re.compile(r"(?i)\s*(file[ _-]?(name|path)?|path)\s*")
_MOST_GROUPS = 50
_RIVAL = 0.8  # a column that names this share of what the best one does may be the one that was meant


def free_own_columns(documents: list[Document]) -> None:
    """A column of the texts' own table gets another name if every document has that one."""
    names = _beside(list(dict.fromkeys(name for each in documents for name in each.metadata)), ())
    for each in documents if list(names) != list(names.values()) else ():
        each.metadata = {names[name]: value for name, value in each.metadata.items()}


def describe(
    given: list[Document], stored: list[Document], table: Table
) -> tuple[list[str], dict[Document, int]]:
    """Gives the columns, and each document's row. A `stored` one may have a row, but is left as it is."""
    files = list(dict.fromkeys(map(_path, given)))
    key, matches = _key_column(table, list(dict.fromkeys([*files, *map(_path, stored)])))
    for file, rows in ((file, matches[file]) for file in files if file in matches):
        if other := next((row for row in rows[1:] if table.frame.row(row) != table.frame.row(rows[0])), None):
            raise PhrasalError(
                f"{table.name}:{table.lines[other]}: describes {file}, as does line {table.lines[rows[0]]}; "
                f"remove one row, or if they are of two files, write their folders too under {key!r}"
            )
    _warn_of_idle_rows(table, key, matches)
    wanted = [each for each in table.frame if each.name != key or key.lower() != "file"]
    names = _beside([each.name for each in wanted], {name for each in given for name in each.metadata})
    columns = {names[each.name]: each.to_list() for each in wanted}
    found = {each: matches[_path(each)][0] for each in (*given, *stored) if _path(each) in matches}
    for each in filter(found.__contains__, given):
        each.metadata |= {name: values[found[each]] for name, values in columns.items()}
    return list(columns), found


def warn_of_missing_rows(table: Table, new: list[Document], described: Collection[Document]) -> None:
    if bare := list(dict.fromkeys(each.file for each in new if each not in described)):
        warn(
            f"{table.name}: has no row for {len(bare):,} of the {len({each.file for each in new}):,} files, "
            f"whose metadata is left empty: {some(bare)}"
        )


def warn_of_spellings(documents: Iterable[Document]) -> None:
    """For a column of groups, and not for one of names or remarks."""
    columns = defaultdict[str, dict[str, None]](dict)
    for name, value in (cell for each in documents for cell in each.metadata.items()):
        if isinstance(value, str) and len(columns[name]) <= _MOST_GROUPS:
            columns[name][value] = None
    for name, values in columns.items():
        lowered = list(map(str.lower, values))
        if len(values) <= _MOST_GROUPS and (
            alike := [each for each in values if lowered.count(each.lower()) > 1]
        ):
            warn(
                f"the column {name} has values that differ only in case, and so are separate groups: "
                f"{some(alike)}; "
                f"if they are one, spell them alike and load again with {option('replace', True)}"
            )


def _path(document: Document) -> str:
    return document.path or document.file


def _beside(columns: list[str], taken: Iterable[str]) -> dict[str, str]:
    names = names_beside(columns, (*OWN_COLUMNS, *taken))
    for old, new in names.items():
        if old != new:
            warn(f"documents have a column {old} already, so yours is {new}")
    return names


def _key_column(table: Table, files: list[str]) -> tuple[str, Matches]:
    """The column that names the files. Files may be named by numbers, which several columns can hold."""
    keys = (
        each
        for each in table.written
        if each.dtype.is_integer() or each.dtype in (pl.String, pl.Categorical, pl.Enum)
    )
    found = match(files, {each.name: each.cast(pl.String).to_list() for each in keys})
    if not found:
        raise PhrasalError(
            f"{table.name}: no column names any of the files, such as {some(files, 2)}; write their names in "
            f"a column `file`. Its columns are {', '.join(table.frame.columns)}"
        )
    names = list(filter(_FILE_COLUMN.fullmatch, found)) or list(found)
    key = max(names, key=lambda name: len(found[name]))
    for name in names:
        differs = name != key and any(
            set(rows).isdisjoint(found[key].get(file, rows)) for file, rows in found[name].items()
        )
        if differs and len(found[name]) >= _RIVAL * len(found[key]):
            raise PhrasalError(
                f"{table.name}: the files could be named by {key!r} or by {name!r}; "
                "call the right column `file`, and no other"
            )
    return key, found[key]


def _warn_of_idle_rows(table: Table, key: str, matches: Matches) -> None:
    used = {row for rows in matches.values() for row in rows}
    names = enumerate(table.written.get_column(key))
    if idle := [f"{name or 'no name'} (line {table.lines[row]})" for row, name in names if row not in used]:
        warn(f"{table.name}: found no file for {len(idle):,} of its {len(table.lines):,} rows: {some(idle)}")
