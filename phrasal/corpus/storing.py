"""Putting sentences into a corpus, a batch at a time. All of it is done within a transaction."""

import gc
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from phrasal.corpus.census import Census
from phrasal.corpus.writer import Writer, annotator_of, batches, columns_of, next_numbers
from phrasal.progress import Report
from phrasal.records import Sentence
from phrasal.store import dictionary
from phrasal.store.catalog import drop_corpus, tag_set_columns
from phrasal.store.connection import Store
from phrasal.trees.tag_set import TagSet


def begin_corpus(store: Store, corpus: str, tag_set: TagSet) -> None:
    drop_corpus(store, corpus)
    store.insert("corpora", tag_set_columns(tag_set), corpus=corpus)


def record_parser(store: Store, corpus: str, name: str, labels: list[str]) -> None:
    store.rows("corpus/add_parser", corpus=corpus, parsed_with=name, labels=labels)


def add_sentences(
    store: Store,
    corpus: str,
    sentences: Iterable[Sentence],
    tag_set: TagSet,
    report: Report,
    census: Census | None = None,
) -> int:
    """Store the trees that have words, and return how many they are.

    While one batch is read and annotated, the one before it is written.
    """
    start = next_numbers(store, corpus)
    annotator, writer = annotator_of(store, corpus, tag_set, start), Writer(store, corpus, start.symbol)
    with _tuned_python(), _in_background() as writing:
        for rows, batch in batches(sentences, report):
            if census:
                census.add(rows)
            writing(writer.add, annotator.annotate(rows, columns_of(batch)), batch)
    if count := annotator.sentence_count - start.sentence:
        for table in (dictionary.TABLE, "scores"):  # the one is written again, and the others are outdated
            store.delete(table, "corpus", corpus)
        dictionary.fill(store, corpus)
        writer.finish(lambda: report(count, "counting rules"))
    return count


@contextmanager
def _in_background() -> Iterator[Callable[..., None]]:
    """Yields a function that starts a call on another thread, once the call before it has succeeded."""
    running: list[Future[None]] = []

    def wait() -> None:
        if running:
            running.pop().result()

    def start(work: Callable[..., None], *arguments: Any) -> None:
        wait()
        running.append(thread.submit(work, *arguments))

    with ThreadPoolExecutor(1) as thread:
        yield start
        wait()


@contextmanager
def _tuned_python() -> Iterator[None]:
    """Trees hold no cycles, and searching a million new nodes for them would double the reading time.
    The writer needs the GIL often and briefly, and would wait 5 ms for the reader each time."""
    was_enabled, interval = gc.isenabled(), sys.getswitchinterval()
    gc.disable()
    sys.setswitchinterval(0.0003)
    try:
        yield
    finally:
        sys.setswitchinterval(interval)
        if was_enabled:
            gc.enable()
