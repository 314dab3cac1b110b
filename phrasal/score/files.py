"""Scoring a file of parses against a file of gold trees."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, TypeVar

from phrasal.errors import PhrasalError, refuse
from phrasal.formats.options import Reading
from phrasal.formats.treebanks.reader import read_treebank, read_trees
from phrasal.interfaces import option
from phrasal.io.files import STDIN, File, Source, display_name
from phrasal.io.finding import require_one_stdin
from phrasal.records import Sentence
from phrasal.score import SAMPLES
from phrasal.score.brackets import Score, score_trees
from phrasal.score.dependencies import DependencyScore, Match, summarize_matches
from phrasal.score.dependency_files import match_sentences, require_one_kind
from phrasal.trees.normalize import normalize
from phrasal.trees.tag_set import PUNCTUATION
from phrasal.trees.tree import ROOT, Tree, canonical

if TYPE_CHECKING:
    from phrasal.score.comparison import Comparison

_T = TypeVar("_T")


def evaluate(
    gold: Source,
    test: Source,
    *,
    encoding: str | None = None,
    max_length: int | None = None,
    punctuation: Collection[str] = PUNCTUATION,
    dialect: str | None = None,
) -> Score | DependencyScore:
    """Score each tree of `test` against the same one of `gold`. `max_length` counts punctuation too.

    Files of dependencies get a `DependencyScore`, and may differ in their tokens and sentences.
    """
    golds = _read_gold(gold, [test], encoding, dialect, punctuation)
    if golds[0].conllu is not None:
        return summarize_matches(_matched(gold, golds, test, encoding, dialect, max_length))
    pairs = _paired(gold, golds, test, encoding, dialect, max_length)
    return score_trees(pairs, punctuation)


def compare(
    gold: Source,
    first: Source,
    second: Source,
    *,
    encoding: str | None = None,
    max_length: int | None = None,
    punctuation: Collection[str] = PUNCTUATION,
    samples: int = SAMPLES,
    seed: int = 0,
    dialect: str | None = None,
) -> Comparison:
    """Score two files of parses as `evaluate` does, and find their difference with a paired bootstrap."""
    from phrasal.score.comparison import check_bootstrap, compare_matches, compare_trees

    check_bootstrap(samples, seed)
    golds = _read_gold(gold, [first, second], encoding, dialect, punctuation)
    if golds[0].conllu is not None:
        matches = [_matched(gold, golds, each, encoding, dialect, max_length) for each in (first, second)]
        return compare_matches(matches, summarize_matches, samples, seed)
    sides = [_paired(gold, golds, each, encoding, dialect, max_length) for each in (first, second)]
    parses = [[test for _, test in pairs] for pairs in sides]
    return compare_trees([tree for tree, _ in sides[0]], parses, punctuation, samples, seed)


def _read_gold(
    gold: Source, tests: list[Source], encoding: str | None, dialect: str | None, punctuation: Collection[str]
) -> list[Sentence]:
    require_one_stdin(gold, *tests)
    golds = _some(gold, read_trees(gold, encoding=encoding, dialect=dialect))
    if golds[0].conllu is not None:
        refuse(
            "does not go with dependencies, where every word counts",
            punctuation=set(punctuation) != PUNCTUATION,
        )
    return golds


def _matched(
    gold: Source,
    golds: list[Sentence],
    test: Source,
    encoding: str | None,
    dialect: str | None,
    most: int | None,
) -> list[Match]:
    matches = match_sentences(golds, _some(test, read_trees(test, encoding=encoding, dialect=dialect)))
    return _short_enough(gold, matches, lambda match: match.arcs.tokens, most)


def _paired(
    gold: Source,
    golds: list[Sentence],
    test: Source,
    encoding: str | None,
    dialect: str | None,
    most: int | None,
) -> list[tuple[Tree, Tree]]:
    pairs = _read_pairs(gold, golds, test, encoding, dialect)
    return _short_enough(gold, pairs, lambda pair: len(pair[0].words()), most)


def _short_enough(gold: Source, found: list[_T], length: Callable[[_T], int], most: int | None) -> list[_T]:
    if kept := [each for each in found if most is None or length(each) <= most]:
        return kept
    if most is not None:
        raise PhrasalError(
            f"{display_name(gold)}: no sentence has {most} tokens or fewer; raise {option('max_length')}"
        )
    raise PhrasalError(f"{display_name(gold)}: no tree has any words; give the gold trees first")


def _read_pairs(
    gold: Source, golds: list[Sentence], test: Source, encoding: str | None, dialect: str | None
) -> list[tuple[Tree, Tree]]:
    """Parses are read in the gold trees' dialect if that fits, and else in the one that they show."""
    read: Callable[..., Iterator[Sentence]] = partial(read_trees, test, encoding=encoding)
    if dialect is not None:
        if test == STDIN:  # which cannot be read twice
            read = partial(_trees_of, File(STDIN, encoding).held())
        try:
            return list(_pairs(gold, golds, test, _some(test, read(dialect=dialect))))
        except PhrasalError as error:
            with suppress(PhrasalError):
                return list(_pairs(gold, golds, test, _some(test, read())))
            raise error
    return list(_pairs(gold, golds, test, _some(test, read())))


def _trees_of(file: File, dialect: str | None = None) -> Iterator[Sentence]:
    return (
        each
        for document in read_treebank(file, Reading(dialect=dialect))
        for each in document.sentences or ()
    )


def _pairs(
    gold: Source, golds: list[Sentence], test: Source, tests: list[Sentence]
) -> Iterator[tuple[Tree, Tree]]:
    require_one_kind([*golds, *tests])
    if len(golds) > len(tests):  # `parse` leaves an empty line for a tree with no words
        golds = [entry for entry in golds if normalize(entry.tree)]
    counts = f"{display_name(gold)} has {len(golds)} trees but {display_name(test)} has {len(tests)}"
    remedy = "give one parse for each gold tree, in order, with (()) for a failed one"
    for wanted, found in zip(golds, tests, strict=False):
        gold_tree, test_tree = (normalize(entry.tree) or Tree(ROOT) for entry in (wanted, found))
        if test_tree.children and (difference := _difference(gold_tree, test_tree)):
            fault = f"{found.place}: {difference} in {wanted.place}"
            if len(golds) != len(tests):
                raise PhrasalError(f"{fault}, and {counts}; {remedy}")
            raise PhrasalError(f"{fault}; parse the gold trees' own tokens, in order")
        if gold_tree.children:
            yield gold_tree, test_tree
    if extra := golds[len(tests) :] or tests[len(golds) :]:
        raise PhrasalError(f"{extra[0].place}: this tree has no partner: {counts}; {remedy}")


def _some(source: Source, found: Iterator[Sentence]) -> list[Sentence]:
    entries = list(found)
    if not entries:
        raise PhrasalError(
            f"{display_name(source)}: holds no trees; expected brackets, as in (NP (NN mice)), or CoNLL-U"
        )
    return entries


def _difference(gold: Tree, test: Tree) -> str | None:
    """The first word at which two trees part, however each spells its brackets."""
    for number, (wanted, found) in enumerate(zip_longest(gold.words(), test.words(), fillvalue=""), 1):
        if wanted != found and canonical(wanted) != canonical(found):
            here, there = (repr(word) if word else "missing" for word in (found, wanted))
            return f"word {number} is {here} here but {there}"
    return None
