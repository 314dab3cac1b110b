"""Stored trees as a file for a person to edit, and that file as corrections.

A tree goes out and comes back in its treebank's own dialect, so that its lemmas and notes stay.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import quote, unquote
from zlib import crc32

from phrasal.corpus.corrected_arcs import rows_of, split_rows, with_rows, with_tree
from phrasal.corpus.versions import CORRECTED
from phrasal.errors import PhrasalError, warn
from phrasal.formats.treebanks.columns import Columns, find_columns
from phrasal.formats.treebanks.conll import Lines
from phrasal.formats.treebanks.conllu import Entry, read_entry
from phrasal.formats.treebanks.conventions import Dialect
from phrasal.formats.treebanks.dialects import DIALECTS, adapted, guess_dialect
from phrasal.formats.treebanks.layout import Block, is_prose, split_blocks
from phrasal.formats.treebanks.reader import read_block, regularized
from phrasal.records import Document, Sentence
from phrasal.trees.brackets import parse_tree
from phrasal.trees.labels import split_label
from phrasal.trees.tree import EMPTY, ROOT_LABELS, Tree

_KEY = re.compile(r"([^:]+):([0-9]{1,9})")
_ORIGIN = re.compile(
    r"# from (?P<file>.+):[0-9]+(?:, (?!checksum)(?P<how>[\w .]+))?(?:, checksum (?P<checksum>\w+))?"
    r"(?:, sentence (?P<number>[0-9]+) at token (?P<token>[0-9]{1,18}))?\s*"
)
_LEFT_BY_A_JOIN = re.compile(r"^# (?:sent_id =|from|text =) .*", re.MULTILINE)
_SENT_ID = re.compile(r"#\s*sent_id\s*=\s*(\S*)")
_REMARK = re.compile(r"\s*#(?!\w)|#sent_id")  # but a sentence may begin with a hashtag
_ROW = re.compile(r"^[0-9]+\t", re.MULTILINE)
_ADVICE_TO_LOAD = re.compile(r"; [^;]*(--dialect |dialect=).*")


class GivenTree(NamedTuple):
    """What should be one tree, and what the line above it says of its sentence."""

    block: Block
    file: str
    corpus: str | None
    sentence: int | None
    origin: str | None = None  # the file that the sentence came from
    was_corrected: bool = False  # when it went out
    checksum: str | None = None  # of the tree that went out
    token: int | None = None  # how many of the corpus were before it, unless its `sent_id` was edited
    rows: tuple[Lines, Columns] | None = None  # if it is given in CoNLL-U
    is_plain: bool = False  # if it is only a line of words, for the parser

    def is_unedited(self, read: Sentence) -> bool:
        """The stored tree cannot tell, since the corpus may have been parsed again meanwhile."""
        return self.checksum == _checksum(read)

    def may_be_from(self, stored: Sentence) -> bool:
        return self.origin in (None, " ".join(stored.document.file.split()))

    def fault(self, cause: str) -> PhrasalError:
        return PhrasalError(f"{self.file}:{self.block.line}: {cause}")


class Labels:
    """Those that are known. A row has a label, its kind of node if that is known, and its function tags."""

    def __init__(self, rows: Iterable[tuple[str, str | None, str]], has_all_functions: bool) -> None:
        self._known: dict[str, set[str]] = {"tag": {EMPTY}, "label": set(ROOT_LABELS), "function tag": set()}
        for label, kind, functions in rows:
            for name in {"tag": ["tag"], "phrase": ["label"], None: ["tag", "label"]}[kind]:
                self._known[name].add(label)
            self._known["function tag"].update(filter(None, functions.split("-")))
        if not has_all_functions:
            del self._known["function tag"]

    def warn_of_new(self, given: GivenTree, tree: Tree, earlier: Tree) -> None:
        for kind, name in sorted(set(_names(tree)) - set(_names(earlier))):
            if kind in self._known and name not in self._known[kind]:
                self._known[kind].add(name)  # once is enough
                cause = f"the {kind} {name} is unknown here; if it is a slip, correct the tree again"
                warn(str(given.fault(cause)))


def key_of(corpus: str, sentence: int) -> str:
    return f"{quote(corpus, safe='')}:{sentence}"


def as_text(corpus: str, version: Sentence, token: int) -> str:
    how = version.status if version.confidence is None else f"confidence {version.confidence:.2f}"
    remarks = [
        f"sent_id = {key_of(corpus, version.number)}",
        f"from {version.place}"
        + f", {how}" * bool(how)
        + f", checksum {_checksum(version)}"
        + f", sentence {version.number} at token {token}",
        f"text = {version.original_text or _text_of(version)}",
    ]
    lines = "".join(f"# {' '.join(each.split())}\n" for each in remarks)
    return f"{lines}{rows_of(version.conllu) if version.conllu else _editable(version)[0].indented()}\n\n"


def _text_of(version: Sentence) -> str:
    return read_entry(version.conllu).text if version.conllu else " ".join(map(str, version.tokens))


def _checksum(version: Sentence) -> str:
    return f"{crc32(version.as_written.encode()):08x}"


def split_trees(text: str, file: str) -> list[GivenTree]:
    """Where no tree stands under a `sent_id`, each line of words stands for one."""
    lines, plain = text.split("\n"), []
    starts = [at for at, line in enumerate(lines) if not at or _SENT_ID.match(line)]
    for start, end in pairwise([*starts, len(lines)]):
        own = {
            at: lines[at] for at in range(start, end) if lines[at].strip() and not _REMARK.match(lines[at])
        }
        if is_prose(body := "\n".join(own.values()), False) and not (_ROW.search(body) or find_columns(body)):
            key = found[1] if (found := _SENT_ID.match(lines[start])) else None
            for at, line in own.items():
                given = _given(Block(at + 1, line, key), file, lines[start:at])
                plain.append(given._replace(is_plain=True))
                key = None
            lines[start:end] = [""] * (end - start)
    return sorted([*plain, *_trees("\n".join(lines), file)], key=lambda each: each.block.line)


def _trees(text: str, file: str) -> Iterator[GivenTree]:
    if columns := find_columns(text):
        for each in split_rows(text, columns):
            block = Block(each.rows[0][0], "", Entry(each.comments, (), ()).comment("sent_id"))
            yield _given(block, file, each.comments)._replace(rows=(each, columns))
        return
    lines = (text := regularized(text)).split("\n")
    for block in split_blocks(text, Counter()):
        tree = block._replace(text=_LEFT_BY_A_JOIN.sub("", block.text))
        yield _given(tree, file, lines[max(block.line - 3, 0) : block.line])


def _given(block: Block, file: str, remarks: list[str]) -> GivenTree:
    if not (key := _KEY.fullmatch(block.key or "")):
        return GivenTree(block, file, None, None)
    given = GivenTree(block, file, unquote(key[1]), int(key[2]))
    if found := next(filter(None, map(_ORIGIN.fullmatch, remarks)), None):
        return given._replace(
            origin=found["file"],
            was_corrected=found["how"] == CORRECTED,
            checksum=found["checksum"],
            token=int(found["token"]) if found["number"] == key[2] else None,
        )
    return given


def as_version(given: GivenTree, current: Sentence) -> Sentence:
    """The stored sentence with the given tree, whose words may be others."""
    if given.rows:
        if current.conllu is None:
            raise given.fault(
                f"this is CoNLL-U, and sentence {current.number} has phrases; give its tree in brackets"
            )
        new = with_rows(current, *given.rows, given.file)
        return current if new.conllu == current.conllu else new
    shown, dialect = _editable(current)
    entry = _read(given, dialect)
    if shown.label in ROOT_LABELS and entry.tree.label not in ROOT_LABELS:
        rooted = given.block._replace(text=f"({shown.label} {given.block.text})")
        entry = _read(given._replace(block=rooted), dialect)
    if entry.tree == current.tree and entry.written_tree in (None, current.as_written):
        return current
    if current.conllu:
        if entry.tree.words() != parse_tree(str(current.tree)).words():
            raise given.fault(
                f"the tree has other words than sentence {current.number}; keep them, "
                "or to split or join sentences of dependencies, give them as CoNLL-U"
            )
        return with_tree(current, entry.tree)
    return replace(current, tree=entry.tree, written_tree=entry.written_tree, non_tokens=entry.non_tokens)


def has_dialect(version: Sentence) -> bool:
    return version.written_tree not in (None, str(version.tree))


def _editable(version: Sentence) -> tuple[Tree, Dialect]:
    """The tree as its file had it, and a dialect in which that reads as what is stored."""
    if has_dialect(version):
        written = parse_tree(version.as_written)
        for tree in (written, _with_spaces(version)):
            text = str(tree)
            for dialect in (guess_dialect(text), *(adapted(each, text) for each in DIALECTS.values())):
                read = list(read_block(Block(1, text, None), version.document, dialect))
                if len(read) == 1 and isinstance(read[0], Sentence) and _forms(read[0]) == _forms(version):
                    return tree, dialect
    return parse_tree(str(version.tree)), DIALECTS["penn"]


def _forms(sentence: Sentence) -> tuple[object, ...]:
    return sentence.tree, sentence.written_tree, sentence.non_tokens


def _with_spaces(version: Sentence) -> Tree:
    """The space between a word and its lemma is stored as an underscore."""
    tree, tokens = parse_tree(version.as_written), iter(version.tokens)
    for place, node in enumerate(tree.subtrees()):
        if node.word is not None and place not in (version.non_tokens or ()):
            token = next(tokens, "")
            node.word = node.word.replace(f"{token}_", f"{token} ", 1)
    return tree


def _read(given: GivenTree, dialect: Dialect) -> Sentence:
    entries = []
    for each in read_block(given.block, Document(given.file), dialect):
        if isinstance(each, str):
            raise PhrasalError(_ADVICE_TO_LOAD.sub("; write each word as (TAG word)", each))
        entries.append(each)
    if len(entries) != 1:
        raise given.fault(
            f"found {len(entries)} trees where one should be; see whether a bracket closes too early, "
            "and start each tree at the margin of a new line"
        )
    return entries[0]


def _names(tree: Tree) -> Iterator[tuple[str, str]]:
    for node in tree.subtrees():
        if node.word is not None:
            yield "tag", node.label
        elif any(tag != EMPTY for tag in node.tags()):  # the store knows no labels of empty phrases
            label, functions = split_label(node.label)
            yield "label", label
            yield from (("function tag", each) for each in functions.split("-") if each)
