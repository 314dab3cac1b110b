"""Labelled bracket scores with Collins' settings, over normalized trees."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.treebank.tree import PUNCTUATION, Tree

_SAME_LABEL = {"PRT": "ADVP"}

Bracket = tuple[str, int, int]


class Counts(NamedTuple):
    """What one sentence adds to a score. Punctuation is not among the `words`."""

    matched: int
    gold: int
    test: int
    crossing: int
    words: int
    correct_tags: int


@dataclass(frozen=True)
class Score:
    """`crossing` is a mean for each sentence, and the shares are in percent."""

    sentences: int
    precision: float
    recall: float
    f1: float
    exact_match: float
    full_recall: float
    crossing: float
    zero_crossing: float
    tagging: float
    parsed: float | None = None  # by the grammar itself, with no fallback; `eval` cannot know


def score_sentence(gold: Tree, test: Tree, punctuation: Collection[str] = PUNCTUATION) -> Counts:
    """Compare two trees of the same words. A `test` with no words is a failed parse, with no brackets."""
    gold_tags, gold_phrases = _take_apart(gold)
    test_tags, test_phrases = _take_apart(test)
    if test_tags and len(test_tags) != len(gold_tags):
        raise PhrasalError(
            f"the parse has {len(test_tags)} words and the gold tree {len(gold_tags)}; "
            "parse the gold tree's own tokens"
        )
    # The gold tags decide for both trees, or a mistagged comma would shift every bracket after it.
    counted = [tag not in punctuation for tag in gold_tags]
    positions = list(accumulate(counted, initial=0))
    wanted, found = _brackets(gold_phrases, positions), _brackets(test_phrases, positions)
    spans = {(start, end) for _, start, end in wanted}
    crossing = sum(
        count
        for (_, start, end), count in found.items()
        if (start, end) not in spans and any(a < start < b < end or start < a < end < b for a, b in spans)
    )
    correct = sum(kept and a == b for kept, a, b in zip(counted, gold_tags, test_tags, strict=False))
    return Counts((wanted & found).total(), wanted.total(), found.total(), crossing, positions[-1], correct)


def score_trees(pairs: Iterable[tuple[Tree, Tree]], punctuation: Collection[str] = PUNCTUATION) -> Score:
    """Score pairs of a gold tree and its parse. No sentence is skipped, and a share of nothing is 0."""
    rows = [score_sentence(gold, test, punctuation) for gold, test in pairs]
    total = Counts(*(sum(row[field] for row in rows) for field in range(len(Counts._fields))))
    return Score(
        sentences=len(rows),
        precision=_percent(total.matched, total.test),
        recall=_percent(total.matched, total.gold),
        f1=_percent(2 * total.matched, total.gold + total.test),
        exact_match=_percent(sum(row.matched == row.gold == row.test for row in rows), len(rows)),
        full_recall=_percent(sum(row.matched == row.gold for row in rows), len(rows)),
        crossing=total.crossing / len(rows) if rows else 0.0,
        zero_crossing=_percent(sum(not row.crossing for row in rows), len(rows)),
        tagging=_percent(total.correct_tags, total.words),
    )


def _take_apart(tree: Tree) -> tuple[list[str], list[Bracket]]:
    """The tags, and the span of every phrase below the root."""
    tags: list[str] = []
    phrases: list[Bracket] = []
    pending: list[Tree | tuple[str, int]] = list(reversed(tree.children))
    while pending:
        node = pending.pop()
        if isinstance(node, tuple):
            phrases.append((*node, len(tags)))
        elif node.word is not None:
            tags.append(node.label)
        else:
            pending.append((_SAME_LABEL.get(node.label, node.label), len(tags)))
            pending.extend(reversed(node.children))
    return tags, phrases


def _brackets(phrases: list[Bracket], positions: list[int]) -> Counter[Bracket]:
    return Counter(
        (label, positions[start], positions[end])
        for label, start, end in phrases
        if positions[start] < positions[end]
    )


def _percent(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0
