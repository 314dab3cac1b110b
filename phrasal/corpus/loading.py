"""From files to a corpus: read the documents, settle which are new, parse those, and store them."""

import os
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

from phrasal.corpus import metadata, versions
from phrasal.corpus.asides import add_asides
from phrasal.corpus.carrying_over import carry_over
from phrasal.corpus.census import Census
from phrasal.corpus.documents import columns_of_files, recall_edited, stored_documents, write_documents
from phrasal.corpus.growth import Growth, appending, replacing
from phrasal.corpus.inputs import checksum_of, stored_inputs, write_inputs
from phrasal.corpus.passages import with_text_before
from phrasal.corpus.resuming import parse_documents
from phrasal.corpus.storing import add_sentences, begin_corpus, record_parser
from phrasal.corpus.tag_sets import differences, inherited
from phrasal.corpus.writer import in_bulk, next_numbers
from phrasal.errors import Note, PhrasalError, refuse, some, warn
from phrasal.formats.options import Reading
from phrasal.formats.reading import read_corpus
from phrasal.formats.tables.reading import read_table
from phrasal.formats.treebanks.reader import raw_text_advice
from phrasal.formats.treebanks.tally import Tally
from phrasal.interfaces import option
from phrasal.io.files import STDIN, File
from phrasal.io.finding import place_of
from phrasal.parse.pipeline import Pipeline
from phrasal.progress import progress
from phrasal.records import Document, Sentence
from phrasal.store.catalog import CorpusRecord
from phrasal.store.connection import Store
from phrasal.store.file import logs_of
from phrasal.store.unfinished import drop_unfinished, keeping_unfinished, require_finished
from phrasal.trees.heads import head_rules_of
from phrasal.trees.parses import fallbacks_in_words
from phrasal.trees.tag_set import OF_DEPENDENCIES, USUAL, TagSet

_CONLL = re.compile(r"\.conll[ux]?(?:\.\w+)?$", re.IGNORECASE)
_PART = re.compile(r".*\b(train|dev|test)\b")


class Loaded(NamedTuple):
    sentences: int
    skipped: list[str]  # the place and the fault of each broken tree


