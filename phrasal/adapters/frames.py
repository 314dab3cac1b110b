"""Parses as polars columns and frames."""

from collections.abc import Iterable, Sequence
from typing import Any

import polars as pl

from phrasal.parse.results import Parse, bracketed
from phrasal.parse.texts import CHUNK_FIELDS, SENTENCE_FIELDS, Fields, Found


def tree_column(name: str, sentences: Sequence[object], parses: Iterable[Parse]) -> pl.Series:
    pairs = zip(sentences, parses, strict=True)
    return pl.Series(
        name, [None if given is None else bracketed(each.tree) for given, each in pairs], pl.String
    )


def tree_list_column(name: str, texts: Sequence[object], sentences: Iterable[Found]) -> pl.Series:
    trees: list[list[str]] = [[] for _ in texts]
    for found in sentences:
        trees[found.row].append(str(found.parse.tree))
    lists = [None if text is None else each for text, each in zip(texts, trees, strict=True)]
    return pl.Series(name, lists, pl.List(pl.String))


def sentence_frame(sentences: Iterable[Found]) -> pl.DataFrame:
    return _frame([(found.row, *found.sentence()) for found in sentences], SENTENCE_FIELDS)


def chunk_frame(sentences: Iterable[Found], nested: bool) -> pl.DataFrame:
    return _frame(
        [(found.row, *chunk) for found in sentences for chunk in found.chunks(nested)], CHUNK_FIELDS
    )


def _frame(rows: list[tuple[Any, ...]], fields: Fields) -> pl.DataFrame:
    return pl.DataFrame(rows, {"row": int, **fields}, orient="row")
