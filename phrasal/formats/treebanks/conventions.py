"""What a dialect can declare, and the one converter, which turns any dialect into the Penn Treebank's."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.formats.treebanks.nested import unnest
from phrasal.interfaces import command, option
from phrasal.trees.tree import EMPTY, Tree

# Under these tags, 0 and * are what the writer wrote.
_LITERAL_TAG = re.compile(r"(?:NUM|CD|SYM|PU|PUNC)(?![A-Z])")
_PARTS = ("ORTHO", "LEMMA")
_NUMBERED = re.compile(r"([0-9]{1,9})=(.+)", re.DOTALL)


class Rewrite(NamedTuple):
    """A change to a file's text that lets its brackets be read. It must keep every line end."""

    pattern: str
    replacement: str | Callable[[re.Match[str]], str]
    drops: str | None = None  # what to call the matches, if they are worth counting


class Dialect(NamedTuple):
    """The ways in which a treebank departs from the Penn Treebank. Patterns are regular expressions."""

    name: str
    sign: Callable[[str], object]  # whether a file's text is in this dialect
    rewrites: tuple[Rewrite, ...] = ()
    markup: frozenset[str] = frozenset()  # labels of nodes that are no part of the sentence
    markup_holds_text: bool = False  # whether the nodes below markup stay
    typed: Mapping[str, tuple[str, str]] = {}  # markup that stands for a token, with its tag and word
    id_label: str | None = None
    empty_word: str | None = None  # an empty element with no tag of its own
    empty_tag: str | None = None
    label_note: str | None = None  # what is cut from every label; its group `lemma` is the lemma
    tag_note: str | None = (
        None  # a tag with a note of its own; its group `tag` stays, and `lemma` is the lemma
    )
    quote_tag: str | None = None  # a tag for both opening and closing quotes
    leaf: Callable[[str], tuple[str, str | None]] | None = None  # finds the word and the lemma
    lemma_leaf: str = ""  # how a leaf with a lemma is written, as a template
    nested: bool = False  # whether a leaf may be written as nodes, as in (N (ORTHO cats))
    notes: frozenset[str] = frozenset()  # labels of nodes that are markup unless they hold nested leaves
    spaced: bool = False  # whether a leaf may hold spaces
    numbered: bool = False  # whether each word follows its position, as in 0=Milch

    def allows_spaces(self, tag: str) -> bool:
        return self.spaced or tag in self.markup or (self.nested and tag in _PARTS)


class Converted(NamedTuple):
    id: str | None = None
    lemmas: tuple[str | None, ...] | None = None


def rewrite(text: str, dialect: Dialect, dropped: Counter[str]) -> str:
    for pattern, replacement, drops in dialect.rewrites:
        text, count = re.subn(pattern, replacement, text, flags=re.MULTILINE)
        if drops and count:
            dropped[drops] += count
    return text


def changes_trees(dialect: Dialect) -> bool:
    return dialect != Dialect(dialect.name, dialect.sign, dialect.rewrites)


