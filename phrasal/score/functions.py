"""How well function tags are given, on the brackets that are right."""

from collections import Counter
from collections.abc import Collection, Iterable
from itertools import accumulate

from phrasal.score.brackets import Bracket, percent
from phrasal.trees.labels import split_label
from phrasal.trees.normalize import GAPPED
from phrasal.trees.tree import Tree


def function_f1(pairs: Iterable[tuple[Tree, Tree]], punctuation: Collection[str]) -> float | None:
    """Over single tags, for pairs of a gold tree and its parse. None if the gold has none there."""
    matched = wanted = found = 0
    for gold, test in pairs:
        positions = list(accumulate((tag not in punctuation for tag in gold.tags()), initial=0))
        gold_tags, test_tags = _tags_by_bracket(gold, positions), _tags_by_bracket(test, positions)
        for bracket in gold_tags.keys() & test_tags.keys():
            matched += (gold_tags[bracket] & test_tags[bracket]).total()
            wanted += gold_tags[bracket].total()
            found += test_tags[bracket].total()
    return percent(2 * matched, wanted + found) if wanted else None


def _tags_by_bracket(tree: Tree, positions: list[int]) -> dict[Bracket, Counter[str]]:
    found: dict[Bracket, Counter[str]] = {}
    for node, start, end in tree.spans()[1:]:
        if node.children and positions[start] < positions[end]:
            label, function = split_label(node.label)
            tags = found.setdefault((label, positions[start], positions[end]), Counter())
            tags.update(set(function.split("-")) - {"", GAPPED})
    return found
