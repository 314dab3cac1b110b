"""The command that lists the trees that are likeliest to be wrong."""

from typing import Annotated, Any

from typer import Option, Typer

from phrasal.cli import tables
from phrasal.cli.common import (
    DatabasePath,
    checked,
    note,
    opened,
    options,
)
from phrasal.cli.terminal import fitted
from phrasal.formats.options import Writing

app = Typer()

_SLIP = """{file}:{line}: sentence {sentence}, score {score:.1f}
  {marked}
  found     {found}
  likelier  {likelier}
  {evidence}
"""
_PARSE = """{file}:{line}: sentence {sentence}, confidence {confidence:.2f}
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
    if frame.is_empty():
        note("found no suspects")
    tables.write(frame, writing, lambda: fitted("\n".join(map(_paragraph, frame.to_dicts())), writing.output))


def _paragraph(row: dict[str, Any]) -> str:
    return (_PARSE if "confidence" in row else _SLIP).format_map(row)
