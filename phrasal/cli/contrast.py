"""The command that compares groups of texts."""

from typing import TYPE_CHECKING, Annotated, Any

from typer import Option, Typer

from phrasal.cli import matches, tables
from phrasal.cli.common import (
    DatabasePath,
    Groups,
    OwnPatterns,
    Unit,
    checked,
    note,
    opened,
    options,
    require_spare,
)
from phrasal.cli.terminal import fitted
from phrasal.errors import refuse, require_at_least
from phrasal.formats.options import Writing

if TYPE_CHECKING:
    from phrasal.contrast.comparison import Comparison

app = Typer()

_SHOWN = 20  # items, unless they are written as a table


@app.command()
@options("writing", Writing)
def contrast(
    database: DatabasePath,
    *,
    by: Annotated[
        str, Option(metavar="COLUMN", help="The metadata that makes the groups, or folder, or corpus.")
    ],
    of: Annotated[
        str | None,
        Option(
            metavar="KIND",
            help="rules, categories, labels, tags, lemmas, words, dependencies, indices or constructions. "
            "By default, the last two.",
        ),
    ] = None,
    patterns: OwnPatterns = None,
    per: Annotated[
        str | None,
        Option(
            metavar="LABEL", help="Count for each 100 of this label, such as NP, and not each 1,000 words."
        ),
    ] = None,
    unit: Unit = None,
    group: Groups = None,
    corpus: Annotated[str | None, Option(metavar="NAME", help="The corpus. By default, all.")] = None,
    grammar: Annotated[
        str | None, Option(metavar="NAME", help="Whose categories. By default, the newest of the corpus.")
    ] = None,
    top: Annotated[
        int | None,
        Option(metavar="N", help=f"Only the first N rows. By default all, but {_SHOWN} items as plain text."),
    ] = None,
    sql: Annotated[bool, Option("--sql", help="Print the query of the sums and statistics instead.")] = False,
    writing: Writing,
) -> None:
    """Test how groups of texts differ, with effect sizes and examples."""
    from phrasal.api.contrasting import Contrasting
    from phrasal.api.database import part_of

    asked: dict[str, Any] = {"of": of, "patterns": patterns, "unit": unit, "group": group}
    asked |= {"per": per, "corpus": corpus, "grammar": grammar}
    with opened(database) as db:
        if sql:
            refuse("does not go with --sql", format=writing.format)
            require_spare(db, writing.output, patterns)
            matches.write_text(f"{db.contrast(by, top=top, sql=True, **asked)}\n", writing.output)
        elif (writing := checked(db, writing, patterns)).format:
            tables.write(db.contrast(by, top=top, **asked), writing)
        else:
            require_at_least("top", top, 1)
            comparison = part_of(db, Contrasting).comparison(by, **asked)
            matches.write_text(_as_text(comparison, top, writing.output), writing.output)


def _as_text(comparison: "Comparison", top: int | None, output: str | None) -> str:
    import polars as pl

    from phrasal.report import results

    found, is_ranked = comparison.results(), comparison.subject.is_ranked
    shown = comparison.explained(found.head(top or (_SHOWN if is_ranked else len(found))), most=1)
    if len(shown) < len(found):
        note(
            f"these are {len(shown):,} of {len(found):,} rows; --top gives more, and --output all, as a table"
        )
    rows = [row.cells for row in results.rows(comparison, shown)]
    table = pl.DataFrame(rows, results.heads(comparison), orient="row")
    parts = [fitted(results.caption(comparison, found), output), tables.as_text(table, output=output)]
    if is_ranked:
        lines = (
            f"{row['measure']}  {row.get('summary') or ''}".rstrip()
            + f"\n    {row['examples']}  ({row['example_documents']})"
            for row in shown.to_dicts()
        )
        parts.append(fitted("\n".join(lines), output))
    return "\n\n".join(parts) + "\n"
