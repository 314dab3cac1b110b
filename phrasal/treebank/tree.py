"""Phrase-structure trees. Nothing here recurses, so depth is no limit."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

ROOT = "ROOT"
PUNCTUATION = frozenset({",", ":", ".", "``", "''"})  # the tags that Collins leaves out of scores

_BRACKET_NAMES = str.maketrans({"[": "-LSB-", "]": "-RSB-", "{": "-LCB-", "}": "-RCB-"})


class Tree:
    """A phrase, which has `children`, or a tagged word, which has a `word`."""

    __slots__ = ("children", "label", "word")

    def __init__(self, label: str, children: Sequence[Tree] = (), word: str | None = None) -> None:
        self.label = label
        self.children = children
        self.word = word

    def subtrees(self) -> Iterator[Tree]:
        """Every node, each before its children, from left to right."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def words(self) -> list[str]:
        """The tokens of the sentence."""
        return [node.word for node in self.subtrees() if node.word is not None]

    def tags(self) -> list[str]:
        """The part of speech of each token."""
        return [node.label for node in self.subtrees() if node.word is not None]

    def spans(self) -> list[tuple[Tree, int, int]]:
        """Every node with its first token and the token after its last, in the order of `subtrees`."""
        spans: list[tuple[Tree, int, int]] = []
        position = 0
        pending: list[Tree | int] = [self]
        while pending:
            node = pending.pop()
            if isinstance(node, int):
                spans[node] = (spans[node][0], spans[node][1], position)
            elif node.word is not None:
                spans.append((node, position, position + 1))
                position += 1
            else:
                pending.append(len(spans))
                pending.extend(reversed(node.children))
                spans.append((node, position, position))
        return spans

    def __str__(self) -> str:
        """The tree in brackets on one line. A bracket inside a word is spelled the Penn Treebank's way."""
        parts: list[str] = []
        pending: list[Tree | None] = [self]
        while pending:
            node = pending.pop()
            if node is None:
                parts.append(")")
            elif node.word is not None:
                parts.append(f" ({node.label} {escape(node.word)})")
            else:
                parts.append(f" ({node.label}")
                pending.append(None)
                pending.extend(reversed(node.children))
        return "".join(parts)[1:]

    def __repr__(self) -> str:
        return f"<Tree {self}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))


def escape(word: str) -> str:
    """Spell round brackets so that the word can stand in a bracketed tree."""
    return word.replace("(", "-LRB-").replace(")", "-RRB-")


def canonical(word: str) -> str:
    """One spelling for a word, however it writes its brackets."""
    return escape(word).translate(_BRACKET_NAMES)
