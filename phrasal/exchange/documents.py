"""Files of raw text as parsed sentences, each with its place in its file."""

import os
import re
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.parse.pipeline import Pipeline
from phrasal.store.loading import Sentence
from phrasal.text.tokenizer import Tokenizer
from phrasal.treebank.reading.layout import holds_trees
from phrasal.treebank.sources import Source, display_name, find_files, is_paperwork
from phrasal.treebank.verbatim import read_verbatim

_LINE_END = re.compile(r"\r\n?|\n")
# Of the names that paperwork has, those that an essay may have too: changes.txt, but not CHANGES.txt.
_MAY_BE_TITLE = re.compile(
    r"(?!(?i:readme|changelog|(?:licen[cs]e|copying)(?:\.|$))).[a-z][^.]*(?:\.(?:txt|md))?(?<!~)"
)
_NAMES_SHOWN = 5


class _Place(NamedTuple):
    file: str
    line: int
    start: int
    end: int
    text: str


class Documents:
    """Every file is checked at once, so that a bad one is not met after minutes of parsing."""

    def __init__(
        self, sources: list[Source], encoding: str | None, max_line_size: int, database: str
    ) -> None:
        self._encoding, self._max_line_size = encoding, max_line_size
        self._paths = _find(sources, database)
        self._begun = 0
        for path in self._paths:
            if path != "-" and os.path.isfile(path):  # a pipe can be read only once
                deque(self._read(path), maxlen=0)

    def position(self) -> str:
        return f"file {self._begun:,} of {len(self._paths):,}"

    def parsed(self, parser: Pipeline) -> Iterator[Sentence]:
        """All files are one stream to the parser, whose threads so stay busy however small the files are."""
        places: deque[_Place] = deque()

        def sentences() -> Iterator[list[str]]:
            for path in self._paths:
                self._begun += 1
                for tokens, place in _split(parser.tokenizer, self._read(path), display_name(path)):
                    places.append(place)
                    yield tokens

        for parse in parser.stream(sentences()):
            yield Sentence(parse.tree, *places.popleft(), parse.status)

    def _read(self, path: str) -> Iterator[list[str]]:
        for number, burst in enumerate(read_verbatim(path, self._encoding, self._max_line_size)):
            if not number and holds_trees("".join(burst)):
                raise PhrasalError(
                    f"{display_name(path)}: holds trees, and not raw text; load it without --parse-with"
                )
            yield burst


def _find(sources: list[Source], database: str) -> list[str]:
    """The database may lie among the texts. A text may be named license.txt, so say what is left out."""
    own = {os.path.realpath(database) + ending for ending in ("", ".wal")}
    files = [
        file for file in find_files(sources, with_paperwork=True) if os.path.realpath(file.path) not in own
    ]
    paths = dict.fromkeys(path for path, named in files if named or not _is_paperwork(path))
    if left := [path for path, _ in files if path not in paths]:
        shown = ", ".join(left[:_NAMES_SHOWN]) + ", …" * (len(left) > _NAMES_SHOWN)
        warnings.warn(f"left out as no part of the corpus: {shown}; to load one, name it too", stacklevel=2)
    return list(paths)


def _is_paperwork(path: str) -> bool:
    return is_paperwork(path) and not _MAY_BE_TITLE.fullmatch(os.path.basename(path))


def _split(
    tokenizer: Tokenizer, bursts: Iterable[list[str]], name: str
) -> Iterator[tuple[list[str], _Place]]:
    held, origin = "", 0  # the text that is still needed, and where it starts in the file
    line, counted = 1, 0  # the line of a place in the file, that of the last sentence

    def lines() -> Iterator[list[str]]:
        nonlocal held, origin
        for burst in bursts:
            held, origin = held[counted - origin :] + "".join(burst), counted
            yield burst

    for batch in tokenizer.stream(lines(), name=name):
        for tokens, offsets, _ in batch:
            start, end = offsets[0][0], offsets[-1][1]
            line += len(_LINE_END.findall(held, counted - origin, start - origin))
            counted = start
            yield tokens, _Place(name, line, start, end, held[start - origin : end - origin])
