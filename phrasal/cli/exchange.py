"""`phrasal-db export` and `phrasal-db import`."""

from enum import StrEnum
from typing import Annotated

from typer import Argument, Option, Typer

from phrasal.cli.common import (
    DatabasePath,
    GrammarName,
    note,
    opened,
    options,
)
from phrasal.cli.learn import announce
from phrasal.formats.grammars import MAX_ENTRIES
from phrasal.formats.options import Reading
from phrasal.options import changed

app = Typer()


class ExportFormat(StrEnum):
    NLTK = "nltk"
    BITPAR = "bitpar"
    PARQUET = "parquet"
    CONLLU = "conllu"


@app.command()
def export(
    database: DatabasePath,
    grammar: GrammarName = None,
    corpus: Annotated[
        str | None, Option(metavar="NAME", help="Write this corpus as CoNLL-U, and no grammar.")
    ] = None,
    format: Annotated[
        ExportFormat | None,
        Option(help="By default nltk, or parquet or conllu for such an --output."),
    ] = None,
    output: Annotated[
        str, Option(metavar="FILE", help="bitpar adds .gram, .lex and .start. By default, standard output.")
    ] = "-",
    max_entries: Annotated[
        int, Option(metavar="N", help="Keep about this many of the lexicon's likeliest entries.")
    ] = MAX_ENTRIES,
) -> None:
    """Write a grammar or a corpus for another tool."""
    with opened(database) as db:
        files, rules, entries, cut = db.export(
            output, grammar=grammar, corpus=corpus, format=format, max_entries=max_entries
        )
    if output != "-":
        print(", ".join(files) + f": {rules:,} rules, {entries:,} lexical entries" * bool(rules or entries))
    if cut:
        note(f"the {cut:,} least likely lexical entries are cut; --max-entries {entries + cut} keeps all")


@app.command("import")
@options("reading", Reading, "encoding")
def import_(
    database: DatabasePath,
    source: Annotated[str, Argument(metavar="FILE", help="NLTK's PCFG text, or - for standard input.")],
    name: Annotated[
        str | None,
        Option("--name", metavar="NAME", help="The name of the new grammar. By default, the file's."),
    ] = None,
    *,
    reading: Reading,
) -> None:
    """Read a grammar into a database, which is made if need be."""
    with opened(database, create=True) as db:
        announce(db, db.import_(source, name=name, **changed(reading)))
