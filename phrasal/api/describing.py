"""What a grammar can be built from, and what it has learned."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from phrasal.api.grammar import model_of
from phrasal.api.part import Part
from phrasal.errors import PhrasalError, require_at_least
from phrasal.formats.options import Reading
from phrasal.formats.parses import with_categories
from phrasal.interfaces import option
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.parse.texts import is_text
from phrasal.records import Tokens
from phrasal.store.catalog import find_corpus, first_member
from phrasal.store.connection import Store
from phrasal.text.untokenized import EITHER, UntokenizedCheck
from phrasal.trees.parses import Parse

if TYPE_CHECKING:
    import polars as pl


class Describing(Part):
    """Of a forest, these describe the first member."""

    def features(self, *, corpus: str | None = None) -> pl.DataFrame:
        """The features that `learn.sql` may read, with their commonest values in a corpus."""
        from phrasal.learn.hand_built.expression import list_features

        self._store.require_open()
        return list_features(self._store, None if corpus is None else find_corpus(self._store, corpus).name)

    def show(self, label: str, *, grammar: str | None = None, top: int = 3, limit: int = 100) -> pl.DataFrame:
        """The `limit` commonest categories of a label, or one category by name. Each has its summary, its
        definition, the `path` of splits that made it, and its `top` likeliest rules or words and examples.
        A grammar that has no corpus has phrases that were `sampled` from it in place of examples."""
        from phrasal.report.categories import describe_categories, with_samples

        require_at_least("top", top, 1)
        require_at_least("limit", limit, 1)
        member, top = first_member(self._store, grammar), min(top, 10_000)
        return with_samples(
            self._store, member, describe_categories(self._store, member, label, top, limit), top
        )

    def explain(
        self,
        sentence: Tokens,
        *,
        grammar: str | None = None,
        input: str | None = None,
        fast: bool = False,
        lines: bool = False,
    ) -> pl.DataFrame:
        """The nodes of a sentence's binarized parse, each with its category, summary, definition, rule and
        the rule's unsmoothed probability. That is null if the rule or the word was never seen.

        If it is raw text, as it looks or as `input` says, the column `sentence` numbers its sentences from 1.
        With `lines`, each line of it is one sentence.
        """
        import polars as pl

        from phrasal.report.categories import with_summaries
        from phrasal.report.derivation import describe_derivation

        parses, input = self._analyze(sentence, grammar, input, fast, lines)
        name = first_member(self._store, grammar).name
        frames = [describe_derivation(self._store, name, parse) for parse in parses]
        if is_text(input):
            frames = [frame.with_columns(sentence=number) for number, frame in enumerate(frames, 1)]
        nodes = pl.concat(frames, how="vertical_relaxed")
        return with_summaries(self._store, name, nodes).drop("full_definition")

    def draw(
        self,
        sentence: Tokens,
        *,
        grammar: str | None = None,
        input: str | None = None,
        annotated: bool = False,
        format: str = "text",
        fast: bool = False,
        lines: bool = False,
    ) -> str:
        """A picture of a sentence's parse, as `text` or `svg`. `input` and `lines` are as in `explain`."""
        parses, _ = self._analyze(sentence, grammar, input, fast, lines)
        if format == "svg" and len(parses) > 1:
            raise PhrasalError(
                f"the text has {len(parses)} sentences; "
                f"give one, or draw them with {option('format', 'text')}"
            )
        pictures = [(with_categories(each) if annotated else each).draw(format) for each in parses]
        return pictures[0] if format == "svg" else "\n\n".join(pictures)

    def _analyze(
        self, sentence: Tokens, grammar: str | None, input: str | None, fast: bool, lines: bool
    ) -> tuple[list[Parse], str]:
        """At least one parse, which may be of no tokens, and what the input turned out to be."""
        Reading(input, lines=lines).check()
        parser = Pipeline(model_of(self._store, grammar), ParserOptions(fast=fast, lines=lines))
        if input is None:
            is_raw = lines or (
                isinstance(sentence, str) and parser.finder(EITHER).form_of(sentence) == "text"
            )
            input = "text" if is_raw else "tokens"
        if not is_text(input):
            return list(parser.stream([UntokenizedCheck()(sentence)], detailed=True)), input
        parses = [each.parse for each in parser.find([sentence], detailed=True, are_all=True) if each.parse]
        return parses or parser.parse_here([[]], detailed=True), input


def legend_of(store: Store, names: Iterable[str], grammar: str | None) -> list[tuple[str, str]]:
    from phrasal.report.legend import legend

    return legend(store, first_member(store, grammar).name, names)
