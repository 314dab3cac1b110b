"""The noun phrases of a tree."""

from typing import NamedTuple

from phrasal.trees.labels import split_label
from phrasal.trees.tree import Tree

NOUN_PHRASES = frozenset({"NP", "NX", "WHNP", "NAC"})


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
