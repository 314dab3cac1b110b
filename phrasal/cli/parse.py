"""`phrasal-db parse` and `phrasal-db chunk`."""

import gc
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from functools import partial
from pathlib import PurePath
from typing import Annotated

from typer import Option, Typer

from phrasal.cli.common import (
    DatabasePath,
    Files,
    GrammarName,
    note,
    opened,
    options,
    paths_of,
    require_spare,
)
from phrasal.errors import PhrasalError, refuse
from phrasal.formats.options import OF_SENTENCES, Reading, Writing
from phrasal.formats.table import WRITERS
from phrasal.formats.tables.writing import settled, write_table
from phrasal.io.files import STDIN
from phrasal.io.writing import STDOUT, require_ending, require_outside, written_whole
from phrasal.options import changed
from phrasal.parse.options import BESIDE_READING, ParserOptions
from phrasal.progress import progress
from phrasal.trees.parses import Parse, fallbacks_in_words
from phrasal.trees.tree import Tree

app = Typer()

_OF_TREES = ("line", "indented", "jsonl", "psd", "conllu")  # which are written as the sentences come
_ENDINGS_OF_TREES = ("mrg", "ptb", "tree", "trees", "penn", "txt")

Writer = Callable[[Iterable[Parse]], Iterable[str]]


class ChunkFormat(StrEnum):
    CONLL = "conll"
    JSONL = "jsonl"


@app.command()
@options("reading", Reading, OF_SENTENCES)
@options("parsing", ParserOptions, BESIDE_READING)
@options("writing", Writing, "guard")
def parse(
    database: DatabasePath,
    files: Files = None,
    *,
    grammar: GrammarName = None,
    reading: Reading,
    format: Annotated[
        str | None,
        Option(
            metavar="|".join(dict.fromkeys([*_OF_TREES, *WRITERS])),
            help="By default, the ending of --output, or a tree on each line.",
        ),
    ] = None,
    annotated: Annotated[
        bool, Option("--annotated", help="Label trees with the learned categories.")
    ] = False,
    kbest: Annotated[int, Option(metavar="K", help="Give the K best distinct trees, with their scores.")] = 1,
    parsing: ParserOptions,
    output: Annotated[
        str | None,
        Option(
            metavar="PATH",
            help="A file, such as trees.mrg or parses.csv. A name with no ending is a folder, which gets "
            "Parquet for each FILE, and resumes.",
        ),
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="A Dask cluster to parse shards on.")
    ] = None,
    writing: Writing,
) -> None:
    """Parse sentences, and print a tree for each."""
    from phrasal.api.database import part_of
    from phrasal.api.parsing import Parsing
    from phrasal.formats.parses import as_frame

    if output is not None and _is_folder(output):
        refuse(
            "does not go with a folder of shards",
            annotated=annotated,
            format=format not in (None, "line"),
            kbest=kbest != 1,
        )
        _parse_shards(database, files, output, grammar, reading, parsing, scheduler)
        return
    if scheduler is not None:
        raise PhrasalError("--scheduler is for shards; add --output FOLDER")
    writing = settled(writing._replace(format=_format_of(format, output), output=output), _OF_TREES)
    if writing.format not in ("line", "indented", "jsonl"):
        refuse(f"does not go with --format {writing.format}", kbest=kbest != 1)
    if writing.format == "conllu":
        refuse("does not go with --format conllu", annotated=annotated)
    for source in files or ():
        require_outside(output, source)
    with opened(database) as db:
        require_spare(db, output)
        if writing.format == "conllu":
            results = part_of(db, Parsing).parse_with_any_functions(
                paths_of(files), grammar, reading, parsing
            )
        else:
            given = changed(reading) | changed(parsing) | {"detailed": writing.format == "jsonl"}
            results = db.parse(paths_of(files), grammar=grammar, annotated=annotated, kbest=kbest, **given)
    if writing.format in _OF_TREES:
        _write_all(results, _writer(writing.format, kbest, files), output)
    else:
        write_table(as_frame(_counted(results, True)), writing)


