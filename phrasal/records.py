"""A document and a sentence, as they go from a file to a stored row. Each step fills in its own fields."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any, NamedTuple

from phrasal.errors import unknown
from phrasal.trees.parses import Parse, Span
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import ROOT, Tree

Token = str | tuple[str, str]  # a word, or a word and its tag
Tokens = str | Sequence[Token]  # a string is split at its spaces

_NO_TREE = Tree(ROOT)

BODY, HEADING, NOTE = PROSE = ("body", "heading", "note")
ASIDES = (
    "references",
    "contents",
    "running-head",  # or foot
    "page-number",
    "line-number",
    "licence",
    HEADER := "header",  # what a file says about itself, and the further header rows of a survey
    "correction",  # an editor's
    "code",  # of a corpus or a transcript, or of a program
    "comment",
    "time-stamp",
    FOREIGN := "foreign-script",  # paragraphs in letters that the grammar does not know
)


class Block(NamedTuple):
    """Paragraphs of one kind, as the reader of a document gives them. No sentence runs on into the next."""

    text: str
    kind: str = BODY  # among `PROSE` or `ASIDES`
    speaker: str | None = None


class Part(NamedTuple):
    """A stretch of a document's text. What lies in no part is body."""

    start: int
    end: int
    kind: str = BODY
    speaker: str | None = None


class Aside(NamedTuple):
    """A part that is not parsed."""

    kind: str
    text: str
    line: int
    char_start: int | None = None  # None if it lies outside the document's text
    char_end: int | None = None


def kinds_kept(keep: str | Iterable[str] | None) -> list[str]:
    """The kinds of aside that the option `keep` names."""
    names = " ".join([keep] if isinstance(keep, str) else keep or ()).replace(",", " ").split()
    for name in set(names) - {*ASIDES, "all"}:
        raise unknown("kind of aside", name, [*ASIDES, "all"])
    return [kind for kind in ASIDES if kind in names or "all" in names]


@dataclass(slots=True, eq=False)
class Document:
    """A file, a row of a table, or a text that Python gave."""

    file: str = "<input>"  # what messages and tables call its source
    path: str | None = None  # None unless that is a file
    text: str | Iterable[str] = ""  # whole, or in pieces that each end a line
    sentences: Iterable[Sentence] | None = None  # where the source has them already
    parts: Sequence[Part] = ()  # those that its reader knows of, in order
    asides: Sequence[Aside] = ()  # complete once its sentences have been found
    is_raw: bool = False  # whether it is known to be ordinary writing, and not tokens
    is_verbatim: bool = False  # whether all of it is prose, whatever it looks like
    is_piped: bool = False  # whether the next piece, or the next document, may keep us waiting
    has_markup: bool = True  # if not, a reader has dealt with it, and what looks like any is text
    has_dependencies: bool = False  # whether it is a treebank of those
    tag_set: TagSet | None = None  # of trees that Python gave
    row: int | None = None  # in its table or list, from 0
    line: int | None = None  # where that row begins
    column: str | None = None  # that holds its text
    start: int = 0  # of an item of a list, if offsets run on through the list
    metadata: dict[str, Any] = field(default_factory=dict)
    types: Mapping[str, Any] | None = None  # of the metadata, as its table has them
    digest: str | None = None  # of its text
    name: str = ""  # in its corpus

    @property
    def place(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"

    def pieces(self) -> Iterator[str]:
        """A text that is whole is one piece."""
        return iter([self.text] if isinstance(self.text, str) else self.text)


@dataclass(slots=True)
class Sentence:
    document: Document
    line: int = 1  # in the document's text
    tokens: Tokens = ()
    tree: Tree = _NO_TREE  # in the Penn Treebank's conventions
    # From raw text.
    offsets: Sequence[Span] = ()  # of each token in the document's text; a multiword token's words share one
    placed: Sequence[Any] = ()  # its stretches as they were written; see `text.splitting.Written`
    regions: Sequence[int] = ()  # of each token of a stimulus, from 0
    char_start: int | None = None
    char_end: int | None = None
    original_text: str | None = None
    text_before: str | None = None  # since the sentence before it, where a corpus keeps that
    part: str | None = None  # the kind of the part that it lies in
    speaker: str | None = None
    # From a treebank.
    dialect: str | None = None
    id: str | None = None
    lemmas: tuple[str | None, ...] | None = None  # one for each word that is not an empty element
    written_tree: str | None = None  # if the dialect changes trees
    non_tokens: list[int] | None = (
        None  # its leaves that are markup or empty, each as the count of ( before it
    )
    conllu: str | None = None  # its lines, if it is of dependencies; see `formats/treebanks/conllu.py`
    # From the parser.
    parse: Parse | None = None
    status: str | None = None
    confidence: float | None = None
    # From the corpus.
    number: int = 0

    @property
    def place(self) -> str:
        return f"{self.document.file}:{self.document.line or self.line}"

    @property
    def as_written(self) -> str:
        return self.conllu or self.written_tree or str(self.tree)


def joined(blocks: Iterable[Block]) -> tuple[str, list[Part]]:
    """One text, with a blank line between blocks, and where each lies in it."""
    texts, parts, start = [], [], 0
    for text, kind, speaker in blocks:
        if text := text.strip():
            texts.append(text)
            parts.append(Part(start, start + len(text), kind, speaker))
            start += len(text) + 2
    return "\n\n".join(texts) + "\n" * bool(texts), parts


def digest_of(text: str) -> str:
    """The same for a copy with other line ends."""
    return sha256(text.replace("\r", "").rstrip().encode(errors="surrogatepass")).hexdigest()
