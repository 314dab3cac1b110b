"""Finding and counting constructions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from phrasal.api.part import Part, written
from phrasal.errors import PhrasalError
from phrasal.formats.options import Writing
from phrasal.interfaces import option
from phrasal.io.files import Source
from phrasal.measures.penn import require_penn
from phrasal.options import with_options
from phrasal.store.catalog import chosen_corpora, corpora, share_texts

if TYPE_CHECKING:
    import polars as pl

    from phrasal.measures.groups import Groups
    from phrasal.search.corpus import Corpus
    from phrasal.search.node_groups import NodeGroups
    from phrasal.search.pattern import Pattern

_TAKEN = ("sentences", "words", "W", "matches", "fallbacks")


class Searching(Part):
    @with_options("writing", Writing)
    def search(
        self,
        pattern: str | None = None,
        *,
        patterns: Source | Mapping[str, str] | None = None,
        corpus: str | None = None,
        count: bool = False,
        by: str | Sequence[str] | None = None,
        sql: bool = False,
        construction: str | Sequence[str] | None = None,
        per: int | None = None,
        kwic: bool = False,
        sort: str | None = None,
        sample: int | None = None,
        seed: int | None = None,
        writing: Writing,
    ) -> Any:
        """The nodes that match a pattern in Tregex's language, in one corpus or by default in all.

        A `construction` is a ready-made pattern. `kwic` gives the columns left, match and right, by one of
        which `sort` orders them. `sample` chooses so many at random, and always the same for one `seed`.

        `count` gives their number, or a table by corpus if the corpora share texts. `by` gives a table of
        numbers by columns of the view `documents`, by `speaker` or `part`, or by a named node's `lemma`,
        `word`, `label` or `text`, as in `verb.lemma`. `per` adds rates for so many words, and leaves out
        headings and fallbacks. `patterns` is a file or a dict of named patterns, each of which gets a column
        there, as do several constructions. `sql` gives the query instead.
        """
        self._store.require_open()
        from phrasal.measures.origins import Origins
        from phrasal.search import running
        from phrasal.search.node_groups import groups_of
        from phrasal.search.showing import Listing

        writing = self._checked(writing, patterns)
        named, listing = _chosen(pattern, patterns, construction), Listing(kwic, sort, sample, seed)
        if per is not None and not (isinstance(per, int) and per > 0):
            raise PhrasalError(f"{option('per')} is {per!r}; give a whole number of words, such as 1000")
        is_one = patterns is None and len(named) == 1
        if by is None and not (is_one and per is None):
            by = "corpus" if count or is_one else "file"
        if (count or by is not None) and listing != Listing():
            raise PhrasalError(
                f"{option('sample')} and kwic list matches, and do not go with counts of them; "
                "give one pattern or "
                f"construction, without {option('count')}, {option('by')} or {option('per')}"
            )
        if sql and not (is_one and per is None):
            raise PhrasalError(
                f"{option('sql')} gives the query of one pattern; "
                f"leave out {option('patterns')} and {option('per')}"
            )
        chosen, first = self._corpora(corpus), next(iter(named.values()))
        names = [each.record.name for each in chosen]
        if construction is not None:
            require_penn(self._store, names, "a construction")
        if count and by is None and share_texts(self._store, names):
            by = "corpus"  # a sum would count those texts twice
        taken = [*_TAKEN, *(name for name in named if name.lower() != "file")]
        if by is not None:
            groups = groups_of(self._store, by, named, corpus, taken, measures=per is not None)
            found = running.printed(chosen, first, groups) if sql else _table(chosen, named, groups, per)
            return written(found, writing)
        if count and sql:
            return written(running.printed(chosen, first, None), writing)
        if count:
            return written(sum(running.count(each, first) for each in chosen), writing)
        origins = Origins(self._store, corpus)
        if sql:
            return written(origins.joined_to(running.printed(chosen, first, listing)), writing)
        return written(origins.added_to(running.listed(chosen, first, listing)), writing)

    @with_options("writing", Writing)
    def constructions(self, *, writing: Writing) -> pl.DataFrame:
        """The `name`, an `example` and the `pattern` of each construction that `search` knows."""
        from phrasal.measures import constructions

        self._store.require_open()
        return written(constructions.table(), self._checked(writing))

    def _corpora(self, name: str | None) -> list[Corpus]:
        from phrasal.search.corpus import Corpus

        chosen, records = chosen_corpora(self._store, name, "search"), corpora(self._store)
        for each, kept in list(self._searched.items()):
            if each not in records or (each in chosen and not kept.is_current(records[each])):
                self._searched.pop(each).forget()
        for each in chosen:
            if each not in self._searched:
                self._searched[each] = Corpus(self._store, records[each], self._show_progress)
        return [self._searched[each] for each in chosen]

    @cached_property
    def _searched(self) -> dict[str, Corpus]:
        return {}


def _table(
    chosen: Sequence[Corpus], patterns: Mapping[str, Pattern], groups: Groups | NodeGroups, per: int | None
) -> pl.DataFrame:
    import polars as pl

    from phrasal.measures.rates import with_rates
    from phrasal.search import running
    from phrasal.search.node_groups import NodeGroups

    tables, of_texts = [], groups.groups if isinstance(groups, NodeGroups) else groups
    for each in chosen:
        table = running.by_group(each, patterns, groups)
        tables.append(with_rates(each.store, each.record.name, of_texts, table, per) if per else table)
    return pl.concat(tables)


def _chosen(
    pattern: str | None, patterns: Source | Mapping[str, str] | None, construction: str | Sequence[str] | None
) -> dict[str, Pattern]:
    """Each by the name of its column."""
    from phrasal.measures import constructions
    from phrasal.search.pattern_files import named_patterns
    from phrasal.search.syntax import read_pattern

    if sum(each is not None for each in (pattern, patterns, construction)) != 1:
        raise PhrasalError(
            f"give a pattern, such as '@VP < VBN', a file of them as {option('patterns')}, "
            f"or a {option('construction')}"
        )
    if pattern is not None:
        return {"matches": read_pattern(pattern)}
    return named_patterns(constructions.patterns(construction or ()) if patterns is None else patterns)
