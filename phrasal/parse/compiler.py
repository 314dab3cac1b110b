"""From counts to the parser's arrays."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, starmap

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from phrasal.parse.cues import with_cues
from phrasal.parse.lexicon import WORD_MODELS
from phrasal.parse.model import LAYOUT, RULE, SILENT, Arrays, Model
from phrasal.parse.native import NativeGrammar, Workspace
from phrasal.parse.smoothing import lay_out
from phrasal.parse.vocabulary import Vocabulary
from phrasal.store.counts import Counts, before_split, merge
from phrasal.store.engine import Engine
from phrasal.treebank.binarize import INTERMEDIATE_MARK
from phrasal.treebank.heads import HeadRules
from phrasal.treebank.tree import canonical

# A grammar's first splits make the dense pass far sharper for little more work. Its rarest rules, as a
# share of all counts, make that pass a third slower and no sharper.
PRUNER_SPLITS = 60
PRUNER_LEAST_SHARE = 3e-6


def compile_model(
    engine: Engine,
    members: Sequence[Counts],
    word_model: str,
    smoothing: float,
    cues: pl.DataFrame | None = None,
) -> Model:
    compiler = Compiler(engine, members[0], word_model, smoothing)
    model = compiler.model(members)
    with ThreadPoolExecutor(1) as thread:  # neither holds the GIL for long
        normalized = thread.submit(compiler.normalized, model)
        model = model if cues is None else with_cues(model, cues)
        return model._replace(members=normalized.result().members)


class Compiler:
    """Compiles grammars that have the same labels and words as the one that it is made with."""

    def __init__(self, engine: Engine, counts: Counts, word_model: str, smoothing: float) -> None:
        self._engine, self._word_model, self._smoothing = engine, word_model, smoothing
        self._index_words(engine.rows("compile/vocabulary", productions=counts.productions))
        self._labels = (
            counts.categories.group_by("label", "hidden")
            .agg(is_tag=counts.is_tag().any())
            .sort("label", "hidden")
            .with_row_index("label_number")
        )
        by_label = counts.categories.join(self._labels, ["label", "hidden"]).with_columns(name="label")
        self._coarse = self._arrays(
            merge(engine, counts._replace(categories=by_label), pl.col("label_number"))
        )
        self._heirs = _heirs_on_right(self._coarse, self._labels["label"], self._labels["hidden"])
        self._pruner: Arrays | None = None

    def model(self, members: Sequence[Counts]) -> Model:
        """All the models of one compiler share the first pruner that it could make."""
        first = members[0]
        was_split = (first.categories["lineage"].list.len() > 1).any()
        if not self._pruner and was_split and len(first.categories) > len(self._labels) + 2 * PRUNER_SPLITS:
            least_count = PRUNER_LEAST_SHARE * float(first.productions["count"].sum())
            self._pruner = self._arrays(
                before_split(self._engine, first, PRUNER_SPLITS + 1), least_count=least_count
            )
        return Model(
            self._labels["label"].to_list(),
            self._labels["hidden"].to_list(),
            self._word_model,
            self._keys,
            self._key_weights,
            self._coarse,
            self._pruner,
            [self._arrays(member, self._smoothing) for member in members],
            layout=LAYOUT,
            heirs=self._heirs,
        )

    def normalized(self, model: Model) -> Model:
        """Make each category's probabilities over the known words sum to what they did before smoothing."""
        vocabulary, members = Vocabulary(model).known_words(self._keys[: self._word_count]), []
        for arrays in model.members:
            sums = Workspace().emission_totals(NativeGrammar(model, arrays), vocabulary)
            members.append(arrays.normalized(sums))
        return model._replace(members=members)

    def _arrays(self, counts: Counts, smoothing: float = 0, least_count: float = 0) -> Arrays:
        categories = (
            counts.categories.select("category", "name", "label", "hidden", "lineage")
            .join(self._labels, ["label", "hidden"])
            .join(self._engine.frame("compile/totals", productions=counts.productions), "category")
            .sort("label_number", "lineage", "category")
        )
        slots, silent_rules, labels = _assign_slots(categories, smoothing)
        own, names = slots["own_slot"].to_numpy(), [""] * len(labels)
        totals, word_shares = np.zeros((2, len(labels)), np.float32)
        totals[own], word_shares[own] = slots["count"], slots["word_count"] / slots["count"]
        forks = np.zeros(len(labels), np.int32)
        if WORD_MODELS[self._word_model].follows_splits:
            forks[own[1:]] = list(starmap(_fork, pairwise(slots["lineage"].to_list())))
        for slot, name in slots.select("slot", "name").iter_rows():
            names[slot] = name
        tables = {
            "productions": counts.productions,
            "slots": slots.select("category", "count", "own_slot", "slot"),
        }
        return Arrays(
            _structs(
                {
                    "label": np.array(labels, np.int32),
                    "count": totals,
                    "word_share": word_shares,
                    "word_total": totals,
                    "fork": forks,
                }
            ),
            _structs(self._engine.arrays("compile/rules", least_count=least_count, **tables)) + silent_rules,
            _structs(self._engine.arrays("compile/entries", word_keys=self._word_keys, **tables)),
            slots.filter(category=counts.start)["slot"].item(),
            names,
        )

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
        self._keys, self._word_count = list(numbers), len(frequency)
        self._word_keys = pl.DataFrame(
            rows, {"word": pl.String, "key": pl.Int32, "weight": pl.Float64}, orient="row"
        )
        # A word that is known only by its class is as likely as one that was seen once.
        weights = [
            (model.word_prior, frequency[key]) if key in frequency else (model.class_prior, 1)
            for key in numbers
        ]
        self._key_weights = np.array(weights, np.float32).tobytes()


def _heirs_on_right(coarse: Arrays, labels: Iterable[str], hidden: Iterable[bool]) -> bytes:
    """A guess for the cues, whatever head rules the corpus had. An intermediate child holds the head."""
    names, is_hidden, heir = list(labels), list(hidden), HeadRules.collins().heir

    def is_on_right(parent: int, left: int, right: int, _: float) -> bool:
        if right < 0 or is_hidden[left] or is_hidden[right]:
            return right >= 0 and not is_hidden[left]
        return heir(names[parent].removeprefix(INTERMEDIATE_MARK), (names[left], names[right])) == 1

    return bytes(starmap(is_on_right, RULE.iter_unpack(coarse.rules)))


def _assign_slots(categories: pl.DataFrame, smoothing: float) -> tuple[pl.DataFrame, bytes, list[int]]:
    """Give each category its slots. Also returns the silent rules, and the label of every slot."""
    own_slots: list[int] = []
    slots: list[int] = []
    silent_rules = bytearray()
    labels: list[int] = []
    for label, group in enumerate(categories.partition_by("label_number")):
        # The word model smooths tags.
        layout = lay_out(group["count"].to_list(), 0 if group["is_tag"][0] else smoothing)
        first = len(labels)
        own_slots += range(first, first + len(group))
        slots += [first + slot for slot in layout.smoothed]
        for parent, child, probability in layout.silent_rules:
            silent_rules += RULE.pack(first + parent, first + child, SILENT, probability)
        labels += [label] * layout.size
    return (
        categories.with_columns(own_slot=pl.Series(own_slots), slot=pl.Series(slots)),
        bytes(silent_rules),
        labels,
    )


def _fork(lineage: Sequence[int], other: Sequence[int]) -> int:
    """How many ancestors two categories share."""
    return len(set(lineage) & set(other))


def _structs(columns: Mapping[str, ArrayLike]) -> bytes:
    return np.rec.fromarrays(list(columns.values())).tobytes()
