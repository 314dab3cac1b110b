"""The noun phrases of parses, in the forms that `chunk` gives."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from phrasal.formats.json_text import json_line
from phrasal.formats.parses import frame_of, with_origin
from phrasal.trees.noun_phrases import noun_phrases
from phrasal.trees.parses import Parse

if TYPE_CHECKING:
    import polars as pl


def as_conll(parse: Parse, nested: bool) -> str:
    """A line for each token: word, tag and chunk tag. Nested ones are joined by |, the outermost first."""
    words = parse.tree.words()
    marks: list[list[str]] = [[] for _ in words]
    for start, end, _ in noun_phrases(parse.tree, nested):
        for position in range(start, end):
            marks[position].append("B-NP" if position == start else "I-NP")
    rows = zip(words, parse.tree.tags(), marks, strict=True)
    return "".join(f"{word}\t{tag}\t{'|'.join(mark) or 'O'}\n" for word, tag, mark in rows)


def as_json(parse: Parse, nested: bool) -> str:
    record = {"tokens": parse.tree.words(), "chunks": _records(parse, nested), "status": parse.status}
    return json_line(with_origin(record, parse))


def as_frame(parses: Iterable[Parse], nested: bool, of_texts: bool) -> pl.DataFrame:
    """`of_texts` says that the sentences come from a list of texts, for a frame with no rows."""
    import polars as pl

    rows = [
        with_origin({"sentence": number, **row}, parse)
        for number, parse in enumerate(parses, 1)
        for row in _records(parse, nested)
    ]
    columns = {"sentence": int, "start": int, "end": int, "depth": int, "text": str}
    return frame_of(rows, {**columns, "offsets": pl.List(pl.Int64), "row": int} if of_texts else columns)


def _records(parse: Parse, nested: bool) -> list[dict[str, Any]]:
    words, records = parse.tree.words(), []
    for phrase in noun_phrases(parse.tree, nested):
        records.append(phrase._asdict() | {"text": " ".join(words[phrase.start : phrase.end])})
        if parse.offsets:
            records[-1]["offsets"] = [parse.offsets[phrase.start][0], parse.offsets[phrase.end - 1][1]]
    return records
