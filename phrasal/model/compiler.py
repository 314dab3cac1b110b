"""From counts to the parser's arrays."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise, starmap

import numpy as np
import polars as pl

from phrasal.model.cues import Cues, with_cues
from phrasal.model.lexicon import WORD_MODELS
from phrasal.model.model import Arrays, Model
from phrasal.model.orthography import orthography_of
from phrasal.model.smoothing import lay_out
from phrasal.model.vocabulary import Vocabulary
from phrasal.native.parsing import NativeSentence, Workspace
from phrasal.native.structs import CATEGORY, ENTRY, KEY, RULE, SILENT
from phrasal.store.counts import Counts, before_split, merge
from phrasal.store.engine import Engine
from phrasal.trees.binarize import INTERMEDIATE_MARK
from phrasal.trees.heads import head_rules_of
from phrasal.trees.tag_set import USUAL, TagSet
from phrasal.trees.tree import canonical

# A grammar's first splits make the dense pass far sharper for little more work. More of them pay where the
# whole grammar is slower. The rarest rules, by share and by count, make that pass slower and no sharper.
PRUNER_SPLITS, MOST_PRUNER_SPLITS, CATEGORIES_FOR_A_PRUNER_SPLIT = 60, 200, 10
PRUNER_LEAST_SHARE, PRUNER_LEAST_COUNT = 3e-6, 3.5


def compile_model(
    engine: Engine,
    members: Iterable[Counts],
    word_model: str,
    smoothing: float,
    cues: Cues | None = None,
    tag_set: TagSet = USUAL,
) -> Model:
    """Members and cues are asked for as they are needed, so that few are in memory at once."""
    others = iter(members)
    compiler = Compiler(engine, first := next(others), word_model, smoothing, tag_set)
    model = compiler.model([first])
    del first
    model = model._replace(members=[*model.members, *map(compiler.member, others)])
    words = compiler.known_words(model)
    del compiler
    model = model._replace(members=_normalized(model, words))
    del words
    return model if cues is None else with_cues(model, cues)._replace(orthography=orthography_of(cues))


class Compiler:
    """Compiles grammars that have the same labels and words as the one that it is made with."""

    def __init__(
        self, engine: Engine, counts: Counts, word_model: str, smoothing: float, tag_set: TagSet = USUAL
    ) -> None:
        self._tag_set = tag_set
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
        self._heirs = _heirs_on_right(self._coarse, self._labels["label"], self._labels["hidden"], tag_set)
        self._pruner: Arrays | None = None

    def model(self, members: Sequence[Counts]) -> Model:
        """All the models of one compiler share the first pruner that it could make."""
        first = members[0]
        was_split = (first.categories["lineage"].list.len() > 1).any()
        if not self._pruner and was_split and len(first.categories) > len(self._labels) + 2 * PRUNER_SPLITS:
            least_count = min(
                PRUNER_LEAST_SHARE * float(first.productions["count"].sum()), PRUNER_LEAST_COUNT
            )
            splits = max(PRUNER_SPLITS, len(first.categories) // CATEGORIES_FOR_A_PRUNER_SPLIT)
            self._pruner = self._arrays(
                before_split(self._engine, first, min(splits, MOST_PRUNER_SPLITS) + 1),
                least_count=least_count,
            )
        return Model(
            labels=self._labels["label"].to_list(),
            hidden=self._labels["hidden"].to_list(),
            word_model=self._word_model,
            keys=self._keys,
            key_weights=self._key_weights,
            coarse=self._coarse,
            pruner=self._pruner,
            members=list(map(self.member, members)),
            heirs=self._heirs,
            tag_set=self._tag_set,
        )

    def member(self, counts: Counts) -> Arrays:
        return self._arrays(counts, self._smoothing)

    def known_words(self, model: Model) -> NativeSentence:
        # C spares most of the work for a word that has the shape and the ending of the one before.
        words = sorted(self._keys[: self._word_count], key=lambda word: (word.islower(), word[::-1]))
        return Vocabulary(model).known_words(words)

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
            categories=CATEGORY.from_columns(
                {
                    "label": np.array(labels, np.int32),
                    "count": totals,
                    "word_share": word_shares,
                    "word_total": totals,
                    "fork": forks,
                }
            ),
            rules=RULE.from_columns(self._engine.arrays("compile/rules", least_count=least_count, **tables))
            + silent_rules,
            entries=ENTRY.from_columns(
                self._engine.arrays("compile/entries", word_keys=self._word_keys, **tables)
            ),
            start=slots.filter(category=counts.start)["slot"].item(),
            names=names,
        )

    def _index_words(self, vocabulary: Sequence[tuple[str, float]]) -> None:
        model = WORD_MODELS[self._word_model]
        frequency: dict[str, float] = defaultdict(float)
        for word, count in vocabulary:
            frequency[canonical(word)] += count
        numbers = {word: number for number, word in enumerate(frequency)}
        words, keys, weights = array("i"), array("i"), array("d")
        for place, (word, _) in enumerate(vocabulary):
            key = canonical(word)
            own = {key: 1.0, **model.class_weights(key, frequency[key])}
            words.fromlist([place] * len(own))
            keys.fromlist([numbers.setdefault(name, len(numbers)) for name in own])
            weights.extend(own.values())
        self._keys, self._word_count = list(numbers), len(frequency)
        self._word_keys = pl.select(
            word=pl.Series([word for word, _ in vocabulary], dtype=pl.String).gather(np.asarray(words)),
            key=pl.Series(np.asarray(keys)),
            weight=pl.Series(np.asarray(weights)),
        )
        # A word that is known only by its class is as likely as one that was seen once.
        priors = [model.word_prior if key in frequency else model.class_prior for key in numbers]
        frequencies = [frequency.get(key, 1) for key in numbers]
        self._key_weights = KEY.from_columns({"prior_weight": priors, "frequency": frequencies})


def _normalized(model: Model, words: NativeSentence) -> list[Arrays]:
    """Make each category's probabilities over the known words sum to what they did before smoothing."""
    return [each.normalized(Workspace().emission_totals(model.native(each), words)) for each in model.members]


def _heirs_on_right(coarse: Arrays, labels: Iterable[str], hidden: Iterable[bool], tag_set: TagSet) -> bytes:
    """For the cues, which see only two children at a time. An intermediate child holds the head."""
    names, is_hidden, heir = list(labels), list(hidden), head_rules_of(tag_set).heir

    def is_on_right(parent: int, left: int, right: int) -> bool:
        if right < 0 or is_hidden[left] or is_hidden[right]:
            return right >= 0 and not is_hidden[left]
        return heir(names[parent].removeprefix(INTERMEDIATE_MARK), (names[left], names[right])) == 1

    return bytes(is_on_right(rule.parent, rule.left, rule.right) for rule in RULE.unpack(coarse.rules))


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
            silent_rules += RULE.pack(
                parent=first + parent, left=first + child, right=SILENT, probability=probability
            )
        labels += [label] * layout.size
    return (
        categories.with_columns(own_slot=pl.Series(own_slots), slot=pl.Series(slots)),
        bytes(silent_rules),
        labels,
    )


def _fork(lineage: Sequence[int], other: Sequence[int]) -> int:
    """How many ancestors two categories share."""
    return len(set(lineage) & set(other))
