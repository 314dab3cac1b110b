"""Searching parses that are in no database. They become a corpus in memory, for as long as it takes."""

from collections.abc import Sequence
from contextlib import closing
from typing import Any

from phrasal.corpus.storing import add_sentences, begin_corpus, record_parser
from phrasal.measures.penn import require_penn
from phrasal.model.model import Model
from phrasal.records import Document, Sentence
from phrasal.search import running
from phrasal.search.corpus import Corpus
from phrasal.search.pattern import Pattern
from phrasal.search.showing import Numbers
from phrasal.store.catalog import corpora
from phrasal.store.connection import Store

_NAME = "the texts"


def matches(
    parses: Sequence[Sentence], model: Model, pattern: Pattern, needs_penn: bool
) -> list[tuple[Any, ...]]:
    """Each is the number of a parse, from 1, and the places of the matching node and the named ones."""
    if not parses:
        return []
    document = Document(_NAME, name=_NAME)
    with closing(Store(None)) as store:
        with store.transaction():
            begin_corpus(store, _NAME, model.tag_set)
            trees = (Sentence(document, tree=each.tree) for each in parses)
            add_sentences(store, _NAME, trees, model.tag_set, lambda done, note: None)
            record_parser(store, _NAME, "the parser", model.labels)
        if needs_penn:
            require_penn(store, [_NAME], "a construction")
        corpus = Corpus(store, corpora(store)[_NAME], show_progress=False)
        # A word and its tag are one place, so a comma would be found twice.
        return list(dict.fromkeys(running.listed([corpus], pattern, Numbers()).rows()))
