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
        self, store: Store, by: str | Sequence[str], corpus: str | None, taken: Iterable[str], measures: bool
    ) -> None:
        """`taken` are the table's other columns. One that `measures` leaves some sentences out."""
        self._queries = dict(grouping(store, each, corpus) for each in listed_columns(by))
        self._queries.pop("corpus", None)
        by_part = _values("s.part") in self._queries.values()
        self._left_out = left_out(by_part) if measures else "null::varchar"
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
            "groups": statement("measures/groups").format(
                corpus=literal(corpus), joins="".join(joins), left_out=self._left_out
            ),
            "columns": ", ".join([*named, f"{literal(corpus)} as corpus"]),
            "order": ", ".join(values) if self._is_sorted else "min(sentence)",
        }

    def added_up(self, parts: Iterable[pl.DataFrame]) -> pl.DataFrame:
        """One corpus's table, from those of its runs of sentences."""
        import polars as pl

        whole = pl.concat(parts)
        plain = plainly_named(whole)
        keys = plain.columns[: len(self.names) + 1]
        table = plain.group_by(keys, maintain_order=True).sum()
        table = table.sort(keys, nulls_last=True) if self._is_sorted else table
        return pl.DataFrame(dict(zip(whole.columns, table, strict=True)))


def plainly_named(columns: Iterable[pl.Series]) -> pl.DataFrame:
    """With numbers for names, since polars reads one such as ^a$ as a regular expression."""
    import polars as pl

    return pl.DataFrame({str(number): column for number, column in enumerate(columns)})


def listed_columns(by: str | Sequence[str]) -> Sequence[str]:
    listed = [by] if isinstance(by, str) else by
    if not isinstance(listed, Sequence) or not all(isinstance(each, str) for each in listed):
        raise PhrasalError(f"by is {by!r}; give the name of a column, such as 'file', or a list of them")
    return listed


def left_out(by_part: bool = False) -> str:
    """SQL for why a sentence is not measured, or null. Headings are, if they have rows of their own."""
    return statement("measures/left_out").strip().format(by_part=str(by_part).lower())


def grouping(store: Store, by: str, corpus: str | None = None) -> tuple[str, str]:
    """How the column `by` is spelled, and a query for each `corpus`, `sentence` and `value`.

    With `corpus`, the column must be one of that's.
    """
    queries = groupings(store, corpus)
    for name, query in queries.items():
        if name.lower() == by.lower():
            return name, query
    advice = f", or give the same `load` again with {option('append', True)} and {option('metadata')}"
    raise PhrasalError(
        f"there is no column named {by!r} to group by; "
        f"choose from {', '.join(queries)}{'' if metadata.columns(store, corpus) else advice}"
    )


def groupings(store: Store, corpus: str | None) -> dict[str, str]:
    """The query of each column that there is to group by."""
    values = {name: identifier(name) for name in metadata.OWN_COLUMNS}
    values |= {column.name: column.value for column in metadata.columns(store, corpus)}
    queries = {name: _values("of_document", value) for name, value in values.items()}
    queries[unused("part", queries)] = _values("s.part")
    # A transcript's label says more than the metadata of its whole document.
    speaker = next((name for name in values if name.lower() == "speaker"), "speaker")
    if speaker not in values or store.rows("measures/has_speakers", corpus=corpus) == [(True,)]:
        queries[speaker] = _values("coalesce(s.speaker, of_document::varchar)", values.get(speaker, "null"))
    return queries


def _values(value: str, of_document: str = "null") -> str:
    return statement("store/sentence_values").format(value=value, of_document=of_document)


def unused(name: str, taken: Iterable[str]) -> str:
    """To SQL, names that differ only in case are one."""
    lowered = {each.lower() for each in taken}
    while name.lower() in lowered:
        name += "_"
    return name
