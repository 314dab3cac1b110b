"""The corpora that a grammar learns from, read as one."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.store.catalog import CorpusRecord, GrammarRecord, find_corpus
from phrasal.store.connection import Store
from phrasal.store.engine import statement

_TABLE = re.compile(r"\bpooled\.(\w+)")
# The columns of each table that hold the numbers of sentences, nodes and symbols.
_NUMBERED = {
    "sentences": {"sentence": "sentences"},
    "nodes": {
        "sentence": "sentences",
        **dict.fromkeys(["node", "parent_node"], "nodes"),
        **dict.fromkeys(["symbol", "left_symbol", "right_symbol"], "symbols"),
    },
    "productions": dict.fromkeys(["lhs", "rhs1", "rhs2"], "symbols"),
    "symbols": {"symbol": "symbols", "node": "nodes"},
    "own_features": {
        "node": "nodes",
        **dict.fromkeys(["symbol", "child1", "child2", "child3", "child4"], "symbols"),
    },
}


class Sizes(NamedTuple):
    sentences: int = 0
    nodes: int = 0
    symbols: int = 0


class Corpora:
    """In a statement, `pooled.nodes` and the like have the rows of all, each numbered on from the one before.

    Treebanks come before parsed text. The first corpus keeps its numbers, and is the grammar's `own`: its
    last sentences are held out, and its partition is stored.
    """

    def __init__(self, store: Store, names: str | Iterable[str]) -> None:
        self.store, self.records = store, _records(store, [names] if isinstance(names, str) else list(names))
        self.names, self.own = [record.name for record in self.records], self.records[0]
        self._before = [Sizes()]
        for name in self.names:
            (sizes,) = store.rows("learn/sizes", corpus=name)
            self._before.append(Sizes(*map(sum, zip(self._before[-1], sizes, strict=True))))
        self.own_sizes, self.sizes = self._before[1], self._before[-1]

    def frame(self, name: str, /, **arguments: Any) -> pl.DataFrame:
        return self.store.query(self._pooled(statement(name)), corpora=self.names, **arguments)

    def query_with_users_names(self, text: str, expressions: str, /, **arguments: Any) -> pl.DataFrame:
        text = self._pooled(text).format(expressions=expressions)
        return self.store.query_with_users_names(text, corpora=self.names, **arguments)

    def productions_of(self, sentences: range) -> pl.DataFrame:
        nodes = self.frame("learn/nodes", first=sentences.start, end=sentences.stop)
        return self.store.frame("grammar/count_productions", nodes=nodes)

    def sentence_numbers(self) -> Iterator[range]:
        """Those of each corpus."""
        return (range(start.sentences + 1, end.sentences + 1) for start, end in pairwise(self._before))

    def as_options(self) -> dict[str, list[str]]:
        """A grammar's record has a column for only its own corpus."""
        return {"corpora": self.names} if len(self.names) > 1 else {}

    def _pooled(self, text: str) -> str:
        def part(table: str, place: int) -> str:
            before = self._before[place - 1]._asdict()
            moved = (f"{column} + {before[kind]} as {column}" for column, kind in _NUMBERED[table].items())
            return statement("learn/pooled_part").format(table=table, place=place, moved=", ".join(moved))

        places = range(1, len(self.names) + 1)
        return _TABLE.sub(lambda found: f"({'union all '.join(part(found[1], at) for at in places)})", text)


def several_corpora_of(grammar: GrammarRecord) -> dict[str, list[str]]:
    """What `Corpora.as_options` gave it."""
    return {key: value for key, value in json.loads(grammar.options).items() if key == "corpora"}


def sentences_with_functions(corpora: Corpora, files: str | None) -> pl.Series:
    """The numbers of those that match a glob of files. A corpus with no function tag says nothing of them."""
    return corpora.frame("learn/sentences_with_functions", files=files or "*")["sentence"]


def _records(store: Store, names: list[str]) -> list[CorpusRecord]:
    if not names:
        raise PhrasalError("the list of corpora is empty; name at least one")
    records = sorted((find_corpus(store, name) for name in names), key=lambda record: record.is_parsed)
    for record in records[1:]:
        if names.count(record.name) > 1:
            raise PhrasalError(f"the corpus {record.name!r} is given twice; name each corpus once")
        if record.tag_set.has_dependencies != records[0].tag_set.has_dependencies:
            raise PhrasalError(
                f"of the corpora {records[0].name!r} and {record.name!r}, one has dependencies and one has "
                "phrases; learn a grammar from each"
            )
        for name, value in record.tag_set._asdict().items():
            if value != getattr(records[0].tag_set, name):
                raise PhrasalError(
                    f"the corpora {records[0].name!r} and {record.name!r} were loaded with different "
                    f"{option(name)}; "
                    f"load one again with {option('replace', True)}, and with that option as the other has it"
                )
    return records
