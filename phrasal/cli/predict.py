"""`phrasal-db surprisal` and `phrasal-db sample`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

from phrasal.cli import tables
from phrasal.cli.common import (
    DatabasePath,
    Dialect,
    Encoding,
    GrammarName,
    Lines,
    MemoryLimit,
    Threads,
    opened,
)
from phrasal.cli.inputs import Files, Input, InputFormat, paths_of
from phrasal.cli.tables import SEPARATORS, Guard, TableFormat
from phrasal.cli.terminal import terminal_width
from phrasal.errors import PhrasalError
from phrasal.files import STDOUT, require_outside, written_whole
from phrasal.limits import MAX_LENGTH, MEMORY_LIMIT, SAMPLE_LENGTH

if TYPE_CHECKING:
    import polars as pl

app = Typer()


class Unit(StrEnum):
    TOKEN = "token"
    WORD = "word"


class SampleFormat(StrEnum):
    SENTENCES = "sentences"
    TREES = "trees"


@app.command()
def surprisal(
    database: DatabasePath,
    files: Files = None,
    grammar: GrammarName = None,
    input: Input = InputFormat.TOKENS,
    lines: Lines = False,
    by: Annotated[
        Unit, Option(help="A row for each token, or for each word that a reader sees.")
    ] = Unit.TOKEN,
    format: Annotated[
        TableFormat | None, Option(help="By default, the ending of --output, or a table.")
    ] = None,
    output: Annotated[str | None, Option(metavar="FILE", help="Write to a file.")] = None,
    threads: Threads = None,
    encoding: Encoding = None,
    dialect: Dialect = None,
    max_length: Annotated[int, Option(metavar="N", help="A longer sentence gets no values.")] = MAX_LENGTH,
    memory_limit: MemoryLimit = MEMORY_LIMIT,
    guard: Guard = True,
) -> None:
    """Print how unexpected each word is, in bits, given the words before it."""
    import polars as pl

    from phrasal.api.predicting import surprisal_frames
    from phrasal.api.topic import store_of
    from phrasal.exchange.surprisals import Options

    for source in (database, *(files or ())):
        require_outside(output, source)
    format = format or tables.format_of(output, TableFormat.TABLE)
    with opened(database) as db:
        options = Options(by, threads, max_length, memory_limit, lines)
        frames = surprisal_frames(
            store_of(db), True, paths_of(files), grammar, input, encoding, dialect, options
        )
    if format in (TableFormat.JSON, TableFormat.PARQUET):
        tables.write(pl.concat(frames), format, output)
        return
    with written_whole(output or STDOUT) as file:
        for text in _texts(frames, format, output, guard):
            file.write(text.encode())
            file.flush()


def _texts(
    frames: Iterator[pl.DataFrame], format: TableFormat, output: str | None, guard: bool
) -> Iterator[str]:
    import polars as pl

    from phrasal.exchange.json_lines import json_lines

    if format is TableFormat.TABLE:
        whole = pl.concat(frames)
        if terminal_width(output):  # with the offsets, few rows would fit in 80 columns
            whole = whole.drop("start", "end", strict=False)
        yield tables.as_text(whole, 2, output) + "\n"
    elif format in SEPARATORS:
        for number, frame in enumerate(frames):
            yield tables.as_separated(frame, format, guard, with_header=not number)
    else:
        yield from (json_lines(frame, keeps_infinity=True) for frame in frames)


@app.command()
def sample(
    database: DatabasePath,
    grammar: GrammarName = None,
    count: Annotated[int, Option(metavar="N", help="How many to draw.")] = 10,
    start: Annotated[
        str | None, Option(metavar="LABEL", help="Draw phrases of this label, or of this category.")
    ] = None,
    max_length: Annotated[
        int, Option(metavar="N", help="The most tokens that one may have.")
    ] = SAMPLE_LENGTH,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same draws.")] = 0,
    format: Annotated[
        SampleFormat, Option(help="Tokens alone, or trees in brackets.")
    ] = SampleFormat.SENTENCES,
    annotated: Annotated[
        bool, Option("--annotated", help="Label trees with the learned categories.")
    ] = False,
) -> None:
    """Draw sentences or trees from a grammar, at random."""
    from phrasal.api.predicting import sampled_trees
    from phrasal.api.topic import store_of

    if annotated and format is SampleFormat.SENTENCES:
        raise PhrasalError("--annotated labels trees; add --format trees, or leave it out")
    with opened(database) as db:
        # On a terminal the trees themselves show progress.
        trees = sampled_trees(
            store_of(db), not sys.stdout.isatty(), count, grammar, start, max_length, seed, annotated
        )
    for tree in trees:
        print(tree if format is SampleFormat.TREES else " ".join(tree.words()))