class Load:
    """One load. The database has all of it or none, but for the parses that `resuming` keeps."""

    def __init__(self, store: Store, corpus: str, added_to: CorpusRecord | None, show_progress: bool) -> None:
        self._store, self._corpus, self._names = store, corpus, list[str]()
        self._added_to, self._appends = added_to, added_to is not None
        self._show_progress, self._tally = show_progress, Tally()
        self._inputs, self._columns_of_files = stored_inputs(store, corpus), columns_of_files(store, corpus)
        self._beside = set(map(place_of, [store.name, *logs_of(store.name)]))

    def hold(self, file: File) -> File:
        """Reads an input, once, and notes that the database is loaded from it."""
        if (file := file.held()).path != STDIN and os.path.isfile(file.path):
            self._inputs[place_of(file.path)] = checksum_of(file)
        return file

    def plan(self, sources: Any, reading: Reading, described_by: Any) -> Growth:
        """Every file is read first, so that a bad one is not met after hours of parsing."""
        if isinstance(described_by, str | os.PathLike):
            described_by = self.hold(File.at(described_by, reading.encoding))
            self._beside.add(place_of(described_by.path))
        table = None if described_by is None else read_table(described_by)
        with progress(self._show_progress, "documents read") as report:
            given = list(read_corpus(sources, reading, self._tally, self._beside, self.hold, report))
        stored, rows = stored_documents(self._store, self._corpus), dict[Document, int]()
        metadata.free_own_columns(given)
        if table:
            columns, rows = metadata.describe(given, stored * self._appends, table)
            self._columns_of_files = self._columns_of_files * self._appends + columns
        for each in given:
            each.path = each.path and place_of(each.path)
        self._names = list(dict.fromkeys(each.file for each in given))
        if self._appends:
            recall_edited(self._store, self._corpus, stored, given)
            growth = appending(self._corpus, given, stored, rows)
        else:
            growth = replacing(given, stored, [] if table else self._columns_of_files)
        if table:
            metadata.warn_of_missing_rows(table, growth.new, rows)
        metadata.warn_of_spellings([*growth.kept, *growth.new])
        return growth

    def add_trees(self, growth: Growth, named: Mapping[str, Any]) -> Loaded:
        """The user has `named` these fields of the tag set."""
        require_finished(self._store, self._corpus)
        census, tally, tag_set = Census(), self._tally, self._tag_set_of_trees(growth.new, named)
        count = self._write(
            growth, tag_set, chain.from_iterable(each.sentences or () for each in growth.new), census
        )
        if count and self._show_progress:
            print(census.summary(tally, tag_set), file=sys.stderr)
        _warn_of_test_parts(self._corpus, growth)
        for doubt in census.doubts(head_rules_of(tag_set)):
            warn(doubt)
        return Loaded(count, tally.skipped)

    def add_parses(
        self, growth: Growth, named: Mapping[str, Any], open_parser: Callable[[], tuple[Pipeline, str, str]]
    ) -> Loaded:
        """`open_parser` also gives the names of the grammar and of its database."""
        if not growth.new:
            return Loaded(self._write(growth, self._added_to.tag_set if self._added_to else USUAL, []), [])
        parser, grammar, home = open_parser()
        own = parser.model.tag_set
        tag_set = self._settled(own, named, f"the grammar {grammar!r}")
        if others := [name for name in differences(own, tag_set) if name not in named]:
            warn(
                f"the grammar {grammar!r} has other {some(list(map(option, others)))} than "
                f"{self._corpus!r}, whose own hold for the added text too; "
                f"to keep the grammar's, choose another {option('corpus')}"
            )
        with keeping_unfinished(self._store, self._corpus):
            sentences = parse_documents(
                self._store, self._corpus, growth.new, parser, grammar, self._show_progress
            )
            statuses = Counter[str]()
            count = self._write(
                growth,
                tag_set,
                _tallied(with_text_before(sentences), statuses),
                parser=parser,
                parsed_with=f"{grammar} in {home}",
            )
        if fallbacks := fallbacks_in_words(statuses):
            warn(f"{fallbacks}; measures and rates leave them out", Note)
        return Loaded(count, [])

    def _tag_set_of_trees(self, documents: list[Document], named: Mapping[str, Any]) -> TagSet:
        """Dependencies and phrases do not mix. A file without trees is of neither kind."""
        if not documents:
            return self._added_to.tag_set if self._added_to else USUAL
        first = next((each for each in documents if each.has_dependencies), documents[0])
        for other in documents if first.has_dependencies else ():
            if not other.has_dependencies and next(iter(other.sentences or ()), None):
                raise PhrasalError(
                    f"{first.file} has dependencies, and {other.file} has phrases; "
                    f"load each kind into its own {option('corpus')}"
                )
        if self._appends:
            default = OF_DEPENDENCIES if first.has_dependencies else USUAL
        else:
            default = inherited(self._store, self._corpus, documents, first.has_dependencies, named)
        return self._settled(default, named, first.file)

    def _settled(self, default: TagSet, named: Mapping[str, Any], source: str) -> TagSet:
        """A corpus that is added to keeps its own."""
        if not self._added_to:
            if default.has_dependencies:
                refuse(
                    f"does not go with {source}, whose words have their heads",
                    head_rules=named.get("head_rules"),
                )
            return default._replace(**named)
        if default.has_dependencies != self._added_to.tag_set.has_dependencies:
            kind, other = ("dependencies", "phrases")[:: 1 if default.has_dependencies else -1]
            raise PhrasalError(
                f"{source} has {kind}, and {self._corpus!r} has {other}; choose another {option('corpus')}"
            )
        return self._added_to.tag_set

    def _write(
        self,
        growth: Growth,
        tag_set: TagSet,
        sentences: Iterable[Sentence],
        census: Census | None = None,
        parser: Pipeline | None = None,
        parsed_with: str = "",
    ) -> int:
        store, corpus = self._store, self._corpus
        with progress(self._show_progress, "trees stored") as report, in_bulk(store), store.transaction():
            corrections = (versions.take_unplaced if self._appends else versions.histories)(store, corpus)
            if not self._appends:
                begin_corpus(store, corpus, tag_set)
            kept = next_numbers(store, corpus).sentence
            count = add_sentences(store, corpus, sentences, tag_set, report, census)
            add_asides(store, corpus, growth.new)
            if not count and (self._tally.skipped or not growth.has_left_out):
                raise PhrasalError(self._nothing_found(is_treebank=census is not None))
            if parser:
                record_parser(store, corpus, parsed_with, parser.model.labels)
                drop_unfinished(store, corpus)
            write_documents(store, corpus, list(self._documents(growth)), self._columns_of_files)
            write_inputs(store, corpus, self._inputs)
            renamed = {old.name: new.name for new, old in growth.same.items()}
            carry_over(store, corpus, corrections, renamed, parser, kept, report)
        return count

    def _documents(self, growth: Growth) -> Iterator[Document]:
        without_trees = set(self._tally.without_trees)
        return chain(growth.kept, (each for each in growth.new if each not in without_trees))

    def _nothing_found(self, is_treebank: bool) -> str:
        names, skipped = some(self._names), self._tally.skipped
        if not is_treebank:
            return f"{names}: found no words to parse; check the path"
        if skipped:
            return f"{names}: found no trees with words; every tree is broken, the first at {skipped[0]}"
        if all(_CONLL.search(name) for name in self._names):
            return f"{names}: found no sentences with words; expected a row of ten columns for each word"
        advice = raw_text_advice() * bool(self._tally.without_trees)
        return f"{names}: found no trees with words; expected (NP (NN mice)) and the like{advice}"


def _warn_of_test_parts(corpus: str, growth: Growth) -> None:
    """A folder of Universal Dependencies has all its parts side by side."""
    files = dict.fromkeys(each.file for each in (*growth.kept, *growth.new) if each.has_dependencies)
    parts = {file: found[1] for file in files if (found := _PART.search(file))}
    if "train" in parts.values() and (others := [file for file, part in parts.items() if part != "train"]):
        warn(
            f"{corpus!r} has {some(others)} beside the training part, so a grammar cannot be tested on that; "
            f"to keep them apart, load each part into its own {option('corpus')}"
        )


def _tallied(sentences: Iterable[Sentence], statuses: Counter[str]) -> Iterator[Sentence]:
    for each in sentences:
        statuses[str(each.status)] += 1
        yield each
