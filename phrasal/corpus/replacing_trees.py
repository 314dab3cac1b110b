"""Giving stored sentences other trees, at a cost that depends little on the size of the corpus.

The new nodes get new symbols, even where an older symbol has the same features. A category is a function of
features, so grammars are learned with the same counts. Earlier grammars keep their partitions of the rest.
"""

from collections.abc import Sequence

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


def replace_trees(store: Store, corpus: str, sentences: Sequence[Sentence], report: Report) -> None:
    """Within a transaction. Each tree has the words that its sentence has."""
    given = as_frame(sentences).hstack(numbered([each.number for each in sentences]))
    store.rows("correct/set_trees", corpus=corpus, given=given)
    _remove_nodes(store, corpus, given["sentence"])
    numbers = next_numbers(store, corpus)._replace(sentence=0)
    annotator = annotator_of(store, corpus, find_corpus(store, corpus).tag_set, numbers)
    writer = Writer(store, corpus, numbers.symbol)
    for rows, batch in batches(sentences, report):
        nodes, symbols = annotator.annotate(rows, columns_of(batch))
        writer.add_nodes(nodes.with_columns(given["sentence"].gather(nodes["sentence"] - 1)), symbols)
    writer.finish(lambda: report(len(sentences), "counting rules"))
    store.delete("scores", "corpus", corpus)


def _remove_nodes(store: Store, corpus: str, sentences: pl.Series) -> None:
    """A symbol goes with its last node. The highest symbols then fill the gaps, since learners need none."""

    def run(name: str, table: str, column: str, **frames: pl.DataFrame) -> None:
        owned = statement("correct/of_its_grammars") if table == "partitions" else "corpus = $corpus"
        store.execute(
            statement(name).format(table=table, column=column, owned=owned), corpus=corpus, **frames
        )

    def drop(table: str, column: str, numbers: pl.Series) -> None:
        run("correct/drop_rows", table, column, gone=numbers.to_frame("number"))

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
                run("correct/renumber", table, column, moved=moved)
