"""What the parser makes of its training sentences when they are new to it, beside what is right."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phrasal.model.cues import NAMED_EXAMPLE, Codebook
from phrasal.model.model import Model
from phrasal.native.parsing import Sentence, Workspace
from phrasal.parse.options import ParserOptions
from phrasal.parse.plans import Planner
from phrasal.parse.pool import map_chunks
from phrasal.progress import Report
from phrasal.store.connection import Store


class Proposed(NamedTuple):
    facts: NDArray[Any]  # NAMED_EXAMPLE
    # Each one's `sentence`, `label` and `function`, which is null unless the bracket is right.
    gold: pl.DataFrame

    def within(self, sentences: pl.Series) -> "Proposed":
        chosen = self.gold["sentence"].is_in(sentences.implode())
        return Proposed(self.facts[chosen.to_numpy()], self.gold.filter(chosen))


def propose(
    store: Store, corpus: str, folds: Iterable[tuple[Model, Mapping[int, Sentence]]], report: Report
) -> list[Proposed]:
    """The possible brackets of each fold's numbered sentences, and the phrases of their best trees."""
    found, numbers = (bytearray(), bytearray()), (list[int](), list[int]())
    for model, sentences in folds:
        for number, both in zip(sentences, _parse(model, sentences.values()), strict=True):
            for structs, own_found, own_numbers in zip(both, found, numbers, strict=True):
                own_found += structs
                own_numbers += [number] * (len(structs) // NAMED_EXAMPLE.itemsize)
            report(number, "")
    return [_with_gold(store, corpus, model, *each) for each in zip(found, numbers, strict=True)]


def _parse(model: Model, sentences: Iterable[Sentence]) -> Iterator[tuple[bytes, bytes]]:
    _, plan = next(Planner(model, ParserOptions(), gives_examples=True).attempts(1, False))

    def work(workspace: Workspace, chunk: list[Sentence]) -> list[tuple[bytes, bytes]]:
        results = workspace.parse_all(plan, chunk)
        return [(each.brackets, _phrases(each.tree_nodes)) if each else (b"", b"") for each in results]

    return map_chunks(work, sentences)


def _phrases(structs: bytes) -> bytes:
    nodes = np.frombuffer(structs, NAMED_EXAMPLE)
    return nodes[nodes["left_child"] >= 0].tobytes()


def _with_gold(store: Store, corpus: str, model: Model, structs: bytearray, numbers: list[int]) -> Proposed:
    facts = np.frombuffer(structs, NAMED_EXAMPLE)
    proposed = pl.DataFrame({name: facts[name].copy() for name in ("start", "end", "label")})
    proposed = proposed.with_columns(
        sentence=np.array(numbers, np.int32), label=Codebook(model).name("label", proposed["label"])
    )
    gold = store.frame("learn/gold_brackets", corpus=corpus, proposed=proposed.with_row_index("position"))
    return Proposed(facts, gold.with_columns(proposed["sentence"], proposed["label"]))
