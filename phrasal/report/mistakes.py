"""The commonest kinds of wrong bracket, each in a sentence with both its bracketings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from phrasal.score.brackets import SAME_LABEL, Alignment, Bracket
from phrasal.trees.tree import Tree

SHORTEST_EXAMPLE = 6  # in tokens; shorter ones are mostly headings


class Piece(NamedTuple):
    text: str
    kind: str  # word, open or close
    marked: bool


class Mistake(NamedTuple):
    kind: str
    times: int
    sentence: tuple[str, str, str]  # before, in and after the bracket
    gold: list[Piece]  # the brackets that the other tree lacks are marked
    parse: list[Piece]


class Compared(NamedTuple):
    gold: Tree
    parse: Tree
    alignment: Alignment


class _Case(NamedTuple):
    trees: Compared
    start: int  # among the words that count
    end: int


def commonest_mistakes(sentences: Sequence[Compared], most: int) -> list[Mistake]:
    cases: dict[str, list[_Case]] = defaultdict(list)
    for trees in sentences:
        for kind, start, end in _differences(trees.alignment):
            cases[kind].append(_Case(trees, start, end))
    kinds = sorted(cases, key=lambda kind: (-len(cases[kind]), kind))[:most]
    return [_illustrate(kind, len(cases[kind]), min(cases[kind], key=_obscurity)) for kind in kinds]


def _differences(alignment: Alignment) -> Iterator[tuple[str, int, int]]:
    extra = list((alignment.found - alignment.wanted).elements())
    for label, start, end in (alignment.wanted - alignment.found).elements():
        if rival := next((each for each in extra if each[1:] == (start, end)), None):
            extra.remove(rival)
            yield f"{label} labelled {rival[0]}", start, end
        else:
            yield f"{label} missed", start, end
    yield from ((f"{label} invented", start, end) for label, start, end in extra)


def _obscurity(case: _Case) -> tuple[bool, bool, int, int]:
    """A clear example is short, has little else wrong, and has no right bracket on the same words."""
    each = case.trees.alignment
    wrong = (each.wanted - each.found).total() + (each.found - each.wanted).total()
    is_doubled = any(bracket[1:] == (case.start, case.end) for bracket in each.wanted & each.found)
    return each.tokens < SHORTEST_EXAMPLE, is_doubled, wrong, each.tokens


def _illustrate(kind: str, times: int, case: _Case) -> Mistake:
    """The bracketings are of the smallest larger phrase on whose extent the trees agree."""
    gold, parse, (wanted, found, positions, _) = case.trees
    words = gold.words()
    start, end = positions.index(case.start + 1) - 1, positions.index(case.end)
    shared = {span[1:] for span in gold.spans()} & {span[1:] for span in parse.spans()}
    around = min(
        (
            (first, last)
            for first, last in shared
            if first <= start and end <= last and positions[last] - positions[first] > case.end - case.start
        ),
        key=lambda span: span[1] - span[0],
        default=(0, len(words)),
    )
    return Mistake(
        kind,
        times,
        (" ".join(words[:start]), " ".join(words[start:end]), " ".join(words[end:])),
        _bracketing(gold, around, wanted - found, positions),
        _bracketing(parse, around, found - wanted, positions),
    )


def _bracketing(
    tree: Tree, around: tuple[int, int], unmatched: Counter[Bracket], positions: list[int]
) -> list[Piece]:
    pieces: list[Piece] = []
    closings: dict[int, list[Piece]] = defaultdict(list)
    for node, start, end in tree.spans()[1:]:
        if start < around[0] or end > around[1]:
            continue
        if node.word is not None:
            pieces += [Piece(node.word, "word", False), *reversed(closings[end])]
        else:
            bracket = SAME_LABEL.get(node.label, node.label), positions[start], positions[end]
            differs = unmatched[bracket] > 0
            unmatched[bracket] -= 1  # of two equal brackets, the other tree may have one
            pieces.append(Piece(node.label, "open", differs))
            closings[end].append(Piece("", "close", differs))
    return pieces
