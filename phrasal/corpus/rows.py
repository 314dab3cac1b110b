"""A sentence as a row of the store, and back."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from phrasal.records import Document, Sentence
from phrasal.trees.brackets import parse_tree
from phrasal.trees.lazy import LazyTree, Line

# The fields that are stored as they are. A statement that reads sentences gives them in this order.
_FIELDS: dict[str, Any] = {
    "written_tree": pl.String,
    "non_tokens": pl.List(pl.Int32),
    "status": pl.String,
    "confidence": pl.Float64,
    "char_start": pl.Int64,
    "char_end": pl.Int64,
    "original_text": pl.String,
    "part": pl.String,
    "speaker": pl.String,
    "conllu": pl.String,
    "text_before": pl.String,
}


def as_frame(sentences: Sequence[Sentence]) -> pl.DataFrame:
    """With the columns of the table `sentences`, but for the number and the tokens."""
    documents = [each.document for each in sentences]
    columns = {
        "file": [each.file for each in documents],
        "document": [None if each.name == each.file else each.name for each in documents],
        "line": [each.document.line or each.line for each in sentences],
        "tree": [str(each.tree) for each in sentences],
    }
    columns |= {name: [getattr(each, name) for each in sentences] for name in _FIELDS}
    return pl.DataFrame(
        columns, {"file": pl.String, "document": pl.String, "line": pl.Int32, "tree": pl.String} | _FIELDS
    )


def as_sentence(row: Sequence[Any]) -> Sentence:
    number, file, document, line, tokens, tree, *fields = row
    tree, stored = LazyTree(Line(tree, parse_tree)), dict(zip(_FIELDS, fields, strict=False))
    return Sentence(Document(file, name=document or file), line, tokens or (), tree, number=number, **stored)


def numbered(numbers: Sequence[int]) -> pl.DataFrame:
    return pl.DataFrame({"sentence": numbers}, {"sentence": pl.Int32})
