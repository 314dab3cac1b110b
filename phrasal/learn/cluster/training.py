"""A corpus as the clusterer sees it: arrays of numbers, with rare words replaced by their classes."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from phrasal.learn.numbers import Numbers
from phrasal.model.spelling import unknown_class
from phrasal.native.learning import FeatureColumn


class Column(NamedTuple):
    """A feature: its distinct values in order, and the number of each symbol's value."""

    name: str
    values: list[str]
    numbers: NDArray[np.signedinteger[Any]]  # as narrow as they can be, so that more stay in the cache
    native: FeatureColumn


class Masking:
    """Replaces each word seen fewer than `rare_below` times by its unknown class.

    With `both`, as in the paper, every tree is seen twice: as it is, and masked. Symbol `s` then has the
    masked twin `s + symbol_count`.
    """

    def __init__(
        self, vocabulary: Sequence[tuple[str, float]], symbol_count: int, rare_below: int, both: bool
    ) -> None:
        self._frequent = {word for word, count in vocabulary if count >= rare_below} | {""}
        self._symbol_count, self._both = symbol_count, both
        self._class_of = cache(unknown_class)  # several features hold the same words

    def symbols(self, column: pl.Series, holds_words: bool = False) -> pl.Series:
        masked = self._mask(column) if holds_words else column
        return pl.concat([column, masked]) if self._both else masked

    def productions(self, productions: pl.DataFrame) -> pl.DataFrame:
        masked = productions.with_columns(self._mask(productions["word"]))
        if not self._both:
            return masked
        return pl.concat(
            [productions, masked.with_columns(pl.col("lhs", "rhs1", "rhs2") + self._symbol_count)]
        )

    def _mask(self, words: pl.Series) -> pl.Series:
        rare = [word for word in words.drop_nulls().unique() if word not in self._frequent]
        return words.replace(rare, list(map(self._class_of, rare))) if rare else words


def encode(feature: pl.Series) -> Column:
    values = feature.unique().sort()
    numbered = (
        feature.cast(pl.Enum(values)).to_physical()
        if feature.dtype == pl.String
        else feature.rank("dense") - 1
    )
    numbers = numbered.to_numpy().astype(np.min_scalar_type(-max(1, len(values))))
    return Column(
        feature.name, values.cast(pl.String).to_list(), numbers, FeatureColumn(numbers, len(values))
    )


def as_arrays(productions: pl.DataFrame) -> dict[str, Numbers]:
    """The columns as numbers, with -1 for a missing child."""
    numbered = productions.with_columns(pl.Series("word", encode(productions["word"].fill_null("")).numbers))
    return {column.name: column.cast(pl.Int32).fill_null(-1).to_numpy() for column in numbered}
