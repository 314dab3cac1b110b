"""The written nodes of one corpus, in temporary tables.

They are not stored, which would slow every load and grow every file. SQL finds them in the trees' text.
A pattern reads them all for each node of its own. So a node has codes in place of its spelling and its lemma,
and each run is sorted by spelling, which lets DuckDB pass over most of it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import count

from phrasal.search.queries import with_steps
from phrasal.store.catalog import CorpusRecord
from phrasal.store.connection import Store
from phrasal.store.engine import literal, statement
from phrasal.store.runs import is_in, plain_nodes, runs

_FEW = 6  # ranges of codes; past this, a string of bits is faster
_NUMBERS = count()


def finding_steps(record: CorpusRecord) -> dict[str, str]:
    """They read the step `trees`. The last has the nodes, with their spellings."""
    return {
        "pieces": statement("search/pieces"),
        "kinds": statement("search/piece_kinds"),
        "labels": statement("search/labels").format(
            is_parsed=str(record.is_parsed).lower(),
            has_dependencies=str(record.tag_set.has_dependencies).lower(),
        ),
        "found": statement("search/written").format(spelling="label, plain, category"),
    }


class KeptNodes:
    def __init__(self, store: Store, record: CorpusRecord, show_progress: bool) -> None:
        self._store, self._corpus, self._show_progress = store, record.name, show_progress
        self._name, self._number = literal(record.name), next(_NUMBERS)
        self._tables: set[str] = set()
        self._codes = cache(self._find_codes)
        self._lemmas: str | None = None
        with self._making():
            self._nodes, self.spellings = self._find(finding_steps(record))

    def steps(self, sentences: range | None) -> dict[str, str]:
        """`coded` has the nodes, and `written` has them with their spellings."""
        steps = {
            "coded": f"from {self._nodes} where {is_in(sentences)}",
            "written": f"from coded join (select * exclude (is_word) from {self.spellings}) using (code)",
        }
        if self._lemmas:
            steps["lemmas"] = statement("search/kept_lemmas").format(lemmas=self._lemmas)
        return steps

    def with_spelling(self, test: str) -> str:
        """A condition on a coded node, from one on its label, plain spelling and category."""
        return self._codes("code", self.spellings, test)

    def with_lemma(self, test: str) -> str:
        return self._codes("lemma_code", self._lemmas, test)

    def kinds(self) -> list[tuple[str, str]]:
        """The label and the category of all but words, from the commonest."""
        return self._store.execute(
            statement("search/kinds").format(nodes=self._nodes, spellings=self.spellings)
        )

    def add_lemmas(self) -> bool:
        """Whether there are any."""
        if self._lemmas is None:
            with self._making():
                nodes, lemmas = self._find_lemmas()
            before, self._nodes, self._lemmas = self._nodes, nodes, lemmas
            self._drop(before)
        return bool(self._store.execute(f"from {self._lemmas} limit 1"))

    def keep(self, name: str, query: str) -> str:
        """A further table, which is forgotten with the nodes."""
        self._tables.add(table := f"temp.{name}_{self._number}")
        self._store.execute(f"create or replace temp table {table} as {query}")
        return table

    def forget(self) -> None:
        self._drop(*self._tables)

    def _find(self, finding: dict[str, str]) -> tuple[str, str]:
        trees = statement("search/trees").format(corpus=self._name)
        # All the pieces of a corpus would fill the memory, and here they are read only once.
        kinds = self.keep(
            "kinds", f"with trees as ({trees}), pieces as (\n{finding['pieces']})\n{finding['kinds']}"
        )
        coding = statement("search/coded_labels").format(labels=finding["labels"])
        labels = self.keep("labels", with_steps({"kinds": f"from {kinds}"}, coding))

        def nodes_of(run: range) -> str:
            steps = f"trees as ({trees}and {is_in(run)}), pieces as (\n{finding['pieces']})"
            written = statement("search/written").format(spelling="code")
            kept = f"kinds as (from {kinds}), labels as (from {labels})"
            return f"with {steps}, {kept} from (\n{written}) order by code"

        nodes = self._keep_by_runs("nodes", "trees", nodes_of)
        spellings = self.keep("spellings", statement("search/spellings").format(labels=labels))
        self._drop(kinds, labels)
        return nodes, spellings

    def _find_lemmas(self) -> tuple[str, str]:
        likeness = self.keep("likeness", f"from phrasal_store.penn_likeness where corpus = {self._name}")
        lemmas = self.keep("lemmas", "select 0 as code, '' as lemma, '' as as_written limit 0")

        query = statement("search/lemmas").format(corpus=self._name)
        query = self._store.layout.reading_steps(query, plain_nodes="tags", penn_likeness=likeness)

        def nodes_of(run: range) -> str:
            tags = plain_nodes(self._store, self._corpus, run)
            of_run = self.keep(
                "of_run", statement("search/run_lemmas").format(nodes=tags, lemmas=query, in_run=is_in(run))
            )
            fields = {"nodes": self._nodes, "of_run": of_run, "lemmas": lemmas, "in_run": is_in(run)}
            self._store.execute(statement("search/add_lemmas").format_map(fields))
            return statement("search/with_lemmas").format_map(fields)

        return self._keep_by_runs("with_lemmas", "lemmas of trees", nodes_of), lemmas

    def _keep_by_runs(self, name: str, what: str, query_of: Callable[[range], str]) -> str:
        with runs(self._store, self._corpus, what, self._show_progress) as each_run:
            queries = map(query_of, each_run)
            table = self.keep(name, next(queries))
            for query in queries:
                self._store.execute(f"insert into {table} {query}")
        return table

    def _find_codes(self, column: str, table: str, test: str) -> str:
        rows = self._store.execute(f"select code from {table} where {test} order by code")
        return _has_code(column, [code for (code,) in rows])

    @contextmanager
    def _making(self) -> Iterator[None]:
        """Work that is stopped leaves no table behind."""
        before = set(self._tables)
        try:
            yield
        except BaseException:
            self._drop(*self._tables - before)
            raise

    def _drop(self, *tables: str) -> None:
        for table in tables:
            self._store.execute(f"drop table if exists {table}")
            self._tables.discard(table)


def _has_code(column: str, codes: Sequence[int]) -> str:
    """A test that DuckDB makes before any join, as it might not with `in`, or without `try`."""
    among = set(codes)
    firsts, lasts = ([code for code in codes if code + step not in among] for step in (-1, 1))
    if len(firsts) <= _FEW:
        ranges = (f"{column} between {first} and {last}" for first, last in zip(firsts, lasts, strict=True))
        return f"({' or '.join(ranges) or 'false'})"
    past = codes[-1] + 1
    bits = "".join("01"[code in among] for code in range(past))
    return f"({column} >= {codes[0]} and try(get_bit('{bits}0'::bit, least({column}, {past}))) = 1)"
