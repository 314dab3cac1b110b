"""Knowing a file of CoNLL-U or CoNLL-X when it comes, and its documents."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, pairwise

from phrasal.errors import PhrasalError
from phrasal.formats.options import Reading
from phrasal.formats.treebanks.columns import Columns, find_columns
from phrasal.formats.treebanks.conll import DIALECTS, Fault, guess_dialect, read_sentence, split_sentences
from phrasal.formats.treebanks.layout import holds_trees
from phrasal.formats.treebanks.tally import Tally, check_words
from phrasal.io.files import File
from phrasal.records import Document, Sentence, digest_of

ENDINGS = ("conllu", "conll", "conllx", "conllup", "cupt")

# What a pipe may give before its first sentence ends. A line of prose must still be answered at once.
_ROWS = r"(?:[0-9][-.0-9]*+\t[^\t\n]*+\t[^\t\n]*+\t.*\n)*+"
_OPENING = re.compile(rf"(?!\n)(?:(?:# *(?:new(?:doc|par).*|[\w.]+ *=.*))?\n)*+{_ROWS}")
_OPENING_OF_TREES = re.compile(rf"(?:(?:#.*)?\n)*+{_ROWS}")
_UP_TO_BLANK_LINE = re.compile(r"(?s:.*)^[^#\s].*\n[ \t]*\n", re.MULTILINE)
_NEW_DOCUMENT = re.compile(r"^#[ \t]*newdoc\b(?:[ _]*id)?[ \t]*=?(.*)", re.MULTILINE)


def peek(pieces: Iterator[str], are_trees: bool) -> tuple[str, Iterator[str]]:
    """Enough of a text to show what it holds, and all its pieces."""
    opening, unfinished = "", _OPENING_OF_TREES if are_trees else _OPENING
    for piece in pieces:
        opening += piece
        if not unfinished.fullmatch(opening.replace("\r", "")):
            break
    return opening, chain([opening], pieces)


def columns_of(opening: str, name: str, dialect: str | None = None) -> Columns | None:
    """None for anything else. A file that says what it is has its faults told as such, however broken."""
    if dialect is not None:
        return (find_columns(opening) or Columns()) if dialect in DIALECTS else None
    if File(name).ending in ENDINGS and opening.strip():
        return find_columns(opening) or (None if holds_trees(opening) else Columns())
    return find_columns(opening)


def read_columns(
    pieces: Iterable[str], source: Document, columns: Columns, reading: Reading, tally: Tally | None
) -> Iterator[Document]:
    """For a corpus, each `# newdoc` begins a document. From a pipe, each stretch of sentences is one."""
    line, dialect = 1, reading.dialect
    for stretch in _whole_sentences(pieces) if source.is_piped else pieces:
        dialect = dialect or guess_dialect(stretch, columns)
        parts = list(_documents(stretch)) if tally else []
        if tally and line == 1:
            tally.dialects[dialect] += 1
        for row, (text, name) in enumerate(parts or [(stretch, None)]):
            document = replace(source, digest=digest_of(text), has_dependencies=True)
            if parts:
                document.row, document.metadata = row, {"newdoc": name}
            document.sentences = _sentences(text, line, document, columns, reading, dialect, tally)
            line += text.count("\n")
            yield document


def _whole_sentences(pieces: Iterable[str]) -> Iterator[str]:
    text = ""
    for piece in pieces:
        if found := _UP_TO_BLANK_LINE.match(text := text + piece):
            yield found[0]
            text = text[found.end() :]
    yield text


def _documents(text: str) -> Iterator[tuple[str, str | None]]:
    """Each begins with all the comments of its first sentence. There is none without a `# newdoc`."""
    names: dict[int, str | None] = {}
    for found in _NEW_DOCUMENT.finditer(text):
        start = found.start()
        while start:
            line = text[(above := text.rfind("\n", 0, start - 1) + 1) : start]
            if line.strip() and not line.startswith("#"):
                break
            start = above
        names[start] = found[1].strip() or None
    for start, end in pairwise([*({0: None} | names), len(text)] if names else []):
        yield text[start:end], names.get(start)


def _sentences(
    text: str,
    first_line: int,
    document: Document,
    columns: Columns,
    reading: Reading,
    dialect: str,
    tally: Tally | None,
) -> Iterator[Sentence]:
    counts = tally or Tally()
    needs_heads = tally is not None or reading.input is None  # all but the words that are to be parsed
    for lines in split_sentences(text, first_line, columns, counts.dropped):
        try:
            sentence = read_sentence(lines, document, columns, dialect, needs_heads)
            if tally and len(sentence.conllu or "") > min(reading.max_length, reading.max_token_size):
                check_words([sentence.tree], reading)
        except PhrasalError as error:
            fault = f"{document.file}:{error if isinstance(error, Fault) else f'{lines.rows[0][0]}: {error}'}"
            if not reading.skip_bad:
                raise PhrasalError(fault) from None
            counts.skipped.append(fault)
        else:
            yield sentence
