"""One comparison: its observations, the statistics that SQL makes of them, and the table of results."""

from collections.abc import Mapping
from functools import cached_property

import polars as pl

from phrasal.contrast import inference
from phrasal.contrast.design import LEAST_IN_GROUP, LEAST_TO_CORRELATE, Design
from phrasal.contrast.observing import Subject
from phrasal.measures.groups import unused
from phrasal.store.engine import identifier, statement, text_list
from phrasal.store.printing import printable, united
from phrasal.trees.escapes import with_round_brackets

LEAST_WITH_ITEM = 3  # units, in all the groups together
MOST_SKEW = 0.1  # that Welch's test bears; at 0.2, random groups of MASC's files differ too often
LEAST_FOR_WELCH = 6  # units in each group; with 3, over half of random groups differed in some word
LEAST_COMMON = 15  # units that have an item, below which Spearman's p is too low
_EXAMPLES = 3
_CONTEXT = 6  # tokens on each side of an example
_CELLS = {"n": "n", "mean": "mean", "sd": "sqrt(variance)", "n_with": "n_with", "count": "count"}
_APART = " ‖ "  # between examples, since neither CSV nor a spreadsheet has lists


class Comparison:
    def __init__(self, design: Design, subject: Subject) -> None:
        self.design, self.subject = design, subject
        self.method = {0: inference.CORRELATION, 2: inference.TWO_GROUPS}.get(
            len(design.groups), inference.MORE_GROUPS
        )
        # For each group, the names of its columns.
        self.cells: list[dict[str, str]] = []
        for suffix in [f"_{group}" for group in design.groups] or [""]:
            taken = [name for cell in self.cells for name in cell.values()]
            self.cells.append({cell: unused(cell + suffix, taken) for cell in _CELLS})

    def query(self) -> str:
        """For users. It ends at the tests' statistics, since SQL has no distributions."""
        observations = united([each.printed() for each in self.subject.observers])
        return printable(
            self.design.store, self._statistics(self.design.steps | {"observations": observations})
        )

    @cached_property
    def observations(self) -> pl.DataFrame:
        return pl.concat(each.observe(self.design) for each in self.subject.observers)

    def statistics(self, units: pl.DataFrame) -> pl.DataFrame:
        """`units` are the design's, in whose place a benchmark deals the groups out at random."""
        return self.design.run(self._statistics({}), observations=self.observations, units=units)

    def results(self) -> pl.DataFrame:
        """Items come in order of `p`."""
        found = self.statistics(self.design.units)
        first, last = (["measure", *self._cell_names, "effect"], ["highest", "log_ratio"])
        table = pl.DataFrame(
            [
                *map(found.get_column, first),
                *inference.inferred(found, self.method),
                *map(found.get_column, self.method.reported),
                *map(found.get_column, last if self.design.groups else []),
            ]
        )
        return table.sort("p", nulls_last=True, maintain_order=True) if self.subject.is_ranked else table

    def examples(self, results: pl.DataFrame) -> pl.DataFrame:
        highest = results.get_column(
            "highest", default=pl.Series("highest", [None] * len(results), pl.String)
        )
        query = statement("contrast/examples").format(
            groups=text_list(self.design.groups), most=_EXAMPLES, context=_CONTEXT
        )
        listed = pl.DataFrame([results["measure"], highest])
        found = self.design.run(query, observations=self.observations, listed=listed)
        found = found.unique(["measure", "left", "match", "right"], keep="first", maintain_order=True)
        return found.with_columns(with_round_brackets(pl.col("left", "match", "right")))

    def explained(self, results: pl.DataFrame, most: int = _EXAMPLES) -> pl.DataFrame:
        """With examples, and each category with its summary."""
        if self.subject.grammar:
            summaries = self.design.store.frame_of_grammar("report/summaries", self.subject.grammar)
            named = summaries.select(measure="category", summary="summary")
            results = results.join(named, "measure", how="left", maintain_order="left")
        text = pl.format("{} [[{}]] {}", "left", "match", "right").str.strip_chars()
        columns = {"examples": text, "example_documents": pl.col("document")}
        joined = {name: each.head(most).str.join(_APART) for name, each in columns.items()}
        examples = self.examples(results).group_by("measure").agg(**joined)
        return results.join(examples, "measure", how="left", maintain_order="left")

    @property
    def _cell_names(self) -> list[str]:
        return [name for cell in self.cells for name in cell.values()]

    def _statistics(self, before: Mapping[str, str]) -> str:
        groups = self.design.groups
        cells = (
            f'max({_CELLS[cell]}) filter ("group" = {number}) as {identifier(name)}'
            for number, names in enumerate(self.cells, 1)
            for cell, name in names.items()
        )
        columns = (
            f"case when is_rate then {identifier(name)} end as {identifier(name)}"
            if cell == "n_with"
            else identifier(name)
            for names in self.cells
            for cell, name in names.items()
        )
        steps = dict(before) | {
            "measures": statement("contrast/measures").format(
                names=text_list(self.subject.names), indices=len(self.subject.indices), least=LEAST_WITH_ITEM
            ),
            "ranked": statement("contrast/ranked"),
            "cells": statement("contrast/cells"),
            "summaries": statement("contrast/summaries").format(
                cells=",\n    ".join(cells),
                names=text_list(groups),
                groups=len(self.cells),
                least=LEAST_IN_GROUP if groups else LEAST_TO_CORRELATE,
                scale=self.design.scale,
                most_skew=MOST_SKEW,
                least_for_welch=LEAST_FOR_WELCH,
            ),
            "tests": statement(f"contrast/{self.method.statement}").format(least_common=LEAST_COMMON),
        }
        named = ",\n".join(f"{name} as materialized (\n{text.strip()}\n)" for name, text in steps.items())
        last = statement("contrast/statistics").format(columns=", ".join(columns), groups=text_list(groups))
        return f"with {named}\n{last.strip()}"
