"""The rows of a table of counts: one for each corpus and each value of the columns that `by` names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.store import metadata
from phrasal.store.connection import Store
from phrasal.store.engine import identifier, literal, statement

if TYPE_CHECKING:
    import polars as pl


class Groups:
    def __init__(
        self, store: Store, by: str | Sequence[str], corpus: str | None, taken: Iterable[str]
    ) -> None:
        """`taken` are the table's other columns."""
        listed = [by] if isinstance(by, str) else by
        if not isinstance(listed, Sequence) or not all(isinstance(each, str) for each in listed):
            raise PhrasalError(f"by is {by!r}; give the name of a column, such as 'file', or a list of them")
        self._queries = dict(grouping(store, each, corpus) for each in listed)
        self._queries.pop("corpus", None)
        used = list(taken)
        for name in self._queries:
            used.append(unused(name, used))
        self.names = used[len(used) - len(self._queries) :]
        # Texts stay in the order in which they were loaded.
        self._is_sorted = bool(self.names) and self._queries.keys().isdisjoint(("file", "document"))

    def fields(self, corpus: str) -> dict[str, str]:
        """For a statement that joins the step `groups`, whose query is among them, and groups by all."""
        values = [f"value_{number}" for number in range(len(self.names))]
        joins = (
            statement("measures/group_value").format(query=query.strip(), value=value)
            for query, value in zip(self._queries.values(), values, strict=True)
        )
        named = (f"{value} as {identifier(name)}" for value, name in zip(values, self.names, strict=True))
        return {
            "groups": statement("measures/groups").format(corpus=literal(corpus), joins="".join(joins)),
            "columns": ", ".join([*named, f"{literal(corpus)} as corpus"]),
            "order": ", ".join(values) if self._is_sorted else "min(sentence)",
        }

    def added_up(self, parts: Iterable[pl.DataFrame]) -> pl.DataFrame:
        """One corpus's table, from those of its runs of sentences."""
        import polars as pl

        whole = pl.concat(parts)
        # Names are made plain meanwhile, since polars reads one such as ^a$ as a regular expression.
        plain = pl.DataFrame({str(number): column for number, column in enumerate(whole)})
        keys = plain.columns[: len(self.names) + 1]
        table = plain.group_by(keys, maintain_order=True).sum()
        table = table.sort(keys, nulls_last=True) if self._is_sorted else table
        return pl.DataFrame(dict(zip(whole.columns, table, strict=True)))


def grouping(store: Store, by: str, corpus: str | None = None) -> tuple[str, str]:
    """How a column of the view `documents` is spelled, and a query for each `corpus`, `sentence` and `value`.

    With `corpus`, the column must be one of that's.
    """
    values = {name: identifier(name) for name in metadata.OWN_COLUMNS}
    values |= {column.name: column.value for column in metadata.columns(store, corpus)}
    for name, value in values.items():
        if name.lower() == by.lower():
            return name, statement("store/sentence_values").format(value=value)
    advice = f", or give the same `load` again with {option('append', True)} and {option('metadata')}"
    has_none = len(values) == len(metadata.OWN_COLUMNS)
    raise PhrasalError(
        f"there is no column named {by!r} to group by; choose from {', '.join(values)}{advice * has_none}"
    )


def unused(name: str, taken: Iterable[str]) -> str:
    """To SQL, names that differ only in case are one."""
    lowered = {each.lower() for each in taken}
    while name.lower() in lowered:
        name += "_"
    return name
