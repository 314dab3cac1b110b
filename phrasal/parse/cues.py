"""Cues as the store keeps them, in words, and as the parser takes them, in numbers."""

import numpy as np
import polars as pl

from phrasal.parse.model import Model
from phrasal.parse.native import FACTS, FACTS_IN_A_CUE

BRACKET = np.dtype([("start", "i4"), ("end", "i4"), ("log_odds", "f4"), *((fact, "i4") for fact in FACTS)])
_CUE = np.dtype([("facts", "u4"), ("values", "i4", FACTS_IN_A_CUE), ("weight", "f4")])


def in_words(model: Model, fact: str, numbers: pl.Series) -> pl.Series:
    if fact.endswith("length"):
        return numbers.cast(pl.String)
    return _names(model, fact).gather(numbers + 1)


def pack(model: Model, cues: pl.DataFrame) -> bytes:
    """Each cue has a `weight`, its `facts` in the order of FACTS, and their `values`."""
    parts = []
    for group in cues.partition_by("facts"):
        facts = group["facts"][0]
        structs = np.zeros(len(group), _CUE)
        structs["facts"], structs["weight"] = sum(1 << FACTS.index(fact) for fact in facts), group["weight"]
        for place, fact in enumerate(facts):
            structs["values"][:, place] = _in_numbers(model, fact, group["values"].list.get(place))
        parts.append(structs.tobytes())
    return b"".join(parts)


def _in_numbers(model: Model, fact: str, values: pl.Series) -> pl.Series:
    if fact.endswith("length"):
        return values.cast(pl.Int32)
    names = _names(model, fact).to_frame("name").with_row_index().unique("name", keep="first")
    return values.replace_strict(names["name"], names["index"].cast(pl.Int32) - 1)


def _names(model: Model, fact: str) -> pl.Series:
    """What the numbers from -1 on stand for. A key that begins with a space is a class of words."""
    if "word" not in fact:
        return pl.Series(["", *model.labels])
    return pl.Series(["", *model.keys]).str.replace("^( .*)$", "<rare$1>")
