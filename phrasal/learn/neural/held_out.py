"""A network's score on held-out sentences. The grammar has seen them, so it takes no part."""

from collections.abc import Mapping, Sequence

import torch
from torch import Tensor

from phrasal.learn.neural.module import JudgeModule, spans_of
from phrasal.learn.neural.training import by_length, score
from phrasal.learn.neural.vectors import Vectors
from phrasal.learn.tuning import measure_of
from phrasal.score.brackets import SAME_LABEL, align, counted_brackets, percent
from phrasal.trees.dependencies import words_of
from phrasal.trees.relations import relation_label, without_subtype
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import Tree


class HeldOut:
    def __init__(
        self, trees: Mapping[int, Tree], vectors: Vectors, labels: Sequence[str], tag_set: TagSet
    ) -> None:
        """`trees` are by their places in `vectors`."""
        self._vectors, self._labels = vectors, [SAME_LABEL.get(label, label) for label in labels]
        self._brackets = {place: align(tree, tree, tag_set.punctuation) for place, tree in trees.items()}
        self._words = {place: words_of(tree, tag_set) for place, tree in trees.items()}
        self.measure = measure_of(tag_set)
        self._groups = by_length((place, len(tree.words())) for place, tree in trees.items())

    def score(self, module: JudgeModule) -> float:
        """The F1, or for dependencies the LAS."""
        counted = [(0, 0)]
        for group in self._groups:
            with torch.no_grad():
                scores = score(module, self._vectors, group)
            spans = list(map(tuple, spans_of(len(scores.tags)).T.tolist()))
            for at, place in enumerate(group):
                labels = scores.brackets[:, at, 1:]
                counted.append(
                    self._right_brackets(place, spans, labels)
                    if scores.heads is None
                    else self._right_arcs(place, spans, labels, scores.heads[:, at].argmax(-1).tolist())
                )
        return percent(*map(sum, zip(*counted, strict=True)))

    def _right_brackets(self, place: int, spans: list[tuple[int, int]], labels: Tensor) -> tuple[int, int]:
        """Of those that are likelier than not."""
        wanted, _, positions, _ = self._brackets[place]
        found = [(self._labels[label], *spans[span]) for span, label in (labels > 0).nonzero().tolist()]
        given = counted_brackets(found, positions)
        return 2 * (wanted & given).total(), wanted.total() + given.total()

    def _right_arcs(
        self, place: int, spans: list[tuple[int, int]], labels: Tensor, heads: list[int]
    ) -> tuple[int, int]:
        """A word has its likeliest head, and the likeliest label of the span that those heads give it."""
        likeliest = dict(zip(spans, labels.argmax(-1).tolist(), strict=True))
        relations = [without_subtype(self._labels[likeliest[span]]) for span in _spans_by(heads)]
        wanted = [(each.head, without_subtype(relation_label(each.relation))) for each in self._words[place]]
        return sum(
            own == (head, name) for own, head, name in zip(wanted, heads, relations, strict=True)
        ), len(heads)


def _spans_by(heads: list[int]) -> list[tuple[int, int]]:
    """From the first to the last word below each. The heads may have cycles."""
    below = [set[int]() for _ in range(len(heads) + 1)]
    for word in range(1, len(heads) + 1):
        above = word
        while above and word not in below[above]:
            below[above].add(word)
            above = heads[above - 1]
    return [(min(words) - 1, max(words)) for words in below[1:]]
