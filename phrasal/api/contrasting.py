"""Comparing groups of texts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from phrasal.api.part import Part, written
from phrasal.errors import refuse, require_at_least, require_at_most_one
from phrasal.formats.options import Writing
from phrasal.interfaces import option
from phrasal.io.files import Source
from phrasal.options import with_options

if TYPE_CHECKING:
    from phrasal.contrast.comparison import Comparison


class Contrasting(Part):
    @with_options("writing", Writing)
    def contrast(
        self,
        by: str,
        *,
        of: str | None = None,
        patterns: Source | Mapping[str, str] | None = None,
        per: str | None = None,
        unit: str | None = None,
        group: Sequence[Any] | None = None,
        corpus: str | None = None,
        grammar: str | None = None,
        top: int | None = None,
        sql: bool = False,
        writing: Writing,
    ) -> Any:
        """How texts differ by a column of their metadata: a row for each measure, with its mean in each
        group, an effect size and its 95% interval, `p`, and `p_adjusted` for the number of tests.

        The measures are the indices of `complexity` and the constructions, or your own `patterns`. Or `of` is
        rules, categories, labels, tags, lemmas, words or dependencies, which are ranked. Each text is one
        observation, or each value of the column `unit`. `group` lists the groups to compare, in order.
        A column of numbers or dates is correlated. Rates are for each 1,000 words, or for each 100 nodes
        with the label `per`, whose rules alone are then compared.
        `sql` gives the query of the sums and statistics instead.
        """
        writing = self._checked(writing, patterns)
        require_at_least("top", top, 1)
        if sql:
            refuse(f"does not go with {option('sql')}", top=top)
        comparison = self.comparison(by, of, patterns, per, unit, group, corpus, grammar)
        if sql:
            return written(comparison.query(), writing)
        return written(comparison.explained(comparison.results()[:top]), writing)

    def comparison(
        self,
        by: str,
        of: str | None,
        patterns: Source | Mapping[str, str] | None,
        per: str | None,
        unit: str | None,
        group: Sequence[Any] | None,
        corpus: str | None,
        grammar: str | None,
    ) -> Comparison:
        self._store.require_open()
        from phrasal.contrast.comparison import Comparison
        from phrasal.contrast.design import Design
        from phrasal.contrast.observing import subject
        from phrasal.search.pattern_files import named_patterns

        require_at_most_one(of=of, patterns=patterns)
        named = None if patterns is None else named_patterns(patterns)
        design = Design(self._store, by, unit, group, corpus, per, self._show_progress)
        return Comparison(design, subject(design, of, named, grammar))
