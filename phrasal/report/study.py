"""One HTML page on how groups of texts differ."""

import csv
from collections.abc import Mapping
from importlib.resources import files
from itertools import takewhile
from pathlib import PurePath
from typing import Any, NamedTuple

import polars as pl

from phrasal import __version__, english
from phrasal.contrast.comparison import LEAST_FOR_WELCH, LEAST_WITH_ITEM, Comparison
from phrasal.contrast.design import Design
from phrasal.contrast.observing import subject
from phrasal.measures import complexity, constructions
from phrasal.measures.groups import left_out
from phrasal.report import plots, results
from phrasal.report.templates import rendered
from phrasal.search.pattern import Pattern
from phrasal.store.engine import statement

MOST_RULES = 20
MOST_NAMED_DOTS = 1_000  # past this, their names would make the page slow
_EFFECTS_WIDTH = 140


class Section(NamedTuple):
    """The results of one comparison."""

    heads: list[str]
    rows: list[results.Row]
    tests: int
    findings: int
    scale: plots.Scale  # of its effects
    examples: Mapping[tuple[Any, ...], pl.DataFrame]


def study(design: Design, patterns: Mapping[str, Pattern] | None) -> str:
    """`patterns` take the place of the indices and constructions."""
    measures = Comparison(design, subject(design, None, patterns))
    rules = Comparison(design, subject(design, "rules"))
    origins = design.store.rows("contrast/parsers", corpora=design.corpora)
    own = {name: pattern.text for name, pattern in (patterns or {}).items()}
    return rendered(
        "study.html",
        name=PurePath(design.store.name).stem,
        folder=_common_folder(design),
        version=__version__,
        design=design,
        method=measures.method,
        who=results.who(measures),
        effect=results.effect_in_words(measures),
        figures=design.run(statement("contrast/figures").format(left_out=left_out())).to_dicts(),
        measures=_section(measures),
        rules=_section(rules, MOST_RULES),
        least_with_rule=LEAST_WITH_ITEM,
        least_for_welch=LEAST_FOR_WELCH,
        indices=measures.subject.indices,
        meanings=own or complexity.MEANINGS | dict(constructions.table()["name", "example"].rows()),
        plots=plots.plots(measures),
        sizes=plots,
        has_named_dots=len(design.units) <= MOST_NAMED_DOTS,
        origins=origins,
        accuracy={} if own else _accuracy(origins),
    )


def _common_folder(design: Design) -> str:
    """The page is for others, so it leaves out where the files lay."""
    files = design.run(statement("contrast/files"))["file"].to_list()
    folders = zip(*(file.split("/")[:-1] for file in files), strict=False)
    return "".join(f"{names[0]}/" for names in takewhile(lambda names: len(set(names)) == 1, folders))


def _section(comparison: Comparison, most: int | None = None) -> Section:
    found = comparison.results()
    shown, rows = found[:most], results.rows(comparison, found[:most])
    bounds = pl.concat([shown["effect_low"], shown["effect_high"]]).drop_nulls().to_list()
    return Section(
        results.heads(comparison),
        rows,
        *results.tests_and_findings(found),
        plots.Scale.covering([0, *bounds], _EFFECTS_WIDTH),
        comparison.examples(shown).partition_by("measure", as_dict=True),
    )


def _accuracy(origins: list[tuple[Any, ...]]) -> dict[str, dict[str, float]]:
    """It is known only if one of this release's grammars of English parsed all the texts."""
    parsers = {parsed_with if is_recent else None for _, parsed_with, is_recent in origins}
    rows = csv.DictReader((files("phrasal.measures") / "accuracy.csv").read_text("utf-8").splitlines())
    return {
        row["measure"]: {name: float(row[name]) for name in row.keys() - {"grammar", "measure"} if row[name]}
        for row in rows
        if parsers == {f"{row['grammar']} in {english.NAME}"}
    }
