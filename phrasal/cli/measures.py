"""`phrasal-db features` and `phrasal-db perplexity`."""

import json
from dataclasses import asdict
from typing import Annotated

from typer import Argument, Option, Typer

import phrasal
from phrasal.cli.common import (
    DatabasePath,
    GrammarName,
    Json,
    MemoryLimit,
    Threads,
    opened,
)
from phrasal.cli.score import print_measures
from phrasal.cli.terminal import print_pairs
from phrasal.limits import MEMORY_LIMIT

app = Typer()

Tags = Annotated[bool, Option("--tags", help="Predict the sentences' tags, and not their words.")]
Longest = Annotated[int | None, Option(metavar="N", help="Take only sentences of up to this many tokens.")]


@app.command()
def features(
    database: Annotated[
        str | None, Argument(metavar="[DB]", help="A database, to see the commonest values too.")
    ] = None,
    corpus: Annotated[
        str | None, Option(metavar="NAME", help="The corpus to take those from. By default, the largest.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List and explain the features that `learn sql` can use."""
    with opened(database) if database else phrasal.connect() as db:
        largest = db.info().corpora.sort("sentences")["corpus"][-1:].to_list()
        rows = db.features(corpus=corpus or next(iter(largest), None)).to_dicts()
    if as_json:
        print(json.dumps(rows, ensure_ascii=False))
        return
    pairs = []
    for row in rows:
        pairs.append((row["feature"], row["description"]))
        if row.get("values"):
            pairs.append(("", f"For example: {'  '.join(row['values'])}"))
    print_pairs(pairs)


@app.command()
def perplexity(
    database: DatabasePath,
    grammar: GrammarName = None,
    corpus: Annotated[str, Option(metavar="NAME", help="The corpus to predict.")] = "dev",
    tags: Tags = False,
    max_length: Longest = None,
    threads: Threads = None,
    memory_limit: MemoryLimit = MEMORY_LIMIT,
    as_json: Json = False,
) -> None:
    """Measure how well a grammar predicts a corpus, summing over all parses."""
    with opened(database) as db:
        found = db.perplexity(
            grammar=grammar,
            corpus=corpus,
            tags=tags,
            max_length=max_length,
            threads=threads,
            memory_limit=memory_limit,
        )
    if as_json:
        print(json.dumps(asdict(found)))
    else:
        print_measures(found, 18, 10)
