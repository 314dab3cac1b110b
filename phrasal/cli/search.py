"""The command that finds and counts constructions."""

import re
from typing import Annotated

from typer import Argument, Context, Option, Typer

from phrasal.cli import tables
from phrasal.cli.common import (
    DatabasePath,
    note,
    opened,
    options,
    require_spare,
)
from phrasal.cli.matches import concordance, marked, remarks, write_text
from phrasal.cli.terminal import print_pairs
from phrasal.errors import PhrasalError, refuse
from phrasal.formats.options import Writing
from phrasal.formats.table import WRITERS
from phrasal.formats.tables.writing import settled
from phrasal.options import changed

app = Typer()
_OPTION = re.compile(r"--[^\W\d_]|-[a-z]$")

_DECIMALS = 2


_OF_MATCHES = ("text", "trees", "kwic")


# A pattern may begin with a hyphen, as -NONE- does.
@app.command(context_settings={"ignore_unknown_options": True, "allow_extra_args": True})
@options("writing", Writing, "output guard")
def search(
    context: Context,
    database: DatabasePath,
    pattern: Annotated[
        str | None, Argument(metavar="[PATTERN]", help="In Tregex's language, such as '@VP < VBN'.")
    ] = None,
    patterns: Annotated[
        str | None,
        Option(metavar="FILE", help="Count several patterns: a table of their names and patterns."),
    ] = None,
    construction: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="A ready-made pattern, such as passive. Repeat it to count several."),
    ] = None,
    corpus: Annotated[str | None, Option(metavar="NAME", help="The corpus. By default, all.")] = None,
    count: Annotated[bool, Option("--count", help="Print the number of matching nodes.")] = False,
    by: Annotated[
        list[str] | None,
        Option(
            metavar="COLUMN",
            help="Count by file, corpus, speaker, part or metadata, or by a named node's lemma, word, label "
            "or text, as in verb.lemma. May be repeated.",
        ),
    ] = None,
    per: Annotated[int | None, Option(metavar="N", help="Also give rates for each N words.")] = None,
    sample: Annotated[int | None, Option(metavar="N", help="List only N matches, chosen at random.")] = None,
    seed: Annotated[int | None, Option(metavar="N", help="Another seed gives another sample.")] = None,
    sort: Annotated[str | None, Option(metavar="PART", help="Sort kwic by left, match or right.")] = None,
    sql: Annotated[bool, Option("--sql", help="Print the query instead of its result.")] = False,
    format: Annotated[
        str | None,
        Option(
            metavar="|".join([*_OF_MATCHES, *WRITERS]),
            help="By default, the ending of --output, or marked sentences as text.",
        ),
    ] = None,
    *,
    writing: Writing,
) -> None:
    """Find the nodes that match a pattern in Tregex's language."""
    from phrasal.api.database import store_of
    from phrasal.store.catalog import corpora

    extra, output = context.args, writing.output
    for word in filter(_OPTION.match, [pattern or "", *extra]):
        raise PhrasalError(f"there is no option {word}; see --help, or if it is a label, write /^{word}$/")
    if extra:
        context.fail(f"found {' '.join(extra)} after the pattern; put all of the pattern in quotes")
    is_table = bool(by) or patterns is not None or per is not None or len(construction or ()) > 1
    if (sql or (count and not is_table)) and format != "kwic":
        refuse("does not go with --sql" if sql else "--count", format=format)
    # A concordance goes into any kind of table that the ending of --output names.
    is_kwic = format == "kwic"
    named = None if sql else settled(writing._replace(format=None if is_kwic else format), _OF_MATCHES).format
    if (is_table or is_kwic) and named == "trees":
        raise PhrasalError("counts and concordances have no trees; choose another --format or --output")
    is_kwic |= named == "kwic"
    if named == "xlsx":
        by = by or ["corpus"] * count  # a bare number is no workbook
    with opened(database) as db:
        require_spare(db, output, patterns)
        found = db.search(
            pattern,
            patterns=patterns,
            construction=construction or None,
            corpus=corpus,
            count=count,
            by=by or None,
            per=per,
            kwic=is_kwic,
            sort=sort,
            sample=sample,
            seed=seed,
            sql=sql,
        )
        if corpus is None and len(names := list(corpora(store_of(db)))) > 1:
            note(f"searched the corpora {', '.join(names)}; choose one with --corpus")
        is_text = not (sql or count or is_table or named in (*WRITERS, "trees"))
        origins = remarks(db, corpus, found) if is_text else []
    if isinstance(found, int | str):
        write_text(f"{found}\n", output)
    elif named == "trees" and not count:
        write_text("".join(f"{tree}\n" for tree in found["tree"]), output)
    elif named in WRITERS:
        tables.write(found, writing._replace(format=named))
    elif is_table or count:
        write_text(f"{tables.as_text(found, _DECIMALS, output)}\n", output)
    else:
        write_text((concordance if is_kwic else marked)(found, origins, output), output)


@app.command()
@options("writing", Writing)
def constructions(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="Print only this one's pattern.")] = None,
    *,
    writing: Writing,
) -> None:
    """List the ready-made patterns of `search --construction`."""
    from phrasal.measures.constructions import patterns, table

    if name is not None:
        refuse("does not go with a name", **changed(writing))
        print(patterns(name)[name])
    elif writing.format is None and writing.output is None:
        print_pairs(table().select("name", "example").rows())
    else:
        tables.write(table(), writing._replace(format=settled(writing).format or "tsv"))
