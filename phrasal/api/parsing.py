"""Parsing and scoring with a stored grammar."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from phrasal.api.topic import Topic
from phrasal.parse.parser import Tokens
from phrasal.parse.results import Parse

if TYPE_CHECKING:
    from phrasal.score.brackets import Score


class Parsing(Topic):
    def parse(
        self, sentences: Iterable[Tokens], *, grammar: str | None = None, kbest: int = 1, **options: Any
    ) -> Iterator[Parse]:
        """Parse a stream of sentences. `options` are those of `Grammar.parser`."""
        return self.grammar(grammar).parser(**options).parse_many(sentences, kbest, detailed=True)

    def test(
        self,
        *,
        grammar: str | None = None,
        corpus: str = "dev",
        max_length: int | None = None,
        gold_tags: bool = False,
        decoder: str | None = None,
        exact: bool = False,
        prune: float | None = None,
        threads: int | None = None,
    ) -> Score:
        """Parse a corpus's sentences of up to `max_length` tokens and score them. Unless the database is
        read-only, the score is kept in the view `scores`."""
        from phrasal.score.testing import keep_score, score_corpus

        chosen = self.grammar(grammar)
        parser = chosen.parser(decoder=decoder, exact=exact, prune=prune, threads=threads)
        score = score_corpus(self._store, parser, corpus, max_length, gold_tags, self._show_progress)
        if not self._store.read_only:
            options = {
                "max_length": max_length,
                "gold_tags": gold_tags,
                "decoder": decoder,
                "exact": exact,
                "prune": prune,
            }
            keep_score(
                self._store, score, chosen.name, corpus, "parse", {k: v for k, v in options.items() if v}
            )
        return score
