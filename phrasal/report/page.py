"""`report`: one HTML page that needs nothing else."""

import json
import re
from collections.abc import Iterable
from typing import Any
from urllib.parse import quote

import polars as pl

from phrasal.report.categories import describe_categories
from phrasal.report.figures import curve, heat
from phrasal.report.legend import legend
from phrasal.report.origin import origin_in_words
from phrasal.report.scores import Scores
from phrasal.report.templates import rendered
from phrasal.store.catalog import GrammarRecord
from phrasal.store.connection import Store
from phrasal.trees.features import ALIGNED_FEATURES, ALL_FEATURES

MOST_CATEGORIES = 200  # of a label
TOP = 3


def page(store: Store, name: str, member: GrammarRecord, scores: Scores | None) -> str:
    """`member` is the grammar `name`, or its first if that is a forest."""
    grammar = store.frame("report/grammar", grammar=name).row(0, named=True)
    options = json.loads(grammar["options"])
    categories = describe_categories(store, member, None, TOP, MOST_CATEGORIES).select(
        "category", "label", "count", "summary", "examples", "siblings"
    )
    categories = categories.join(store.frame("report/entries", grammar=member.name, top=TOP), "category")
    use = store.frame("report/feature_use", grammar=member.name)
    return rendered(
        "page.html",
        name=name,
        member=member.name,
        grammar=grammar,
        origin=origin_in_words(grammar["method"], options),
        groups=_groups(categories),
        signs=legend(store, member.name, categories["category"]),
        anchors={each: f"category-{quote(each, safe='')}" for each in categories["category"]},
        features=_glossary([*use["feature"], *categories["definition"], options.get("expression", "")]),
        heat=heat(use),
        curve=curve(store.rows("report/checkpoints", grammar=member.name)),
        scores=scores,
    )


def _groups(categories: pl.DataFrame) -> dict[str, list[list[dict[str, Any]]]]:
    """For each kind of label, each label's categories. The commonest come first."""
    ordered = categories.sort(
        pl.sum("count").over("label"), "label", "count", "category", descending=[True, False, True, False]
    )
    return {
        kind: [each.to_dicts() for each in ordered.filter(kind=kind).partition_by("label")]
        for kind in ("phrase", "tag", "intermediate")
    }


def _glossary(texts: Iterable[str]) -> dict[str, str]:
    """The features that the texts name, and those by which they are described."""
    known = {each.name: each.description for each in (*ALL_FEATURES, *ALIGNED_FEATURES)}
    named = known.keys() & {word for text in texts for word in re.findall(r"\w+", text)}
    named |= known.keys() & {word for name in named for word in re.findall(r"`(\w+)`", known[name])}
    return {name: known[name] for name in sorted(named)}
