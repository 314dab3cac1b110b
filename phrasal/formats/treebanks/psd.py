"""Parses as CorpusSearch and its editors read them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import PurePath

from phrasal.errors import PhrasalError, warn
from phrasal.formats.treebanks import nested
from phrasal.formats.treebanks.conventions import convert, rewrite
from phrasal.formats.treebanks.dialects import DIALECTS
from phrasal.trees.brackets import parse_trees
from phrasal.trees.parses import Parse
from phrasal.trees.tree import Tree, as_label, escape

_PLAIN = DIALECTS["corpussearch"]
_RESERVED = _PLAIN.markup | {nested.WORD}
_FRAGMENT = "FRAG"
_SHORT = 60  # characters, up to which a phrase of words alone takes one line


def to_psd(parses: Iterable[Parse]) -> Iterator[str]:
    """Each parse as CorpusSearch reads it, with a blank line after it. An empty sentence gives nothing.

    Parses of trees keep their IDs and lemmas. Any other ID is the file's name and the sentence's number.
    """
    return filter(None, map(PsdWriter(), parses))


class PsdWriter:
    """Writes the parses of one output in turn."""

    def __init__(self) -> None:
        self._counts = Counter[str]()  # by name, so that files of one name in two folders share no ID
        self._dialects: set[str | None] = set()

    def __call__(self, parse: Parse) -> str:
        name = as_label(PurePath((parse.file or "input").removesuffix(".gz")).stem)
        self._counts[name] += 1
        if parse.status == "empty":
            return ""
        dialect = parse.dialect if DIALECTS.get(parse.dialect or "", _PLAIN).lemma_leaf else None
        if dialect not in self._dialects:
            self._dialects.add(dialect)
            if len(self._dialects) == 2:
                warn(
                    f"{name}: its lemmas are not written as those before it, and a file is read in one "
                    "dialect; to load the output again, parse the files of each dialect on their own",
                )
        return as_psd(parse.tree, parse.id or f"{name},{self._counts[name]}", parse.lemmas, dialect) + "\n\n"


def as_psd(tree: Tree, id: str, lemmas: Sequence[str | None] | None, dialect: str | None) -> str:
    """`dialect` says how lemmas are written."""
    words = [node for node in tree.subtrees() if node.word is not None]
    leaves = [
        _leaf(_label(node), escape(node.word or ""), lemma and escape(lemma), dialect or _PLAIN.name)
        for node, lemma in zip(words, lemmas or [None] * len(words), strict=True)
    ]
    # Annotald refuses a root with more than one phrase.
    top = tree.children[0] if len(tree.children) == 1 else Tree(_FRAGMENT, tree.children)
    return f"( {_indented(top, leaves, 2)}\n  (ID {escape(id)}))"


def _indented(top: Tree, leaves: list[str], margin: int) -> str:
    """The first child follows its parent's label, and the others stand below it."""
    parts: list[str] = []
    done = 0
    pending: list[str | tuple[Tree, int]] = [(top, margin)]
    while pending:
        if isinstance(item := pending.pop(), str):
            parts.append(item)
            continue
        node, column = item
        if node.word is not None:
            parts.append(leaves[done])
            done += 1
            continue
        parts.append(f"({_label(node)} ")
        column += len(parts[-1])
        is_flat = not any(child.children for child in node.children)
        is_short = is_flat and sum(map(len, leaves[done : done + len(node.children)])) <= _SHORT
        pending.append(")")
        for child in reversed(node.children):
            pending += [(child, column), " " if is_short else "\n" + " " * column]
        pending.pop()
    return "".join(parts)


def _label(node: Tree) -> str:
    """Under a label that the format keeps for markup, words would be lost."""
    return node.label + "_" * (node.label in _RESERVED)


@lru_cache(maxsize=1 << 14)
def _leaf(tag: str, word: str, lemma: str | None, dialect_name: str) -> str:
    """In the dialect's own way, or nested where that would be read as something else, as (NN 0) would."""
    dialect = DIALECTS[dialect_name]
    own = (dialect.lemma_leaf if lemma else "({tag} {word})").format(tag=tag, word=word, lemma=lemma)
    try:
        (read,) = parse_trees(rewrite(own, dialect, Counter()), None, dialect.allows_spaces)
        found = convert(read, dialect, Counter())
        if found and read.word == word and found.lemmas == (lemma and (lemma,)):
            return own
    except PhrasalError:
        pass
    return (nested.LEAF if lemma else nested.LEAF_WITHOUT_LEMMA).format(tag=tag, word=word, lemma=lemma)