@app.command()
@options("reading", Reading, OF_SENTENCES)
@options("parsing", ParserOptions, "fast threads")
def chunk(
    database: DatabasePath,
    file: Files = None,
    *,
    grammar: GrammarName = None,
    reading: Reading,
    format: Annotated[ChunkFormat, Option(help="IOB columns, or JSON lines with spans.")] = ChunkFormat.CONLL,
    nested: Annotated[bool, Option("--nested", help="Give all noun phrases, not only flat chunks.")] = False,
    parsing: ParserOptions,
) -> None:
    """Extract the noun phrases of sentences."""
    from phrasal.formats.chunks import as_conll, as_json

    with opened(database) as db:
        results = db.parse(
            paths_of(file), grammar=grammar, detailed=False, **changed(reading), **changed(parsing)
        )
    write = partial(as_json if format is ChunkFormat.JSONL else as_conll, nested=nested)
    _write_all(results, partial(map, lambda each: f"{write(each)}\n"), None)


def _parse_shards(
    database: str,
    files: list[str] | None,
    output: str,
    grammar: str | None,
    reading: Reading,
    parsing: ParserOptions,
    scheduler: str | None,
) -> None:
    from phrasal.api.database import part_of
    from phrasal.api.parsing import Parsing

    if reading.input in ("tagged", "trees"):
        raise PhrasalError(
            f"--input {reading.input} does not go with a folder of shards; "
            "give --output a file such as trees.mrg"
        )
    with opened(database) as db:
        parse_shards = part_of(db, Parsing).shard_parser(grammar, reading, parsing, scheduler)
    done = parse_shards(files or "-", output)
    print(f"{output}: {done.parsed:,} shards parsed, {done.skipped:,} were there already")
    if done.fallbacks:
        note(f"{done.fallbacks:,} sentences fell back; see the column status")


def _is_folder(output: str) -> bool:
    has_no_ending = not PurePath(output).suffix or output.endswith(("/", os.sep))
    is_there = os.path.exists(path := os.path.expanduser(output))
    return output != STDOUT and (os.path.isdir(path) if is_there else has_no_ending)


def _format_of(format: str | None, output: str | None) -> str:
    if (ending := PurePath(output or "").suffix.lower().removeprefix(".")) in (*WRITERS, "psd", "conllu"):
        refuse(f"does not go with --output {output}", format=format not in (None, "line", ending))
        return ending
    if format is None:
        require_ending(
            output, [*_ENDINGS_OF_TREES, "psd", "conllu", *list(WRITERS)[:-1]], "a tree on each line"
        )
    return format or "line"


def _writer(format: str | None, kbest: int, files: list[str] | None) -> Writer:
    from phrasal.formats.parses import as_brackets, as_json

    if format == "psd":
        from phrasal.formats.treebanks.psd import to_psd

        return to_psd
    if format == "conllu":
        from phrasal.formats.treebanks.conllu_writing import AT_ONCE, written

        may_wait = STDIN in (files or [STDIN])
        return partial(written, at_once=1 if may_wait else AT_ONCE)
    if format == "jsonl":
        return partial(map, lambda each: f"{as_json(each, kbest)}\n")
    write: Callable[[Tree], str] = Tree.indented if format == "indented" else str
    return partial(map, lambda each: f"{as_brackets(each, kbest, write)}\n")


def _write_all(results: Iterable[Parse], write: Writer, output: str | None) -> None:
    if output is None or output == STDOUT:  # on a terminal the trees themselves show progress
        sys.stdout.writelines(write(_counted(results, not sys.stdout.isatty())))
    else:
        with written_whole(output) as file:
            file.writelines(map(str.encode, write(_counted(results, True))))


def _counted(results: Iterable[Parse], show_progress: bool) -> Iterator[Parse]:
    gc.freeze()  # or each collection would search the whole grammar for cycles
    statuses: Counter[str] = Counter()
    with progress(show_progress, "sentences parsed") as report:
        for done, result in enumerate(results, 1):
            yield result
            statuses[result.status] += 1
            report(done, "")
    if fallbacks := fallbacks_in_words(statuses):
        note(fallbacks)
