"""What the report says of a grammar's parses of a corpus."""

from typing import NamedTuple

import polars as pl

from phrasal.parse.pipeline import Pipeline
from phrasal.report.mistakes import Compared, Mistake, commonest_mistakes
from phrasal.score.brackets import Score, align
from phrasal.score.breakdown import by_confidence, by_label, by_length, by_relation
from phrasal.score.dependencies import DependencyScore, summarize_words
from phrasal.score.testing import bare, match_parses, parse_again, score_parses, sentences_to_score
from phrasal.store.catalog import CorpusRecord
from phrasal.store.connection import Store

MOST_MISTAKES = 15


class Scores(NamedTuple):
    corpus: str
    max_length: int | None
    fast: bool
    overall: Score | DependencyScore
    tables: list[pl.DataFrame]
    relations: pl.DataFrame | None
    tenths: pl.DataFrame  # by confidence
    quarters: pl.DataFrame
    mistakes: list[Mistake]


def measure(
    store: Store, parser: Pipeline, corpus: CorpusRecord, max_length: int | None, show_progress: bool
) -> Scores:
    golds = sentences_to_score(store, corpus.name, max_length, parser.options.functions)
    parses = parse_again(parser, golds, False, show_progress)
    pairs = ((bare(gold), bare(parse.tree)) for gold, parse in zip(golds, parses, strict=True))
    compared = [Compared(*pair, align(*pair, corpus.punctuation)) for pair in pairs]
    confidences = [parse.confidence for parse in parses]
    overall: Score | DependencyScore
    if corpus.tag_set.has_dependencies:
        matches = match_parses(store, corpus, max_length, parses)
        overall, name, unit = summarize_words(matches), "LAS", "words"
        aligned = [each.arcs for each in matches]
        relations = by_relation({"": [each.relations for each in matches]})
    else:
        overall = score_parses(store, golds, parses, corpus.name, "parse", None)
        name, unit, aligned, relations = "F1", "brackets", [each.alignment for each in compared], None
    return Scores(
        corpus.name,
        max_length,
        parser.options.fast,
        overall,
        [by_label({name: aligned}, unit), by_length({name: aligned})],
        relations,
        by_confidence(confidences, aligned, 10),
        by_confidence(confidences, aligned, 4),
        commonest_mistakes(compared, MOST_MISTAKES),
    )
