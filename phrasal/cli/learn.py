"""`phrasal-db learn`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

from phrasal.cli.common import DatabasePath, opened

if TYPE_CHECKING:
    from phrasal import Database, Grammar

app = Typer(help="Learn a grammar from a corpus.", no_args_is_help=True, rich_markup_mode=None)

Name = Annotated[str, Option("--name", metavar="NAME", help="The name of the new grammar.")]
Corpus = Annotated[str, Option(metavar="NAME", help="The corpus to learn from.")]
Tune = Annotated[
    str | None,
    Option(metavar="NAME", help="The corpus to choose settings on. By default, 400 held-out sentences."),
]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same grammar.")]
Splits = Annotated[int | None, Option(metavar="N", help="Make at most this many splits, and tune nothing.")]


def announce(db: Database, grammar: Grammar) -> None:
    row = db.info().grammars.filter(grammar=grammar.name).row(0, named=True)
    print(f"{grammar.name}: {row['categories']:,} categories, {row['rules']:,} rules")


@app.command()
def cluster(
    database: DatabasePath,
    name: Name = "cluster",
    corpus: Corpus = "train",
    tune: Tune = None,
    seed: Seed = 0,
    paper: Annotated[bool, Option("--paper", help="Do as Headden, Charniak and Johnson (2006) did.")] = False,
    splits: Splits = None,
) -> None:
    """Split categories by their context while parsing improves."""
    with opened(database, write=True) as db:
        announce(db, db.learn.cluster(name, corpus=corpus, tune=tune, seed=seed, paper=paper, splits=splits))


@app.command()
def forest(
    database: DatabasePath,
    name: Name = "forest",
    corpus: Corpus = "train",
    tune: Tune = None,
    seed: Seed = 0,
    size: Annotated[int, Option(metavar="N", help="How many grammars.")] = 12,
    splits: Splits = None,
) -> None:
    """Grow randomized clusterings that parse together: the most accurate method."""
    with opened(database, write=True) as db:
        announce(db, db.learn.forest(name, corpus=corpus, tune=tune, seed=seed, size=size, splits=splits))
