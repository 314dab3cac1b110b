"""Parsing documents, and saving the parses as they come, so that a load that is stopped can go on.

A parse is saved under the text that it is of. So files may be edited, added or removed meanwhile, and the
result is still that of a fresh load.
"""

import json
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from functools import cache
from hashlib import sha256
from itertools import islice

import polars as pl

from phrasal import __version__
from phrasal.corpus.rows import as_frame, as_sentence
from phrasal.errors import PhrasalError
from phrasal.formats.parses import with_place
from phrasal.formats.treebanks.conllu_writing import entry_of
from phrasal.interfaces import option
from phrasal.parse.pipeline import Pipeline
from phrasal.progress import progress
from phrasal.records import Document, Sentence
from phrasal.store.connection import Store
from phrasal.store.engine import statement
from phrasal.store.unfinished import arguments_to_repeat, unfinished_loads

_SECONDS_BETWEEN_SAVES = 5.0
_READ_AT_ONCE = 20_000  # sentences


def parse_documents(
    store: Store, corpus: str, documents: list[Document], parser: Pipeline, grammar: str, show_progress: bool
) -> Iterator[Sentence]:
    """All is parsed when this returns. The texts are one stream, so that short ones too fill the threads."""
    journal = Journal(store, corpus, documents, parser, grammar)
    saved, places = journal.saved(), {each: place for place, each in enumerate(documents, 1)}
    if (done := sum(saved.values())) and show_progress:
        print(f"going on after the {done:,} sentences that are parsed", file=sys.stderr)
    unparsed = (
        each for text in documents for each in islice(parser.tokenizer.sentences(text), saved[text], None)
    )
    count = done
    try:
        with progress(show_progress, "sentences") as report, closing(parser.add_trees(unparsed)) as parsed:
            for count, sentence in enumerate(parsed, done + 1):
                if parser.model.tag_set.has_dependencies:
                    sentence.conllu = _as_conllu(sentence)
                journal.add(sentence)
                report(count, f"text {places[sentence.document]:,} of {len(places):,}")
    finally:
        journal.flush()
    parser.tokenizer.tell_of_foreign(documents, refuses=count == 0)
    return journal.sentences()


def _as_conllu(sentence: Sentence) -> str:
    parse = with_place(sentence)
    return str(entry_of(parse, parse.words))


class Journal:
    def __init__(
        self, store: Store, corpus: str, documents: list[Document], parser: Pipeline, grammar: str
    ) -> None:
        self._store, self._corpus, self._grammar = store, corpus, grammar
        self._unsaved, self._last_saved = list[Sentence](), time.monotonic()
        self._keys = dict(zip(documents, _keys(documents), strict=True))
        # All else that decides the trees. A short load never asks for it.
        own = {"version": __version__, "lines": parser.options.lines, "fast": parser.options.fast}
        own["keep"] = parser.options.keep or None
        self._settings = cache(lambda: own | {"grammar": parser.fingerprint()})
        if begun := unfinished_loads(store).get(corpus):
            for name in (
                name for name, value in self._settings().items() if begun.settings.get(name) != value
            ):
                what = {"version": "the version of phrasal-db", "grammar": "the grammar"}.get(
                    name, option(name)
                )
                raise PhrasalError(
                    f"{begun.state()}, but {what} has changed; {begun.advice(store, 'undo that and ')}"
                )
        self._first = self._count()

    def saved(self) -> dict[Document, int]:
        counts = dict(self._store.rows("corpus/unfinished_counts", corpus=self._corpus))
        return {document: counts.get(key, 0) for document, key in self._keys.items()}

    def add(self, sentence: Sentence) -> None:
        sentence.parse, sentence.placed, sentence.offsets = None, (), ()  # which are not stored
        self._unsaved.append(sentence)
        if time.monotonic() - self._last_saved >= _SECONDS_BETWEEN_SAVES:
            self._save()

    def flush(self) -> None:
        if self._count():  # less than one save is not worth the trouble of a half
            self._save()

    def sentences(self) -> Iterator[Sentence]:
        """In the order of the documents. They are read on a second cursor, as the first writes the corpus."""
        yield from self._unsaved
        if not self._first:
            return
        documents = {key: document for document, key in self._keys.items()}
        text = self._store.layout.spelled_out(statement("corpus/unfinished_sentences"))
        with self._store.second_cursor() as cursor:
            found = cursor.connection.execute(text, {"corpus": self._corpus, "keys": " ".join(documents)})
            while rows := found.fetchmany(_READ_AT_ONCE):
                for sentence in map(as_sentence, rows):
                    sentence.document = documents[sentence.document.name]
                    yield sentence

    def _count(self) -> int:
        begun = unfinished_loads(self._store).get(self._corpus)
        return begun.sentences if begun else 0

    def _save(self) -> None:
        store, count = self._store, self._count()
        if self._unsaved and count == self._first:  # or else Ctrl-C came just after these were committed
            rows = (
                as_frame(self._unsaved)
                .drop("text_before")
                .with_columns(
                    document=pl.Series([self._keys[each.document] for each in self._unsaved]),
                    words=pl.Series([" ".join(map(str, each.tokens)) for each in self._unsaved]),
                )
            )
            with store.transaction():
                if not count:
                    load = pl.DataFrame({"settings": [json.dumps(self._settings())]})
                    arguments = arguments_to_repeat(store, self._grammar)
                    store.insert("unfinished_loads", load, corpus=self._corpus, arguments=arguments)
                store.insert(
                    "unfinished_sentences", rows.with_row_index("number", count), corpus=self._corpus
                )
        self._unsaved = []
        self._first, self._last_saved = self._count(), time.monotonic()


def _keys(documents: list[Document]) -> Iterator[str]:
    """Each text, to the character, and how many before it are the same."""
    seen = Counter[str]()
    for each in documents:
        digest = sha256(
            f"{each.has_markup} {each.parts} {each.text}".encode(errors="surrogatepass")
        ).hexdigest()[:32]
        seen[digest] += 1
        yield f"{digest}/{seen[digest]}"
