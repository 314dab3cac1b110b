"""Commands that score parses."""

from __future__ import annotations

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

import phrasal
from phrasal.cli.common import (
    DatabasePath,
    Decoder,
    Encoding,
    Exact,
    GrammarName,
    Json,
    Prune,
    Threads,
    opened,
)

if TYPE_CHECKING:
    from phrasal import Score

app = Typer()

MaxLength = Annotated[int | None, Option(metavar="N", help="Score only sentences of up to this many tokens.")]


def print_score(score: Score, as_json: bool = False) -> None:
    measures = {name: value for name, value in asdict(score).items() if value is not None}
    if as_json:
        print(json.dumps(measures))
        return
    for name, value in measures.items():
        print(f"{name.replace('_', ' '):14}{value:>8{'.2f' if isinstance(value, float) else ''}}")


@app.command()
def test(
    database: DatabasePath,
    grammar: GrammarName = None,
    corpus: Annotated[str, Option(metavar="NAME", help="The corpus to parse.")] = "dev",
    max_length: MaxLength = None,
    gold_tags: Annotated[bool, Option("--gold-tags", help="Give the parser the corpus's own tags.")] = False,
    decoder: Decoder = None,
    exact: Exact = False,
    prune: Prune = None,
    threads: Threads = None,
    as_json: Json = False,
) -> None:
    """Parse a corpus, score the result, and keep the score."""
    with opened(database, write=True) as db:
        score = db.test(
            grammar=grammar,
            corpus=corpus,
            max_length=max_length,
            gold_tags=gold_tags,
            decoder=decoder,
            exact=exact,
            prune=prune,
            threads=threads,
        )
    print_score(score, as_json)


@app.command("eval")
def evaluate(
    gold: Annotated[str, Argument(metavar="GOLD", help="The right trees.")],
    test: Annotated[str, Argument(metavar="TEST", help="A parser's trees for the same sentences.")],
    max_length: MaxLength = None,
    encoding: Encoding = None,
    as_json: Json = False,
) -> None:
    """Score a file of parses against a file of gold trees."""
    print_score(phrasal.evaluate(gold, test, encoding=encoding, max_length=max_length), as_json)
