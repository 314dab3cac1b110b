"""Refusing what is no sentence, before it fails deep in the parser."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from phrasal.errors import PhrasalError
from phrasal.model.vocabulary import Token, Tokens
from phrasal.parse.texts import is_null
from phrasal.treebank.sources import split_tokens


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


def _is_collection(value: object) -> bool:
    is_frame = hasattr(type(value), "columns")
    return isinstance(value, Iterable) and not isinstance(value, bytes | Mapping) and not is_frame


def _is_tagged(token: Any) -> bool:
    is_pair = hasattr(token, "__len__") and _is_collection(token) and len(token) == 2
    return is_pair and all(isinstance(each, str) for each in token)
