"""From trees as written to the trees that are learned from and scored."""

from collections.abc import Iterator

from phrasal.errors import PhrasalError, unknown
from phrasal.trees.labels import split_label
from phrasal.trees.tree import EMPTY, ROOT, ROOT_LABELS, Tree

GAPPED = "GAPPED"


def unknown_label(label: str, known: list[str]) -> PhrasalError:
    bare, functions = split_label(label)
    if functions and (same := [name for name in known if name.lower() == bare.lower()]):
        return PhrasalError(
            f"there is no label or category named {label!r}, since labels have no function tags; "
            f"did you mean {same[0]}?"
        )
    return unknown("label or category", label, known)


def prune(tree: Tree) -> Tree | None:
    """Drop empty elements and the phrases that they leave empty, under one ROOT. None if no word is left.

    Labels stay as written, but a phrase that lost its subject gains the function tag GAPPED.
    Subtrees that need no change are shared with the original.
    """
    return _rebuild(tree, bare=False)


def normalize(tree: Tree) -> Tree | None:
    """`prune`, and strip the function tags and indices from phrases."""
    return _rebuild(tree, bare=True)


def _rebuild(tree: Tree, bare: bool) -> Tree | None:
    node = Tree(ROOT, [tree])
    children = iter(node.children)
    kept: list[Tree] = []
    changed = gapped = False
    above: list[tuple[Tree, Iterator[Tree], list[Tree], bool, bool]] = []
    while True:
        for child in children:
            if child.word is None:
                above.append((node, children, kept, changed, gapped))
                node, children, kept = child, iter(child.children), []
                changed = gapped = False
                break
            if child.label == EMPTY:
                changed = True
            else:
                kept.append(child)
        else:
            if not above:
                return _under_root(kept)
            done, label = node, node.label
            if bare:
                label = split_label(label)[0]
            elif gapped and label not in ROOT_LABELS:
                label = f"{label}-{GAPPED}"
            rebuilt = Tree(label, kept) if changed or label != done.label else done
            survives = bool(kept)
            node, children, kept, changed, gapped = above.pop()
            if survives:
                kept.append(rebuilt)
                changed = changed or rebuilt is not done
            else:
                changed = True
                gapped = gapped or "SBJ" in split_label(done.label)[1].split("-")


def _under_root(nodes: list[Tree]) -> Tree | None:
    while len(nodes) == 1 and nodes[0].word is None and nodes[0].label in ROOT_LABELS:
        nodes = list(nodes[0].children)
    return Tree(ROOT, nodes) if nodes else None
