"""A grammar as a language model."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from phrasal.api.part import Part, written
from phrasal.errors import require_at_least
from phrasal.formats.options import OF_SENTENCES, Reading, Writing
from phrasal.formats.reading import Given, read_input
from phrasal.limits import SAMPLE_LENGTH
from phrasal.model.stored import folder_for, read_model
from phrasal.options import with_options
from phrasal.parse.options import ParserOptions
from phrasal.progress import progress
from phrasal.store.catalog import find_grammar, members
from phrasal.trees.tree import Tree, with_tag_set

if TYPE_CHECKING:
    import polars as pl


class Predicting(Part):
    @with_options("reading", Reading, f"{OF_SENTENCES} regions")
    @with_options("options", ParserOptions, "threads max_length memory_limit")
    @with_options("writing", Writing)
    def surprisal(
        self,
        sentences: Given,
        *,
        grammar: str | None = None,
        reading: Reading,
        by: str = "token",
        depth: bool = False,
        options: ParserOptions,
        writing: Writing,
    ) -> pl.DataFrame:
        """The surprisal in bits of each token, given those before it, and then of the end of its sentence.

        `sentences`, `input`, `column` and `lines` are as in `parse`, but only the words are read. `by="word"`
        sums tokens into the words that a reader sees, and `by="region"` into the stretches between the marks
        `regions`. `depth` adds the measures of depth. Raw text adds the offsets `start` and `end`, a list of
        texts adds `row`, a table adds that and its other columns, and several files add `file`.
        """
        import polars as pl

        given = sentences if isinstance(sentences, list | tuple) else [sentences]
        writing = self._checked(writing, *(each for each in given if isinstance(each, os.PathLike)))
        return written(
            pl.concat(self.surprisal_frames(sentences, grammar, reading, by, depth, options)), writing
        )

    def surprisal_frames(
        self,
        sentences: Given,
        grammar: str | None,
        reading: Reading,
        by: str,
        depth: bool,
        options: ParserOptions,
    ) -> Iterator[pl.DataFrame]:
        """The stream outlives the database."""
        from phrasal.predict.cached import CONTENTS
        from phrasal.predict.surprisal import Surprisal

        record = find_grammar(self._store, grammar)
        folder = folder_for(self._store, record, CONTENTS)
        surprisal = Surprisal(read_model(self._store, record), reading, by, depth, options, folder)
        return surprisal.frames(read_input(sentences, reading), self._show_progress)

    def sample(
        self,
        count: int = 10,
        *,
        grammar: str | None = None,
        start: str | None = None,
        max_length: int = SAMPLE_LENGTH,
        seed: int = 0,
        annotated: bool = False,
    ) -> list[Tree]:
        """Trees of up to `max_length` tokens, drawn by the grammar's unsmoothed probabilities.

        `start` is a label or a category to draw phrases of. `annotated` labels them with the categories.
        """
        return list(
            self.sampled_trees(count, grammar, start, max_length, seed, annotated, self._show_progress)
        )

    def sampled_trees(
        self,
        count: int,
        grammar: str | None,
        start: str | None,
        max_length: int,
        seed: int,
        annotated: bool,
        show_progress: bool,
    ) -> Iterator[Tree]:
        """The stream outlives the database."""
        from phrasal.predict.sampling import sample
        from phrasal.store.counts import read_counts

        for name, value, least in (("count", count, 1), ("max_length", max_length, 1), ("seed", seed, 0)):
            require_at_least(name, value, least)
        record = find_grammar(self._store, grammar)
        parts = [read_counts(self._store, each) for each in members(self._store, record)]

        def trees() -> Iterator[Tree]:
            drawn = sample(parts, start, max_length, seed, annotated)
            with progress(show_progress, "trees drawn", count) as report:
                for done, tree in zip(range(1, count + 1), drawn, strict=False):
                    yield with_tag_set(tree, record.tag_set)
                    report(done, "")

        return trees()
