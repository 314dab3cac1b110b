"""From a binarized derivation back to a tree."""

from collections.abc import Iterable

from phrasal.trees.tree import Tree


def unbinarize(nodes: Iterable[tuple[str | None, int]], words: Iterable[str]) -> Tree:
    """Build a tree from each node's label and number of children, parents first. A label of None marks an
    intermediate node, whose children go to its parent."""
    remaining_words = iter(words)
    top: list[Tree] = []
    places = [top]  # where each node that is still to come belongs
    for label, child_count in nodes:
        siblings = places.pop()
        if label is None:
            places += [siblings] * child_count
        elif child_count:
            children: list[Tree] = []
            siblings.append(Tree(label, children))
            places += [children] * child_count
        else:
            siblings.append(Tree(label, (), next(remaining_words)))
    return top[0]
