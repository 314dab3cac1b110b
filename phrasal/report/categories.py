"""What `show` tells of a label's categories."""

import polars as pl

from phrasal.learn.cluster.definitions import condition_in_words
from phrasal.predict.sampling import Sampler
from phrasal.report.fitting import fitted_outline
from phrasal.store.catalog import GrammarRecord
from phrasal.store.connection import Store
from phrasal.store.counts import read_counts
from phrasal.trees.drawing import outline, render
from phrasal.trees.escapes import with_round_brackets
from phrasal.trees.normalize import unknown_label


def describe_categories(
    store: Store, grammar: GrammarRecord, label: str | None, top: int, limit: int
) -> pl.DataFrame:
    """`path` has the condition of each split that led to the category. `siblings` counts the label's."""
    found = store.frame(
        "report/categories", grammar=grammar.name, corpus=grammar.corpus, label=label, top=top, limit=limit
    )
    if label is not None and found.is_empty():
        raise unknown_label(label, [name for (name,) in store.rows("report/labels", grammar=grammar.name)])
    found = with_summaries(store, grammar.name, found)
    conditions = {}
    for step, feature, values in store.rows("report/splits", grammar=grammar.name):
        for side in (0, 1):
            conditions[2 * step - 1 + side] = condition_in_words(feature, values, negated=bool(side))
    paths = [
        [conditions[each] for each in lineage if each in conditions] for lineage in found["lineage"].to_list()
    ]
    return found.drop("lineage").with_columns(
        pl.col("examples").list.eval(with_round_brackets(pl.element())),
        path=pl.Series(paths, dtype=pl.List(pl.String)),
    )


def with_summaries(store: Store, grammar: str, rows: pl.DataFrame) -> pl.DataFrame:
    summaries = store.frame_of_grammar("report/summaries", grammar).with_columns(
        with_round_brackets(pl.col("summary"))
    )
    return rows.join(summaries, "category", how="left", maintain_order="left")


def with_samples(store: Store, grammar: GrammarRecord, rows: pl.DataFrame, count: int) -> pl.DataFrame:
    """Where there is no corpus to quote, the grammar makes up phrases."""
    samples: list[list[str]] = [[] for _ in range(len(rows))]
    if grammar.corpus is None:
        sampler = Sampler(read_counts(store, grammar))
        samples = [sampler.examples(name, count) for name in rows["category"]]
    sampled = pl.Series(samples, dtype=pl.List(pl.String))
    return rows.with_columns(sampled=sampled.list.eval(with_round_brackets(pl.element())))


def as_text(categories: pl.DataFrame, width: int | None = None) -> str:
    """`width` is a terminal's. Other programs read what has none, so there the lines keep their order."""
    label, total = categories.select("label", "siblings").row(0)
    some = "1 of " if len(categories) == 1 else f"the {len(categories):,} commonest of "
    shown = some if len(categories) < total else ""
    top = outline(f"{label}: {shown}{total:,} categor{'ies' if total > 1 else 'y'}")
    branches = {tuple[str, ...](): top}
    for row in categories.iter_rows(named=True):
        path = tuple(row["path"])
        for depth, condition in enumerate(path):
            if path[: depth + 1] not in branches:
                branches[path[: depth + 1]] = branches[path[:depth]].add(condition)
        name = f"{row['category']}, count {row['count']:,.0f}"
        rules = [f"  {each['probability']:.3f} → {each['rhs']}" for each in row["likeliest"]]
        examples = [f"  e.g. {example}" for example in row["examples"]]
        examples += [f"  sampled: {phrase}" for phrase in row["sampled"]]
        definition = row["full_definition" if len(categories) == 1 else "definition"]
        if width is None:
            lines = [f"{name}: {definition}", f"  {row['summary']}", *rules, *examples]
        else:
            lines = [name, f"  {row['summary']}", *examples, *rules, f"  definition: {definition}"]
        branches[path].add("\n".join(lines))
    return render(top) if width is None else fitted_outline(top, width)
