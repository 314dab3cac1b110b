"""Parsing a stored corpus, scoring the result and keeping it."""

import json
from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.formats.treebanks.conllu import read_entry
from phrasal.interfaces import option
from phrasal.parse.pipeline import Pipeline
from phrasal.progress import progress
from phrasal.score.brackets import Score, score_trees
from phrasal.score.dependencies import DependencyScore, Match, match_words
from phrasal.score.functions import function_f1
from phrasal.score.tasks import chunk_by_tags, find_task
from phrasal.store.catalog import CorpusRecord, GrammarRecord, find_corpus, gold_trees
from phrasal.store.connection import Store
from phrasal.trees.normalize import normalize
from phrasal.trees.noun_phrases import NOUN_PHRASES
from phrasal.trees.parses import FULL, Parse
from phrasal.trees.tree import Tree


def score_parses(
    store: Store, golds: list[Tree], parses: list[Parse], corpus: str, task: str, training: str | None
) -> Score:
    """The baseline learns from the corpus `training`, and reads the parses' tags.

    Function tags are scored if `golds` have them.
    """
    punctuation, view = find_corpus(store, corpus).punctuation, find_task(task)
    targets, trees = [view(bare(gold)) for gold in golds], [bare(parse.tree) for parse in parses]
    score = score_trees(zip(targets, map(view, trees), strict=True), punctuation)
    if task == "parse":
        pairs = zip(golds, (parse.tree for parse in parses), strict=True)
        score = replace(score, function_f1=function_f1(pairs, punctuation))
    if task != "parse" and training is not None:
        chunk_tags = dict(store.rows("score/chunk_tags", corpus=training, noun_phrases=sorted(NOUN_PHRASES)))
        guesses = (chunk_by_tags(tree, chunk_tags) for tree in trees)
        score = replace(score, baseline_f1=score_trees(zip(targets, guesses, strict=True), punctuation).f1)
    return replace(score, parsed=share_parsed(parses))


def share_parsed(parses: list[Parse]) -> float:
    return 100 * sum(parse.status in FULL for parse in parses) / len(parses)


def match_parses(
    store: Store, corpus: CorpusRecord, max_length: int | None, parses: list[Parse]
) -> list[Match]:
    """Against the arcs as the treebank wrote them, which its trees have only where none cross."""
    rows = store.rows("score/entries", corpus=corpus.name, max_length=max_length)
    return match_words([read_entry(lines) for (lines,) in rows], [each.words for each in parses])


def require_same_kind(corpus: CorpusRecord, grammar: GrammarRecord) -> None:
    if corpus.tag_set.has_dependencies != grammar.tag_set.has_dependencies:
        has, gives = ("dependencies", "phrases")[:: 1 if corpus.tag_set.has_dependencies else -1]
        raise PhrasalError(
            f"the corpus {corpus.name!r} has {has}, and the grammar {grammar.name!r} gives {gives}; "
            f"choose another {option('corpus')} or grammar"
        )


def bare(tree: Tree) -> Tree:
    return normalize(tree) or tree


def sentences_to_score(
    store: Store, corpus: str, max_length: int | None, functions: bool = False
) -> list[Tree]:
    if golds := gold_trees(store, find_corpus(store, corpus).name, max_length, functions=functions):
        return golds
    raise PhrasalError(
        f"{corpus!r} has no sentence of up to {max_length} tokens; raise {option('max_length')}"
    )


def parse_again(parser: Pipeline, golds: list[Tree], gold_tags: bool, show_progress: bool) -> list[Parse]:
    sentences = (
        list(zip(gold.words(), gold.tags(), strict=True)) if gold_tags else gold.words() for gold in golds
    )
    parses = []
    with progress(show_progress, "sentences parsed", len(golds)) as report:
        for parse in parser.stream(sentences):
            parses.append(parse)
            report(len(parses), "")
    return parses


def keep_score(
    store: Store,
    score: Score | DependencyScore,
    grammar: str,
    corpus: str,
    task: str,
    options: Mapping[str, Any],
) -> None:
    """It takes the place of an earlier score with the same options."""
    key = {"grammar": grammar, "corpus": corpus, "task": task, "options": json.dumps(options)}
    with store.transaction():
        store.rows("store/forget_score", **key)
        measures = {name: value for name, value in asdict(score).items() if isinstance(value, int | float)}
        store.insert("scores", pl.DataFrame([measures]), **key)
