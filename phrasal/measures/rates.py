"""Counts for each so many words."""

import polars as pl

from phrasal.measures.groups import Groups, plainly_named, unused
from phrasal.store.connection import Store
from phrasal.store.engine import literal, statement


def with_rates(store: Store, corpus: str, groups: Groups, table: pl.DataFrame, per: int) -> pl.DataFrame:
    """In `table`, the counts follow the column `words`, which counts tokens. Rates go by real words, `W`."""
    query = statement("measures/word_counts").format(corpus=literal(corpus), **groups.fields(corpus))
    sizes = plainly_named(groups.added_up([store.query(query)]))
    keys = plainly_named(map(table.get_column, [*groups.names, "corpus"]))
    *_, words, fallbacks = keys.join(sizes, keys.columns, "left", nulls_equal=True, maintain_order="left")
    first = table.columns.index("words") + 1
    counts = table.get_columns()[first:]
    table = table.insert_column(first, words.alias(unused("W", table.columns)))
    for count in counts:
        rate = (count * float(per) / words).set(words == 0, None)
        table = table.hstack([rate.alias(unused(f"{count.name}_per_{per}", table.columns))])
    return table.hstack([fallbacks.alias(unused("fallbacks", table.columns))])
