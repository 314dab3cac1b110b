"""Leaves that hold their word and their notes as nodes: (N (ORTHO cats) (META (LEMMA cat)))."""

from collections import Counter

from phrasal.errors import PhrasalError
from phrasal.trees.tree import EMPTY, Tree

WORD = "ORTHO"
LEAF = "({tag} (ORTHO {word}) (META (LEMMA {lemma})))"
LEAF_WITHOUT_LEMMA = "({tag} (ORTHO {word}))"


def unnest(tree: Tree, notes: frozenset[str], dropped: Counter[str]) -> dict[int, str | None]:
    """Make plain leaves in place, and give the lemma of each by its `id`.

    A node that is labelled as one of `notes` is dropped, unless it holds words.
    """
    lemmas: dict[int, str | None] = {}
    for node in tree.subtrees():
        if words := [child.word for child in node.children if child.label == WORD and child.word]:
            if _values(node, WORD) != words[:1]:
                raise PhrasalError(f"{node.label} holds several {WORD} nodes; give each word its own tag")
            lemmas[id(node)] = next(iter(_values(node, "LEMMA")), None)
            node.children, node.word = (), "_".join(words[0].split(" "))
        elif found := [child for child in node.children if child.label in notes and not _values(child, WORD)]:
            dropped["notes on phrases"] += len(found)
            kept = [child for child in node.children if all(child is not note for note in found)]
            if node is tree:
                kept += [each for note in found for each in note.children if each.label == "ID"]
            elif not kept:
                dropped["empty elements"] += 1
                kept = [Tree(EMPTY, (), next(iter(_values(node, "ALT-ORTHO")), "*"))]
            node.children = kept
    return lemmas


def _values(node: Tree, label: str) -> list[str]:
    return [each.word for each in node.subtrees() if each.label == label and each.word]
