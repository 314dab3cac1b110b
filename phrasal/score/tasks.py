"""The tasks of Belz (2002). Each keeps some brackets of a tree, and is then scored as parsing is."""

from collections.abc import Callable, Iterable, Mapping

from phrasal.errors import unknown
from phrasal.trees.noun_phrases import NounPhrase, noun_phrases
from phrasal.trees.tree import ROOT, Tree


def with_only(tree: Tree, phrases: Iterable[NounPhrase]) -> Tree:
    """The tree's tagged words, under these noun phrases and nothing else."""
    pending = list(phrases)[::-1]
    top: list[Tree] = []
    opened = [(top, -1)]
    for position, leaf in enumerate(node for node in tree.subtrees() if node.word is not None):
        while opened[-1][1] == position:
            opened.pop()
        while pending and pending[-1].start == position:
            children: list[Tree] = []
            opened[-1][0].append(Tree("NP", children))
            opened.append((children, pending.pop().end))
        opened[-1][0].append(leaf)
    return Tree(ROOT, top)


TASKS: dict[str, Callable[[Tree], Tree]] = {
    "parse": lambda tree: tree,
    "np-chunk": lambda tree: with_only(tree, noun_phrases(tree, nested=False)),
    "np-identify": lambda tree: with_only(tree, noun_phrases(tree, nested=True)),
}


def find_task(name: str) -> Callable[[Tree], Tree]:
    if name not in TASKS:
        raise unknown("task", name, TASKS)
    return TASKS[name]


def chunk_by_tags(tree: Tree, chunk_tags: Mapping[str, str]) -> Tree:
    """The baseline: each word gets the chunk tag, B, I or O, that its part of speech has most often."""
    chunks: list[NounPhrase] = []
    for position, tag in enumerate(tree.tags()):
        mark = chunk_tags.get(tag, "O")
        if mark == "I" and chunks and chunks[-1].end == position:
            chunks[-1] = chunks[-1]._replace(end=position + 1)
        elif mark != "O":
            chunks.append(NounPhrase(position, position + 1))
    return with_only(tree, chunks)
