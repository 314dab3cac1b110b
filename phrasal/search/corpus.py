"""One corpus as a table of written nodes, and the queries that search it.

The nodes are not stored, which would slow every load and grow every file. SQL finds them in the trees' text,
and a connection keeps them in a temporary table for as long as the trees stay the same.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, cached_property, partial
from itertools import count

from phrasal.progress import progress
from phrasal.search import heads, showing
from phrasal.search.labels import as_rows
from phrasal.search.pattern import Pattern
from phrasal.search.steps import Steps, node_columns
from phrasal.store.catalog import CorpusRecord
from phrasal.store.connection import Store
from phrasal.store.engine import identifier, literal, statement
from phrasal.store.schema import PRIVATE

_BATCH = 20_000  # sentences, whose brackets are sorted together
_RENAMINGS = ("trees", "written", "nodes")
_NUMBERS = count()


class Corpus:
    def __init__(self, store: Store, record: CorpusRecord, show_progress: bool) -> None:
        self._store, self._connection, self._record, self._name = store, store.connection, record, record.name
        number = next(_NUMBERS)
        self._written, self._families = f"temp.written_{number}", f"temp.families_{number}"
        self._trees = statement("search/trees").format(corpus=literal(record.name))
        self._distinct = cache(partial(self._distinct_in, self._written))
        self._fingerprint = self._find_fingerprint()
        self._fill(show_progress)

    def is_current(self, record: CorpusRecord) -> bool:
        is_same = self._connection is self._store.connection and record == self._record
        return is_same and self._fingerprint == self._find_fingerprint()

    def forget(self) -> None:
        if self._connection is self._store.connection:
            for table in (self._written, self._families):
                self._store.execute(f"drop table if exists {table}")

    def query(self, pattern: Pattern, result: str, *, for_users: bool = False) -> str:
        """`result` is show, count or by_file. The query for users needs no temporary table."""
        steps = self._afresh() if for_users else self._kept()
        # Heads and places are dear, so they are found only when they are needed.
        columns, nodes = node_columns(pattern), "written"
        if "is_head" in columns:
            steps["families"] = statement("search/families") if for_users else f"from {self._families}"
            steps["headed"], nodes = self._headed, "headed"
        if "place" in columns or "place_from_end" in columns:
            steps["placed"], nodes = statement("search/places").format(nodes=nodes), "placed"
        steps["nodes"] = f"from {nodes}"
        shown = pattern.names if result == "show" else ()
        steps |= Steps(pattern, shown, self._distinct).steps
        ending = statement(f"search/{result}").format(corpus=literal(self._name), **showing.fields(shown))
        return _with(steps, ending)

    def _kept(self) -> dict[str, str]:
        return {"trees": self._trees, "written": f"from {self._written}"}

    def _afresh(self) -> dict[str, str]:
        """An older file lacks columns, and a printed query must not depend on the name of the file."""
        layout = self._store.layout
        trees = layout.spelled_out(self._trees).replace(
            f"{identifier(layout.database)}.{PRIVATE}.", f"{PRIVATE}."
        )
        return {"trees": trees, "found": statement("search/written"), "written": "from found"}

    @cached_property
    def _headed(self) -> str:
        """The head rules are asked once for each distinct rule, and their answers become data."""
        families = _with(self._kept() | {"families": statement("search/families")}, "from families")
        self._store.execute(f"create or replace temp table {self._families} as {families}")
        rules = self._distinct_in(self._families, "rule")
        heirs = {rule: index + 1 for rule in rules if (index := heads.heir(rule, self._record.tag_set))} or {
            "": 1
        }
        return statement("search/heads").format(rules=as_rows(heirs), heirs=as_rows(map(str, heirs.values())))

    def _distinct_in(self, table: str, column: str) -> list[str]:
        text = statement("search/distinct").format(column=column, table=table)
        return [value for (value,) in self._store.execute(text)]

    def _find_fingerprint(self) -> tuple[int | None, str]:
        ((last, digest),) = self._store.execute(
            _with({"trees": self._trees}, statement("search/fingerprint"))
        )
        return last, digest

    def _fill(self, show_progress: bool) -> None:
        def nodes(after: int) -> str:
            trees = f"{self._trees}and sentence > {after} and sentence <= {after + _BATCH}"
            return _with({"trees": trees}, f"from (\n{statement('search/written')})")

        total = self._fingerprint[0] or 0
        try:
            with progress(show_progress and total > _BATCH, "trees", total) as report:
                self._store.execute(f"create temp table {self._written} as {nodes(0)}")
                for done in range(_BATCH, total, _BATCH):
                    report(done, "")
                    self._store.execute(f"insert into {self._written} {nodes(done)}")
        except BaseException:
            self.forget()
            raise


def _with(steps: Mapping[str, str], query: str) -> str:
    """DuckDB would copy a step that is read twice, even one that only renames a table."""
    named = (
        f"{name} as {'not materialized ' * (name in _RENAMINGS)}(\n{text.strip()}\n)"
        for name, text in steps.items()
    )
    return "with recursive\n" + ",\n".join(named) + f"\n{query.strip()}"
