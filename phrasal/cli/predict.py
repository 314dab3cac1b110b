"""`phrasal-db surprisal` and `phrasal-db sample`."""

import sys
from collections.abc import Iterator
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

from phrasal.cli import tables
from phrasal.cli.common import (
    DatabasePath,
    Files,
    GrammarName,
    checked,
    note,
    opened,
    options,
    paths_of,
)
from phrasal.cli.terminal import terminal_width
from phrasal.errors import PhrasalError
from phrasal.formats.options import OF_SENTENCES, Reading, Writing
from phrasal.io.writing import STDOUT, require_outside, write_whole, written_whole
from phrasal.limits import SAMPLE_LENGTH
from phrasal.parse.options import ParserOptions

if TYPE_CHECKING:
    import polars as pl

app = Typer()


class Unit(StrEnum):
    TOKEN = "token"
    WORD = "word"
    REGION = "region"


class SampleFormat(StrEnum):
    SENTENCES = "sentences"
    TREES = "trees"


@app.command()
@options("reading", Reading, f"{OF_SENTENCES} regions")
@options("parsing", ParserOptions, "threads max_length memory_limit")
@options("writing", Writing)
def surprisal(
    database: DatabasePath,
    files: Files = None,
    *,
    grammar: GrammarName = None,
    reading: Reading,
    by: Annotated[
        Unit, Option(help="A row for each token, each word that a reader sees, or each marked region.")
    ] = Unit.TOKEN,
    depth: Annotated[bool, Option("--depth", help="Parse too, and add the measures of depth.")] = False,
    parsing: ParserOptions,
    writing: Writing,
) -> None:
    """Print how unexpected each word is, in bits, given the words before it."""
    import polars as pl

    from phrasal.api.database import part_of
    from phrasal.api.predicting import Predicting

    for source in files or ():
        require_outside(writing.output, source)
    with opened(database) as db:
        writing = checked(db, writing)
        frames = part_of(db, Predicting).surprisal_frames(
            paths_of(files), grammar, reading, by, depth, parsing
        )
    if writing.format in ("csv", "tsv", "jsonl"):
        _write_as_they_come(frames, writing)
    elif writing.format in (None, "table"):
        whole, room = pl.concat(frames), terminal_width(writing.output)
        write_whole(
            writing.output,
            tables.as_text(_narrowed(whole, room) if room else whole, 2, writing.output) + "\n",
        )
    else:
        tables.write(pl.concat(frames), writing)


def _write_as_they_come(frames: "Iterator[pl.DataFrame]", writing: Writing) -> None:
    from phrasal.formats.tables import json_lines, separated

    with written_whole(writing.output or STDOUT) as file:
        for number, frame in enumerate(frames):
            if writing.format == "jsonl":
                file.write(json_lines.json_lines(frame, keeps_infinity=True).encode())
            else:
                file.write(separated.write(frame, writing, with_header=not number).encode())
            file.flush()


def _narrowed(whole: "pl.DataFrame", room: int) -> "pl.DataFrame":
    """A terminal gets the columns that fit, and first loses those that say least."""
    frame, left_out = whole.drop("start", "end", strict=False), []
    spare = ["status"] * (frame["status"] == "ok").all() + ["row"]
    spare += ["unknown" if frame["unknown"].any() else "with_spelling"]
    for name in [*spare, "lexical", "syntactic", "punctuation", "position"]:
        if name in frame.columns and tables.width_of(frame, 2) > room:
            frame = frame.drop(name)
            left_out.append(name)
    if tables.width_of(frame, 2) > room:
        return whole.drop("start", "end", strict=False)
    if left_out:
        note(f"no room for {', '.join(left_out)}; --format csv and --output give all columns")
    return frame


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
    from phrasal.api.database import part_of
    from phrasal.api.predicting import Predicting

    if annotated and format is SampleFormat.SENTENCES:
        raise PhrasalError("--annotated labels trees; add --format trees, or leave it out")
    with opened(database) as db:
        # On a terminal the trees themselves show progress.
        trees = part_of(db, Predicting).sampled_trees(
            count, grammar, start, max_length, seed, annotated, not sys.stdout.isatty()
        )
    for tree in trees:
        print(tree if format is SampleFormat.TREES else " ".join(tree.words()))
