"""The words of a parse as a dependency tree, with the lemmas and features that its grammar has learned."""

from functools import cached_property

from phrasal.model.model import Model
from phrasal.model.morphology import Morphology
from phrasal.trees.dependencies import Word, words_of
from phrasal.trees.tree import Tree


class Analyser:
    def __init__(self, model: Model) -> None:
        self._model = model

    @cached_property
    def _morphology(self) -> Morphology:
        return Morphology(self._model.morphology)

    def __call__(self, tree: Tree) -> list[Word]:
        return self._morphology.analysed(words_of(tree, self._model.tag_set))
