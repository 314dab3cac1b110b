"""CorpusSearch (`.psd`) trees, rewritten in the Penn Treebank's conventions."""

import re

from phrasal.treebank.normalize import EMPTY
from phrasal.treebank.tree import ROOT, Tree

_NOT_TEXT = frozenset({"ID", "CODE", "METADATA", "VERSION"})
_ID_ENDS_TREE = re.compile(r"\(ID\s+[^\s()]+\s*\)\s*\)\s*(?:\(\s*\(|[^\s()]|\Z)", re.ASCII)
_CODE = re.compile(r"\(CODE\s+[<{]", re.ASCII)
_TRACE = re.compile(r"\*(?:T|ICH|con|pro|exp|arb)\*(?:-\w+)?\)|\((?:C|WNP|NP-SBJ)(?:-\d+)? [0*](?:-\d+)?\)")
_EMPTY_WORD = re.compile(r"0|\*(?:[A-Za-z]+\*)?(?:[-=]\w+)*")
_LEAF = re.compile(r"\(([^\s()]+)\s+([^\s()]+)\s*\)", re.ASCII)
_SAMPLE = 100_000


def is_corpussearch(text: str) -> bool:
    """Whether a file has sentence IDs, CODE nodes, or traces with no tag of their own."""
    if _ID_ENDS_TREE.search(text):
        return True
    # Under a ROOT, as in our own parses, whatever looks like a trace is a word.
    return EMPTY not in text and f"({ROOT}" not in text and bool(_CODE.search(text) or _TRACE.search(text))


def has_lemmas(text: str) -> bool:
    """Whether the leaves of a CorpusSearch file are `word-lemma`, as in IcePaHC."""
    leaves = _LEAF.findall(text[:_SAMPLE])
    words = [word for tag, word in leaves if tag not in _NOT_TEXT and not _is_empty(tag, word)]
    return 2 * sum("-" in word[1:-1] for word in words) > len(words)


def convert(tree: Tree, lemmas: bool) -> Tree | None:
    """Drop the bookkeeping and tag the empty elements, in place. None if the tree was all bookkeeping."""
    holder = Tree("", [tree])
    for node in reversed(list(holder.subtrees())):
        if node.word is None:
            node.children = [
                child
                for child in node.children
                if child.label not in _NOT_TEXT and (child.children or child.word is not None)
            ]
        elif _is_empty(node.label, node.word):
            if node.label != EMPTY:
                node.children, node.word = [Tree(EMPTY, (), node.word)], None
        elif lemmas:
            node.word = _without_lemma(node.word)
    return tree if holder.children else None


def _is_empty(tag: str, word: str) -> bool:
    return _EMPTY_WORD.fullmatch(word) is not None and not tag.startswith(("NUM", "CD", "SYM"))


def _without_lemma(leaf: str) -> str:
    """Cut at the middle hyphen, since a word with hyphens of its own has them in its lemma too."""
    hyphens = [index for index in range(1, len(leaf) - 1) if leaf[index] == "-"]
    return leaf[: hyphens[len(hyphens) // 2]] if hyphens else leaf
