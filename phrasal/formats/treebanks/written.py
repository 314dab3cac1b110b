"""A tree as its file has it, before its dialect is converted. That is what `search` looks at."""

import re

from phrasal.trees.tree import EMPTY, Tree

_SPACES = re.compile(r"[ \t\r\n]+")
_SPACED_WORD = re.compile(r"(\([^ ()]*+ )([^ \t\r\n()]++[ \t\r\n][^()]*+)")


class Snapshot:
    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self.text = _SPACED_WORD.sub(lambda leaf: leaf[1] + _SPACES.sub("_", leaf[2]), str(tree))
        self._leaves = [(place, node) for place, node in enumerate(tree.subtrees()) if node.word is not None]

    def non_tokens(self) -> list[int]:
        """Once the tree is converted. See `Sentence.non_tokens`."""
        tokens = {id(node) for node in self._tree.subtrees() if node.word is not None and node.label != EMPTY}
        return [place for place, node in self._leaves if id(node) not in tokens]
