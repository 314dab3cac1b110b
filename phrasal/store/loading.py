"""Putting a treebank into the database."""

import gc
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.progress import Report
from phrasal.store.catalog import corpora, drop_corpus, require_name
from phrasal.store.connection import Store
from phrasal.treebank.annotate import annotate
from phrasal.treebank.heads import HeadRules
from phrasal.treebank.normalize import prune
from phrasal.treebank.reader import Entry
from phrasal.treebank.tree import Tree


def load(
    store: Store,
    entries: Iterable[Entry],
    corpus: str,
    *,
    replace: bool,
    head_rules: HeadRules,
    punctuation: Collection[str],
    report: Report,
) -> int:
    """Store the trees that have words, and return how many they are. With none, nothing is written."""
    store.require_writable()
    require_name("corpus", corpus)
    if corpus in corpora(store) and not replace:
        raise PhrasalError(
            f"there is a corpus named {corpus!r} already; choose another --corpus, or add --replace"
        )
    places: list[tuple[str, int, str]] = []

    def pruned_trees() -> Iterator[Tree]:
        for entry in entries:
            if tree := prune(entry.tree):
                places.append((entry.file, entry.line, str(entry.tree)))
                report(len(places), "")
                yield tree
        report(len(places), "finding features")

    with _without_garbage_collection():
        annotated = annotate(pruned_trees(), head_rules, punctuation)
    if annotated is None:
        return 0
    report(len(places), "writing")
    nodes = annotated.nodes.drop("left_node", "right_node")
    tokens = nodes.drop_nulls("word").group_by("sentence").agg(tokens=pl.col("word").cast(pl.String))
    sentences = pl.DataFrame(places, ["file", "line", "tree"], orient="row").hstack(tokens.sort("sentence"))
    with store.transaction():
        drop_corpus(store, corpus)
        tags = pl.DataFrame({"punctuation": [sorted(punctuation)]}, {"punctuation": pl.List(pl.String)})
        store.insert("corpora", tags, corpus=corpus)
        store.insert("sentences", sentences, corpus=corpus)
        store.insert("nodes", nodes, corpus=corpus)
        store.insert("own_features", annotated.symbols, corpus=corpus)
        store.insert("productions", store.frame("grammar/count_productions", nodes=nodes), corpus=corpus)
    return len(places)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Trees hold no cycles, and searching a million new nodes for them would double the reading time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
