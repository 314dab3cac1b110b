"""`learn merge`: a grammar with some of its categories pooled (Belz, 2002, 2.2.1)."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

import polars as pl
from polars import col, when

from phrasal.errors import PhrasalError, unknown
from phrasal.learn.corpora import several_corpora_of
from phrasal.learn.saving import Learned, save
from phrasal.store.catalog import GrammarRecord
from phrasal.store.connection import Store
from phrasal.store.counts import Counts, induce, read_counts
from phrasal.trees.labels import split_label

MOST_MEMBERS_SHOWN = 4


def learn_merge(
    store: Store, name: str, source: GrammarRecord, groups: Iterable[str | Sequence[str]], average: bool
) -> None:
    counts = read_counts(store, source)
    numbers = dict(counts.categories.select("name", "category").iter_rows())
    labels = dict(counts.categories.select("category", "label").iter_rows())
    named = [_split(group, numbers) if isinstance(group, str) else list(group) for group in groups]
    into: dict[int, int] = {}
    if not named:
        raise PhrasalError("give at least one group of categories to merge, as in NP_1,NP_2")
    for group in named:
        for member in group:
            if member not in numbers:
                raise unknown("category", member, numbers)
            if numbers[member] in into:
                raise PhrasalError(f"{member} is given twice; put each category in one group only")
            into[numbers[member]] = numbers[group[0]]
        if len(group) < 2:
            raise PhrasalError(f"{''.join(group)!r} is a group of one; join its categories by commas")
        labels[numbers[group[0]]] = _shared_label(source, {each: labels[numbers[each]] for each in group})
    counts = counts._replace(
        categories=counts.categories.with_columns(label=col("category").replace_strict(labels))
    )
    partition = counts.categories.select(symbol="category", category=col("category").replace(into))
    options = {"from": source.name, "groups": named, "average": average}
    save_merged(store, name, source, counts, partition, "merge", options, {})


def save_merged(
    store: Store,
    name: str,
    source: GrammarRecord,
    counts: Counts,
    partition: pl.DataFrame,
    method: str,
    options: Mapping[str, Any],
    tables: Mapping[str, pl.DataFrame],
) -> None:
    """`partition` takes each of the source's categories, as `symbol`, to its group's `category`."""
    productions = counts.productions
    if options["average"]:
        productions = store.frame("grammar/even_out", productions=productions, partition=partition)
    start = partition.filter(symbol=counts.start)["category"].item()
    merged = Counts(_describe(store, counts, partition), induce(store, productions, partition), start)
    symbols = store.frame("store/partition", grammar=source.name).with_columns(
        col("category").replace(partition["symbol"], partition["category"])
    )
    save(
        store,
        name,
        [Learned(merged, {"partitions": symbols, **tables})],
        method=method,
        corpus=source.corpus,
        source=source,
        options={**options, **several_corpora_of(source)},
        word_model=source.word_model,
        smoothing=source.smoothing,
    )


def _describe(store: Store, counts: Counts, partition: pl.DataFrame) -> pl.DataFrame:
    """A group is named after its commonest member, with the number of the others: NP^S+2."""
    totals = store.frame("compile/totals", productions=counts.productions)
    members = (
        counts.categories.join(totals, "category")
        .join(partition.select(category="symbol", group="category"), "category")
        .sort("count", "category", descending=True)
    )
    others, unshown = pl.len() - 1, pl.len().cast(int) - MOST_MEMBERS_SHOWN
    either = pl.format("({})", "definition").head(MOST_MEMBERS_SHOWN).str.join(" or ")
    return (
        members.group_by(category="group", maintain_order=True)
        .agg(
            name=col("name").first() + when(others > 0).then(pl.format("+{}", others)).otherwise(pl.lit("")),
            label=col("label").filter(col("category") == col("group")).first(),
            hidden=col("hidden").first(),
            definition=when(others == 0).then(col("definition").first()).otherwise(either)
            + when(unshown > 0).then(pl.format(" or … {} more", unshown)).otherwise(pl.lit("")),
            lineage=col("lineage").first(),
        )
        .with_columns(
            name=when(col("name").is_first_distinct())
            .then("name")
            .otherwise(pl.format("{}#{}", "name", "category"))
        )
    )


def _shared_label(source: GrammarRecord, labels: Mapping[str, str]) -> str:
    """An imported grammar has a label for each symbol, so there NP-SUBJ and NP-OBJ are both NP."""
    if source.method == "import" and len(set(labels.values())) > 1:
        labels = {name: split_label(label)[0] for name, label in labels.items()}
    (first, label), *others = labels.items()
    for name, other in others:
        if other != label:
            raise PhrasalError(
                f"{first} has the label {label} and {name} has {other}; a merge keeps to one label"
            )
    return label


def _split(group: str, names: Collection[str]) -> list[str]:
    """Cut at commas and spaces, except those inside a category's name."""
    known = sorted((name for name in names if name in group), key=len, reverse=True)
    return re.findall(rf"({'|'.join([*map(re.escape, known), '[^, ]+'])})(?:[, ]|$) *", group)
