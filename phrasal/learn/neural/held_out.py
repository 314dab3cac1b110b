"""A network's F1 on held-out sentences. The grammar has seen them, so it takes no part."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import torch

from phrasal.learn.neural.module import JudgeModule, spans_of
from phrasal.learn.neural.training import by_length, score
from phrasal.learn.neural.vectors import Vectors
from phrasal.score.brackets import SAME_LABEL, Bracket, align, counted_brackets, percent
from phrasal.trees.tree import Tree


class HeldOut:
    def __init__(
        self, trees: Mapping[int, Tree], vectors: Vectors, labels: Sequence[str], punctuation: Collection[str]
    ) -> None:
        """`trees` are by their places in `vectors`."""
        self._vectors, self._labels = vectors, [SAME_LABEL.get(label, label) for label in labels]
        self._golds = {place: align(tree, tree, punctuation) for place, tree in trees.items()}
        self._groups = by_length((place, len(tree.words())) for place, tree in trees.items())

    def f1(self, module: JudgeModule) -> float:
        """Of the brackets that are likelier than not."""
        found = defaultdict[int, list[Bracket]](list)
        for group in self._groups:
            with torch.no_grad():
                scores = score(module, self._vectors, group)
            spans = spans_of(len(scores.tags)).T.tolist()
            for span, sentence, label in (scores.brackets[..., 1:] > 0).nonzero().tolist():
                found[group[sentence]].append((self._labels[label], *spans[span]))
        matched = total = 0
        for place, (wanted, _, positions, _) in self._golds.items():
            given = counted_brackets(found[place], positions)
            matched += (wanted & given).total()
            total += wanted.total() + given.total()
        return percent(2 * matched, total)
