"""EVALB's verdict on one sentence."""

import re
from collections import defaultdict
from typing import NamedTuple

from phrasal.score.brackets import Counts, crosses
from phrasal.score.evalb.parameters import Parameters
from phrasal.score.evalb.reading import DELETED, RIGHT, WRONG, Bracket, Line, reconcile_quotes

VALID, ERROR, SKIPPED = range(3)

_NOTHING = Counts(0, 0, 0, 0, 0, 0)
_FUNCTION_TAGS = re.compile(r"[-=].*")


class Verdict(NamedTuple):
    length: int
    status: int
    counts: Counts
    errors: list[str]


def judge(gold: Line, test: Line, parameters: Parameters) -> Verdict:
    """Also marks each word and bracket with its result."""
    errors = ["Bracketing is unbalanced" for line in (gold, test) if not line.is_balanced]
    if not test.words:
        return Verdict(gold.length, SKIPPED, _NOTHING, errors)
    if len(gold.words) != len(test.words):
        reconcile_quotes(gold, test, parameters.deleted)
    if mismatch := _mismatch(gold, test, parameters):
        return Verdict(gold.length, ERROR, _NOTHING, [*errors, mismatch])
    return Verdict(gold.length, ERROR if errors else VALID, _count(gold, test, parameters), errors)


def _mismatch(gold: Line, test: Line, parameters: Parameters) -> str | None:
    if len(gold.words) != len(test.words):
        return f"Length unmatch ({len(gold.words)}|{len(test.words)})"
    for wanted, found in zip(gold.words, test.words, strict=True):
        if not parameters.equal_words.holds(wanted.text, found.text):
            return f"Words unmatch ({wanted.text}|{found.text})"
    return None


def _count(gold: Line, test: Line, parameters: Parameters) -> Counts:
    same = parameters.equal_labels.holds
    wanted, found = _scored(gold, parameters), _scored(test, parameters)
    unmatched: dict[tuple[int, int], list[Bracket]] = defaultdict(list)
    for bracket in found:
        unmatched[bracket.start, bracket.end].append(bracket)
    # First come, first matched: equivalences do not chain, so the order can change the count.
    for bracket in wanted:
        for other in unmatched[bracket.start, bracket.end]:
            if other.result == WRONG and (not parameters.labeled or same(bracket.label, other.label)):
                bracket.result = other.result = RIGHT
                break
    for one, two in zip(gold.words, test.words, strict=True):
        one.result = two.result = RIGHT if same(one.tag, two.tag) else WRONG
    spans = {(bracket.start, bracket.end) for bracket in wanted}
    return Counts(
        matched=sum(bracket.result == RIGHT for bracket in wanted),
        gold=len(wanted),
        test=len(found),
        crossing=sum(crosses(bracket.start, bracket.end, spans) for bracket in found),
        words=len(gold.words),
        correct_tags=sum(word.result == RIGHT for word in gold.words),
    )


def _scored(line: Line, parameters: Parameters) -> list[Bracket]:
    for bracket in line.brackets:
        bracket.result = DELETED
        if bracket.start != bracket.end:
            label = bracket.label = _FUNCTION_TAGS.sub("", bracket.label)
            if not any(parameters.equal_labels.holds(label, each) for each in parameters.deleted):
                bracket.result = WRONG
    return [bracket for bracket in line.brackets if bracket.result != DELETED]
