"""`phrasal-db show`, `explain`, `draw` and `report`."""

import json
from collections.abc import Iterable
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option, Typer

from phrasal import english
from phrasal.cli.common import (
    DatabasePath,
    GrammarName,
    Groups,
    Json,
    OwnPatterns,
    Unit,
    note,
    opened,
    options,
    require_spare,
)
from phrasal.cli.score import MaxLength
from phrasal.cli.terminal import fitted, print_pairs, terminal_width
from phrasal.errors import PhrasalError, refuse
from phrasal.formats.options import Reading
from phrasal.io.writing import require_ending, require_other_file, write_whole
from phrasal.options import changed
from phrasal.parse.options import ParserOptions

if TYPE_CHECKING:
    from phrasal import Database

app = Typer()


class SentenceFormat(StrEnum):
    TOKENS = "tokens"
    TEXT = "text"


Input = Annotated[
    SentenceFormat | None, Option(help="Tokens apart by spaces, or raw text. By default, what it looks like.")
]


@app.command()
def show(
    database: DatabasePath,
    label: Annotated[str, Argument(metavar="LABEL", help="A label such as NP, or one category.")],
    grammar: GrammarName = None,
    top: Annotated[int, Option(metavar="N", help="How many rules or words, and examples, each gets.")] = 3,
    limit: Annotated[int, Option(metavar="N", help="Show only this many of the commonest categories.")] = 100,
    as_json: Json = False,
) -> None:
    """Print a label's tree of splits, and each of its categories."""
    from phrasal.report.categories import as_text

    with opened(database) as db:
        found = db.show(label, grammar=grammar, top=top, limit=limit)
        if as_json:
            print(json.dumps(found.to_dicts(), ensure_ascii=False))
            return
        print(as_text(found, width := terminal_width()))
        if width:
            rules = [rule["rhs"] for each in found["likeliest"].to_list() for rule in each]
            _print_legend(db, [*found["category"], *rules], grammar)


@app.command()
@options("parsing", ParserOptions, "lines fast")
def explain(
    database: DatabasePath,
    sentence: Annotated[str, Argument(metavar="SENTENCE", help="What the database is to parse.")],
    grammar: GrammarName = None,
    input: Input = None,
    *,
    parsing: ParserOptions,
    as_json: Json = False,
) -> None:
    """Print a parse with each node's category, summary, definition, rule and probability."""
    from phrasal.report.derivation import as_text

    with opened(database) as db:
        found = db.explain(sentence, grammar=grammar, input=input, **changed(parsing))
        if as_json:
            print(json.dumps(found.to_dicts(), ensure_ascii=False))
            return
        sentences = found.partition_by("sentence") if "sentence" in found else [found]
        width = terminal_width()
        print("\n\n".join(as_text(each, width) for each in sentences))
        if width:
            _print_legend(db, found["category"].drop_nulls(), grammar)


def _print_legend(db: "Database", names: Iterable[str], grammar: str | None) -> None:
    from phrasal.api.database import store_of
    from phrasal.api.describing import legend_of

    if signs := legend_of(store_of(db), names, grammar):
        print("\nIn these names:")
        print_pairs(signs)
    print(fitted("\n`phrasal-db features` explains the words of definitions, such as heir."))


@app.command()
@options("parsing", ParserOptions, "lines fast")
@options("reading", Reading, "dialect")
def draw(
    source: Annotated[
        str, Argument(metavar="DB|TREES", help="A database, a file of trees, or a tree itself.")
    ],
    sentence: Annotated[
        str | None, Argument(metavar="[SENTENCE]", help="What the database is to parse.")
    ] = None,
    grammar: GrammarName = None,
    input: Input = None,
    annotated: Annotated[bool, Option("--annotated", help="Label it with the learned categories.")] = False,
    format: Annotated[
        str | None, Option(metavar="NAME", help="text, or svg (the default with --output).")
    ] = None,
    output: Annotated[str | None, Option(metavar="FILE", help="Write to a file.")] = None,
    *,
    parsing: ParserOptions,
    reading: Reading,
) -> None:
    """Draw a sentence's parse, or any tree."""
    if output is not None and output.lower().endswith((".png", ".jpg", ".pdf")):
        raise PhrasalError(f"{output}: pictures are SVG; give a name that ends in .svg")
    if format is None:
        require_ending(output, ["svg"], "SVG; --format chooses another")
        format = "text" if output is None else "svg"
    require_other_file(output, source)
    if sentence is None:
        refuse(
            "does not go with trees",
            grammar=grammar,
            annotated=annotated,
            input=input is SentenceFormat.TEXT,
            **changed(parsing),
        )
        picture = _draw_trees(source, format, reading)
    else:
        refuse("does not go with a sentence", dialect=reading.dialect)
        with opened(source) as db:
            require_spare(db, output)
            picture = db.draw(
                sentence,
                grammar=grammar,
                input=input,
                annotated=annotated,
                format=format,
                **changed(parsing),
            )
    write_whole(output, f"{picture}\n")


def _draw_trees(source: str, format: str, reading: Reading) -> str:
    from phrasal.formats.treebanks.conllu import read_entry
    from phrasal.formats.treebanks.reader import read_text, read_trees
    from phrasal.records import Document
    from phrasal.store.file import is_database
    from phrasal.trees.arc_drawing import draw_arcs

    if source == english.NAME or is_database(source):
        raise PhrasalError(f"{source}: is a database; give a sentence to parse after it")
    if source.lstrip().startswith("("):
        entries = list(read_text(source, Document("<tree>"), reading))
    else:
        entries = list(read_trees(source, dialect=reading.dialect))
    if not entries or (format == "svg" and len(entries) > 1):
        raise PhrasalError(f"{source}: holds {len(entries)} trees; give one, or draw several as text")
    return "\n\n".join(
        draw_arcs(read_entry(entry.conllu).words, format) if entry.conllu else entry.tree.draw(format)
        for entry in entries
    )


@app.command()
@options("parsing", ParserOptions, "fast")
def report(
    database: DatabasePath,
    grammar: GrammarName = None,
    output: Annotated[str, Option(metavar="FILE", help="The page to write.")] = "report.html",
    corpus: Annotated[
        str | None,
        Option(metavar="NAME", help="The corpus to score on, by default dev; or that of the study."),
    ] = None,
    max_length: MaxLength = 40,
    by: Annotated[
        str | None, Option(metavar="COLUMN", help="Report on how the groups of this column differ.")
    ] = None,
    unit: Unit = None,
    group: Groups = None,
    patterns: OwnPatterns = None,
    *,
    parsing: ParserOptions,
) -> None:
    """Write one HTML page on a grammar, or with --by on how groups of texts differ."""
    with opened(database) as db:
        db.report(
            output,
            grammar=grammar,
            corpus=corpus,
            max_length=max_length,
            fast=parsing.fast,
            by=by,
            unit=unit,
            group=group,
            patterns=patterns,
        )
    note(f"wrote {output}")
