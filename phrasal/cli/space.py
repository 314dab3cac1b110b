"""Commands that make a database smaller."""

from typing import Annotated

from typer import Argument, Typer

from phrasal.cli.common import (
    DatabasePath,
    GrammarName,
    opened,
)

app = Typer()


@app.command()
def compact(database: DatabasePath) -> None:
    """Give back the space that drop left unused."""
    with opened(database, write=True) as db:
        before, after = db.compact()
    print(f"{database}: {before / 1e6:,.1f} MB before, {after / 1e6:,.1f} MB now")


@app.command()
def extract(
    database: DatabasePath,
    output: Annotated[str, Argument(metavar="NEW_DB", help="The file to make.")],
    grammar: GrammarName = None,
) -> None:
    """Copy one grammar, without its corpus, into a new database."""
    with opened(database) as db:
        db.extract(output, grammar=grammar)
        print(f"{output}: has the grammar {db.grammar(grammar)}")
