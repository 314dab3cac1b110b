"""Writing a page on a grammar, or on a study."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

from phrasal.api.grammar import Grammar, model_of
from phrasal.api.part import Part
from phrasal.errors import PhrasalError, refuse, warn_of_unused
from phrasal.interfaces import option
from phrasal.io.files import Source
from phrasal.io.writing import require_ending, written_whole
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.store.catalog import corpora, find_corpus, first_member, grammars


class Reporting(Part):
    def report(
        self,
        output: str | os.PathLike[str] = "report.html",
        *,
        grammar: str | None = None,
        corpus: str | None = None,
        max_length: int | None = 40,
        fast: bool = False,
        by: str | None = None,
        unit: str | None = None,
        group: Sequence[Any] | None = None,
        patterns: Source | Mapping[str, str] | None = None,
    ) -> None:
        """Write one self-contained HTML page on a grammar. Its scores are on `corpus`; by default on dev.

        With `by`, the page is on how groups of texts differ, and the other options are those of `contrast`.
        """
        self.require_spare(output, patterns)
        require_ending(output, ["html", "htm"], "HTML")
        with written_whole(output) as file:
            if by is None:
                refuse(f"needs {option('by')}", unit=unit, group=group, patterns=patterns)
                file.write(self._of_grammar(grammar, corpus, max_length, fast).encode())
                return
            from phrasal.contrast.design import Design
            from phrasal.report.study import study
            from phrasal.search.pattern_files import named_patterns

            unused = {"grammar": grammar, "fast": fast, "max_length": max_length not in (40, None)}
            refuse(f"does not go with {option('by')}", **unused)
            named = None if patterns is None else named_patterns(patterns)
            design = Design(self._store, by, unit, group, corpus, show_progress=self._show_progress)
            file.write(study(design, named).encode())

    def _of_grammar(self, grammar: str | None, corpus: str | None, max_length: int | None, fast: bool) -> str:
        from phrasal.report.page import page
        from phrasal.report.scores import measure

        store, scores = self._store, None
        if not grammars(store) and any(each.is_parsed for each in corpora(store).values()):
            raise PhrasalError(
                f"{store.name}: has no grammar to report on; to compare groups of its texts, "
                f"name the column that makes them, as in {option('by', 'level')}"
            )
        chosen = Grammar(store, grammar)
        if corpus is not None or "dev" in corpora(store):
            record = find_corpus(store, "dev" if corpus is None else corpus)
            parser = Pipeline(model_of(store, grammar), ParserOptions(fast=fast)).with_any_functions()
            scores = measure(store, parser, record, max_length, self._show_progress)
        else:
            warn_of_unused("without a corpus to score on", fast=fast, max_length=max_length not in (40, None))
        return page(store, chosen.name, first_member(store, grammar), scores)
