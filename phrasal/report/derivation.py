"""What `explain` tells of a parse."""

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.report.fitting import fitted_outline
from phrasal.store.connection import Store
from phrasal.trees.drawing import outline, render
from phrasal.trees.parses import FULL, Parse
from phrasal.trees.tree import canonical


def describe_derivation(store: Store, grammar: str, parse: Parse) -> pl.DataFrame:
    """One row for each node of the binarized derivation, each before its children."""
    if not parse.nodes:
        raise PhrasalError(f"there is nothing to explain: the sentence's status is {parse.status}")
    words, rows = parse.tree.words(), []
    places: list[tuple[list[str], int]] = [([], 0)]  # the siblings and the depth of each node still to come
    for node in parse.nodes:
        siblings, depth = places.pop()
        category = node.category if parse.status in (*FULL, "guessed") else None
        siblings.append(category or node.label)
        children = [] if node.child_count else [words[node.start]]
        places += [(children, depth + 1)] * node.child_count
        rows.append(
            (
                depth,
                node.label,
                category,
                node.start,
                node.end,
                children,
                not node.child_count,
                node.posterior,
            )
        )
    columns = ["depth", "label", "category", "start", "end", "rhs", "is_word", "posterior"]
    nodes = pl.DataFrame(rows, columns, schema_overrides={"category": pl.String}, orient="row")
    nodes = nodes.with_columns(pl.col("rhs").list.join(" ")).with_row_index("position")
    keys = [canonical(rhs) if is_word else rhs for rhs, is_word in nodes.select("rhs", "is_word").iter_rows()]
    nodes = nodes.with_columns(key=pl.Series(keys))
    return store.frame("report/derivation", grammar=grammar, nodes=nodes).with_columns(
        status=pl.lit(parse.status)
    )


def as_text(derivation: pl.DataFrame, width: int | None = None) -> str:
    """`width` is a terminal's."""
    path = [outline(f"status: {derivation['status'][0]}")]
    for row in derivation.iter_rows(named=True):
        chance = f"p = {row['probability']:.3g}" if row["probability"] else "unseen"
        lines = [f"{row['category'] or row['label'] or '…'} → {row['rhs']}  ({chance})"]
        if row["summary"]:
            lines.append(f"  {row['summary']}")
        if row["definition"] not in (None, "", "any"):
            lines.append(f"  {'definition: ' if width else ''}{row['definition']}")
        path[row["depth"] + 1 :] = [path[row["depth"]].add("\n".join(lines))]
    return render(path[0]) if width is None else fitted_outline(path[0], width)
