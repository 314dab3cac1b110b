"""Parses as the values of SQL functions."""

from collections.abc import Callable, Iterable
from typing import Any

import duckdb

from phrasal.parse.texts import CHUNK_FIELDS, SENTENCE_FIELDS, Fields, chunk_rows, sentence_row
from phrasal.records import Sentence
from phrasal.store.answers import is_stopping
from phrasal.trees.parses import bracketed
from phrasal.trees.tree import Tree

Connection = duckdb.DuckDBPyConnection
Find = Callable[[str], Iterable[Sentence]]

_SQL_TYPES = {int: "bigint", float: "double", str: "varchar"}


def register_tree(connection: Connection, name: str, parse: Callable[[str], Tree]) -> None:
    _create(connection, name, lambda text: bracketed(parse(text)), "varchar")


def register_sentences(connection: Connection, name: str, find: Find) -> None:
    _create_rows(connection, name, lambda text: map(sentence_row, find(text)), SENTENCE_FIELDS)


def register_chunks(connection: Connection, name: str, find: Find, nested: bool) -> None:
    _create_rows(
        connection,
        name,
        lambda text: (row for each in find(text) for row in chunk_rows(each, nested)),
        CHUNK_FIELDS,
    )


def _create_rows(
    connection: Connection, name: str, rows: Callable[[str], Iterable[tuple[Any, ...]]], fields: Fields
) -> None:
    """A function has one value, so its rows are a list of structs, which `unnest` spreads out."""
    members = ", ".join(f'"{field}" {_SQL_TYPES[kind]}' for field, kind in fields.items())
    _create(
        connection,
        name,
        lambda text: [dict(zip(fields, row, strict=True)) for row in rows(text)],
        f"struct({members})[]",
    )


def _create(connection: Connection, name: str, function: Callable[[str], object], returns: str) -> None:
    def call(text: str) -> object:
        if is_stopping(connection):
            raise duckdb.InterruptException("Interrupted!")
        return function(text)

    connection.create_function(name, call, [connection.sqltype("varchar")], connection.sqltype(returns))
