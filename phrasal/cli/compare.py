"""`phrasal-db compare`."""

import json
import os
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

import phrasal
from phrasal.cli.common import (
    Json,
    Punctuation,
    opened,
    options,
    tags_of,
)
from phrasal.cli.score import MaxLength, measures_of
from phrasal.cli.tables import as_text
from phrasal.cli.terminal import fitted
from phrasal.errors import refuse
from phrasal.formats.options import Reading
from phrasal.options import changed
from phrasal.parse.options import ParserOptions
from phrasal.score import SAMPLES

if TYPE_CHECKING:
    import polars as pl

    from phrasal import Comparison, DependencyScore, Score

app = Typer()


@app.command()
@options("parsing", ParserOptions, "fast threads")
@options("reading", Reading, "encoding dialect")
def compare(
    source: Annotated[str, Argument(metavar="DB|GOLD", help="A database, or the right trees.")],
    first: Annotated[str, Argument(metavar="FIRST", help="A grammar of the database, or a file of parses.")],
    second: Annotated[str, Argument(metavar="SECOND", help="Another of the same kind.")],
    *,
    corpus: Annotated[
        str | None, Option(metavar="NAME", help="The corpus to parse. By default, dev.")
    ] = None,
    max_length: MaxLength = None,
    samples: Annotated[int, Option(metavar="N", help="How many times the bootstrap draws.")] = SAMPLES,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same interval.")] = 0,
    parsing: ParserOptions,
    punctuation: Punctuation = None,
    reading: Reading,
    as_json: Json = False,
) -> None:
    """Compare two grammars or two files of parses, with a bootstrap interval."""
    from phrasal.store.file import is_database

    if is_database(source):
        refuse("does not go with a database", punctuation=punctuation, **changed(reading))
        with opened(source) as db:
            result = db.compare(
                first,
                second,
                corpus=corpus or "dev",
                max_length=max_length,
                samples=samples,
                seed=seed,
                **changed(parsing),
            )
    else:
        if os.path.exists(source):
            refuse("does not go with files of parses", corpus=corpus, **changed(parsing))
        result = phrasal.compare(
            source,
            first,
            second,
            max_length=max_length,
            samples=samples,
            seed=seed,
            punctuation=tags_of(punctuation),
            **changed(reading),
        )
    print(_as_json(result) if as_json else _as_text(result, first, second))


def _tables(result: "Comparison") -> "dict[str, pl.DataFrame]":
    tables = {"by_label": result.by_label, "by_length": result.by_length, "by_relation": result.by_relation}
    return {name: table for name, table in tables.items() if table is not None}


def _as_json(result: "Comparison") -> str:
    scores = {"first": measures_of(result.first), "second": measures_of(result.second)}
    tables = {name: table.to_dicts() for name, table in _tables(result).items()}
    return json.dumps(vars(result) | scores | tables, ensure_ascii=False)


def _headline(score: "Score | DependencyScore") -> str:
    if isinstance(score, phrasal.Score):
        return f"{score.f1:6.2f}"
    return f"{score.las:6.2f}  LAS, {score.uas:.2f} UAS"


def _as_text(result: "Comparison", first: str, second: str) -> str:
    summary = (
        f"first       {_headline(result.first)}  {first}\n"
        f"second      {_headline(result.second)}  {second}\n"
        f"difference  {result.difference:+6.2f}  95% interval {result.low:+.2f} to {result.high:+.2f}, "
        f"p = {result.p_value:.4f}, {result.first.sentences:,} sentences"
    )
    return "\n\n".join([fitted(summary), *(as_text(each, decimals=2) for each in _tables(result).values())])
