"""What the parser makes of its training sentences when they are new to it, beside what is right."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phrasal.learn.corpora import Corpora
from phrasal.model.cues import NAMED_EXAMPLE
from phrasal.model.model import Model
from phrasal.native.parsing import NativeSentence, Workspace
from phrasal.parse.options import ParserOptions
from phrasal.parse.plans import Planner
from phrasal.parse.pool import map_chunks
from phrasal.progress import Report

_BRACKET = ["sentence", "start", "end", "label"]


class Proposed(NamedTuple):
    facts: NDArray[Any]  # NAMED_EXAMPLE
    # Each one's `sentence`, `label` and `function`, which is null unless the bracket is right.
    gold: pl.DataFrame


class Found(NamedTuple):
    facts: NDArray[Any]  # NAMED_EXAMPLE
    sentences: NDArray[Any]  # the number of each one's


class Parsed(NamedTuple):
    numbers: range
    brackets: Found  # all that are possible
    arcs: Found  # likewise, in a dependency tree
    tags: Found  # likewise
    phrases: Found  # of the best trees


class Proposer:
    def __init__(self, model: Model) -> None:
        _, self._plan = next(Planner(model, ParserOptions(), gives_examples=True).attempts(1, False))

    def parse(self, sentences: Mapping[int, NativeSentence], report: Report) -> Parsed:
        found, counts = [bytearray() for _ in range(4)], [list[int]() for _ in range(4)]
        for kinds in map_chunks(self._parse, sentences.values()):
            for structs, own_found, own_counts in zip(kinds, found, counts, strict=True):
                own_found += structs
                own_counts.append(len(structs) // NAMED_EXAMPLE.itemsize)
            report(1, "")
        numbers = np.array(list(sentences), np.int32)
        brackets, arcs, tags, phrases = (
            Found(np.frombuffer(structs, NAMED_EXAMPLE), numbers.repeat(own_counts))
            for structs, own_counts in zip(found, counts, strict=True)
        )
        return Parsed(range(min(sentences), max(sentences) + 1), brackets, arcs, tags, phrases)

    def _parse(self, workspace: Workspace, chunk: list[NativeSentence]) -> list[tuple[bytes, ...]]:
        results = workspace.parse_all(self._plan, chunk)
        return [
            (each.brackets, each.arcs, each.tags, _phrases(each.tree_nodes)) if each else (b"",) * 4
            for each in results
        ]


def with_gold(corpora: Corpora, model: Model, parsed: Parsed) -> Iterator[Proposed]:
    """The brackets, and then the phrases."""
    gold = corpora.frame("learn/gold_brackets", first=parsed.numbers.start, end=parsed.numbers.stop)
    for found in (parsed.brackets, parsed.phrases):
        yield Proposed(found.facts, _beside(gold, found, model))


def right_arcs_and_tags(corpora: Corpora, model: Model, parsed: Parsed) -> Iterator[NDArray[np.bool_]]:
    words = corpora.frame("learn/gold_arcs", first=parsed.numbers.start, end=parsed.numbers.stop)
    relations = {label: model.labels[at] for label, at in zip(model.labels, model.relations(), strict=True)}
    arcs = words.with_columns(end="head", label=pl.col("relation").replace(relations))
    tags = words.with_columns(end=pl.col("start") + 1, label="tag")
    for gold, found in ((arcs, parsed.arcs), (tags, parsed.tags)):
        yield _beside(gold.unique(_BRACKET), found, model)["tag"].is_not_null().to_numpy()


def _beside(gold: pl.DataFrame, found: Found, model: Model) -> pl.DataFrame:
    facts, sentences = found
    proposed = pl.DataFrame({"sentence": sentences} | {name: facts[name].copy() for name in _BRACKET[1:]})
    proposed = proposed.with_columns(label=pl.Series(model.labels).gather(proposed["label"]))
    return proposed.join(gold, _BRACKET, "left", maintain_order="left")


def _phrases(structs: bytes) -> bytes:
    nodes = np.frombuffer(structs, NAMED_EXAMPLE)
    return nodes.view(f"V{NAMED_EXAMPLE.itemsize}")[nodes["left_child"] >= 0].tobytes()
