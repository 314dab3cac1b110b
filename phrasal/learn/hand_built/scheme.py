"""What `sql`, `annotate` and `kgram` share: expressions give the categories of phrases and tags, and
markovization gives those of intermediate nodes."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import polars as pl
from polars import col, lit, when

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.learn.corpora import Corpora
from phrasal.learn.saving import Learned, save
from phrasal.progress import progress
from phrasal.store.counts import CATEGORY_SCHEMA, Counts, induce
from phrasal.store.engine import statement
from phrasal.trees.tree import ROOT

# How many children an intermediate node remembers, and how often a history must be seen to be kept whole.
HORIZONTAL = {"0": (0, 0), "1": (1, 0), "<=2": (2, 10), "2": (2, 0), "inf": (None, 0)}

# From a label and the expressions' values to a category's name and the conditions that define it.
Describe = Callable[[str, list[str | None]], tuple[str, list[str]]]


class Scheme(NamedTuple):
    """`values` comes from `evaluate`. Symbols whose labels and names agree are one category."""

    values: pl.DataFrame
    describe: Describe
    horizontal: str


def markov_order(name: str, given: object, choices: Sequence[str]) -> str:
    order = str(given).replace("≤", "<=")
    if order not in choices:
        raise PhrasalError(f"{option(name)} is {given!r}; choose from {', '.join(choices)}")
    return order


def shapes(corpora: Corpora) -> pl.DataFrame:
    """The columns `children` and `right_edge` of each phrase and tag symbol."""
    children = corpora.frame("hand_built/children")
    return corpora.frame("hand_built/shapes", children=children)


def evaluate(
    corpora: Corpora,
    expressions: Sequence[str],
    added: pl.DataFrame,
    intermediates_too: bool = False,
) -> pl.DataFrame:
    """Each symbol with a list of the expressions' values, over its features and the `added` columns."""
    # On lines of their own, they may end in a comment, and DuckDB's complaints quote nothing else.
    listed = ", ".join(f"(\n{expression}\n)::varchar" for expression in expressions)
    return corpora.query_with_users_names(
        statement("hand_built/evaluate"), listed, added=added, intermediates_too=intermediates_too
    )


def learn_by_hand(
    corpora: Corpora,
    name: str,
    find_scheme: Callable[[], Scheme],
    *,
    method: str,
    options: Mapping[str, Any],
    show_progress: bool,
) -> None:
    with progress(show_progress, "steps", 3) as report:
        report(0, "finding categories")
        categories, partition = _partition(corpora, find_scheme())
        report(1, f"counting the rules of {len(categories):,} categories")
        productions = induce(corpora.store, corpora.frame("learn/productions"), partition)
        start = categories.filter(label=ROOT, hidden=False)["category"].item()
        report(2, f"compiling {len(categories):,} categories")
        learned = Learned(Counts(categories, productions, start), {"partitions": partition}).within(
            corpora.own_sizes.symbols
        )
        options = {**options, **corpora.as_options()}
        save(corpora.store, name, [learned], method=method, corpus=corpora.own.name, options=options)


def _partition(corpora: Corpora, scheme: Scheme) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The categories, and each symbol's."""
    is_intermediate = col("kind") == "intermediate"
    named = _name(scheme.values.filter(~is_intermediate), scheme.describe)
    order, least_count = HORIZONTAL[scheme.horizontal]
    intermediates = corpora.frame(
        "hand_built/markovize",
        named=named.select("symbol", "name"),
        told=scheme.values.filter(is_intermediate).select("symbol", value=col("values").list.first()),
        order=order,
        least_count=least_count,
    )
    symbols = pl.concat([named.with_columns(hidden=False), intermediates.with_columns(hidden=True)])
    categories = (
        symbols.sort("symbol")
        .unique(["hidden", "name"], keep="first")
        .sort("hidden", "label", "name")
        .with_columns(category=-pl.int_range(pl.len(), dtype=pl.Int32))
        .with_columns(lineage=pl.concat_list("category"))
        .select(CATEGORY_SCHEMA.names())
    )
    return categories, symbols.join(categories, ["hidden", "name"]).select("symbol", "category").sort(
        "symbol"
    )


def _name(values: pl.DataFrame, describe: Describe) -> pl.DataFrame:
    """Each phrase and tag symbol with the label, name and definition of its category."""
    groups = values.group_by("label", "values").agg("symbol").sort(col("symbol").list.min())
    described = [
        (ROOT, []) if label == ROOT else describe(label, group_values)
        for label, group_values in groups.select("label", "values").iter_rows()
    ]
    groups = groups.with_columns(
        name=pl.Series([name for name, _ in described]),
        definition=pl.Series([" and ".join(conditions) for _, conditions in described]),
    )
    # Two labels can come by one name, as N and N-D do when the expression adds -D to the first.
    rank = col("label").rank("dense").over("name")
    rest = when(col("name").n_unique().over("label") > 1).then(lit("any other")).otherwise(lit("any"))
    return groups.select(
        "symbol",
        "label",
        name=when(rank > 1).then(pl.format("{}#{}", "name", rank)).otherwise("name"),
        definition=when(col("definition") == "").then(rest).otherwise("definition"),
    ).explode("symbol")
