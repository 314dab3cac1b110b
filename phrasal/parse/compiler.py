"""From counts to the parser's arrays."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from phrasal.parse.lexicon import WORD_MODELS
from phrasal.parse.model import Arrays, Model
from phrasal.parse.smoothing import Leaf, lay_out
from phrasal.store.counts import Counts, merge
from phrasal.store.engine import Engine
from phrasal.treebank.tree import canonical

SILENT = -2  # PHRASAL_SILENT
PRUNER_SPLITS = [150]  # a grammar with far more splits than this is pruned by its first ones too


class Compiler:
    """Compiles grammars that have the same labels and words as the one that it is made with."""

    def __init__(self, engine: Engine, counts: Counts, word_model: str, smoothing: float) -> None:
        self._engine, self._word_model, self._smoothing = engine, word_model, smoothing
        self._index_words(engine.rows("compile/vocabulary", productions=counts.productions))
        tags = counts.productions.filter(pl.col("word").is_not_null())["lhs"].unique().implode()
        # Tags first, so that the chart's loops over tags and over phrases each keep to one rhythm.
        self._labels = (
            counts.categories.group_by("label", "hidden")
            .agg(is_phrase=~pl.col("category").is_in(tags).any())
            .sort("is_phrase", "hidden", "label")
            .with_row_index("label_number")
        )
        numbered = counts._replace(categories=counts.categories.join(self._labels, ["label", "hidden"]))
        coarse = merge(engine, numbered, pl.col("label_number"))
        self._coarse = self.arrays(coarse._replace(categories=coarse.categories.with_columns(name="label")))

    def model(self, members: Sequence[Counts]) -> Model:
        pruners = [self._coarse]
        first = members[0]
        for splits in PRUNER_SPLITS:
            cutoff = len(self._labels) + 2 * splits
            if first.categories["lineage"].list.len().max() != 1 and len(first.categories) > 1.5 * cutoff:
                early = pl.col("lineage").list.eval(pl.element().filter(pl.element() < cutoff))
                cut = first._replace(categories=first.categories.with_columns(early))
                pruners.append(self.arrays(merge(self._engine, cut, pl.col("lineage").list.last())))
        return Model(
            self._labels["label"].to_list(),
            self._labels["hidden"].to_list(),
            self._word_model,
            self._keys,
            self._key_weights,
            pruners,
            [self.arrays(member) for member in members],
        )

    def arrays(self, counts: Counts) -> Arrays:
        categories = (
            counts.categories.select("category", "name", "label", "hidden", "lineage")
            .join(self._labels, ["label", "hidden"])
            .join(self._engine.frame("compile/totals", productions=counts.productions), "category")
            .sort("label_number", "category")
        )
        slots, silent_rules, labels = self._lay_out(categories)
        own, names = slots["own_slot"].to_numpy(), [""] * len(labels)
        totals, word_shares = np.zeros((2, len(labels)), np.float32)
        totals[own], word_shares[own] = slots["count"], slots["word_count"] / slots["count"]
        for slot, name in slots.select("slot", "name").iter_rows():
            names[slot] = name
        tables = {"productions": counts.productions, "slots": slots.select("category", "count", "own_slot", "slot")}
        return Arrays(
            _structs({"label": np.array(labels, np.int32), "count": totals, "word_share": word_shares}),
            _structs(self._engine.arrays("compile/rules", **tables)) + np.array(silent_rules, "i4,i4,i4,f4").tobytes(),
            _structs(self._engine.arrays("compile/entries", word_keys=self._word_keys, **tables)),
            slots.filter(category=counts.start)["slot"].item(),
            names,
        )

    def _lay_out(self, categories: pl.DataFrame) -> tuple[pl.DataFrame, list[tuple[Any, ...]], list[int]]:
        """Give each category its slots. Also returns the silent rules, and the label of every slot."""
        own_slots: list[int] = []
        slots: list[int] = []
        silent_rules: list[tuple[Any, ...]] = []
        labels: list[int] = []
        for label, group in enumerate(categories.partition_by("label_number")):
            leaves = [Leaf(*row) for row in group.select("lineage", "count", "rule_count").iter_rows()]
            # The word model smooths tags.
            layout = lay_out(leaves, self._smoothing if group["is_phrase"][0] else 0)
            first = len(labels)
            own_slots += range(first, first + len(leaves))
            slots += [first + slot for slot in layout.smoothed]
            silent_rules += [(first + to, first + source, SILENT, p) for to, source, p in layout.silent_rules]
            labels += [label] * layout.size
        return categories.with_columns(own_slot=pl.Series(own_slots), slot=pl.Series(slots)), silent_rules, labels

    def _index_words(self, vocabulary: Sequence[tuple[str, float]]) -> None:
        model = WORD_MODELS[self._word_model]
        frequency: dict[str, float] = defaultdict(float)
        for word, count in vocabulary:
            frequency[canonical(word)] += count
        numbers = {word: number for number, word in enumerate(frequency)}
        rows = []
        for word, _ in vocabulary:
            key = canonical(word)
            for name, weight in {key: 1.0, **model.class_weights(key, frequency[key])}.items():
                rows.append((word, numbers.setdefault(name, len(numbers)), float(weight)))
        self._keys = list(numbers)
        self._word_keys = pl.DataFrame(rows, {"word": pl.String, "key": pl.Int32, "weight": pl.Float64}, orient="row")
        # A word that is known only by its class is as likely as one that was seen once.
        weights = [(model.word_prior, frequency[key]) if key in frequency else (model.class_prior, 1) for key in numbers]
        self._key_weights = np.array(weights, np.float32).tobytes()


def _structs(columns: Mapping[str, ArrayLike]) -> bytes:
    return np.rec.fromarrays(list(columns.values())).tobytes()
