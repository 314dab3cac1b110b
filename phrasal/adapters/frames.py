"""Parses as polars columns and frames."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain, groupby
from operator import itemgetter
from typing import Any

import polars as pl

from phrasal.measures.groups import unused
from phrasal.parse.phrases import NODE_FIELDS, Nodes
from phrasal.parse.texts import CHUNK_FIELDS, SENTENCE_FIELDS, Fields, chunk_rows, sentence_row
from phrasal.records import Sentence
from phrasal.trees.parses import Parse, bracketed
from phrasal.trees.tree import Tree

_OF_A_NODE: Fields = {**NODE_FIELDS, "sentence_start": int, "confidence": float}


def tree_column(name: str, sentences: Sequence[object], parses: Iterable[Parse]) -> pl.Series:
    pairs = zip(sentences, parses, strict=True)
    return pl.Series(
        name, [None if given is None else bracketed(each.tree) for given, each in pairs], pl.String
    )


def tree_list_column(name: str, texts: Sequence[object], sentences: Iterable[Sentence]) -> pl.Series:
    trees: list[list[str]] = [[] for _ in texts]
    for found in sentences:
        trees[found.document.row or 0].append(str(found.tree))
    lists = [None if text is None else each for text, each in zip(texts, trees, strict=True)]
    return pl.Series(name, lists, pl.List(pl.String))


def sentence_frame(sentences: Iterable[Sentence]) -> pl.DataFrame:
    return _frame([(found.document.row, *sentence_row(found)) for found in sentences], SENTENCE_FIELDS)


def chunk_frame(sentences: Iterable[Sentence], nested: bool) -> pl.DataFrame:
    return _frame(
        [(found.document.row, *chunk) for found in sentences for chunk in chunk_rows(found, nested)],
        CHUNK_FIELDS,
    )


def phrase_frame(sentences: Iterable[Sentence], is_chosen: Callable[[Tree], bool]) -> pl.DataFrame:
    rows = []
    for found in sentences:
        nodes = Nodes(found)
        chosen = (place for place, (node, _, _) in enumerate(nodes.spans) if place and is_chosen(node))
        rows += [_row(found, nodes, place) for place in chosen]
    return _frame(rows, _OF_A_NODE)


def match_frame(
    sentences: Sequence[Sentence], matches: Iterable[tuple[Any, ...]], names: Sequence[str]
) -> pl.DataFrame:
    """A named node has the columns of a phrase after its name, and its text under the name alone."""
    fields, absent, rows = dict(_OF_A_NODE), (None,) * len(NODE_FIELDS), []
    for given in names:
        name = unused(given, ["row", *fields])
        for field, kind in NODE_FIELDS.items():
            fields[unused(name if field == "text" else f"{name}_{field}", ["row", *fields])] = kind
    for number, of_sentence in groupby(matches, itemgetter(0)):
        nodes = Nodes(found := sentences[number - 1])
        for _, place, *named in of_sentence:
            others = (absent if each is None else nodes.fields(each) for each in named)
            rows.append((*_row(found, nodes, place), *chain.from_iterable(others)))
    return _frame(rows, fields)


def _row(found: Sentence, nodes: Nodes, place: int) -> tuple[Any, ...]:
    return found.document.row, *nodes.fields(place), found.offsets[0][0], found.confidence


def _frame(rows: list[tuple[Any, ...]], fields: Fields) -> pl.DataFrame:
    return pl.DataFrame(rows, {"row": int, **fields}, orient="row")
