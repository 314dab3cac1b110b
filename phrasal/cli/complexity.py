"""The command that measures syntactic complexity."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

from phrasal.cli import matches, tables
from phrasal.cli.common import (
    DatabasePath,
    checked,
    opened,
    options,
    require_spare,
)
from phrasal.cli.terminal import terminal_width
from phrasal.errors import refuse
from phrasal.formats.options import Writing

if TYPE_CHECKING:
    import polars as pl

app = Typer()

_DECIMALS = 2


@app.command()
@options("writing", Writing)
def complexity(
    database: DatabasePath,
    *,
    corpus: Annotated[str | None, Option(metavar="NAME", help="The corpus. By default, all.")] = None,
    by: Annotated[
        list[str] | None,
        Option(
            metavar="COLUMN", help="file (the default), corpus, speaker, part or metadata. May be repeated."
        ),
    ] = None,
    hits: Annotated[
        str | None, Option(metavar="COUNT", help="List what one count has found, such as DC or T.")
    ] = None,
    sql: Annotated[bool, Option("--sql", help="Print the query instead of its result.")] = False,
    writing: Writing,
) -> None:
    """Measure syntactic complexity: Lu's counts and indices, depth, and dependency distance."""
    with opened(database) as db:
        if sql:
            refuse("does not go with --sql", format=writing.format)
            require_spare(db, writing.output)
            matches.write_text(
                f"{db.complexity(corpus=corpus, by=by or None, hits=hits, sql=True)}\n", writing.output
            )
            return
        writing = checked(
            db, writing._replace(format=None) if writing.format == "table" and not hits else writing
        )
        frame = db.complexity(corpus=corpus, by=by or None, hits=hits)
        origins = matches.remarks(db, corpus, frame) if hits and writing.format is None else []
    as_text = partial(matches.marked, frame, origins) if hits else partial(_in_blocks, frame)
    tables.write(frame, writing, lambda: as_text(writing.output))


def _in_blocks(frame: "pl.DataFrame", output: str | None) -> str:
    """A table that is too wide for the terminal goes on below, with its first columns repeated."""
    room, first = terminal_width(output), frame.columns.index("corpus") + 1
    blocks = [keys := frame[:, :first]]
    for column in frame.get_columns()[first:]:
        wider = blocks[-1].hstack([column])
        if room and blocks[-1].width > first and tables.width_of(wider, _DECIMALS) > room:
            blocks.append(keys.hstack([column]))
        else:
            blocks[-1] = wider
    return "\n\n".join(tables.as_text(block, _DECIMALS, output) for block in blocks) + "\n"
