"""The queries that search one corpus. A connection keeps its nodes for as long as the trees stay the same."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache, cached_property, partial

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.limits import SEARCH_LIMITS
from phrasal.measures.groups import Groups
from phrasal.search import heads, showing
from phrasal.search.labels import Labels, Vocabulary, as_rows
from phrasal.search.node_groups import NodeGroups
from phrasal.search.nodes import KeptNodes, finding_steps
from phrasal.search.pattern import Description, Pattern, descriptions_in
from phrasal.search.queries import with_steps
from phrasal.search.showing import Listing, Spans
from phrasal.search.steps import Steps, node_columns
from phrasal.store.catalog import CorpusRecord
from phrasal.store.connection import Store
from phrasal.store.engine import literal, statement
from phrasal.store.printing import printable, united
from phrasal.store.runs import is_in

Result = Listing | Spans | Groups | NodeGroups | None  # the matches, a table of numbers, or just one


class Corpus:
    def __init__(self, store: Store, record: CorpusRecord, show_progress: bool) -> None:
        self.store, self._connection, self.record = store, store.connection, record
        self._trees = statement("search/trees").format(corpus=literal(record.name))
        self._fingerprint = self._find_fingerprint()
        self.last_sentence = self._fingerprint[0] or 0
        self._nodes = KeptNodes(store, record, show_progress)
        self._vocabulary = Vocabulary(
            cache(partial(self._distinct_in, self._nodes.spellings)), cache(self._respelled)
        )

    def is_current(self, record: CorpusRecord) -> bool:
        is_same = self._connection is self.store.connection and record == self.record
        return is_same and self._fingerprint == self._find_fingerprint()

    def forget(self) -> None:
        if self._connection is self.store.connection:
            self._nodes.forget()

    @cached_property
    def kinds(self) -> list[tuple[str, str]]:
        """The label and the category of all but words, from the commonest."""
        return self._nodes.kinds()

    @cached_property
    def multiwords(self) -> set[str]:
        """The tokens that the trees have only as their words."""
        query = statement("search/multiwords").format(corpus=literal(self.record.name))
        return {token for (token,) in self.store.execute(query)}

    def has_word(self, word: str) -> bool:
        return word in self._vocabulary.values("plain")

    def query(
        self,
        pattern: Pattern,
        result: Result,
        sentences: range | None,
        widened: Collection[Description] = (),
    ) -> str:
        """Without `sentences` the query is for users: it searches them all, needs no temporary table, and
        has no limits."""
        has_lemmas = self._find_needed_lemmas([pattern], result)
        steps = self._afresh(has_lemmas) if sentences is None else self._kept(sentences)
        return self._answer(steps, pattern, result, sentences is None, widened)

    def spans_query(self, patterns: Mapping[str, Pattern]) -> str:
        """For users: the `name` and the span of each pattern's matches, in nodes that are found once."""
        steps = self._afresh(self._find_needed_lemmas(patterns.values(), Spans()))
        queries = [
            f"select {literal(name)} as name, * from (\n{self._answer({}, pattern, Spans(), True, ())}\n)"
            for name, pattern in patterns.items()
        ]
        return with_steps(steps, f"from (\n{united(queries)}\n)")

    def _find_needed_lemmas(self, patterns: Iterable[Pattern], result: Result) -> bool:
        """Lemmas, heads and places are dear, so they are found only when they are needed."""
        described = (each for pattern in patterns for each in descriptions_in(pattern))
        lemmas = [lemma for each in described for lemma in each.lemmas or ()]
        if are_needed := bool(lemmas) or (isinstance(result, NodeGroups) and result.has_lemmas):
            self._require_single_words(lemmas)
            self._require_lemmas()
        return are_needed

    def _answer(
        self,
        steps: dict[str, str],
        pattern: Pattern,
        result: Result,
        for_users: bool,
        widened: Collection[Description],
    ) -> str:
        name, columns = literal(self.record.name), node_columns(pattern)
        is_spelled = any(each.groups or each.labelled_as for each in descriptions_in(pattern))
        nodes = "written" if for_users or is_spelled else "coded"
        if "is_head" in columns:
            steps["families"] = statement("search/families") if for_users else f"from {self._families}"
            steps["headed"], nodes = statement("search/heads").format(nodes=nodes, **self._heirs), "headed"
        if "place" in columns or "place_from_end" in columns:
            steps["placed"], nodes = statement("search/places").format(nodes=nodes), "placed"
        steps["nodes"] = f"from {nodes}"
        shown = pattern.names if isinstance(result, Listing | NodeGroups) else ()
        labels = Labels(self._vocabulary, widened, None if for_users else self._nodes)
        matching = Steps(pattern, shown, labels, for_users)
        steps |= matching.steps | {"matches": matching.found}
        if result is None:
            return with_steps(steps, statement("search/count"))
        if isinstance(result, Spans):
            return with_steps(
                steps, statement("search/spans").format(nodes="written" if for_users else "coded")
            )
        spelled: Callable[[str], str] = partial(printable, self.store) if for_users else str
        if isinstance(result, NodeGroups):
            further, last = result.statement(self.record.name, shown, spelled)
            return with_steps(steps | further, last)
        if isinstance(result, Groups):
            fields = result.fields(self.record.name)
            steps["groups"] = spelled(fields["groups"])
            return with_steps(steps, statement("search/by_group").format_map(fields))
        steps["matches"] = rows = result.sampled(matching.found, name, "match_node")
        if not for_users:
            limit = statement("search/limit_listing")
            steps["matches"] = limit.format(rows=f"({rows})", most=SEARCH_LIMITS.listed)
        fields = showing.fields(result.result, shown)
        return with_steps(steps, statement(f"search/{result.result}").format(corpus=name, **fields))

    def _kept(self, sentences: range) -> dict[str, str]:
        trees = f"{self._trees}and {is_in(sentences)}"
        return {"trees": trees, **self._nodes.steps(sentences), "sizes": statement("search/sizes")}

    def _afresh(self, has_lemmas: bool) -> dict[str, str]:
        trees = self._printable("search/trees")
        if not self._fingerprint[2]:  # DuckDB 1.0 cannot read a column of lists that has no element
            trees = f"select * exclude (non_tokens), []::integer[] as non_tokens from (\n{trees})"
        steps = {"trees": trees, **finding_steps(self.record), "written": "from found"}
        return steps | {"lemmas": self._printable("search/lemmas")} if has_lemmas else steps

    def _printable(self, name: str) -> str:
        return printable(self.store, statement(name).format(corpus=literal(self.record.name)))

    def _require_single_words(self, lemmas: list[str]) -> None:
        """Only among dependencies may a word hold a space."""
        for words in map(str.split, () if self.record.tag_set.has_dependencies else lemmas):
            if len(words) > 1:
                raise PhrasalError(
                    f"the lemma {' '.join(words)!r} has several words; put each in braces of its own"
                )

    def _require_lemmas(self) -> None:
        if not self._nodes.add_lemmas():
            raise PhrasalError(
                f"{self.record.name}: has no lemmas, since its trees give none and its tags are not those of "
                "English; "
                "use the forms instead, as in give|gives|gave or verb.word, "
                f"or choose another {option('corpus')}"
            )

    @cached_property
    def _families(self) -> str:
        steps, families = self._nodes.steps(None), statement("search/families")
        return self._nodes.keep("families", with_steps(steps, f"from (\n{families})"))

    @cached_property
    def _heirs(self) -> dict[str, str]:
        """The head rules are asked once for each distinct rule, and their answers become data."""
        rules = self._distinct_in(self._families, "rule")
        heirs = {rule: index + 1 for rule in rules if (index := heads.heir(rule, self.record.tag_set))} or {
            "": 1
        }
        return {"rules": as_rows(heirs), "heirs": as_rows(map(str, heirs.values()))}

    def _respelled(self) -> list[tuple[str, str]]:
        return self.store.execute(statement("search/respelled").format(table=self._nodes.spellings))

    def _distinct_in(self, table: str, column: str) -> list[str]:
        text = statement("search/distinct").format(column=column, table=table)
        return [value for (value,) in self.store.execute(text)]

    def _find_fingerprint(self) -> tuple[int | None, str, bool]:
        ((last, digest, has_non_tokens),) = self.store.execute(
            with_steps({"trees": self._trees}, statement("search/fingerprint"))
        )
        return last, digest, has_non_tokens
