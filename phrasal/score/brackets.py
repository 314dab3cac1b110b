"""Labelled bracket scores with Collins' settings, over normalized trees."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.trees.tag_set import PUNCTUATION
from phrasal.trees.tree import Tree

SAME_LABEL = {"PRT": "ADVP"}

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
    baseline_f1: float | None = None  # of chunk tags, for the tasks on noun phrases
    decoder: str | None = field(default=None, compare=False)  # that `test` parsed with
    function_f1: float | None = None  # over single function tags, on the brackets that are right


class Alignment(NamedTuple):
    """The brackets of a gold tree and its parse, over the words that count."""

    wanted: Counter[Bracket]
    found: Counter[Bracket]
    positions: list[int]  # how many words count before each token, and in all
    correct_tags: int

    @property
    def tokens(self) -> int:
        return len(self.positions) - 1

    def counts(self) -> Counts:
        wanted, found, positions, correct_tags = self
        spans = {(start, end) for _, start, end in wanted}
        crossing = sum(n for (_, a, b), n in found.items() if (a, b) not in spans and crosses(a, b, spans))
        matched = (wanted & found).total()
        return Counts(matched, wanted.total(), found.total(), crossing, positions[-1], correct_tags)


def score_sentence(gold: Tree, test: Tree, punctuation: Collection[str] = PUNCTUATION) -> Counts:
    return align(gold, test, punctuation).counts()


def crosses(start: int, end: int, spans: Iterable[tuple[int, int]]) -> bool:
    return any(a < start < b < end or start < a < end < b for a, b in spans)


def score_trees(pairs: Iterable[tuple[Tree, Tree]], punctuation: Collection[str] = PUNCTUATION) -> Score:
    """Score pairs of a gold tree and its parse. No sentence is skipped, and a share of nothing is 0."""
    return summarize([score_sentence(gold, test, punctuation) for gold, test in pairs])


def add_up(rows: Sequence[Counts]) -> Counts:
    return Counts(*(sum(row[place] for row in rows) for place in range(len(Counts._fields))))


def summarize(rows: Sequence[Counts]) -> Score:
    total = add_up(rows)
    return Score(
        sentences=len(rows),
        precision=percent(total.matched, total.test),
        recall=percent(total.matched, total.gold),
        f1=percent(2 * total.matched, total.gold + total.test),
        exact_match=percent(sum(row.matched == row.gold == row.test for row in rows), len(rows)),
        full_recall=percent(sum(row.matched == row.gold for row in rows), len(rows)),
        crossing=total.crossing / len(rows) if rows else 0.0,
        zero_crossing=percent(sum(not row.crossing for row in rows), len(rows)),
        tagging=percent(total.correct_tags, total.words),
    )


def align(gold: Tree, test: Tree, punctuation: Collection[str]) -> Alignment:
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
    correct = sum(kept and a == b for kept, a, b in zip(counted, gold_tags, test_tags, strict=False))
    return Alignment(
        counted_brackets(gold_phrases, positions),
        counted_brackets(test_phrases, positions),
        positions,
        correct,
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
            pending.append((SAME_LABEL.get(node.label, node.label), len(tags)))
            pending.extend(reversed(node.children))
    return tags, phrases


def counted_brackets(phrases: list[Bracket], positions: list[int]) -> Counter[Bracket]:
    return Counter(
        (label, positions[start], positions[end])
        for label, start, end in phrases
        if positions[start] < positions[end]
    )


def percent(part: float, whole: float) -> float:
    return 100 * part / whole if whole else 0.0
