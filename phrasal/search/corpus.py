"""One corpus as a table of written nodes, and the queries that search it.

The nodes are not stored, which would slow every load and grow every file. SQL finds them in the trees' text,
and a connection keeps them in a temporary table for as long as the trees stay the same.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from functools import cache, cached_property, partial
from itertools import count

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.limits import SEARCH_LIMITS
from phrasal.measures.groups import Groups
from phrasal.progress import progress
from phrasal.search import heads, showing
from phrasal.search.labels import Labels, Vocabulary, as_rows
from phrasal.search.node_groups import NodeGroups
from phrasal.search.pattern import Description, Pattern, descriptions_in
from phrasal.search.showing import Listing
from phrasal.search.steps import Steps, node_columns
from phrasal.store.catalog import CorpusRecord
from phrasal.store.connection import Store
from phrasal.store.engine import literal, statement
from phrasal.store.printing import printable

Result = Listing | Groups | NodeGroups | None  # the matches, a table of their numbers, or just their number

_BATCH = 20_000  # sentences, whose brackets are sorted together
# DuckDB would copy a step that is read twice, even one that only renames a table. Old versions would
# instead find the nodes again for each step.
_HINTS = dict.fromkeys(("trees", "written", "nodes", "sizes"), "not materialized ") | {
    "found": "materialized "
}
_NUMBERS = count()


class Corpus:
    def __init__(self, store: Store, record: CorpusRecord, show_progress: bool) -> None:
        self.store, self._connection, self.record = store, store.connection, record
        number = next(_NUMBERS)
        self._written, self._families = f"temp.written_{number}", f"temp.families_{number}"
        self._lemmas = f"temp.lemmas_{number}"
        self._trees = statement("search/trees").format(corpus=literal(record.name))
        self._nodes = statement("search/written").format(
            is_parsed=str(record.is_parsed).lower(),
            has_dependencies=str(record.tag_set.has_dependencies).lower(),
        )
        self._vocabulary = Vocabulary(
            cache(partial(self._distinct_in, self._written)), cache(partial(self._pairs, "respelled"))
        )
        self._fingerprint = self._find_fingerprint()
        self.last_sentence = self._fingerprint[0] or 0
        self._fill(show_progress)

    def is_current(self, record: CorpusRecord) -> bool:
        is_same = self._connection is self.store.connection and record == self.record
        return is_same and self._fingerprint == self._find_fingerprint()

    def forget(self) -> None:
        if self._connection is self.store.connection:
            for table in (self._written, self._families, self._lemmas):
                self.store.execute(f"drop table if exists {table}")

    @cached_property
    def kinds(self) -> list[tuple[str, str]]:
        """The label and the category of all but words, from the commonest."""
        return self._pairs("kinds")

    def has_word(self, word: str) -> bool:
        return word in self._distinct_in(self._written, "plain")

    def query(
        self,
        pattern: Pattern,
        result: Result,
        sentences: range | None,
        widened: Collection[Description] = (),
    ) -> str:
        """Without `sentences` the query is for users: it searches them all, needs no temporary table, and
        has no limits."""
        for_users, name = sentences is None, literal(self.record.name)
        steps = self._afresh() if sentences is None else self._kept(sentences)
        # Lemmas, heads and places are dear, so they are found only when they are needed.
        lemmas = [lemma for described in descriptions_in(pattern) for lemma in described.lemmas or ()]
        if lemmas or (isinstance(result, NodeGroups) and result.has_lemmas):
            self._require_single_words(lemmas)
            kept = self._kept_lemmas
            steps["lemmas"] = self._printable("search/lemmas") if for_users else f"from {kept}"
        columns, nodes = node_columns(pattern), "written"
        if "is_head" in columns:
            steps["families"] = statement("search/families") if for_users else f"from {self._families}"
            steps["headed"], nodes = self._headed, "headed"
        if "place" in columns or "place_from_end" in columns:
            steps["placed"], nodes = statement("search/places").format(nodes=nodes), "placed"
        steps["nodes"] = f"from {nodes}"
        shown = pattern.names if isinstance(result, Listing | NodeGroups) else ()
        matching = Steps(pattern, shown, Labels(self._vocabulary, widened), for_users)
        steps |= matching.steps | {"matches": matching.found}
        if result is None:
            return _with(steps, statement("search/count"))
        spelled: Callable[[str], str] = partial(printable, self.store) if for_users else str
        if isinstance(result, NodeGroups):
            further, last = result.statement(self.record.name, shown, spelled)
            return _with(steps | further, last)
        if isinstance(result, Groups):
            fields = result.fields(self.record.name)
            steps["groups"] = spelled(fields["groups"])
            return _with(steps, statement("search/by_group").format_map(fields))
        steps["matches"] = rows = result.sampled(matching.found, name, "match_node")
        if not for_users:
            limit = statement("search/limit_listing")
            steps["matches"] = limit.format(rows=f"({rows})", most=SEARCH_LIMITS.listed)
        fields = showing.fields(result.result, shown)
        return _with(steps, statement(f"search/{result.result}").format(corpus=name, **fields))

    def _kept(self, sentences: range) -> dict[str, str]:
        return {
            "trees": f"{self._trees}and {_is_in(sentences)}",
            "written": f"from {self._written} where {_is_in(sentences)}",
            "sizes": statement("search/sizes"),
        }

    def _afresh(self) -> dict[str, str]:
        trees = self._printable("search/trees")
        if not self._fingerprint[2]:  # DuckDB 1.0 cannot read a column of lists that has no element
            trees = f"select * exclude (non_tokens), []::integer[] as non_tokens from (\n{trees})"
        return {"trees": trees, "found": self._nodes, "written": "from found"}

    def _printable(self, name: str) -> str:
        return printable(self.store, statement(name).format(corpus=literal(self.record.name)))

    def _require_single_words(self, lemmas: list[str]) -> None:
        """Only among dependencies may a word hold a space."""
        for words in map(str.split, () if self.record.tag_set.has_dependencies else lemmas):
            if len(words) > 1:
                raise PhrasalError(
                    f"the lemma {' '.join(words)!r} has several words; put each in braces of its own"
                )

    @cached_property
    def _kept_lemmas(self) -> str:
        lemmas = statement("search/lemmas").format(corpus=literal(self.record.name))
        if self.store.execute(f"create or replace temp table {self._lemmas} as {lemmas}") == [(0,)]:
            raise PhrasalError(
                f"{self.record.name}: has no lemmas, since its trees give none and its tags are not those of "
                "English; "
                "use the forms instead, as in give|gives|gave or verb.word, "
                f"or choose another {option('corpus')}"
            )
        return self._lemmas

    @cached_property
    def _headed(self) -> str:
        """The head rules are asked once for each distinct rule, and their answers become data."""
        steps = {"written": f"from {self._written}", "families": statement("search/families")}
        families = _with(steps, "from families")
        self.store.execute(f"create or replace temp table {self._families} as {families}")
        rules = self._distinct_in(self._families, "rule")
        heirs = {rule: index + 1 for rule in rules if (index := heads.heir(rule, self.record.tag_set))} or {
            "": 1
        }
        return statement("search/heads").format(rules=as_rows(heirs), heirs=as_rows(map(str, heirs.values())))

    def _pairs(self, name: str) -> list[tuple[str, str]]:
        return self.store.execute(statement(f"search/{name}").format(table=self._written))

    def _distinct_in(self, table: str, column: str) -> list[str]:
        text = statement("search/distinct").format(column=column, table=table)
        return [value for (value,) in self.store.execute(text)]

    def _find_fingerprint(self) -> tuple[int | None, str, bool]:
        ((last, digest, has_non_tokens),) = self.store.execute(
            _with({"trees": self._trees}, statement("search/fingerprint"))
        )
        return last, digest, has_non_tokens

    def _fill(self, show_progress: bool) -> None:
        def nodes(after: int) -> str:
            trees = f"{self._trees}and {_is_in(range(after + 1, after + _BATCH + 1))}"
            return _with({"trees": trees}, f"from (\n{self._nodes})")

        total = self.last_sentence
        try:
            with progress(show_progress and total > _BATCH, "trees", total) as report:
                self.store.execute(f"create temp table {self._written} as {nodes(0)}")
                for done in range(_BATCH, total, _BATCH):
                    report(done, "")
                    self.store.execute(f"insert into {self._written} {nodes(done)}")
        except BaseException:
            self.forget()
            raise


def _is_in(sentences: range) -> str:
    return f"sentence >= {sentences.start} and sentence < {sentences.stop}"


def _with(steps: Mapping[str, str], query: str) -> str:
    named = (f"{name} as {_HINTS.get(name, '')}(\n{text.strip()}\n)" for name, text in steps.items())
    return "with recursive\n" + ",\n".join(named) + f"\n{query.strip()}"
