"""Scoring a file of parses against a file of gold trees."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING

from phrasal.errors import PhrasalError
from phrasal.formats.options import Reading
from phrasal.formats.treebanks.reader import read_treebank, read_trees
from phrasal.interfaces import option
from phrasal.io.files import STDIN, File, Source, display_name
from phrasal.io.finding import require_one_stdin
from phrasal.records import Sentence
from phrasal.score import SAMPLES
from phrasal.score.brackets import Score, score_trees
from phrasal.trees.normalize import normalize
from phrasal.trees.tag_set import PUNCTUATION
from phrasal.trees.tree import ROOT, Tree, canonical

if TYPE_CHECKING:
    from phrasal.score.comparison import Comparison


def evaluate(
    gold: Source,
    test: Source,
    *,
    encoding: str | None = None,
    max_length: int | None = None,
    punctuation: Collection[str] = PUNCTUATION,
    dialect: str | None = None,
) -> Score:
    """Score each tree of `test` against the same one of `gold`. `max_length` counts punctuation too."""
    (pairs,) = _selected(gold, [test], encoding, dialect, max_length)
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
    from phrasal.score.comparison import check_bootstrap, compare_trees

    check_bootstrap(samples, seed)
    sides = _selected(gold, [first, second], encoding, dialect, max_length)
    parses = [[test for _, test in pairs] for pairs in sides]
    return compare_trees([tree for tree, _ in sides[0]], parses, punctuation, samples, seed)


def _selected(
    gold: Source, tests: list[Source], encoding: str | None, dialect: str | None, max_length: int | None
) -> list[list[tuple[Tree, Tree]]]:
    """For each file of parses, the pairs of trees to score."""
    require_one_stdin(gold, *tests)
    golds = _some(gold, read_trees(gold, encoding=encoding, dialect=dialect))
    sides = [
        [
            pair
            for pair in _read_pairs(gold, golds, test, encoding, dialect)
            if max_length is None or len(pair[0].words()) <= max_length
        ]
        for test in tests
    ]
    if not sides[0] and max_length is not None:
        raise PhrasalError(
            f"{display_name(gold)}: no sentence has {max_length} tokens or fewer; "
            f"raise {option('max_length')}"
        )
    if not sides[0]:
        raise PhrasalError(f"{display_name(gold)}: no tree has any words; give the gold trees first")
    return sides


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
        raise PhrasalError(f"{display_name(source)}: holds no trees; expected brackets, as in (NP (NN mice))")
    return entries


def _difference(gold: Tree, test: Tree) -> str | None:
    """The first word at which two trees part, however each spells its brackets."""
    for number, (wanted, found) in enumerate(zip_longest(gold.words(), test.words(), fillvalue=""), 1):
        if wanted != found and canonical(wanted) != canonical(found):
            here, there = (repr(word) if word else "missing" for word in (found, wanted))
            return f"word {number} is {here} here but {there}"
    return None
