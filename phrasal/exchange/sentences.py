"""The ways of giving sentences to the parser, each read in batches as its lines arrive."""

import os
from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.parse.parser import Tokens
from phrasal.treebank.normalize import prune
from phrasal.treebank.reader import Entry, read_text, read_trees
from phrasal.treebank.sources import STDIN, Source, display_name, read_bursts, split_lines, split_tokens
from phrasal.treebank.tree import escape

Span = tuple[int, int]


class Batch(NamedTuple):
    """Sentences that can be parsed without waiting for more input."""

    sentences: Iterable[Tokens]
    offsets: list[list[Span]] | None = None  # of each token in raw text


class Lines(NamedTuple):
    """Input in bursts of lines. `file` is None for lines that come from Python."""

    bursts: Iterable[Iterable[str]]
    file: Source | None = None
    encoding: str | None = None

    @classmethod
    def of_file(cls, file: Source, encoding: str | None) -> "Lines":
        return cls(read_bursts(file, encoding), file, encoding)

    @classmethod
    def of_text(cls, text: str) -> "Lines":
        return cls(split_lines([text]))

    @property
    def name(self) -> str:
        return "<input>" if self.file is None else display_name(self.file)

    @property
    def is_stdin(self) -> bool:
        return self.file is not None and os.fspath(self.file) == STDIN


def tagged_batches(lines: Lines) -> Iterator[Batch]:
    numbers = count(1)

    def read(line: str) -> Tokens:
        number = next(numbers)
        try:
            return [_tagged(token) for token in split_tokens(line)]
        except PhrasalError as error:
            raise PhrasalError(f"{lines.name}:{number}: {error}") from None

    return (Batch(map(read, burst)) for burst in lines.bursts)


def _tagged(token: str) -> tuple[str, str]:
    word, _, tag = token.rpartition("/")
    if not word or not tag:
        raise PhrasalError(f"{token!r} is not a word with its tag; write each token as word/TAG")
    return word, escape(tag)


def tree_batches(lines: Lines) -> Iterator[Batch]:
    """The words of trees, without their empty elements."""
    if lines.file is not None and not lines.is_stdin:
        yield _words(read_trees(lines.file, encoding=lines.encoding))
        return
    pending: list[str] = []
    depth, first_line = 0, 1
    for burst in lines.bursts:
        for line in burst:
            pending.append(line)
            depth += line.count("(") - line.count(")")
        if depth <= 0 and any(line.lstrip().startswith("(") for line in pending):
            yield _words(read_text("\n".join(pending), lines.name, first_line))
            pending, depth, first_line = [], 0, first_line + len(pending)
    yield _words(read_text("\n".join(pending), lines.name, first_line, needs_trees=first_line == 1))


def _words(entries: Iterable[Entry]) -> Batch:
    return Batch(tree.words() if (tree := prune(entry.tree)) else [] for entry in entries)
