"""Commands that score parses."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

import phrasal
from phrasal.cli.common import (
    DatabasePath,
    GrammarName,
    Json,
    Punctuation,
    Task,
    note,
    opened,
    options,
    tags_of,
)
from phrasal.errors import PhrasalError, refuse
from phrasal.formats.options import Reading
from phrasal.options import changed
from phrasal.parse.options import ParserOptions

if TYPE_CHECKING:
    from phrasal import DependencyScore, Score
    from phrasal.score.perplexity import Perplexity

app = Typer()

MaxLength = Annotated[int | None, Option(metavar="N", help="Score only sentences of up to this many tokens.")]


def measures_of(score: "Score | DependencyScore | Perplexity") -> dict[str, float | str]:
    return {name: value for name, value in asdict(score).items() if value is not None}


def print_measures(score: "Score | DependencyScore | Perplexity", name_width: int, value_width: int) -> None:
    for name, value in measures_of(score).items():
        digits = ".2f" if isinstance(value, float) else ""
        shown = name.upper() if name in ("uas", "las") else name.replace("_", " ")
        print(f"{shown:{name_width}}{value:>{value_width}{digits}}")


def print_score(score: "Score | DependencyScore", as_json: bool = False) -> None:
    if as_json:
        print(json.dumps(measures_of(score)))
    else:
        print_measures(score, 14, 8)


@app.command()
@options("parsing", ParserOptions, "decoder fast exact prune threads")
def test(
    database: DatabasePath,
    grammar: GrammarName = None,
    corpus: Annotated[str, Option(metavar="NAME", help="The corpus to parse.")] = "dev",
    task: Task = "parse",
    max_length: MaxLength = None,
    gold_tags: Annotated[bool, Option("--gold-tags", help="Give the parser the corpus's own tags.")] = False,
    *,
    parsing: ParserOptions,
    as_json: Json = False,
) -> None:
    """Parse a corpus, score the result, and keep the score."""
    with opened(database, write=True) as db:
        score = db.test(
            grammar=grammar,
            corpus=corpus,
            task=task,
            max_length=max_length,
            gold_tags=gold_tags,
            **changed(parsing),
        )
    print_score(score, as_json)


@app.command("eval")
@options("reading", Reading, "encoding dialect")
def evaluate(
    gold: Annotated[str, Argument(metavar="GOLD", help="The right trees.")],
    test: Annotated[str, Argument(metavar="TEST", help="A parser's trees for the same sentences.")],
    max_length: MaxLength = None,
    punctuation: Punctuation = None,
    parameters: Annotated[
        str | None,
        Option("--parameters", "-p", metavar="FILE", help="Act as EVALB with this parameter file."),
    ] = None,
    *,
    reading: Reading,
    as_json: Json = False,
) -> None:
    """Score a file of parses against a file of gold trees."""
    if parameters is None:
        score = phrasal.evaluate(
            gold,
            test,
            encoding=reading.encoding,
            dialect=reading.dialect,
            max_length=max_length,
            punctuation=tags_of(punctuation),
        )
        print_score(score, as_json)
        return
    refuse(
        "does not go with -p, which gives EVALB's own report",
        max_length=max_length,
        punctuation=punctuation,
        dialect=reading.dialect,
        json=as_json,
    )
    report = phrasal.evalb(gold, test, parameters, encoding=reading.encoding)
    for warning in report.warnings:
        note(warning)
    print(report.text, end="")
    if report.stopped:
        raise PhrasalError(report.stopped)
