"""Growing a clustered grammar: the splitter, steered by a tuning set."""

import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import numpy as np
import polars as pl

from phrasal.learn.cluster.definitions import Split, describe, holds_words
from phrasal.learn.cluster.recipes import Recipe
from phrasal.learn.cluster.splitter import Criterion, Splitter
from phrasal.learn.cluster.training import Column, Masking, as_arrays, encode
from phrasal.learn.corpora import Corpora
from phrasal.learn.saving import Learned
from phrasal.learn.tuning import agreement, measure_of
from phrasal.model.compiler import Compiler
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.progress import Report
from phrasal.score.brackets import percent
from phrasal.store.counts import Counts, induce
from phrasal.store.engine import Engine
from phrasal.trees.binarize import INTERMEDIATE_MARK
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import ROOT, Tree

_ALIGNED = re.compile(r"next(\d)_?(.*)")


class Clusterer:
    """Reads the corpora once, then grows any number of grammars from them, on any threads.

    The sentences `held_out` choose no split, but the finished grammars count them too.
    """

    def __init__(self, corpora: Corpora, recipe: Recipe, held_out: range) -> None:
        self.recipe = recipe
        everything = training = corpora.frame("learn/productions")
        if held_out:
            training = corpora.frame("learn/training_productions", held_out=corpora.productions_of(held_out))
        symbols = _symbols(corpora, ["label", "kind"])
        self._symbol_count = len(symbols)
        vocabulary = corpora.store.rows("compile/vocabulary", productions=training)
        masking = Masking(vocabulary, len(symbols), recipe.rare_below, recipe.count_twice)
        self._arrays = as_arrays(masking.productions(training.sort("lhs")))
        self._training, self._everything = (
            masking.productions(each) if recipe.count_twice else each for each in (training, everything)
        )

        columns: dict[str, Column] = {}
        names = [*recipe.features, *recipe.intermediate_features]
        for name in names:
            absent_filled = _feature(corpora, name).fill_null(strategy="zero")
            columns[name] = encode(masking.symbols(absent_filled, holds_words(name)))
        own, aligned = (
            [columns[n] for n in names] for names in (recipe.features, recipe.intermediate_features)
        )
        is_hidden = pl.col("kind") == "intermediate"
        label = (
            pl.when(is_hidden & recipe.one_intermediate).then(pl.lit(INTERMEDIATE_MARK)).otherwise("label")
        )
        # The first character keeps a treebank's own label apart from an intermediate one spelled alike.
        initial = encode(
            masking.symbols(symbols.select(is_hidden.cast(pl.Int8).cast(pl.String) + label).to_series())
        )
        self._initial_partition = np.negative(initial.numbers)
        self._initial = {-number: (value[1:], value[0] == "1") for number, value in enumerate(initial.values)}
        self._start = -initial.values.index(f"0{ROOT}")
        self._features_of = {c: own + aligned if hidden else own for c, (_, hidden) in self._initial.items()}
        self._features_of[self._start] = []

    def grow(self, criterion: Criterion, seed: int, most_splits: int | None, report: Report) -> Learned:
        """Split a fixed number of times, or for as long as BIC improves."""
        splitter = self._splitter(criterion, seed)
        splits: list[Split] = []
        for split in islice(splitter, most_splits):
            splits.append(split)
            report(len(splits), "")
        return self._finish(splits, splitter.partition.frame())

    def grow_and_select(self, seed: int, tuning: Sequence[Tree], tag_set: TagSet, report: Report) -> Learned:
        """Split until the tuning trees' score has plainly stopped rising, and keep the best checkpoint."""
        splitter = self._splitter(self.recipe.criterion, seed)
        splits: list[Split] = []
        sizes: list[int] = []
        scores: list[float] = []
        judge, rule = _Judge(self.recipe, tuning, tag_set), self.recipe.selection
        measure = measure_of(tag_set)
        # Each checkpoint is parsed on another core while the next splits are made.
        with ThreadPoolExecutor(1) as pool:
            remaining = iter(splitter)
            while not sizes or len(splits) > sizes[-1]:
                sizes.append(len(splits))
                described, partition = describe(self._initial, splits)[0], splitter.partition.frame()
                score = pool.submit(judge.score, described, self._training, partition, self._start)
                for split in islice(remaining, rule.gap_after(len(scores))):
                    splits.append(split)
                    note = (
                        f"held-out {measure} was {scores[-1]:.2f} at {sizes[-2]:,} splits" if scores else ""
                    )
                    report(len(splits), note)
                    if score.done() and rule.has_peaked(sizes, [*scores, score.result()]):
                        break
                scores.append(score.result())
                if rule.has_peaked(sizes, scores):
                    break
        chosen = sizes[rule.choose(sizes, scores)]
        learned = self._finish(splits[:chosen], _undo(splitter.partition.frame(), splits[chosen:]))
        checkpoints = pl.DataFrame({"splits": sizes, "f1": scores}).with_columns(
            chosen=pl.col("splits") == chosen
        )
        return learned._replace(tables={**learned.tables, "checkpoints": checkpoints})

    def _splitter(self, criterion: Criterion, seed: int) -> Splitter:
        return Splitter(self._arrays, self._initial_partition, self._features_of, criterion, seed)

    def _finish(self, splits: Sequence[Split], partition: pl.DataFrame) -> Learned:
        categories, table = describe(self._initial, splits)
        counts = Counts(
            categories, induce(Engine.scratch(threads=1), self._everything, partition), self._start
        )
        return Learned(counts, {"partitions": partition.head(self._symbol_count), "splits": table})


