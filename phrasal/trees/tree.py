"""Phrase-structure trees. Nothing here recurses, so depth is no limit."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import Any

from phrasal.errors import PhrasalError, unknown
from phrasal.extras import require_extra
from phrasal.trees import drawing
from phrasal.trees.heads import head_rules_of
from phrasal.trees.labels import split_label
from phrasal.trees.tag_set import USUAL, TagSet

ROOT = "ROOT"
ROOT_LABELS = frozenset({"", ROOT, "TOP"})
EMPTY = "-NONE-"

_BRACKET_NAMES = str.maketrans({"[": "-LSB-", "]": "-RSB-", "{": "-LCB-", "}": "-RCB-"})
_OF_A_CATEGORY = re.compile(r"(?<=.)[_^].*")
# An opening bracket with its label and, in a leaf, the word and the closing bracket; or else one character.
_PIECE = re.compile(r"\(\s*+([^\s()]*+)(?:[ \t\r\n]++([^ \t\r\n()]++)\s*+\))?|\S", re.ASCII)


class Tree:
    """A phrase, which has `children`, or a tagged word, which has a `word`."""

    __slots__ = ("_tag_set", "children", "label", "word")
    _tag_set: TagSet  # set only where it is not the usual one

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

    def head(self) -> Tree:
        """The tagged word that heads it, by Collins' rules, or by those of the grammar that gave the tree."""
        node, rules = self, head_rules_of(tag_set_of(self))
        while node.children:
            overt = [child for child in node.children if _has_token(child)] or node.children
            label, *labels = (_bare_label(each, rules.tag_set) for each in (node, *overt))
            node = overt[rules.heir(label, tuple(labels))]
        return node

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

    def indented(self) -> str:
        """The tree in brackets on several lines. A phrase that holds only words takes one."""
        parts: list[str] = []
        pending: list[tuple[Tree | None, int]] = [(self, 0)]
        while pending:
            node, depth = pending.pop()
            if node is None:
                parts.append(")")
            elif not any(child.children for child in node.children):
                parts.append(f"\n{'  ' * depth}{node}")
            else:
                parts.append(f"\n{'  ' * depth}({node.label}")
                pending.append((None, depth))
                pending.extend((child, depth + 1) for child in reversed(node.children))
        return "".join(parts)[1:]

    def draw(self, format: str = "text") -> str:
        """A picture, as `text` or `svg`. A notebook shows the SVG by itself."""
        if format not in ("text", "svg"):
            raise unknown("format", format, ["text", "svg"])
        return drawing.as_text(self) if format == "text" else drawing.as_svg(self)

    def _repr_svg_(self) -> str:
        return self.draw("svg")

    def to_nltk(self) -> Any:
        """The same tree as an `nltk.Tree`."""
        require_extra("nltk", "Tree.to_nltk")
        make = import_module("nltk").Tree
        made: dict[int, Any] = {}
        for node in reversed(list(self.subtrees())):
            children = [made[id(child)] for child in node.children] if node.word is None else [node.word]
            made[id(node)] = make(node.label, children)
        return made[id(self)]

    @staticmethod
    def from_nltk(tree: Any) -> Tree:
        """The same tree as an `nltk.Tree`, whose words are alone under their tags or in (word, tag) pairs."""
        top: list[Tree] = []
        pending = [(tree, top)]
        while pending:
            node, siblings = pending.pop()
            if not hasattr(node, "label"):
                if not (isinstance(node, tuple) and len(node) == 2):
                    raise PhrasalError(f"{node!r} has no tag of its own; give it as nltk.Tree(tag, [word])")
                siblings.append(Tree(node[1], (), node[0]))
            elif len(node) == 1 and isinstance(node[0], str):
                siblings.append(Tree(str(node.label()), (), node[0]))
            else:
                children: list[Tree] = []
                siblings.append(Tree(str(node.label()), children))
                pending.extend((child, children) for child in reversed(node))
        return top[0]

    @staticmethod
    def from_string(text: str) -> Tree:
        """The tree that `str` or `indented` wrote. Labels and words stay as they are spelled, `-LRB-` too."""
        if not isinstance(text, str):
            raise PhrasalError(f"found {text!r}; expected a bracketed tree, such as (NP (NN mice))")
        opened: list[list[Tree]] = [[]]  # the children so far of each bracket that is still open
        for piece in _PIECE.finditer(text):
            label, word = piece.groups()
            if word is not None:
                opened[-1].append(Tree(label, (), word))
            elif label is not None:
                opened.append([])
                opened[-2].append(Tree(label, opened[-1]))
            elif piece[0] == ")" and len(opened) > 1:
                opened.pop()
            else:
                raise PhrasalError(
                    f"{text[piece.start() :][:20]!r} at character {piece.start()} is no part of a tree; "
                    "balance the brackets, and write each word as (TAG word)"
                )
        if len(opened) > 1:
            raise PhrasalError(f"the tree leaves {len(opened) - 1} of its brackets open; close them")
        if len(opened[0]) != 1:
            raise PhrasalError(f"found {len(opened[0])} trees; expected one, such as (NP (NN mice))")
        return opened[0][0]

    def __str__(self) -> str:
        """The tree in brackets on one line. A bracket inside a word is spelled the Penn Treebank's way."""
        parts: list[str] = []
        above = [iter([self])]
        while above:
            for node in above[-1]:
                if (word := node.word) is None:
                    parts.append(f" ({node.label}")
                    above.append(iter(node.children))
                    break
                parts.append(f" ({node.label} {escape(word) if '(' in word or ')' in word else word})")
            else:
                above.pop()
                parts.append(")")
        return "".join(parts)[1:-1]  # the last bracket closes the list that held the tree

    def __reduce__(self) -> tuple[Any, ...]:
        nodes = [(node.label, len(node.children), node.word) for node in self.subtrees()]
        return _from_nodes, (nodes,) if (tag_set := tag_set_of(self)) == USUAL else (nodes, tag_set)

    def __repr__(self) -> str:
        return f"<Tree {self}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))


