"""Measuring texts and treebanks: their syntactic complexity, and the trees that are likeliest to be wrong."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from phrasal.api.part import Part, written
from phrasal.errors import Note, PhrasalError, require_at_least, require_at_most_one, some, warn
from phrasal.formats.options import Writing
from phrasal.interfaces import option
from phrasal.options import with_options
from phrasal.store.catalog import CorpusRecord, chosen_corpora, find_corpus
from phrasal.store.connection import Store

if TYPE_CHECKING:
    import polars as pl

_ALL = 1 << 31  # more than there can be sentences


class Measuring(Part):
    @with_options("writing", Writing)
    def complexity(
        self,
        *,
        corpus: str | None = None,
        by: str | Sequence[str] | None = None,
        hits: str | None = None,
        sql: bool = False,
        writing: Writing,
    ) -> Any:
        """Lu's (2010) counts and indices, the mean depths of words, and mean dependency distance, in one
        corpus or by default in all. The counts of clauses and phrases are null without Penn's labels.

        There is a row for each file, or for each value of `by`, which is one or more columns of the view
        `documents`, or `speaker` or `part`. Headings are left out, and so are the `fallbacks`.
        `hits` lists what one count, such as `DC`, has found. `sql` gives the query instead.
        """
        import polars as pl

        from phrasal.measures import complexity
        from phrasal.measures.groups import Groups
        from phrasal.measures.origins import Origins
        from phrasal.measures.penn import require_penn, with_other_labels
        from phrasal.store.printing import printable, united

        store, writing = self._store, self._checked(writing)
        chosen = chosen_corpora(store, corpus, "measure")
        require_at_most_one(hits=hits, by=by)
        if hits is None:
            groups = Groups(store, "file" if by is None else by, corpus, complexity.COLUMNS, measures=True)
            if others := with_other_labels(store, chosen):
                message = (
                    "the counts of clauses and phrases are empty, since they need the Penn Treebank's labels"
                )
                warn(f"{some(others)}: {message}", Note)
            if not sql:
                shown = self._show_progress
                tables = (complexity.table(store, each, groups, each not in others, shown) for each in chosen)
                return written(pl.concat(tables), writing)
            queries = [complexity.table_query(store, each, groups, each not in others) for each in chosen]
        else:
            queries = [complexity.hits_query(store, each, hits) for each in chosen]
            if hits.upper() not in complexity.OF_ANY_LABELS:
                require_penn(store, chosen, f"the count {hits.upper()}")
        if sql:
            query = printable(store, united(queries))
            return written(query if hits is None else Origins(store, corpus).joined_to(query), writing)
        frame = pl.concat(map(store.slow_query, queries))
        return written(frame if hits is None else Origins(store, corpus).added_to(frame), writing)

    @with_options("writing", Writing)
    def suspects(self, *, corpus: str | None = None, top: int = 100, writing: Writing) -> pl.DataFrame:
        """The `top` trees that are likeliest to be wrong, in `corpus`: by default the only one, or `train`.

        A treebank's trees are compared with each other, and need no grammar. Each row says what stands in
        the tree, what is likelier, and why. Of parsed text, these are the least confident trees.
        """
        from phrasal.measures.origins import Origins
        from phrasal.measures.suspects import likeliest_slips

        require_at_least("top", top, 1)
        record, top, writing = _one_corpus(self._store, corpus), min(top, _ALL), self._checked(writing)
        if record.is_parsed:
            frame = _least_confident(self._store, record.name, top)
        else:
            frame = likeliest_slips(self._store, record.name, top, self._show_progress)
        return written(Origins(self._store, record.name).added_to(frame), writing)


def _least_confident(store: Store, corpus: str, top: int) -> pl.DataFrame:
    ((lacking, uncorrected),) = store.rows("suspects/without_confidence", corpus=corpus)
    if lacking:
        message = (
            f"{corpus}: an earlier release parsed {lacking:,} of its trees, and kept no confidence to rank "
            f"them by; load the text again with {option('parse_with')}, "
            f"{option('corpus', corpus)} and {option('replace', True)}"
        )
        if lacking == uncorrected:
            raise PhrasalError(message)
        warn(message)
    return store.frame("suspects/least_confident", corpus=corpus, top=top)


def _one_corpus(store: Store, name: str | None) -> CorpusRecord:
    names = chosen_corpora(store, name, "check")
    if len(names) > 1 and "train" not in names:
        raise PhrasalError(
            f"{store.name}: has the corpora {', '.join(names)}; choose one with {option('corpus')}"
        )
    return find_corpus(store, names[0] if len(names) == 1 else "train")