def _feature(corpora: Corpora, name: str) -> pl.Series:
    """An aligned feature is a child's own. To look that up is far quicker than the join in the view."""
    if not (aligned := _ALIGNED.fullmatch(name)):
        return _symbols(corpora, [name]).to_series()
    child, own = f"child{aligned[1]}", aligned[2] or "label"
    return _symbols(corpora, [child, own]).select(pl.col(own).gather(pl.col(child)).alias(name)).to_series()


def _symbols(corpora: Corpora, names: list[str]) -> pl.DataFrame:
    """Columns of the symbols, in order. They are nearly always stored so, and sorting takes a copy."""
    found = corpora.frame("learn/symbols", names=["symbol", *names])
    return (found if found["symbol"].is_sorted() else found.sort("symbol")).drop("symbol")


def _undo(partition: pl.DataFrame, splits: Sequence[Split]) -> pl.DataFrame:
    origin: dict[int, int] = {}
    for split in splits:
        origin[split.left] = origin[split.left + 1] = origin.get(split.category, split.category)
    return partition.with_columns(pl.col("category").replace(origin)) if origin else partition


class _Judge:
    """Scores checkpoints on the tuning trees."""

    def __init__(self, recipe: Recipe, tuning: Sequence[Tree], tag_set: TagSet) -> None:
        self._recipe, self._tuning, self._tag_set = recipe, tuning, tag_set
        self._sentences = [tree.words() for tree in tuning]
        self._engine = Engine.scratch(threads=1)
        self._compiler: Compiler | None = None

    def score(
        self, categories: pl.DataFrame, productions: pl.DataFrame, partition: pl.DataFrame, start: int
    ) -> float:
        induced = induce(self._engine, productions, partition)
        # A label that only held-out sentences have is no part of this grammar.
        counts = Counts(categories.filter(pl.col("category").is_in(induced["lhs"].implode())), induced, start)
        if self._compiler is None:
            recipe = self._recipe
            self._compiler = Compiler(
                self._engine, counts, recipe.word_model, recipe.smoothing, self._tag_set
            )
        parser = Pipeline(self._compiler.model([counts]), ParserOptions(self._recipe.decoder, threads=1))
        parses = zip(self._tuning, parser.stream(self._sentences), strict=True)
        counted = [agreement(gold, parse.tree, self._tag_set) for gold, parse in parses]
        return percent(*map(sum, zip(*counted, strict=True)))
