"""Commands that fill, list, query and empty a database."""

import re
from pathlib import PurePath
from typing import Annotated

from typer import Argument, Option, Typer

import phrasal
from phrasal import english
from phrasal.cli import tables
from phrasal.cli.common import (
    DatabasePath,
    GrammarName,
    Punctuation,
    checked,
    note,
    opened,
    options,
)
from phrasal.cli.correct import correct
from phrasal.cli.terminal import fitted
from phrasal.formats.options import OF_A_CORPUS, Reading, Writing
from phrasal.interfaces import quoted
from phrasal.options import changed
from phrasal.parse.options import ParserOptions

app = Typer()


@app.command()
@options("reading", Reading, OF_A_CORPUS)
@options("parsing", ParserOptions, "fast threads")
def load(
    database: DatabasePath,
    sources: Annotated[
        list[str], Argument(metavar="SOURCE", help="Files, folders, globs, or - for standard input.")
    ],
    *,
    corpus: Annotated[
        str | None, Option(metavar="NAME", help="The corpus. By default train, or parsed for raw text.")
    ] = None,
    parse_with: Annotated[
        str | None, Option(metavar="DB", help="Parse raw text with this database's grammar, as in :english:.")
    ] = None,
    grammar: GrammarName = None,
    metadata: Annotated[
        str | None, Option(metavar="FILE", help="A table with a row for each file, such as CSV or Excel.")
    ] = None,
    parsing: ParserOptions,
    reading: Reading,
    replace: Annotated[bool, Option("--replace", help="Replace a corpus of the same name.")] = False,
    append: Annotated[
        bool, Option("--append", help="Add to a corpus. Documents that it has already are left out.")
    ] = False,
    head_rules: Annotated[
        str | None,
        Option(
            metavar="FILE", help="Head rules, or :collins:. By default those of a corpus with these labels."
        ),
    ] = None,
    punctuation: Punctuation = None,
    verbs: Annotated[
        str | None,
        Option(metavar="TAGS", help="The tags of verbs, apart by spaces. A last * stands for anything."),
    ] = None,
) -> None:
    """Read a treebank, or parse raw text, into a database, which is made if need be.

    If parsing is stopped, the same command goes on from there.
    """
    from phrasal.api.loading import default_corpus

    corpus = default_corpus(parse_with) if corpus is None else corpus
    with opened(database, create=True) as db:
        loaded = db.load(
            sources,
            corpus=corpus,
            replace=replace,
            append=append,
            head_rules=head_rules,
            punctuation=punctuation,
            verbs=verbs,
            parse_with=parse_with,
            grammar=grammar,
            metadata=metadata,
            **changed(reading),
            **changed(parsing),
        )
    for fault in loaded.skipped:
        note(f"skipped {fault}")
    skipped = f", {len(loaded.skipped):,} skipped" * bool(loaded.skipped)
    print(f"{corpus}: {loaded.sentences:,} trees{' added' * append}{skipped}")


app.command()(correct)


@app.command()
def download(
    treebank: Annotated[
        str,
        Argument(
            metavar="NAME",
            help="craft, or one of Universal Dependencies, as in ud:French-Sequoia.",
        ),
    ],
    folder: Annotated[str, Argument(metavar="DIR", help="A new or empty folder.")],
    url: Annotated[
        str | None,
        Option(
            "--url",
            metavar="URL",
            help="A mirror of CRAFT's folder of trees, or of the repositories of Universal Dependencies.",
        ),
    ] = None,
) -> None:
    """Get an openly licensed treebank, and lay out train, dev and test."""
    print(phrasal.download(treebank, folder, url=url, progress=True))


@app.command()
def info(database: DatabasePath) -> None:
    """List the corpora and the grammars."""
    with opened(database) as db:
        frames = [frame for frame in db.info() if len(frame) or database != english.NAME]
        print(*map(tables.as_text, frames), *map(fitted, db.credits()), sep="\n\n")


@app.command()
@options("writing", Writing)
def sql(
    database: DatabasePath,
    query: Annotated[str, Argument(metavar="QUERY", help="The SQL to run.")],
    *,
    writing: Writing,
    write: Annotated[bool, Option("--write", help="Let the query change the database.")] = False,
) -> None:
    """Run a SQL query."""
    from phrasal.api.database import store_of
    from phrasal.store.unfinished import warn_of_unfinished

    with opened(database, write=write) as db:
        writing = checked(db, writing, *_files_in(query, PurePath(writing.output or "").suffix))
        warn_of_unfinished(store_of(db))
        frame = db.sql(query)
    if frame.width:
        tables.write(frame, writing)


def _files_in(query: str, ending: str) -> list[str]:
    """The names with that ending, since a query may read files too."""
    names = map("".join, re.findall(r"'([^']*)'|\"([^\"]*)\"|([\w.]+)", query))
    return [name for name in names if ending and name.endswith(ending)]


@app.command()
def drop(
    database: DatabasePath,
    name: Annotated[str | None, Argument(metavar="[NAME]", help="A corpus or a grammar.")] = None,
    corpus: Annotated[
        str | None, Option(metavar="NAME", help="A corpus, if a grammar has its name too.")
    ] = None,
    grammar: Annotated[
        str | None, Option(metavar="NAME", help="A grammar, if a corpus has its name too.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Remove a corpus though it has corrections.")] = False,
) -> None:
    """Remove a corpus or a grammar. The file shrinks only with compact."""
    from phrasal.api.database import store_of
    from phrasal.store.unfinished import unfinished_loads

    with opened(database, write=True) as db:
        is_half = (name or corpus) in unfinished_loads(store_of(db))
        db.drop(name, corpus=corpus, grammar=grammar, force=force)
    print(f"dropped {'the unfinished load of ' * is_half}{name or corpus or grammar}")
    note(f"to get the space back, run `phrasal-db compact {quoted(database)}`")
