"""Parsing and scoring with a stored grammar."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, cast

import duckdb

from phrasal.api.topic import Topic
from phrasal.errors import PhrasalError, require_at_least, unknown
from phrasal.exchange.parses import TextParse, with_categories
from phrasal.exchange.sentences import Batch, Lines, tagged_batches, tree_batches
from phrasal.parse.parser import Parser, Tokens
from phrasal.parse.results import Parse
from phrasal.score import SAMPLES
from phrasal.score.tasks import find_task
from phrasal.store.catalog import find_corpus, find_grammar
from phrasal.treebank.sources import Source

if TYPE_CHECKING:
    import polars as pl

    from phrasal.exchange.shards import Sharded
    from phrasal.score.brackets import Score
    from phrasal.score.comparison import Comparison


class Parsing(Topic):
    _functions = frozenset[str]()  # those that `register` made, and so may replace

    def parse(
        self,
        sentences: Iterable[Tokens] | os.PathLike[str],
        *,
        grammar: str | None = None,
        input: str = "tokens",
        annotated: bool = False,
        kbest: int = 1,
        detailed: bool = True,
        encoding: str | None = None,
        **options: Any,
    ) -> Iterator[Parse]:
        """Parse a stream of sentences or lines, the lines of a string, or the file at a `Path`.

        `input` is tokens, tagged (`word/TAG`), trees, or text, whose results also have `offsets`.
        `annotated` labels the trees with the learned categories. Without `detailed` there are no posteriors,
        which is faster. `options` are those of `Grammar.parser`. The stream outlives the database.
        """
        require_at_least("kbest", kbest, 1)
        chosen = self.grammar(grammar)
        if isinstance(sentences, os.PathLike):
            lines = Lines.of_file(sentences, encoding)
        else:
            lines = Lines.of_text(sentences) if isinstance(sentences, str) else Lines([cast(Any, sentences)])
        batches = self._batches(lines, input, chosen.name)
        parses = _parse_batches(chosen.parser(**options), batches, kbest, detailed or annotated)
        return map(with_categories, parses) if annotated else parses

    def chunk(
        self, sentences: Iterable[Tokens] | os.PathLike[str], *, nested: bool = False, **options: Any
    ) -> pl.DataFrame:
        """The flat noun phrase chunks of some sentences, or all their `nested` noun phrases, one a row.

        `options` are those of `parse`. Sentences count from 1, and `start` and `end` count tokens from 0.
        """
        from phrasal.exchange.chunks import as_frame

        return as_frame(self.parse(sentences, detailed=False, **options), nested)

    def register(self, name: str = "parse", *, grammar: str | None = None, **options: Any) -> None:
        """Make `name(text)` a function for `sql`, and for the connection that `connect` was given.

        It takes tokens apart by spaces, and gives a bracketed tree. `options` are those of `Grammar.parser`.
        """
        parser, connection = self.grammar(grammar).parser(**options), self._store.for_users.connection
        if name in self._functions:
            connection.remove_function(name)
        try:
            parser.register(connection, name)
        except duckdb.Error as error:
            raise PhrasalError(f"{name!r} cannot name the function ({error}); choose another name") from None
        self._functions |= {name}

    def parse_shards(
        self,
        sources: Source | Iterable[Source],
        output: Source,
        *,
        grammar: str | None = None,
        column: str = "text",
        scheduler: str | None = None,
        encoding: str | None = None,
        **options: Any,
    ) -> Sharded:
        """Parse text files, or a `column` of Parquet files, into the folder `output`, as Parquet.

        Shards that are there already are skipped. `scheduler` is the address of a Dask cluster whose workers
        see the same paths. `options` are those of `Grammar.parser`.
        """
        from phrasal.exchange.shards import Job, parse_shards

        if scheduler is not None and options.get("threads") is None:
            options["threads"] = 1  # a worker runs a shard on each of its own
        job = Job(self.grammar(grammar).parser(**options), column, encoding)
        return parse_shards(job, sources, output, scheduler, self._show_progress)

    def _batches(self, lines: Lines, input: str, grammar: str) -> Iterator[Batch]:
        match input:
            case "tokens":
                return map(Batch, lines.bursts)
            case "tagged":
                return tagged_batches(lines)
            case "text":
                from phrasal.exchange.raw_text import Tokenizer

                return Tokenizer(dict(self._store.rows("exchange/vocabulary", grammar=grammar))).batches(
                    lines
                )
            case "trees":
                return tree_batches(lines)
        raise unknown("input", input, ["tokens", "tagged", "text", "trees"])

    def test(
        self,
        *,
        grammar: str | None = None,
        corpus: str = "dev",
        task: str = "parse",
        max_length: int | None = None,
        gold_tags: bool = False,
        decoder: str | None = None,
        exact: bool = False,
        prune: float | None = None,
        threads: int | None = None,
    ) -> Score:
        """Parse a corpus's sentences of up to `max_length` tokens and score them on a `task`: parse,
        np-chunk or np-identify. Unless the database is read-only, the score is kept in the view `scores`."""
        from phrasal.score.testing import keep_score, parse_again, score_parses, sentences_to_score

        find_task(task)
        chosen = find_grammar(self._store, grammar)
        parser = self.grammar(grammar).parser(decoder=decoder, exact=exact, prune=prune, threads=threads)
        golds = sentences_to_score(self._store, corpus, max_length)
        parses = parse_again(parser, golds, gold_tags, self._show_progress)
        score = score_parses(self._store, golds, parses, corpus, task, chosen.corpus)
        if not self._store.read_only:
            options = {
                "max_length": max_length,
                "gold_tags": gold_tags,
                "decoder": decoder,
                "exact": exact,
                "prune": prune,
            }
            keep_score(self._store, score, chosen.name, corpus, task, {k: v for k, v in options.items() if v})
        return score

    def compare(
        self,
        first: str,
        second: str,
        *,
        corpus: str = "dev",
        max_length: int | None = None,
        samples: int = SAMPLES,
        seed: int = 0,
        threads: int | None = None,
    ) -> Comparison:
        """Parse a corpus with two grammars, and find their difference with a paired bootstrap."""
        from phrasal.score.comparison import check_bootstrap, compare_trees
        from phrasal.score.testing import parse_again, sentences_to_score

        check_bootstrap(samples, seed)
        parsers = [self.grammar(name).parser(threads=threads) for name in (first, second)]
        punctuation = find_corpus(self._store, corpus).punctuation
        golds = sentences_to_score(self._store, corpus, max_length)
        sides = [[each.tree for each in parse_again(p, golds, False, self._show_progress)] for p in parsers]
        return compare_trees(golds, sides, punctuation, samples, seed)


def _parse_batches(parser: Parser, batches: Iterable[Batch], kbest: int, detailed: bool) -> Iterator[Parse]:
    for sentences, offsets in batches:
        parses = parser.parse_many(sentences, kbest, detailed)
        if offsets is None:
            yield from parses
        else:
            for parse, spans in zip(parses, offsets, strict=True):
                yield TextParse(**vars(parse), offsets=spans)
