"""Putting a pair of brackets beside what they enclose, and inside it if that is a parenthetical.

In MASC a closing bracket often hangs from whatever phrase goes on after it.
"""

from phrasal.trees.tree import EMPTY, Tree

Parents = dict[int, Tree]  # by the id of the child


def gather_brackets(top: Tree) -> None:
    parents = {id(child): node for node in top.subtrees() for child in node.children}
    leaves, opened = _leaves(top), []
    for place, leaf in enumerate(leaves):
        if leaf.label == "-LRB-":
            opened.append(place)
        elif leaf.label == "-RRB-" and opened:
            _gather(leaves[opened.pop() : place + 1], parents)


def _gather(leaves: list[Tree], parents: Parents) -> None:
    opening, *enclosed, closing = leaves
    homes = [parents[id(opening)], parents[id(closing)]]
    if not enclosed or any(len(home.children) == 1 for home in homes):
        return
    if homes[0] is homes[1] and homes[0].label == "PRN":
        return
    first, last = enclosed[0], enclosed[-1]

    def reaches(left: Tree, right: Tree) -> bool:
        return _leaves(left)[0] is first and _leaves(right)[-1] is last

    left, right = _path(first, parents), _path(last, parents)
    shared = sum(a is b for a, b in zip(left[:-1], right[:-1], strict=False))
    # A phrase that holds just what is enclosed stays whole.
    while shared > 2 and (phrase := left[shared - 1]).label != "PRN" and reaches(phrase, phrase):
        shared -= 1
    if reaches(left[shared], right[shared]):
        _move(opening, left[shared], parents, after=False)
        _move(closing, right[shared], parents, after=True)


def _leaves(tree: Tree) -> list[Tree]:
    return [node for node in tree.subtrees() if node.word is not None and node.label != EMPTY]


def _path(node: Tree, parents: Parents) -> list[Tree]:
    """From the top down to the node."""
    nodes = [node]
    while id(nodes[-1]) in parents:
        nodes.append(parents[id(nodes[-1])])
    return nodes[::-1]


def _move(leaf: Tree, beside: Tree, parents: Parents, after: bool) -> None:
    old, new = parents[id(leaf)], parents[id(beside)]
    old.children = [child for child in old.children if child is not leaf]
    place = next(at for at, child in enumerate(new.children) if child is beside) + after
    new.children = [*new.children[:place], leaf, *new.children[place:]]
    parents[id(leaf)] = new
