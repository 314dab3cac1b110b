"""The command that finds and counts constructions."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from phrasal.cli import tables
from phrasal.cli.common import DatabasePath, note, opened, refuse_options
from phrasal.cli.tables import Guard, TableFormat
from phrasal.cli.terminal import fitted
from phrasal.errors import PhrasalError
from phrasal.files import STDOUT, require_other_file, written_whole

if TYPE_CHECKING:
    import polars as pl

app = Typer()


class Format(StrEnum):
    TEXT = "text"
    TREES = "trees"
    TABLE = "table"
    CSV = "csv"
    TSV = "tsv"
    JSON = "json"
    JSONL = "jsonl"
    PARQUET = "parquet"


# A pattern may begin with a hyphen, as -NONE- does.
@app.command(context_settings={"ignore_unknown_options": True})
def search(
    database: DatabasePath,
    pattern: Annotated[
        str | None, Argument(metavar="[PATTERN]", help="In Tregex's language, such as '@VP < VBN'.")
    ] = None,
    patterns: Annotated[
        str | None,
        Option(metavar="FILE", help="Count several patterns: a table of their names and patterns."),
    ] = None,
    corpus: Annotated[str | None, Option(metavar="NAME", help="The corpus. By default, all.")] = None,
    count: Annotated[bool, Option("--count", help="Print the number of matching nodes.")] = False,
    by: Annotated[str | None, Option(metavar="GROUP", help="Count by file or by corpus.")] = None,
    sql: Annotated[bool, Option("--sql", help="Print the query instead of its result.")] = False,
    format: Annotated[
        Format | None, Option(help="By default, the ending of --output, or marked sentences as text.")
    ] = None,
    output: Annotated[str | None, Option(metavar="FILE", help="Write to a file.")] = None,
    guard: Guard = True,
) -> None:
    """Find the nodes that match a pattern in Tregex's language."""
    from phrasal.api.topic import store_of
    from phrasal.store.catalog import corpora

    if pattern and pattern.startswith("--") and pattern[2:3].isalpha():
        raise PhrasalError(f"there is no option {pattern}; if it is a label, write /^{pattern}$/")
    for source in filter(None, (database, patterns)):
        require_other_file(None if output == STDOUT else output, source)
    is_table = by is not None or patterns is not None
    if sql or (count and not is_table):
        refuse_options("--sql" if sql else "--count", format=format)
    if is_table and format is Format.TREES:
        raise PhrasalError("counts have no trees; choose another --format")
    format = format or tables.format_of(None if sql else output, Format.TEXT)
    with opened(database) as db:
        found = db.search(pattern, patterns=patterns, corpus=corpus, count=count, by=by, sql=sql)
        if corpus is None and len(names := list(corpora(store_of(db)))) > 1:
            note(f"searched the corpora {', '.join(names)}; choose one with --corpus")
    if isinstance(found, int | str):
        _write(f"{found}\n", output)
    else:
        _write_frame(found, Format.TABLE if is_table and format is Format.TEXT else format, output, guard)


def _write_frame(frame: pl.DataFrame, format: Format, output: str | None, guard: bool) -> None:
    if format is Format.TEXT:
        rows = frame.select("file", "line", "marked").iter_rows()
        _write(fitted("".join(f"{file}:{line}: {marked}\n" for file, line, marked in rows), output), output)
    elif format is Format.TREES:
        _write("".join(f"{tree}\n" for tree in frame["tree"]), output)
    else:
        tables.write(frame, TableFormat(format), output, guard)


def _write(text: str, output: str | None) -> None:
    with written_whole(output or STDOUT) as file:
        file.write(text.encode())
