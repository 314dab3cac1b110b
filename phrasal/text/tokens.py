"""Refusing what is no sentence and no text, before it fails deep in the parser."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from phrasal.errors import PhrasalError
from phrasal.records import Token, Tokens
from phrasal.trees.labels import split_tokens

_SURROGATE = re.compile("[\ud800-\udfff]")


def checked_sentence(sentence: object) -> Tokens:
    """A null becomes an empty sentence. A null token has its own message, in `tokens_of`."""
    if isinstance(sentence, str):
        return sentence
    if is_null(sentence):
        return []
    if not _is_collection(sentence):
        raise PhrasalError(
            f"found {type(sentence).__name__} in place of a sentence; give a string or a list of tokens"
        )
    tokens: list[Any] = list(sentence)  # type: ignore[call-overload]
    for token in tokens:
        if token is not None and not isinstance(token, str) and not _is_tagged(token):
            raise PhrasalError(f"{token!r:.40} is no token; give a word, or a pair of a word and its tag")
    return tokens


def tokens_of(tokens: Tokens | None) -> Sequence[Token]:
    if isinstance(tokens, str):
        return split_tokens(tokens)
    if None in (listed := [] if tokens is None else list(tokens)):
        raise PhrasalError("a token is null; give each as a string")
    return listed


def require_sentences(sentences: object) -> None:
    if isinstance(sentences, str):
        raise PhrasalError("parse_many takes many sentences; give a list, or raw text to parse_texts")
    if not _is_collection(sentences):
        raise PhrasalError(
            f"found {type(sentences).__name__} in place of sentences; give a list, or one column of a frame"
        )


def require_column(column: object) -> None:
    if not hasattr(type(column), "to_list") or not hasattr(column, "name"):
        raise PhrasalError(
            f'parse_column takes a Series, not {type(column).__name__}; give one such as frame["text"], '
            'or in a query write pl.col("text").map_batches(parser.parse_column, pl.String)'
        )


def checked_texts(texts: Iterable[object]) -> Iterator[str]:
    """Each item of a column or any other iterable. A null becomes an empty text."""
    if isinstance(texts, Mapping) or is_frame(texts) or not isinstance(texts, Iterable):
        raise PhrasalError(
            f"found a {type(texts).__name__} in place of texts; give a list, or one column of a frame"
        )
    column: Any = [texts] if isinstance(texts, str) else texts
    for row, text in enumerate(column.to_pylist() if hasattr(column, "to_pylist") else column):
        if not isinstance(text, str) and not is_null(text):
            raise PhrasalError(f"row {row} holds {type(text).__name__}, not text; give each text as a string")
        if isinstance(text, str) and _SURROGATE.search(text):
            raise PhrasalError(
                f'row {row} holds half a character; remove it with text.encode(errors="ignore").decode()'
            )
        yield text if isinstance(text, str) else ""


def is_null(value: object) -> bool:
    """pandas marks a missing text with NaN, or with an object of its own."""
    return value is None or (isinstance(value, float) and value != value) or type(value).__name__ == "NAType"


def is_frame(given: object) -> bool:
    """Of polars, pandas, Arrow or DuckDB."""
    return hasattr(type(given), "columns")


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, bytes | Mapping) and not is_frame(value)


def _is_tagged(token: Any) -> bool:
    is_pair = hasattr(token, "__len__") and _is_collection(token) and len(token) == 2
    return is_pair and all(isinstance(each, str) for each in token)
