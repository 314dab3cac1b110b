"""Parsing with a stored grammar."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import duckdb

from phrasal.api.grammar import model_of
from phrasal.api.parser import Parser
from phrasal.api.part import Part
from phrasal.errors import PhrasalError, require_at_least, require_at_most_one
from phrasal.formats.options import OF_SENTENCES, Reading
from phrasal.formats.parses import with_categories, with_place
from phrasal.formats.reading import Given, Input, read_input
from phrasal.io.files import Source
from phrasal.options import with_options
from phrasal.parse.options import BESIDE_READING, ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.parse.texts import is_text
from phrasal.trees.parses import Parse

if TYPE_CHECKING:
    import polars as pl

    from phrasal.shards.corpus import Sharded


class Parsing(Part):
    @with_options("reading", Reading, OF_SENTENCES)
    @with_options("options", ParserOptions, BESIDE_READING)
    def parse(
        self,
        sentences: Given,
        *,
        grammar: str | None = None,
        reading: Reading,
        annotated: bool = False,
        kbest: int = 1,
        detailed: bool = True,
        options: ParserOptions,
    ) -> Iterator[Parse]:
        """Parse a stream of sentences, the lines of a string, or the files at a `Path` or a list of them.

        `input` is tokens, tagged (`word/TAG`), trees, or text, whose results also have `offsets`. Each item
        of a list is then a text of its own, and a result's `row` says which it came from.
        With `column`, the files are tables, or `sentences` is a frame. A result then has its `row`, and the
        other columns in `metadata`. Without `input`, a column is text, a list is tokens, and a file or a
        string is what it looks like. `keep` names the kinds of aside, such as references, to parse too.
        `dialect` names the conventions of trees, as in `load`.
        `annotated` labels the trees with the learned categories. Without `detailed` there are no posteriors,
        which is faster. The other options are those of `Grammar.parser`. The stream outlives the database.
        """
        return self._parse(
            read_input(sentences, reading), grammar, reading, options, annotated, kbest, detailed
        )

    @with_options("reading", Reading, OF_SENTENCES)
    @with_options("options", ParserOptions, BESIDE_READING)
    def chunk(
        self,
        sentences: Given,
        *,
        nested: bool = False,
        grammar: str | None = None,
        reading: Reading,
        annotated: bool = False,
        kbest: int = 1,
        options: ParserOptions,
    ) -> pl.DataFrame:
        """The flat noun phrase chunks of some sentences, or all their `nested` noun phrases, one a row.

        The options are those of `parse`. Sentences count from 1, and `start` and `end` count tokens from 0.
        A list of raw texts adds the column `row`, and a folder or a list of paths adds `file`.
        """
        from phrasal.formats.chunks import as_frame

        given = read_input(sentences, reading)
        parses = self._parse(given, grammar, reading, options, annotated, kbest, False)
        frame = as_frame(parses, nested, of_texts=given.has_rows and reading.form == "text")
        return (
            frame
            if given.has_files or isinstance(sentences, list | tuple)
            else frame.drop("file", strict=False)
        )

    def parse_with_any_functions(
        self, sentences: Given, grammar: str | None, reading: Reading, options: ParserOptions
    ) -> Iterator[Parse]:
        """As `load` parses: with function tags if the grammar has them."""
        given = read_input(sentences, reading)
        parser = Pipeline(model_of(self._store, grammar), options.reading_as(reading))
        return _parses(parser.with_any_functions(), given, reading)

    def _parse(
        self,
        given: Input,
        grammar: str | None,
        reading: Reading,
        options: ParserOptions,
        annotated: bool,
        kbest: int,
        detailed: bool,
    ) -> Iterator[Parse]:
        require_at_least("kbest", kbest, 1)
        require_at_most_one(annotated=annotated, functions=options.functions)
        parser = Pipeline(model_of(self._store, grammar), options.reading_as(reading))
        parses = _parses(parser, given, reading, kbest, detailed or annotated)
        return map(with_categories, parses) if annotated else parses

    @with_options("options", ParserOptions)
    def register(
        self,
        name: str = "parse",
        *,
        grammar: str | None = None,
        input: str = "tokens",
        options: ParserOptions,
    ) -> None:
        """Make `name(text)` a function for `sql`, and for the connection that `connect` was given.

        It takes tokens apart by spaces, and gives a bracketed tree. With `input="text"` it takes raw text,
        and gives a list of sentences. The other options are those of `Grammar.parser`.
        """
        is_text(input)  # refused before an older function of that name is removed
        Reading(input, lines=options.lines).check()
        self._define(name, partial(Parser(model_of(self._store, grammar), options).register, input=input))

    @with_options("options", ParserOptions)
    def register_chunker(
        self, name: str = "chunk", *, grammar: str | None = None, nested: bool = False, options: ParserOptions
    ) -> None:
        """As `register`, for a function that lists the noun phrases of raw text: flat, or `nested`."""
        self._define(
            name, partial(Parser(model_of(self._store, grammar), options).register_chunker, nested=nested)
        )

    def _define(self, name: str, register: Callable[[duckdb.DuckDBPyConnection, str], None]) -> None:
        connection, made = self._store.for_users.connection, self._store.functions
        if name in made:
            connection.remove_function(name)
        try:
            register(connection, name)
        except duckdb.Error as error:
            raise PhrasalError(f"{name!r} cannot name the function ({error}); choose another name") from None
        made.add(name)

    @with_options("reading", Reading, "input column lines keep encoding")
    @with_options("options", ParserOptions, BESIDE_READING)
    def parse_shards(
        self,
        sources: Source | Iterable[Source],
        output: Source,
        *,
        grammar: str | None = None,
        reading: Reading,
        scheduler: str | None = None,
        options: ParserOptions,
    ) -> Sharded:
        """Parse texts or documents, or a `column` of tables, into the folder `output`, as Parquet.

        `input` is tokens, with a sentence in each line or row, or text, which gives a row for each sentence.
        The column is by default `text`. Shards that are there already are skipped. `scheduler` is the address
        of a Dask cluster whose workers see the same paths. The other options are those of `Grammar.parser`.
        """
        named = reading._replace(column=None) if reading.column == "text" else reading
        return self.shard_parser(grammar, named, options, scheduler)(sources, output)

    def shard_parser(
        self, grammar: str | None, reading: Reading, options: ParserOptions, scheduler: str | None
    ) -> Callable[[Source | Iterable[Source], Source], Sharded]:
        """It outlives the database, so that a long run need not keep others out of the file."""
        from phrasal.shards.corpus import parse_shards
        from phrasal.shards.job import Job

        is_text(reading.input or "tokens")
        reading.check()
        if scheduler is not None and options.threads is None:
            options = options._replace(threads=1)  # a worker runs a shard on each of its own
        parser = Pipeline(model_of(self._store, grammar), options.reading_as(reading))
        return partial(
            parse_shards, Job(parser, reading), scheduler=scheduler, show_progress=self._show_progress
        )


def _parses(
    parser: Pipeline, given: Input, reading: Reading, kbest: int = 1, detailed: bool = False
) -> Iterator[Parse]:
    batches = parser.finder(reading.form).batches(given.documents)
    return (with_place(each) for batch in batches for each in parser.add_trees(batch, kbest, detailed))
