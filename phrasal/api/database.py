"""Opening a database."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

from phrasal.api.contrasting import Contrasting
from phrasal.api.copying import Copying
from phrasal.api.correcting import Correcting
from phrasal.api.describing import Describing
from phrasal.api.exporting import Exporting
from phrasal.api.grammar import Grammar
from phrasal.api.learner import Learner
from phrasal.api.loading import Loading
from phrasal.api.measuring import Measuring
from phrasal.api.parsing import Parsing
from phrasal.api.part import Part, open_store
from phrasal.api.predicting import Predicting
from phrasal.api.querying import Querying
from phrasal.api.reporting import Reporting
from phrasal.api.scoring import Scoring
from phrasal.api.searching import Searching
from phrasal.store.connection import Store, Target

Kind = TypeVar("Kind", bound=Part)
Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def connect(database: Target = None, *, read_only: bool = False, progress: bool | None = None) -> Database:
    """Open or create a database: a file, memory (the default), or a DuckDB connection that stays yours.

    ":english:" is the grammars of English that ship with the package, and is always read-only.
    `progress` shows long work on standard error; by default, when that is a terminal.
    On a connection of yours, an open transaction sees what we write only once it has ended.
    """
    return Database(open_store(database, read_only), sys.stderr.isatty() if progress is None else progress)


def _of(
    kind: type[Kind], method: Callable[Concatenate[Kind, Parameters], Result]
) -> Callable[Concatenate[Database, Parameters], Result]:
    """A method that calls that of a part, and has its signature and its help."""

    @wraps(method)
    def call(self: Database, /, *arguments: Parameters.args, **named: Parameters.kwargs) -> Result:
        return method(part_of(self, kind), *arguments, **named)

    return call


class Database:
    """Made by `connect`. Use it from one thread at a time."""

    def __init__(self, store: Store, show_progress: bool) -> None:
        self._store, self.learn = store, Learner(store, show_progress)
        self._parts: dict[type, Any] = {kind: kind(store, show_progress) for kind in Part.__subclasses__()}

    load = _of(Loading, Loading.load)
    correct = _of(Correcting, Correcting.correct)

    sql = _of(Querying, Querying.sql)
    trees = _of(Querying, Querying.trees)
    info = _of(Querying, Querying.info)
    credits = _of(Querying, Querying.credits)
    drop = _of(Querying, Querying.drop)
    compact = _of(Copying, Copying.compact)
    extract = _of(Copying, Copying.extract)

    search = _of(Searching, Searching.search)
    constructions = _of(Searching, Searching.constructions)
    complexity = _of(Measuring, Measuring.complexity)
    contrast = _of(Contrasting, Contrasting.contrast)
    suspects = _of(Measuring, Measuring.suspects)

    parse = _of(Parsing, Parsing.parse)
    chunk = _of(Parsing, Parsing.chunk)
    parse_shards = _of(Parsing, Parsing.parse_shards)
    register = _of(Parsing, Parsing.register)
    register_chunker = _of(Parsing, Parsing.register_chunker)
    surprisal = _of(Predicting, Predicting.surprisal)
    sample = _of(Predicting, Predicting.sample)

    test = _of(Scoring, Scoring.test)
    compare = _of(Scoring, Scoring.compare)
    perplexity = _of(Scoring, Scoring.perplexity)

    features = _of(Describing, Describing.features)
    show = _of(Describing, Describing.show)
    explain = _of(Describing, Describing.explain)
    draw = _of(Describing, Describing.draw)
    report = _of(Reporting, Reporting.report)
    export = _of(Exporting, Exporting.export)
    import_ = _of(Exporting, Exporting.import_)

    def grammar(self, name: str | None = None) -> Grammar:
        """The grammar of that name, or else the newest."""
        return Grammar(self._store, name)

    def close(self) -> None:
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


# Every plain name of a `Database` is public, so what the commands need beyond those are functions.


def part_of(database: Database, kind: type[Kind]) -> Kind:
    part: Kind = database._parts[kind]  # noqa: SLF001
    return part


def store_of(database: Database) -> Store:
    return database._store  # noqa: SLF001
