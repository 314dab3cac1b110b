"""The queries for the counts and indices of Lu (2010), which `sql/measures/structures.sql` defines,
and for depth and dependency distance."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from phrasal.errors import unknown
from phrasal.measures.groups import Groups, left_out
from phrasal.store.catalog import find_corpus, view_of_arcs
from phrasal.store.connection import Store
from phrasal.store.engine import identifier, literal, statement, text_list
from phrasal.store.runs import is_in, plain_nodes, runs

if TYPE_CHECKING:
    import polars as pl

OF_ANY_LABELS = ("W", "S")
_STRUCTURES = ("VP", "C", "T", "DC", "CT", "CP", "CN")
_RATIOS = {"MLS": "W/S", "MLT": "W/T", "MLC": "W/C"} | {
    each: each
    for each in ("C/S", "VP/T", "C/T", "DC/C", "DC/T", "T/S", "CT/T", "CP/T", "CP/C", "CN/T", "CN/C")
}
COUNTS = (*OF_ANY_LABELS, *_STRUCTURES)
_NOUNS = {"W": "word", "S": "sentence", "VP": "verb phrase", "C": "clause", "T": "T-unit"} | {
    "DC": "dependent clause",
    "CT": "complex T-unit",
    "CP": "coordinate phrase",
    "CN": "complex nominal",
}
MEANINGS = {
    name: "{}s per {}".format(*map(_NOUNS.get, each.split("/"))) for name, each in _RATIOS.items()
} | {
    "depth": "phrases above a word",
    "yngve": "Yngve's depth of a word",
    "frazier": "Frazier's score of a word",
    "MDD": "mean dependency distance",
}
INDICES = tuple(MEANINGS)
INDICES_OF_ANY_LABELS = ("MLS", *(name for name in INDICES if name not in _RATIOS))
COLUMNS = (*COUNTS, *INDICES, "fallbacks")


def table(store: Store, corpus: str, groups: Groups, is_penn: bool, show_progress: bool) -> pl.DataFrame:
    """What `table_query` gives, but found for one run of sentences at a time."""
    import polars as pl

    sums_of = _sentence_sums(store, corpus, is_penn)
    with runs(store, corpus, "trees measured", show_progress) as each_run:
        sums = [store.slow_query(sums_of(run)) for run in each_run]
    return store.slow_query(_by_group(corpus, groups, is_penn, "from sums"), sums=pl.concat(sums))


def table_query(store: Store, corpus: str, groups: Groups, is_penn: bool) -> str:
    """Without Penn's labels, the counts that need them are null."""
    return _by_group(corpus, groups, is_penn, _sentence_sums(store, corpus, is_penn)(None))


def hits_query(store: Store, corpus: str, count: str) -> str:
    if (name := str(count).upper()) not in COUNTS:
        raise unknown("count", str(count), COUNTS)
    return _over_nodes(store, "measures/hits", corpus, None, structure=literal(name), left_out=left_out())


def _by_group(corpus: str, groups: Groups, is_penn: bool, sentence_sums: str) -> str:
    def ratio(name: str, counts: str) -> str:
        return "sum({}) / nullif(sum({}), 0) as {}".format(*counts.split("/"), identifier(name))

    return statement("measures/complexity").format(
        sentence_sums=sentence_sums.rstrip(),
        sums=", ".join(
            f"coalesce(sum({each}), {0 if is_penn else 'null'})::bigint as {each}" for each in _STRUCTURES
        ),
        ratios=",\n    ".join(ratio(*each) for each in _RATIOS.items()),
        **groups.fields(corpus),
    )


def _sentence_sums(store: Store, corpus: str, is_penn: bool) -> Callable[[range | None], str]:
    """The query, for a run or the whole corpus."""
    tag_set = find_corpus(store, corpus).tag_set
    marks = [tag for (tag,) in store.rows("measures/tags", corpus=corpus) if not tag_set.can_head(tag)]
    return partial(
        _over_nodes,
        store,
        "measures/sentence_sums",
        corpus,
        is_penn=str(is_penn).lower(),
        marks=text_list(marks),
        arcs=view_of_arcs(tag_set),
        counts=",\n        ".join(f"count(*) filter (structure = '{x}') as {x}" for x in _STRUCTURES),
    )


def _over_nodes(store: Store, name: str, corpus: str, run: range | None, **fields: str) -> str:
    fields |= {"corpus": literal(corpus), "in_run": is_in(run)}
    text = statement(name).format(structures=statement("measures/structures").rstrip(), **fields)
    plain = statement("measures/plain").format(nodes=plain_nodes(store, corpus, run)).rstrip()
    return f"{plain},\n{store.layout.reading_steps(text, plain_nodes='plain')}"
