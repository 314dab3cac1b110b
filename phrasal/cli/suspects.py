"""The command that lists the trees that are likeliest to be wrong."""

from typing import Annotated

from typer import Option, Typer

from phrasal.cli import tables
from phrasal.cli.common import (
    DatabasePath,
    checked,
    note,
    opened,
    options,
)
from phrasal.cli.matches import remarks, shortened
from phrasal.cli.terminal import fitted
from phrasal.formats.options import Writing

app = Typer()

_SLIP = """{file}:{line}: sentence {sentence}, score {score:.1f}{0}
  {marked}
  found     {found}
  likelier  {likelier}
  {evidence}
"""
_PARSE = """{file}:{line}: sentence {sentence}, confidence {confidence:.2f}{0}
  {text}
"""


@app.command()
@options("writing", Writing)
def suspects(
    database: DatabasePath,
    corpus: Annotated[
        str | None, Option(metavar="NAME", help="The corpus. By default, the only one, or train.")
    ] = None,
    top: Annotated[int, Option(metavar="N", help="How many trees to list at most.")] = 100,
    *,
    writing: Writing,
) -> None:
    """List the trees that are likeliest to be wrong, and say why."""
    with opened(database) as db:
        writing = checked(db, writing)
        frame = db.suspects(corpus=corpus, top=top)
        origins = remarks(db, next(iter(frame["corpus"]), corpus), frame)
    if frame.is_empty():
        note("found no suspects")
    form = _PARSE if frame.columns[4] == "confidence" else _SLIP  # metadata may have any name
    paragraphs = (
        form.format(shortened(origin, writing.output), **row)
        for origin, row in zip(origins, frame.iter_rows(named=True), strict=True)
    )
    tables.write(frame, writing, lambda: fitted("\n".join(paragraphs), writing.output))
