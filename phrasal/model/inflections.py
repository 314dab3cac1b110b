"""Counting a treebank's lemmas and features, and compiling those counts for `Morphology`."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

import polars as pl

from phrasal.model.morphology import LONGEST_ENDING
from phrasal.store.connection import Store
from phrasal.store.engine import Engine
from phrasal.trees.dependencies import BLANK

_LEAST_CONTEXTS = 3  # a rarer one says too little
_MOST_ANALYSES = 10  # of an ending


class Inflections(NamedTuple):
    """The rows of the tables of these names."""

    inflections: pl.DataFrame
    inflection_contexts: pl.DataFrame


def count_inflections(store: Store, corpora: Sequence[str]) -> Inflections:
    return Inflections(
        store.frame("morphology/inflections", corpora=corpora),
        store.frame("morphology/contexts", corpora=corpora, least=_LEAST_CONTEXTS),
    )


def stored_inflections(store: Store, grammar: str) -> Inflections:
    return Inflections(
        store.frame("morphology/stored_inflections", grammar=grammar),
        store.frame("morphology/stored_contexts", grammar=grammar),
    )


def compile_morphology(engine: Engine, counts: Inflections) -> bytes:
    """JSON, whose keys have tabs between their parts. Empty if there are no counts."""
    words, contexts = counts
    if words.is_empty():
        return b""
    endings = engine.frame(
        "morphology/endings", inflections=words, longest=LONGEST_ENDING, most=_MOST_ANALYSES
    )
    kind, ranked = (
        _key("tag", "own_tag", "features"),
        words.sort("count", descending=True, maintain_order=True),
    )
    tables = {
        "words": _grouped(ranked, _key("tag", "word"), "lemma", "own_tag", "features", "count"),
        "endings": _grouped(
            endings,
            _key("tag", pl.col("has_capital").cast(pl.Int8)) + pl.col("ending"),
            *("own_tag", "features", "lowers", "prefix", "suffix", "added", "count"),
        ),
        "lemmas": sorted(set(words.filter(pl.col("lemma") != BLANK).select(_key("tag", "lemma"))["key"])),
        "contexts": {
            key: dict(rows)
            for key, rows in _grouped(contexts, _key("tag", "context"), kind.alias("kind"), "count").items()
        },
        "totals": {
            name: count
            for key in (_key("tag"), kind)
            for name, count in words.group_by(key, maintain_order=True).agg(pl.sum("count")).iter_rows()
        },
    }
    return json.dumps(tables, ensure_ascii=False, separators=(",", ":")).encode()


def _key(*parts: str | pl.Expr) -> pl.Expr:
    return pl.concat_str(parts, separator="\t").alias("key")


def _grouped(frame: pl.DataFrame, key: pl.Expr, *columns: str | pl.Expr) -> dict[str, list[Any]]:
    return dict(frame.select(key.alias("key"), *columns).rows_by_key("key"))
