"""Parsing one shard into one Parquet file."""

import codecs
import glob
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

import duckdb
import polars as pl

from phrasal import __version__
from phrasal.errors import PhrasalError
from phrasal.formats.options import Reading
from phrasal.formats.reading import choose_files, read_document
from phrasal.formats.table import DOCUMENTS, TABLES, kind_of
from phrasal.formats.treebanks.columns import find_columns
from phrasal.interfaces import option
from phrasal.io.files import File, tidy_lines
from phrasal.io.writing import written_whole
from phrasal.parse.pipeline import Pipeline
from phrasal.parse.texts import SENTENCE_FIELDS, sentence_row
from phrasal.records import Sentence
from phrasal.shards.parquet import opened_shard
from phrasal.store.engine import Engine
from phrasal.text.untokenized import EITHER, looks_untokenized

_JUDGED = 2_000  # rows
MARK = "_phrasal-db"  # readers of a folder of Parquet pass over a name that starts so
_OF_TOKENS = {"tree": str, "status": str, "logprob": float, "confidence": float}
_OF_TEXT = {"row": int, "start": int, "end": int, **_OF_TOKENS}
_OF_FILES = {"part": str, "speaker": str}
NEW_COLUMNS = ("line", *_OF_TEXT)


class Finished(NamedTuple):
    fallbacks: int  # sentences
    raw_sentence: str | None  # the first that was taken for tokens; a worker's own warning would go unseen


class Job(NamedTuple):
    parser: Pipeline
    reading: Reading

    @property
    def column(self) -> str:
        return self.reading.column or "text"

    @property
    def is_text(self) -> bool:
        return self.reading.input == "text"

    @property
    def new_columns(self) -> list[str]:
        return list(_OF_TEXT if self.is_text else _OF_TOKENS)

    def for_shards_like(self, source: Path) -> "Job":
        """All shards must give the same columns, so the first shows whether they hold tokens or raw text."""
        given, form = File(str(source), self.reading.encoding), self.reading.input
        form_of = self.parser.finder(EITHER).form_of
        if form is None and (self.reading.lines or kind_of(given) == DOCUMENTS):
            form = "text"
        elif form is None and kind_of(given) == TABLES:
            with opened_shard(given, self.column) as shard:
                texts = shard.read(self.column)
            form = form_of("\n".join(each for each in texts.head(_JUDGED) if isinstance(each, str)))
        elif form is None and not given.is_piped:  # which can be read only once
            form = form_of(given.read_text())
        return self._replace(reading=self.reading._replace(input="text" if form == "text" else "tokens"))

    def fingerprint(self) -> str:
        """The same for two jobs that write the same results."""
        encoding = self.reading.encoding and _usual_name(self.reading.encoding)
        reading = self.reading._replace(column=self.column, encoding=encoding)
        return f"{__version__} {self.parser.fingerprint()} {reading}\n"

    def run(self, source: Path, target: Path) -> Finished:
        metadata, given = {MARK: _stamp(source)}, File(str(source), self.reading.encoding)
        if kind_of(given) == TABLES:
            with opened_shard(given, self.column) as shard:
                texts = self._checked(shard.read(self.column), source)
                results = (
                    self._rows(self.parser.find(texts, detailed=True), "row")
                    if self.is_text
                    else self._parse_tokens(texts, source)
                )
                with _result_file(target) as file:
                    shard.write(results, self.column, file, metadata)
        else:
            (given,) = choose_files([given], reading := self.reading._replace(column=None))
            if kind_of(given) is None and not given.is_piped and find_columns(tidy_lines(given.read_text())):
                raise PhrasalError(
                    f"{source}: is CoNLL-U, which shards would take for prose; "
                    f"give {option('output')} a file such as parsed.conllu"
                )
            texts = pl.Series(self.column, [] if self.is_text else given.read_lines(), pl.String)
            if self.is_text:
                results = self._rows(
                    self.parser.read([read_document(given.held(), reading)], detailed=True), "line"
                )
            else:
                results = texts.to_frame().with_row_index("line", 1).hstack(self._parse_tokens(texts, source))
            with _result_file(target) as file:
                results.write_parquet(file, metadata=metadata)
        return Finished(
            len(results.filter(~pl.col("status").is_in(["parsed", "empty"]))),
            None if self.is_text else next(filter(looks_untokenized, texts), None),
        )

    def _parse_tokens(self, sentences: pl.Series, source: Path) -> pl.DataFrame:
        rows = []
        try:
            for parse in self.parser.stream(sentences.to_list(), detailed=True):
                tree = None if parse.status == "empty" else str(parse.tree)
                rows.append((tree, parse.status, parse.logprob, parse.confidence))
        except PhrasalError as error:
            raise PhrasalError(f"{source}: soon after row {len(rows):,}, {error}") from None
        return pl.DataFrame(rows, _OF_TOKENS, orient="row")

    def _rows(self, sentences: Iterable[Sentence], place: str) -> pl.DataFrame:
        """A sentence is placed by its `row` in a table, or by its `line` in a file."""
        rows = [
            (
                each.document.row,
                each.line,
                *sentence_row(each),
                each.parse and each.parse.logprob,
                each.part,
                each.speaker,
            )
            for each in sentences
        ]
        frame = pl.DataFrame(
            rows,
            {"row": int, "line": pl.UInt32, **SENTENCE_FIELDS, "logprob": float, **_OF_FILES},
            orient="row",
        )
        text = pl.col("text").alias(self.column)
        if place == "row":
            return frame.select(text, *self.new_columns)
        return frame.select("line", text, *self.new_columns[1:], *_OF_FILES)

    def _checked(self, texts: pl.Series, source: Path) -> pl.Series:
        kind = texts.dtype
        if kind == pl.List(pl.String) and self.is_text:
            raise PhrasalError(
                f"{source}: {self.column} holds lists of tokens; leave out {option('input', 'text')}"
            )
        if kind not in (pl.String, pl.Categorical, pl.Null, pl.List(pl.String)):
            raise PhrasalError(
                f"{source}: {self.column} holds {kind}; give a {option('column')} of text or of tokens"
            )
        return texts


def is_current(engine: Engine, source: Path, target: Path) -> bool:
    """Whether the result is whole, and was made from the shard as it is now."""
    if not target.exists():
        return False
    try:
        stamps = engine.rows("shards/stamp", pattern=glob.escape(str(target)), key=MARK)
        return stamps == [(_stamp(source),)]
    except duckdb.Error:  # a power cut can leave a file empty
        return False


@contextmanager
def _result_file(target: Path) -> Iterator[BinaryIO]:
    target.parent.mkdir(parents=True, exist_ok=True)
    with written_whole(target) as file:
        yield file


def _usual_name(encoding: str) -> str:
    try:
        return codecs.lookup(encoding).name
    except LookupError:
        return encoding  # reading a text file will refuse it


def _stamp(source: Path) -> str:
    status = source.stat()
    return f"{status.st_size} {status.st_mtime_ns}"