def _bare_label(node: Tree, tag_set: TagSet) -> str:
    """Without function tags, or what makes it a category. A treebank's own rules may name any label."""
    label = node.label if tag_set.head_rules else _OF_A_CATEGORY.sub("", node.label)
    if not node.children:
        return label
    return ROOT if label in ROOT_LABELS else split_label(label)[0]


def _has_token(tree: Tree) -> bool:
    return any(node.word is not None and node.label != EMPTY for node in tree.subtrees())


def tag_set_of(tree: Tree) -> TagSet:
    return getattr(tree, "_tag_set", USUAL)


def with_tag_set(tree: Tree, tag_set: TagSet) -> Tree:
    """The same tree, all of whose nodes now find their heads by this."""
    for node in tree.subtrees() if tag_set != USUAL else ():
        node._tag_set = tag_set  # noqa: SLF001
    return tree


def _from_nodes(nodes: list[tuple[str, int, str | None]], tag_set: TagSet = USUAL) -> Tree:
    made: list[Tree] = []
    for label, child_count, word in reversed(nodes):
        made.append(Tree(label, [made.pop() for _ in range(child_count)], word))
    return with_tag_set(made[0], tag_set)


def escape(word: str) -> str:
    """Spell round brackets so that the word can stand in a bracketed tree."""
    return word.replace("(", "-LRB-").replace(")", "-RRB-")


def as_label(name: str) -> str:
    """Spell any name so that it can label a bracket."""
    return "_".join(name.replace("(", "[").replace(")", "]").split()) or "_"


def canonical(word: str) -> str:
    """One spelling for a word, however it writes its brackets."""
    return escape(word).translate(_BRACKET_NAMES)
