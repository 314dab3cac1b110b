"""A compiled grammar: plain bytes and strings, which load without numpy and pickle as they are."""

from typing import NamedTuple


class Arrays(NamedTuple):
    """One grammar as the C structs of `phrasal.h`, and the name of each of its categories."""

    categories: bytes
    rules: bytes
    entries: bytes
    start: int
    names: list[str]


class Model(NamedTuple):
    labels: list[str]
    hidden: list[bool]
    word_model: str
    keys: list[str]
    key_weights: bytes
    pruners: list[Arrays]  # ever finer projections; the first has one category a label
    members: list[Arrays]  # one grammar, or those of a forest
