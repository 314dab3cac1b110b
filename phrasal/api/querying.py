"""Listing, querying and dropping what a database has."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import duckdb

from phrasal.api.part import Part
from phrasal.errors import PhrasalError, counted, unknown
from phrasal.interfaces import command, option
from phrasal.store import catalog, unfinished
from phrasal.trees.tree import Tree

if TYPE_CHECKING:
    import polars as pl


class Info(NamedTuple):
    corpora: pl.DataFrame
    grammars: pl.DataFrame


class Querying(Part):
    def sql(self, /, query: str, **parameters: Any) -> pl.DataFrame:
        """Run SQL. Each keyword is bound to `$keyword`, or becomes a table if it is a polars frame."""
        try:
            return self._store.answer(query, **parameters)
        except duckdb.Error as error:
            raise PhrasalError(str(error)) from None

    def trees(self, corpus: str | None = None, *, sentence: int | Iterable[int] | None = None) -> list[Tree]:
        """The trees of a corpus, or those of some of its sentences, as the view `sentences` has them.

        They find their heads by the corpus's rules. The corpus need not be named if it is the only one.
        """
        from phrasal.corpus.stored import Stored

        stored = Stored(
            self._store, catalog.one_corpus(self._store, catalog.chosen_corpora(self._store, corpus, "read"))
        )
        return stored.trees(range(1, stored.size + 1) if sentence is None else stored.numbers(sentence))

    def info(self) -> Info:
        """The corpora and the grammars. A corpus that is half loaded gets a warning in place of a row."""
        unfinished.warn_of_unfinished(self._store)
        return Info(self._store.frame("store/info_corpora"), self._store.frame("store/info_grammars"))

    def credits(self) -> list[str]:
        """Whose treebanks the grammars were learned from, where that is recorded, as paragraphs."""
        return [paragraph for (paragraph,) in self._store.rows("store/credits")]

    def drop(
        self,
        name: str | None = None,
        *,
        corpus: str | None = None,
        grammar: str | None = None,
        force: bool = False,
    ) -> None:
        """Remove a corpus or a grammar. Grammars outlive the corpus that they were learned from.

        A corpus that has corrections is removed only with `force`.
        Of a `load` that was stopped, this throws away the half, and leaves any corpus that it was to replace.
        The file does not shrink until `compact` is called.
        """
        if [name, corpus, grammar].count(None) != 2:
            raise PhrasalError(
                f"give one name to drop: on its own, or as {option('corpus')} or {option('grammar')}"
            )
        halves = unfinished.unfinished_loads(self._store)
        if name is not None:
            corpora, grammars = [*catalog.corpora(self._store), *halves], catalog.grammars(self._store)
            if name in corpora and name in grammars:
                raise PhrasalError(
                    f"{name!r} is both a corpus and a grammar; "
                    f"give it as {option('corpus', name)} or {option('grammar', name)}"
                )
            if name not in corpora and name not in grammars:
                raise unknown("corpus or grammar", name, [*corpora, *grammars], "the database is empty")
            corpus, grammar = (name, None) if name in corpora else (None, name)
        with self._store.transaction():
            if corpus is not None and corpus in halves:
                unfinished.drop_unfinished(self._store, corpus)
            elif corpus is not None:
                ((corrections,),) = self._store.rows(
                    "correct/count", corpus=catalog.find_corpus(self._store, corpus).name
                )
                if corrections and not force:
                    saving = command(
                        "correct", self._store.name, corpus=corpus, corrected=True, output="corrected.mrg"
                    )
                    raise PhrasalError(
                        f"{corpus!r} has {counted(corrections, 'correction')}, which would go with it; "
                        f"to drop it all the same, add {option('force', True)}. "
                        f"{saving} first saves any trees that were corrected by hand, "
                        f"and the view `corrections` has them all"
                    )
                catalog.drop_corpus(self._store, corpus)
            else:
                catalog.drop_grammar(self._store, catalog.find_grammar(self._store, grammar))
