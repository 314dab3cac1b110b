"""Finding and counting constructions."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Literal, overload

from phrasal.api.topic import Topic
from phrasal.errors import PhrasalError, unknown
from phrasal.store.catalog import corpora, find_corpus
from phrasal.treebank.sources import Source

if TYPE_CHECKING:
    import polars as pl

    from phrasal.search.corpus import Corpus
    from phrasal.search.pattern import Pattern

_GROUPS = ("file", "corpus")


class Searching(Topic):
    @overload
    def search(self, pattern: str, *, corpus: str | None = None, count: Literal[True]) -> int: ...

    @overload
    def search(
        self,
        pattern: str,
        *,
        corpus: str | None = None,
        count: bool = False,
        by: str | None = None,
        sql: Literal[True],
    ) -> str: ...

    @overload
    def search(
        self,
        pattern: str | None = None,
        *,
        patterns: Source | Mapping[str, str] | None = None,
        corpus: str | None = None,
        by: str | None = None,
    ) -> pl.DataFrame: ...

    @overload
    def search(
        self,
        pattern: str | None = None,
        *,
        patterns: Source | Mapping[str, str] | None = None,
        corpus: str | None = None,
        count: bool = False,
        by: str | None = None,
        sql: bool = False,
    ) -> pl.DataFrame | int | str: ...

    def search(
        self,
        pattern: str | None = None,
        *,
        patterns: Source | Mapping[str, str] | None = None,
        corpus: str | None = None,
        count: bool = False,
        by: str | None = None,
        sql: bool = False,
    ) -> pl.DataFrame | int | str:
        """The nodes that match a pattern in Tregex's language, in one corpus or by default in all.

        `count` gives their number, and `by` a table of numbers by `file` or `corpus`. `patterns` is a file
        or a dict of named patterns, each of which gets a column there. `sql` gives the query instead.
        """
        self._store.require_open()
        from phrasal.search import running
        from phrasal.search.syntax import read_pattern

        if (pattern is None) == (patterns is None):
            raise PhrasalError("give a pattern, such as '@VP < VBN', or else a file of them after --patterns")
        if by is not None and by not in _GROUPS:
            raise unknown("grouping", by, _GROUPS)
        if sql and (patterns is not None or by == "corpus"):
            raise PhrasalError("--sql prints the query of one pattern; leave out --patterns and --by corpus")
        if pattern is None:
            assert patterns is not None
            return self._counts(_named(patterns), corpus, by or ("corpus" if count else "file"))
        read, result = read_pattern(pattern), "by_file" if by else "count" if count else "show"
        if by and not sql:
            return self._counts({"matches": read}, corpus, by)
        chosen = self._corpora(corpus)
        if sql:
            return running.printed(chosen, read, result)
        if count:
            return sum(running.count(each, read) for each in chosen)
        return running.listed(chosen, read)

    def _counts(self, patterns: Mapping[str, Pattern], corpus: str | None, by: str) -> pl.DataFrame:
        import polars as pl

        from phrasal.search import running

        files = pl.concat(running.by_file(each, patterns) for each in self._corpora(corpus))
        return files if by == "file" else files.drop("file").group_by("corpus", maintain_order=True).sum()

    def _corpora(self, name: str | None) -> list[Corpus]:
        from phrasal.search.corpus import Corpus

        records = corpora(self._store)
        if not records:
            raise PhrasalError(f"{self._store.name}: has no corpus to search; add one with `phrasal-db load`")
        chosen = list(records) if name is None else [find_corpus(self._store, name).name]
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


def _named(patterns: Source | Mapping[str, str]) -> dict[str, Pattern]:
    from phrasal.search.pattern_files import named_pattern, read_patterns

    if not isinstance(patterns, Mapping):
        return read_patterns(patterns)
    if not patterns:
        raise PhrasalError("there are no patterns; give some, as in {'passives': '@VP < VBN'}")
    return {name: named_pattern(name, text, str(name)) for name, text in patterns.items()}
