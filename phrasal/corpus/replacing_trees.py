"""Giving stored sentences other trees, at a cost that depends little on the size of the corpus.

The new nodes get new symbols, even where an older symbol has the same features. A category is a function of
features, so grammars are learned with the same counts. Earlier grammars keep their partitions of the rest.
"""

from collections.abc import Sequence
from functools import partial

import polars as pl

from phrasal.corpus.rows import as_frame, numbered
from phrasal.corpus.writer import Writer, annotator_of, batches, columns_of, next_numbers
from phrasal.progress import Report
from phrasal.records import Sentence
from phrasal.store.catalog import find_corpus
from phrasal.store.connection import Store
from phrasal.store.engine import statement

_COLUMNS_OF_SYMBOLS = {
    "nodes": ("symbol", "left_symbol", "right_symbol"),
    "productions": ("lhs", "rhs1", "rhs2"),
    "coded_features": ("symbol", "child1", "child2", "child3", "child4"),
    "partitions": ("symbol",),
}


def replace_trees(
    store: Store, corpus: str, changes: Sequence[tuple[list[int], list[Sentence]]], report: Report
) -> None:
    """Within a transaction, put sentences in the place of some neighbours that have the same words in all.

    The changes come in order, and the new sentences have the numbers that they are to have.
    """
    sentences = [each for _, new in changes for each in new]
    given = as_frame(sentences).hstack(numbered([each.number for each in sentences]))
    gone = numbered([number for old, _ in changes for number in old])["sentence"]
    _remove_nodes(store, corpus, gone)
    _drop(store, corpus, "sentences", "sentence", gone)
    if regrouped := [(old, new) for old, new in changes if len(old) + len(new) > 2]:
        # A mixture's weights were those of other sentences.
        _drop(store, corpus, "assignments", "sentence", pl.Series([at for old, _ in regrouped for at in old]))
        shifts = pl.DataFrame(
            [(old[-1], len(new) - len(old)) for old, new in regrouped], ["last", "gained"], orient="row"
        )
        moved = store.frame("correct/moved", shifts=shifts, corpus=corpus, gone=gone.to_frame())
        for table in ("sentences", "nodes", "versions", "assignments"):
            _run(store, corpus, "correct/renumber", table, "sentence", moved=moved)
    tokens = pl.Series("tokens", [each.tokens for each in sentences], pl.List(pl.String))
    store.insert("sentences", given.with_columns(tokens), corpus=corpus)
    numbers = next_numbers(store, corpus)._replace(sentence=0)
    annotator = annotator_of(store, corpus, find_corpus(store, corpus).tag_set, numbers)
    writer = Writer(store, corpus, numbers.symbol)
    for rows, batch in batches(sentences, report):
        nodes, symbols = annotator.annotate(rows, columns_of(batch))
        writer.add_nodes(nodes.with_columns(given["sentence"].gather(nodes["sentence"] - 1)), symbols)
    writer.finish(lambda: report(len(sentences), "counting rules"))
    store.delete("scores", "corpus", corpus)


def _run(store: Store, corpus: str, name: str, table: str, column: str, **frames: pl.DataFrame) -> None:
    owned = statement("correct/of_its_grammars") if table == "partitions" else "corpus = $corpus"
    store.execute(statement(name).format(table=table, column=column, owned=owned), corpus=corpus, **frames)


def _drop(store: Store, corpus: str, table: str, column: str, numbers: pl.Series) -> None:
    _run(store, corpus, "correct/drop_rows", table, column, gone=numbers.to_frame("number"))


def _remove_nodes(store: Store, corpus: str, sentences: pl.Series) -> None:
    """A symbol goes with its last node. The highest symbols then fill the gaps, since learners need none."""
    drop = partial(_drop, store, corpus)
    count = next_numbers(store, corpus).symbol
    symbols = store.frame("correct/symbols", corpus=corpus, chosen=sentences.to_frame())
    kept, gone = symbols.drop_nulls("node"), symbols.filter(pl.col("node").is_null())["symbol"]
    drop("nodes", "sentence", sentences)
    drop("productions", "lhs", symbols["symbol"])
    drop("coded_features", "symbol", gone)
    drop("partitions", "symbol", gone)
    store.rows("correct/count_again", corpus=corpus, symbols=kept)
    store.rows("correct/set_examples", corpus=corpus, symbols=kept)
    left = count - len(gone)
    if highest := sorted(set(range(left, count)) - set(gone)):
        moved = pl.DataFrame({"was": highest, "becomes": gone.filter(gone < left)})
        for table, columns in _COLUMNS_OF_SYMBOLS.items():
            for column in columns:
                _run(store, corpus, "correct/renumber", table, column, moved=moved)
