"""The last columns of every listing: the document of each row's sentence, its speaker, and its metadata."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from phrasal.measures.groups import unused
from phrasal.store import metadata
from phrasal.store.connection import Store
from phrasal.store.engine import identifier, statement
from phrasal.store.printing import printable

if TYPE_CHECKING:
    import polars as pl


class Origins:
    """For rows that have the columns `corpus` and `sentence`, from one corpus or by default from all."""

    def __init__(self, store: Store, corpus: str | None = None) -> None:
        columns = {each.name: each.value for each in metadata.columns(store, corpus)}
        found = [("document", "d.document")]
        if store.rows("measures/has_folders", corpus=corpus) == [(True,)]:
            found.append(("folder", "d.folder"))
        if store.rows("measures/has_speakers", corpus=corpus) == [(True,)]:
            of_document = next((columns[name] for name in columns if name.lower() == "speaker"), "null")
            found.append(("speaker", f"coalesce(s.speaker, {of_document}::varchar)"))
        found += columns.items()
        self._store, self._names = store, [name for name, _ in found]
        self._origins = statement("measures/origins").format(
            values=", ".join(f"{value} as value_{number}" for number, (_, value) in enumerate(found))
        )

    def added_to(self, frame: pl.DataFrame) -> pl.DataFrame:
        query = self._joined("from listed", frame.columns, self._origins)
        return frame.hstack(self.of(self._store.query(query, listed=frame.select("corpus", "sentence"))))

    def joined_to(self, query: str) -> str:
        """The same for a query that is printed for users."""
        taken = [name for name, *_ in self._store.execute(f"describe {query}")]
        return self._joined(query, taken, printable(self._store, self._origins))

    def of(self, frame: pl.DataFrame) -> pl.DataFrame:
        """The columns that were added to it."""
        import polars as pl

        return pl.DataFrame(frame.get_columns()[-len(self._names) :])

    def _joined(self, rows: str, taken: Sequence[str], origins: str) -> str:
        """A name that is taken gets an underscore, or more if a later column has that name."""
        used, columns = list(taken), []
        for number, name in enumerate(self._names):
            used.append(name if unused(name, used) == name else unused(name, used + self._names[number:]))
            columns.append(f"origins.value_{number} as {identifier(used[-1])}")
        fields = {"place": identifier(unused("place", used)), "columns": ", ".join(columns)}
        return statement("measures/with_origins").format(rows=rows, origins=origins.strip(), **fields).strip()
