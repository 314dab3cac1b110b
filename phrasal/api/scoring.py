"""How well a grammar parses and predicts a corpus."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from phrasal.api.grammar import model_of
from phrasal.api.part import Part
from phrasal.errors import refuse
from phrasal.limits import MEMORY_LIMIT
from phrasal.options import changed, with_options
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.score import SAMPLES
from phrasal.score.tasks import find_task
from phrasal.store.catalog import find_corpus, find_grammar

if TYPE_CHECKING:
    from phrasal.score.brackets import Score
    from phrasal.score.comparison import Comparison
    from phrasal.score.dependencies import DependencyScore
    from phrasal.score.perplexity import Perplexity


class Scoring(Part):
    @with_options("options", ParserOptions, "decoder exact prune threads fast")
    def test(
        self,
        *,
        grammar: str | None = None,
        corpus: str = "dev",
        task: str = "parse",
        max_length: int | None = None,
        gold_tags: bool = False,
        options: ParserOptions,
    ) -> Score | DependencyScore:
        """Parse a corpus's sentences of up to `max_length` tokens and score them on a `task`: parse,
        np-chunk or np-identify. Unless the database is read-only, the score is kept in the view `scores`.
        A corpus of dependencies gets a `DependencyScore`."""
        from phrasal.score import testing
        from phrasal.score.dependencies import summarize_words

        find_task(task)
        chosen, record = find_grammar(self._store, grammar), find_corpus(self._store, corpus)
        testing.require_same_kind(record, chosen)
        refuse("does not go with dependencies", task=record.tag_set.has_dependencies and task != "parse")
        parser = Pipeline(model_of(self._store, grammar), options).with_any_functions()
        golds = testing.sentences_to_score(self._store, corpus, max_length, parser.options.functions)
        parses = testing.parse_again(parser, golds, gold_tags, self._show_progress)
        score: Score | DependencyScore
        if record.tag_set.has_dependencies:
            matches = testing.match_parses(self._store, record, max_length, parses)
            score = replace(summarize_words(matches), parsed=testing.share_parsed(parses))
        else:
            score = testing.score_parses(self._store, golds, parses, corpus, task, chosen.corpus)
        if not self._store.read_only:
            kept = {
                "max_length": max_length,
                "gold_tags": gold_tags,
                **changed(options._replace(threads=None)),
            }
            testing.keep_score(
                self._store, score, chosen.name, corpus, task, {k: v for k, v in kept.items() if v}
            )
        return replace(score, decoder=parser.options.decoder)

    @with_options("options", ParserOptions, "threads fast")
    def compare(
        self,
        first: str,
        second: str,
        *,
        corpus: str = "dev",
        max_length: int | None = None,
        samples: int = SAMPLES,
        seed: int = 0,
        options: ParserOptions,
    ) -> Comparison:
        """Parse a corpus with two grammars, and find their difference with a paired bootstrap."""
        from phrasal.score import testing
        from phrasal.score.comparison import check_bootstrap, compare_matches, compare_trees
        from phrasal.score.dependencies import summarize_words

        check_bootstrap(samples, seed)
        parsers = [Pipeline(model_of(self._store, name), options) for name in (first, second)]
        record = find_corpus(self._store, corpus)
        for name in (first, second):
            testing.require_same_kind(record, find_grammar(self._store, name))
        golds = testing.sentences_to_score(self._store, corpus, max_length)
        sides = [testing.parse_again(each, golds, False, self._show_progress) for each in parsers]
        if record.tag_set.has_dependencies:
            matches = [testing.match_parses(self._store, record, max_length, each) for each in sides]
            return compare_matches(matches, summarize_words, samples, seed)
        trees = [[each.tree for each in side] for side in sides]
        return compare_trees(golds, trees, record.punctuation, samples, seed)

    def perplexity(
        self,
        *,
        grammar: str | None = None,
        corpus: str = "dev",
        tags: bool = False,
        max_length: int | None = None,
        threads: int | None = None,
        memory_limit: int = MEMORY_LIMIT,
    ) -> Perplexity:
        """How well a grammar predicts the words, or the `tags`, of a corpus's sentences of up to
        `max_length` tokens. A sentence's probability is the sum over all its parses."""
        from phrasal.score.perplexity import Sample, measure_perplexity

        record, sample = find_grammar(self._store, grammar), Sample(corpus, tags, max_length, memory_limit)
        return measure_perplexity(self._store, record, sample, threads, self._show_progress)
