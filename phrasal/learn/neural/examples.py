"""Trees as the numbers that a network learns to give."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from phrasal.neural.network import Outcomes
from phrasal.trees.dependencies import words_of
from phrasal.trees.labels import split_label
from phrasal.trees.normalize import GAPPED, normalize
from phrasal.trees.tag_set import USUAL, TagSet
from phrasal.trees.tree import Tree

LEAST_MARKINGS = 3  # a rarer one is probably a slip
UNKNOWN = -100  # what PyTorch's losses pass over


class Gold(NamedTuple):
    tree: Tree  # with function tags
    teaches_functions: bool = True

    def phrases(self) -> Iterator[tuple[str, str, int, int]]:
        """The label, function tags, start and end of each."""
        for node, start, end in self.tree.spans()[1:]:
            if node.children:
                label, function = split_label(node.label)
                yield label, function.removesuffix(GAPPED).rstrip("-"), start, end


class Example(NamedTuple):
    tags: NDArray[np.int64]
    brackets: NDArray[np.int64]  # a row for each: its start, end, label and marking
    heads: NDArray[np.int64]  # of a dependency tree's words, with crossing arcs lifted


def outcomes_of(golds: Iterable[Gold]) -> Outcomes:
    tags, labels, markings = set[str](), set[str](), Counter[tuple[str, str]]()
    for gold in golds:
        phrases = [(label, function) for label, function, _, _ in gold.phrases()]
        tags.update(gold.tree.tags())
        labels.update(label for label, _ in phrases)
        markings.update(phrases if gold.teaches_functions else ())
    common = sorted(marking for marking, count in markings.items() if count >= LEAST_MARKINGS)
    marked = {label for label, function in common if function}
    return Outcomes(sorted(tags), sorted(labels), [marking for marking in common if marking[0] in marked])


def examples_of(golds: Iterable[Gold], outcomes: Outcomes, tag_set: TagSet = USUAL) -> Iterator[Example]:
    tags, labels, markings = ({name: place for place, name in enumerate(names)} for names in outcomes)
    for gold in golds:
        known = markings if gold.teaches_functions else {}
        brackets = [
            (start, end, labels[label], known.get((label, function), UNKNOWN))
            for label, function, start, end in gold.phrases()
        ]
        own_tags = [tags[tag] for tag in gold.tree.tags()]
        words = words_of(normalize(gold.tree) or gold.tree, tag_set) if tag_set.has_dependencies else []
        yield Example(
            np.array(own_tags, np.int64),
            np.array(brackets, np.int64).reshape(-1, 4),
            np.array([word.head for word in words], np.int64),
        )
