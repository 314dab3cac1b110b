"""From brackets to trees, exactly as written."""

import re
from collections.abc import Callable

from phrasal.errors import PhrasalError
from phrasal.interfaces import command, option
from phrasal.native.reading import tidied
from phrasal.trees.lazy import LazyTree, Line
from phrasal.trees.tree import EMPTY, ROOT_LABELS, Tree

# Only what parts the tokens of a sentence parts them here, so a word may hold even a form feed.
_SPACE = " \t\r\n"
_PIECE = re.compile(r"\s*+([^\s)]*+)[ \t\r\n]*+([^)]*+)([\s)]*+)([^)]*)", re.ASCII)
_INNER_SPACE = re.compile(f"[{_SPACE}]")
_REMEMBERED = 1 << 16  # pieces

_Piece = tuple[str, str, bool, int, str]


def parse_tree(text: str) -> Tree:
    """The one tree that a string holds."""
    trees = parse_trees(text.strip())
    if len(trees) != 1:
        raise PhrasalError(f"found {len(trees)} trees; expected one, such as (NP (NN mice))")
    return trees[0]


def lazy_trees(text: str, max_depth: int | None) -> list[Tree]:
    """As `parse_trees`, and far quicker if the nodes are never asked for."""
    line = tidied(text, max_depth)
    return [LazyTree(Line(line, parse_tree))] if line else parse_trees(text, max_depth)


def parse_trees(
    text: str, max_depth: int | None = None, allows_spaces: Callable[[str], bool] = lambda tag: False
) -> list[Tree]:
    before, *pieces = text.split("(")
    if (excess := len(pieces) - text.count(")")) and text[0] in "()":
        fault = "lacks {} closing bracket{}" if excess > 0 else "has {} closing bracket{} too many"
        fault = fault.format(abs(excess), "s" * (abs(excess) > 1))
        remedy = "balance it, and write ( ) in words as -LRB- -RRB-"
        if "($(" in text:
            remedy = f"if $( is a tag, use {option('dialect', 'negra')}"
        raise PhrasalError(f"the tree that starts here {fault}; {remedy}")
    if before:
        raise _misplaced(before, None)
    trees: list[Tree] = []
    siblings = trees
    above: list[list[Tree]] = []
    new = object.__new__
    for label, word, spaced, closed, stray in map(_PIECES.__getitem__, map(str.rstrip, pieces)):
        node = new(Tree)  # calling __init__ for each node is slow
        node.label = label
        if word:
            if spaced and not allows_spaces(label):
                raise _several_words(word, label)
            node.children, node.word = (), word
            siblings.append(node)
        else:
            if not label and above and (siblings or above[-1][-1].label not in ROOT_LABELS):
                raise PhrasalError("a bracket inside the tree has no label; give it one, or remove it")
            children: list[Tree] = []
            node.children, node.word = children, None
            siblings.append(node)
            above.append(siblings)
            siblings = children
            if max_depth and len(above) > max_depth:
                raise PhrasalError(
                    f"the tree is more than {max_depth:,} phrases deep; raise {option('max_depth')}"
                )
            # Parsers write a failure as roots around nothing, such as (()). That alone may be hollow.
            if closed and label not in ROOT_LABELS:
                remedy = "write a leaf as (TAG word), with a plain space"
                if not any(map(str.isalnum, label)):
                    remedy = f"if punctuation has no tags here, use {option('dialect', 'floresta')}"
                raise PhrasalError(f"({label}) holds nothing; {remedy}")
        if closed:
            if closed > len(above):
                raise _misplaced(")", None)
            siblings = above[-closed]
            del above[-closed:]
        if stray:
            raise _misplaced(stray, above[-1][-1] if above else None)
    return trees


class _Pieces(dict[str, _Piece]):
    """Most pieces recur, so few are read."""

    def __missing__(self, piece: str) -> _Piece:
        if len(self) >= _REMEMBERED:
            self.clear()
        self[piece] = read = _read_piece(piece)
        return read


_PIECES = _Pieces()


def _read_piece(piece: str) -> _Piece:
    """What lies between two opening brackets.

    It gives the label, the word, whether that has spaces, how many phrases close, and any text left over.
    """
    match = _PIECE.match(piece)
    assert match
    label, word, closing, stray = match.groups()
    if not closing:
        return label, "", False, 0, word
    word = word.rstrip(_SPACE)
    return label, word, bool(_INNER_SPACE.search(word)), closing.count(")") - bool(word), stray


def _shown(text: str) -> str:
    text = text.rstrip(_SPACE)
    return repr(text if len(text) <= 40 else text[:40] + "...")


def _several_words(leaf: str, tag: str) -> PhrasalError:
    if leaf.startswith(f"{EMPTY} "):
        return PhrasalError(
            f"the empty element {_shown(leaf)} under {tag} has no brackets of its own; add them, "
            f"or leave out broken trees with {command('load', skip_bad=True)}"
        )
    return PhrasalError(
        f"the leaf {_shown(leaf)} under {tag} has several words; "
        f"use {option('dialect', 'multiword')} if they are one "
        f"token, or {option('dialect', 'word-lemma')} if the second is a lemma, or else give each its own tag"
    )


def _misplaced(text: str, parent: Tree | None) -> PhrasalError:
    if parent is None:
        return PhrasalError(
            f"{_shown(text)} stands outside the tree; remove it, or add the missing opening bracket"
        )
    remedy = (
        f"use {option('dialect', 'kaist')}" if re.search(r"\w/[A-Za-z]", text) else "write it as (TAG word)"
    )
    return PhrasalError(f"{_shown(text)} under {parent.label or 'the root'} has no tag; {remedy}")
