"""The noun phrases of a tree."""

from collections.abc import Iterator
from typing import NamedTuple

from phrasal.trees.labels import split_label
from phrasal.trees.relations import is_relation
from phrasal.trees.tree import Tree

NOUN_PHRASES = frozenset({"NP", "NX", "WHNP", "NAC"})
# In Universal Dependencies.
_NOUNS, _IN_NAMES = (
    ("NOUN", "PROPN", "PRON"),
    ("compound", "flat", "fixed", "goeswith", "clf", "det", "nummod"),
)
_IN_CHUNKS = (*_IN_NAMES, "amod", "nmod:poss")
_IN_PHRASES = (*_IN_CHUNKS, "nmod", "acl", "appos")


class NounPhrase(NamedTuple):
    start: int
    end: int
    depth: int = 0  # how many others it lies in


def noun_phrases(tree: Tree, nested: bool) -> list[NounPhrase]:
    """All of them, each before those that it holds, or else the chunks: those that hold no other."""
    spans = list(
        {
            (a, b): 0
            for node, a, b in tree.spans()
            if node.children and split_label(node.label)[0] in NOUN_PHRASES
        }
    )
    if not spans and any(is_relation(child.label) for child in tree.children):
        spans = sorted(set(_of_dependencies(tree)), key=lambda span: (span[0], -span[1]))
    if not nested:
        starts = [start for start, _ in spans[1:]] + [end for _, end in spans[-1:]]
        return [NounPhrase(a, b) for (a, b), following in zip(spans, starts, strict=True) if following >= b]
    found, open_ends = [], list[int]()
    for start, end in spans:
        while open_ends and open_ends[-1] <= start:
            open_ends.pop()
        found.append(NounPhrase(start, end, len(open_ends)))
        open_ends.append(end)
    return found


def _of_dependencies(tree: Tree) -> Iterator[tuple[int, int]]:
    """A noun with its determiners and adjectives, and with all its modifiers. A preposition stays outside."""
    edges = {id(node): (start, end) for node, start, end in tree.spans()}
    for node in tree.subtrees():
        labels = [child.label for child in node.children]
        head = next((at for at, label in enumerate(labels) if label in _NOUNS), None)
        if (
            head is None
            or node.label.startswith(_IN_NAMES)
            or (node.label, labels) == ("nmod:poss", ["PRON"])
        ):
            continue
        for kept in (_IN_CHUNKS, _IN_PHRASES):
            first, last = (_farthest(labels, head, step, kept) for step in (-1, 1))
            yield edges[id(node.children[first])][0], edges[id(node.children[last])][1]


def _farthest(labels: list[str], head: int, step: int, kept: tuple[str, ...]) -> int:
    """Of the children on one side that follow the head with only punctuation between."""
    for at in range(head + step, len(labels) if step > 0 else -1, step):
        if labels[at].startswith(kept):
            head = at
        elif labels[at] != "punct":
            break
    return head