def convert(tree: Tree, dialect: Dialect, dropped: Counter[str]) -> Converted | None:
    """Rewrite a tree in place, and return what was taken out of it. None if it was all markup."""
    identifier, had_markup = None, False
    phrases: list[Tree] = []
    leaves: list[Tree] = []
    lemmas: list[str | None] = []
    unnested = unnest(tree, dialect.notes, dropped) if dialect.nested else {}
    pending = [tree]
    while pending:
        node = pending.pop()
        if node.label in dialect.markup and not (node.children and dialect.markup_holds_text):
            if node.word is None or node.word not in dialect.typed:
                dropped[f"{node.label} nodes"] += 1
                if node.label == dialect.id_label:
                    identifier = node.word
                node.children, node.word, had_markup = (), None, True
                continue
            node.label, node.word = dialect.typed[node.word]
        is_plain = not (unnested and id(node) in unnested)
        is_empty = node.word is not None and is_plain and _is_empty(node.label, node.word, dialect.empty_word)
        is_tag = node.word is not None and not is_empty
        label, lemma = _bare(node.label, dialect.label_note, dialect.tag_note if is_tag else None)
        if node.word is None:
            phrases.append(node)
            pending.extend(reversed(node.children))
        elif dialect.empty_tag and re.fullmatch(dialect.empty_tag, node.label):
            node.label, node.word = EMPTY, node.label
            dropped["empty elements"] += 1
            continue
        elif is_empty:
            node.children, node.word = [Tree(EMPTY, (), node.word)], None
            dropped["empty elements"] += 1
        elif label != EMPTY:
            if not is_plain:
                lemma = unnested[id(node)]
            elif dialect.leaf:
                node.word, lemma = dialect.leaf(node.word)
            leaves.append(node)
            lemmas.append(lemma)
        elif dialect.spaced:
            node.word = "_".join(node.word.split())
        if label != node.label:
            dropped["notes on labels and tags"] += 1
            node.label = label
    if had_markup or dialect.markup_holds_text:
        _close_gaps(phrases, dialect.markup)
    if had_markup and not tree.children:
        return None
    if dialect.numbered:
        _strip_positions(leaves)
    if dialect.quote_tag:
        _direct_quotes(leaves, dialect.quote_tag)
    if found := len(lemmas) - lemmas.count(None):
        dropped["lemmas"] += found
    return Converted(identifier, tuple(lemmas) if found else None)


@lru_cache(maxsize=1 << 14)
def _bare(label: str, label_note: str | None, tag_note: str | None) -> tuple[str, str | None]:
    """The label without its notes, and the lemma that was among them."""
    lemma = None
    if label_note and (note := re.search(label_note, label)):
        label, lemma = label[: note.start()] + label[note.end() :], note.groupdict().get("lemma")
    if tag_note and (note := re.fullmatch(tag_note, label)):
        label, lemma = note["tag"], note.groupdict().get("lemma", lemma)
    return label, lemma


def _is_empty(tag: str, word: str, pattern: str | None) -> bool:
    if not pattern or word[0] not in "*0" or tag == EMPTY:
        return False
    return bool(re.fullmatch(pattern, word)) and not (len(word) == 1 and _LITERAL_TAG.match(tag))


def _close_gaps(phrases: list[Tree], markup: frozenset[str]) -> None:
    """Remove the nodes that hold nothing now, and lift what markup still holds."""
    for phrase in reversed(phrases):
        phrase.children = [
            node
            for child in phrase.children
            for node in (child.children if child.label in markup else [child])
            if node.children or node.word is not None
        ]


def _strip_positions(leaves: list[Tree]) -> None:
    last = -1
    for leaf in leaves:
        if not (numbered := _NUMBERED.fullmatch(leaf.word or "")):
            raise PhrasalError(
                f"{leaf.word!r} has no position, as in 0=word; "
                f"if none should, use {option('dialect', 'penn')}"
            )
        if int(numbered[1]) <= last:
            raise PhrasalError(
                f"the tree is discontinuous: {leaf.word!r} follows word {last}, and a grammar has no "
                "crossing branches; make the trees continuous first, "
                f"or leave these out with {command('load', skip_bad=True)}"
            )
        last, leaf.word = int(numbered[1]), numbered[2]


def _direct_quotes(leaves: list[Tree], tag: str) -> None:
    """Quotes open and close in turn. A quotation may have begun in an earlier sentence."""
    places = [place for place, leaf in enumerate(leaves) if leaf.label == tag]
    if not places:
        return
    first = places[0]
    follows = leaves[first + 1].word or "" if first + 1 < len(leaves) else ""
    begun = (
        len(places) % 2 == 1 and first > 0 and (places[-1] == len(leaves) - 1 or not follows[:1].isupper())
    )
    for turn, place in enumerate(places, begun):
        leaves[place].label = "''" if turn % 2 else "``"
