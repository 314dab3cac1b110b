"""Inserting a corpus's sentences, nodes, symbols and productions, in the way that DuckDB takes fastest."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

import duckdb
import polars as pl

from phrasal.corpus.rows import as_frame
from phrasal.formats.treebanks.conllu import read_entry
from phrasal.native.reading import Rows
from phrasal.progress import Report
from phrasal.records import Sentence
from phrasal.store.connection import Store
from phrasal.store.engine import literal
from phrasal.trees.annotate import Annotated, Annotator, Numbers
from phrasal.trees.dependencies import Word
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import EMPTY

_BATCH = 150_000  # nodes, each of which takes about a kilobyte while its features are found
_ROW_GROUP = 122_880  # DuckDB's default
_SYMBOLS_AT_ONCE = 1_000_000  # whose productions one query counts
_IN_BULK = {
    "disabled_compression_methods": "fsst,rle",  # which are slow to try on each column, and seldom win
    "write_buffer_row_group_count": "1",  # so that rows are compressed while more are read
    "checkpoint_threshold": "4 MB",  # or else the trees are written twice, first to the log
}


def batches(sentences: Iterable[Sentence], report: Report) -> Iterator[tuple[Rows, list[Sentence]]]:
    """The sentences that have words, and the nodes of their pruned trees."""
    remaining, count = iter(sentences), 0
    while True:
        rows, batch = Rows(), []
        for sentence in remaining:
            if rows.add(text := str(sentence.tree), _leaves(sentence, text)):
                batch.append(sentence)
                report(count := count + 1, "")
                if len(rows) >= _BATCH:
                    break
        if not batch:
            return
        yield rows, batch


def columns_of(sentences: Iterable[Sentence]) -> list[Word]:
    """The words of those that have lines of CoNLL-U."""
    return [word for each in sentences if each.conllu for word in read_entry(each.conllu).words]


def _leaves(sentence: Sentence, text: str) -> str | None:
    """With the tokens as the sentence spells them, if it has round brackets, which a tree cannot."""
    words = sentence.tokens if isinstance(sentence.tokens, str) else " ".join(map(str, sentence.tokens))
    if "(" not in words and ")" not in words:
        return None
    tokens = iter(words.split(" "))
    return (
        " ".join("*" if tag == EMPTY else next(tokens) for tag in sentence.tree.tags())
        if EMPTY in text
        else words
    )


def next_numbers(store: Store, corpus: str) -> Numbers:
    return Numbers(*store.rows("corpus/next_numbers", corpus=corpus)[0])


def annotator_of(store: Store, corpus: str, tag_set: TagSet, start: Numbers) -> Annotator:
    """One that binarizes as the corpus has been so far."""
    if not (tag_set.has_dependencies and start.symbol):
        return Annotator(tag_set, start)
    return Annotator(tag_set, start, store.rows("corpus/right_first", corpus=corpus)[0][0])


@contextmanager
def in_bulk(store: Store) -> Iterator[None]:
    """Around a transaction. The settings are the whole database's, so those of a caller's are left alone."""
    before = [] if store.is_callers else store.rows("corpus/settings", names=" ".join(_IN_BULK))
    try:
        for name, _ in before:
            store.execute(f"set {name} = {literal(_IN_BULK[name])}")
        yield
    finally:
        with suppress(duckdb.Error):  # the fault that ended the work says more
            for name, value in before:
                store.execute(f"set {name} = {literal(value)}")


class Writer:
    """Inserts whole row groups. DuckDB copies fewer rows twice, and writes a part-filled group again."""

    def __init__(self, store: Store, corpus: str, first_symbol: int) -> None:
        self._store, self._corpus = store, corpus
        self._waiting: dict[str, pl.DataFrame] = {}
        self._kinds, self._stored_codes = (
            store.layout.declared["coded_features"],
            dict(store.rows("corpus/feature_codes")),
        )
        self._codes = defaultdict[str, pl.Categorical](lambda: pl.Categorical(pl.Categories.random()))
        self._first_symbol = self._symbol_count = first_symbol

    def add(self, annotated: Annotated, sentences: list[Sentence]) -> None:
        nodes = annotated.nodes.cast({"word": pl.String})
        tokens = nodes.drop_nulls("word").group_by("sentence").agg(tokens="word").sort("sentence")
        self._store.insert("sentences", as_frame(sentences).hstack(tokens), corpus=self._corpus)
        self.add_nodes(nodes, annotated.symbols)

    def add_nodes(self, nodes: pl.DataFrame, symbols: pl.DataFrame) -> None:
        nodes = nodes.drop("left_node", "right_node").cast({"word": pl.String})
        symbols = pl.DataFrame([self._recoded(column) for column in symbols])
        self._symbol_count += len(symbols)
        for table, added in {"nodes": nodes, "coded_features": symbols}.items():
            frame = pl.concat([self._waiting.get(table, added.clear()), added])
            while len(frame) >= _ROW_GROUP:
                self._store.insert(table, frame[:_ROW_GROUP], corpus=self._corpus)
                frame = frame[_ROW_GROUP:]
            self._waiting[table] = frame

    def finish(self, report: Callable[[], None]) -> None:
        for table, frame in self._waiting.items():
            self._store.insert(table, frame, corpus=self._corpus)
        for start in range(self._first_symbol, self._symbol_count, _SYMBOLS_AT_ONCE):
            report()
            end = start + _SYMBOLS_AT_ONCE
            self._store.rows("corpus/add_productions", corpus=self._corpus, first=start, end=end)

    def _recoded(self, column: pl.Series) -> pl.Series:
        """With codes that all batches share: the store's, or for what it keeps as text, our own."""
        if not isinstance(column.dtype, pl.Enum):
            return column
        texts, stored = column.dtype.categories, self._stored_codes
        if self._kinds[column.name] == "varchar":
            return texts.cast(self._codes[column.name]).gather(column.to_physical()).alias(column.name)
        if new := [text for text in texts if text not in stored]:
            self._store.insert(
                "feature_codes", pl.DataFrame({"text": new}).with_row_index("code", len(stored) + 1)
            )
            stored |= {text: code for code, text in enumerate(new, len(stored) + 1)}
        return pl.Series(column.name, [stored[text] for text in texts], pl.Int32).gather(column.to_physical())
