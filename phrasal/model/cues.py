"""Cues as the store keeps them, in words, and as the parser takes them, in numbers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import count

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phrasal.model.model import Model
from phrasal.native.grammars import FACTS, FACTS_IN_A_CUE, pack_cues
from phrasal.native.structs import CUE, EXAMPLE

# `phrasal_example`, with a field for each fact.
NAMED_EXAMPLE = np.dtype(
    [
        field
        for name in EXAMPLE.dtype.names
        for field in (
            [(fact, np.int32) for fact in FACTS] if name == "facts" else [(name, EXAMPLE.dtype[name])]
        )
    ]
)
SCHEMA = pl.Schema(
    {
        "purpose": pl.String(),  # null for brackets
        "outcome": pl.String(),
        "facts": pl.List(pl.String),  # in the order of FACTS
        "values": pl.List(pl.String),
        "weight": pl.Float32(),
    }
)
BOUNDARY_WIDTHS = (2, 4, 8, 16)
BOUNDARIES = [f"{side} {width} or more" for side in ("begins", "ends") for width in BOUNDARY_WIDTHS]
_CUES_AT_ONCE = 10_000  # in words they take ten times the memory

# Rows of SCHEMA: all of them, or a function that reads those of one purpose.
Cues = pl.DataFrame | Callable[[str | None], pl.DataFrame]


def template_of(facts: Sequence[str], known: Mapping[str, str] = FACTS) -> list[int]:
    """As in `phrasal_template`."""
    if strange := [fact for fact in facts if fact not in known]:
        raise ValueError(f"{strange[0]} is not among the facts of csrc/cues/facts.def")
    places = sorted(map(list(known).index, facts))
    return places + [len(FACTS)] * (FACTS_IN_A_CUE - len(places))


def cues_for(cues: Cues, purpose: str | None) -> pl.DataFrame:
    return cues(purpose) if callable(cues) else cues.filter(pl.col("purpose").eq_missing(purpose))


def with_cues(model: Model, cues: Cues) -> Model:
    codebook = Codebook(model)
    marked = cues_for(cues, "marking").select(pl.col("values").list.first(), "outcome").sort(pl.all()).rows()
    functions = cues_for(cues, "function")
    tags = functions["outcome"].unique().sort().to_list()
    numbers = {label: number for number, label in enumerate(model.labels) if not model.hidden[number]}
    markings = [
        (numbers[label], function, sum(1 << tags.index(tag) for tag in set(function.split("-")) - {""}))
        for label, function in marked
        if set(function.split("-")) <= {"", *tags}
    ]
    model = model._replace(functions=codebook.in_numbers(functions, tags), markings=markings)
    del functions
    return model._replace(
        arcs=codebook.in_numbers(cues_for(cues, "arc"), [None]),
        tags=codebook.in_numbers(cues_for(cues, "tag"), [None]),
        boundaries=codebook.in_numbers(cues_for(cues, "boundary"), BOUNDARIES),
        cues=codebook.in_numbers(
            cues_for(cues, None), [None]
        ),  # the most come last, when other work has ended
    )


def marking_rows(markings: Iterable[tuple[str, str, int]]) -> pl.DataFrame:
    """Each is a label, function tags that it has had together, and how often. They are kept as cues."""
    rows = [("marking", function, ["label"], [label], seen) for label, function, seen in markings]
    return pl.DataFrame(rows, SCHEMA, orient="row")


class Codebook:
    """What the numbers of a model's facts stand for, from -1 on."""

    facts: Mapping[str, str] = FACTS

    def __init__(self, model: Model) -> None:
        self._books = {
            "label": pl.Series(["", *model.labels]),
            "category": pl.Series(["", *model.members[0].names]),
            # A key that begins with a space is a class of words.
            "word": pl.Series(["", *model.keys]).str.replace("^( .*)$", "<rare$1>"),
        }

    def in_words(self, structs: bytes, purpose: str | None, outcomes: Sequence[str | None]) -> pl.DataFrame:
        cues, parts = np.frombuffer(structs, CUE.dtype), [pl.DataFrame(schema=SCHEMA)]
        ranks = _ranks(cues["tested"]["facts"])
        for rank in np.unique(ranks):
            group = cues[ranks == rank]
            facts = [list(self.facts)[place] for place in group["tested"]["facts"][0] if place < len(FACTS)]
            values = [
                self.name(fact, pl.Series(group["values"][:, at].copy())) for at, fact in enumerate(facts)
            ]
            part = pl.select(
                purpose=pl.lit(purpose, pl.String),
                outcome=pl.Series(outcomes, dtype=pl.String).gather(group["outcome"].copy()),
                facts=pl.lit(facts),
                values=pl.concat_list(values),
                weight=pl.Series(group["weight"].copy()),
            )
            parts.append(part)
        return pl.concat(parts)

    def in_numbers(self, cues: pl.DataFrame, outcomes: Sequence[str | None]) -> bytes:
        """In one order, however the rows came, since C adds the weights up in that order."""
        if cues.is_empty():
            return b""
        structs = np.zeros(len(cues), CUE.dtype)
        for first in range(0, len(cues), _CUES_AT_ONCE):
            part = slice(first, first + _CUES_AT_ONCE)
            self._fill(structs[part], cues[part], outcomes)
        del cues
        order = np.lexsort([structs["outcome"], *structs["values"].T, _ranks(structs["tested"]["facts"])])
        structs = structs.view(f"V{CUE.size}")[order]
        return pack_cues(structs.view(np.uint8).data)

    def _fill(self, structs: NDArray[np.void], cues: pl.DataFrame, outcomes: Sequence[str | None]) -> None:
        tested = cues.select(pl.col("facts", "values")).with_row_index("cue").explode("facts", "values")
        facts = tested["facts"].cast(pl.Enum(list(self.facts))).to_physical().to_numpy()
        rows = tested["cue"].to_numpy().astype(np.int64)
        firsts = np.searchsorted(rows, np.arange(len(cues)))
        if (places := np.arange(len(rows)) - firsts[rows]).max() >= FACTS_IN_A_CUE:
            raise ValueError("a cue tests too many facts")
        templates = structs["tested"]["facts"]
        templates[:] = len(FACTS)
        templates[rows, places] = facts
        books = np.array(list(self.facts.values()))
        for book in set(self.facts.values()):
            chosen = (books == book)[facts]
            structs["values"][rows[chosen], places[chosen]] = self._numbers(
                book, tested["values"].filter(chosen)
            )
        named = pl.Series(outcomes, dtype=pl.String)
        structs["outcome"], structs["weight"] = _places(cues["outcome"], named), cues["weight"]

    def name(self, fact: str, numbers: pl.Series) -> pl.Series:
        book = self.facts[fact]
        if book == "number":
            return numbers.cast(pl.String)
        if not numbers.is_between(-1, len(self._books[book]) - 2).all():
            raise ValueError(
                f"the fact {fact} has a value that is no {book}; check where C sets it, and its type"
            )
        return self._books[book].gather(numbers + 1)

    def _numbers(self, book: str, values: pl.Series) -> pl.Series:
        if book == "number" or values.is_empty():
            return values.cast(pl.Int32)
        names = values.unique()
        return values.replace_strict(
            names, list(map(self._indexes[book].__getitem__, names)), return_dtype=pl.Int32
        )

    @cached_property
    def _indexes(self) -> dict[str, dict[str, int]]:
        """A name that a book has twice gets the first of its numbers."""
        return {
            book: dict(zip(names.reverse(), count(len(names) - 2, -1))) for book, names in self._books.items()
        }


def _ranks(templates: NDArray[np.uint8]) -> NDArray[np.int64]:
    """Numbers that put them in order: by their last fact, then by the one before it, and so on."""
    ranks = np.zeros(len(templates), np.int64)
    for facts in templates.T:
        ranks = np.where(facts < len(FACTS), ranks >> 8 | (facts.astype(np.int64) + 1) << 40, ranks)
    return ranks


def _places(values: pl.Series, names: pl.Series) -> pl.Series:
    """Where each value first stands among the names. One that is not there is an error."""
    firsts = names.arg_unique()
    return values.replace_strict(names.gather(firsts), firsts.cast(pl.Int32), return_dtype=pl.Int32)
