"""Reading files of trees: in brackets, or with a word a line."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Any

from phrasal.errors import PhrasalError
from phrasal.formats.options import Reading
from phrasal.formats.treebanks.columns import find_columns
from phrasal.formats.treebanks.conll_files import ENDINGS, columns_of, peek, read_columns
from phrasal.formats.treebanks.conventions import Converted, Dialect, changes_trees, convert, rewrite
from phrasal.formats.treebanks.dialects import adapted, find_dialect, guess_dialect
from phrasal.formats.treebanks.layout import Block, holds_trees, is_prose, line_offsets, split_blocks
from phrasal.formats.treebanks.tally import Tally, check_words
from phrasal.formats.treebanks.written import Snapshot
from phrasal.interfaces import option
from phrasal.io.files import STDIN, File, Source, tidy_lines
from phrasal.io.finding import find_files, is_paperwork
from phrasal.records import Document, Sentence, digest_of
from phrasal.trees.brackets import lazy_trees, parse_trees
from phrasal.trees.labels import split_label
from phrasal.trees.tree import EMPTY, ROOT, ROOT_LABELS, Tree

# A word may hold or be a no-break space, but none can stand before an opening bracket or after a closing one.
_ODD_SPACES = "\xa0\u202f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_ODD_SPACE = f"[{_ODD_SPACES}]"
_ODD_INDENT = re.compile(rf"{_ODD_SPACE}[^\S\n]*+(?=\(|$)|(?<=\))[ \t]*+{_ODD_SPACE}[^\S\n]*+", re.MULTILINE)
# These are phrases, even in a file so short that they only ever wrap a tree.
_PHRASE = re.compile(
    r"S|SBARQ?|SINV|SQ|SENT|FRAG|INTJ|PRN|NML|LST|X|(?:WH)?(?:[A-Z]|ADJ|ADV|UC|CONJ)P|.*\+.*"
)
_OF_PROSE = re.compile(
    "but no trees|outside the tree|has several words"
)  # with or without a remark in brackets

_LONGEST_OPENING = 100_000  # characters
_DRAFTS = "not-to-release"  # the folder where Universal Dependencies keeps them


def read_trees(
    sources: Source | Iterable[Source], tally: Tally | None = None, **options: Any
) -> Iterator[Sentence]:
    """The trees of some files, folders or globs. `options` are fields of `Reading`."""
    reading = Reading(**options)
    for file in treebank_files(find_files(sources, reading.encoding)):
        for document in read_treebank(file.held(), reading, tally):
            yield from document.sentences or ()


def read_treebank(file: File, reading: Reading, tally: Tally | None = None) -> Iterator[Document]:
    source = Document(file.name, None if file.path == STDIN else file.path, is_piped=file.is_piped)
    return read_pieces(
        file.pieces() if file.is_piped else [file.read_text()], source, reading, tally, file.is_named
    )


def read_pieces(
    pieces: Iterable[str],
    source: Document,
    reading: Reading,
    tally: Tally | None = None,
    is_named: bool = True,
) -> Iterator[Document]:
    """One document, or from a pipe one for each stretch of whole trees. Those are read when asked for."""

    def document_of(text: str) -> Document:
        document = replace(source, digest=digest_of(text))
        document.sentences = read_text(text, document, reading, line, is_named and line == 1, tally)
        return document

    opening, pieces = peek(map(tidy_lines, pieces), are_trees=True)
    if columns := columns_of(opening, source.file, reading.dialect):
        yield from read_columns(pieces, source, columns, reading, tally)
        return
    text, line = "", 1
    for piece in pieces:
        text += piece
        if source.is_piped and text.count("(") <= text.count(")") and re.search(r"(?m)^\s*\(", text):
            yield document_of(text)
            text, line = "", line + text.count("\n")
    yield document_of(text)


def has_trees(text: str) -> bool:
    return holds_trees(text) or find_columns(tidy_lines(text[:_LONGEST_OPENING])) is not None


def treebank_files(files: list[File]) -> list[File]:
    """A folder of CoNLL-U may also have its sentences as plain text, statistics, and drafts."""

    def is_stray(file: File) -> bool:
        if file.is_named or file.ending in ENDINGS:
            return not file.is_named and _DRAFTS in PurePath(file.path).parts
        with suppress(PhrasalError):
            return not has_trees(file.read_text())
        return True

    has_release = any(each.ending in ENDINGS and _DRAFTS not in PurePath(each.path).parts for each in files)
    files = [each for each in files if not is_paperwork(each, among_essays=False)]
    return [each for each in files if not is_stray(each)] if has_release else files


def read_text(
    text: str,
    document: Document,
    reading: Reading,
    first_line: int = 1,
    needs_trees: bool = False,
    tally: Tally | None = None,
) -> Iterator[Sentence]:
    """The trees of a text that starts at `first_line` of its file."""
    limits, tally, text = reading if tally else None, tally or Tally(), regularized(text)
    dialect = guess_dialect(text) if reading.dialect is None else adapted(find_dialect(reading.dialect), text)
    may_be_prose = limits and not holds_trees(text)

    def report(fault: str) -> None:
        if not reading.skip_bad:
            raise PhrasalError(
                fault + (raw_text_advice() if may_be_prose and _OF_PROSE.search(fault) else "")
            )
        tally.skipped.append(fault)

    text = rewrite(text, dialect, tally.dropped)
    if is_prose(text, is_likely=not needs_trees and document.file.endswith(".txt")):
        tally.without_trees.append(document)
        if needs_trees and text.strip():
            report(f"{document.file}:1: {_no_trees(text)}")
        return
    tally.dialects[dialect.name] += 1
    blocks = [
        each._replace(line=each.line + first_line - 1) if first_line > 1 else each
        for each in split_blocks(text, tally.dropped)
    ]
    del text  # the blocks hold all that is needed of it
    read = partial(_sentences, blocks, document, dialect, limits)
    root = _other_root(each.tree for each in read(Counter()) if isinstance(each, Sentence))
    for each in read(tally.dropped):
        if isinstance(each, str):
            report(each)
            continue
        if root and each.tree.label == root:
            each.tree.label = ROOT
            tally.dropped[f"{root} as the root's name"] += 1
        yield each


def read_block(block: Block, document: Document, dialect: Dialect) -> Iterator[Sentence | str]:
    """The trees of one stretch of a file, or its fault, whatever the dialect of the rest."""
    rewritten = block._replace(text=rewrite(block.text, dialect, Counter()))
    return _sentences([rewritten], document, dialect, None, Counter())


def regularized(text: str) -> str:
    # Some parsers leave round brackets unescaped under these two tags.
    text = text.replace("(-LRB- ()", "(-LRB- -LRB-)").replace("(-RRB- ))", "(-RRB- -RRB-)")
    if any(space in text for space in _ODD_SPACES):
        text = _ODD_INDENT.sub(lambda spaces: " " * len(spaces[0]), text)
    return text


def raw_text_advice() -> str:
    return f". If this is raw text, load it with {option('parse_with', ':english:')}"


def _sentences(
    blocks: list[Block], document: Document, dialect: Dialect, limits: Reading | None, dropped: Counter[str]
) -> Iterator[Sentence | str]:
    """A broken block gives its place and its fault."""
    converts, as_written = changes_trees(dialect), Converted()
    parse = partial(parse_trees, allows_spaces=dialect.allows_spaces) if converts else lazy_trees
    for line, block, key in blocks:
        try:
            trees = parse(block, limits.max_depth if limits else None)
            snapshots = [Snapshot(tree) if converts else None for tree in trees]
            found = [convert(tree, dialect, dropped) if converts else as_written for tree in trees]
            # A block must be long to break any other limit.
            if limits and len(block) > min(limits.max_length, limits.max_token_size):
                check_words(trees, limits)
        except PhrasalError as error:
            yield f"{document.file}:{line}: {error}"
            continue
        dropped["empty elements"] += block.count(f"({EMPTY}")
        offsets = line_offsets(block) if len(trees) > 1 else [0] * len(trees)
        for tree, converted, offset, snapshot in zip(trees, found, offsets, snapshots, strict=True):
            if not converted:
                dropped["trees of markup alone"] += 1
                continue
            sentence = Sentence(document, line + offset, (), tree, dialect=dialect.name)
            sentence.id, sentence.lemmas = converted.id or key, converted.lemmas
            if snapshot:
                sentence.written_tree, sentence.non_tokens = snapshot.text, snapshot.non_tokens()
            yield sentence


def _other_root(trees: Iterable[Tree]) -> str | None:
    """A label that wraps every tree of a file, and does nothing else, is the root by another name."""
    wrapper, lead = None, 0  # of the trees where it holds one phrase alone, over the rest
    for tree in filter(Tree.words, trees):
        wrapper = wrapper or tree.label
        if tree.label != wrapper or wrapper in ROOT_LABELS or _PHRASE.fullmatch(split_label(wrapper)[0]):
            return None
        if sum(node.label == wrapper for node in tree.subtrees()) > 1 or not tree.children:
            return None
        lead += bool(tree.children[0].children) if len(tree.children) == 1 else -1
    return wrapper if lead > 0 else None


def _no_trees(text: str) -> str:
    if re.search(r"^#BOS \d|<nonterminals>", text, re.MULTILINE):
        return "this is Negra's export format or TIGER-XML, whose branches may cross; convert it to brackets"
    return "found text but no trees; expected brackets, as in (NP (NN mice))"
