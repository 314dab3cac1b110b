"""From what the user gave to documents. Every command that takes sentences or trees starts here."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from phrasal.errors import PhrasalError, some, warn, warn_of_unused
from phrasal.formats.options import Reading
from phrasal.formats.table import BY_ENDING, DOCUMENTS, TABLES, kind_of, require_readable
from phrasal.formats.treebanks.conll_files import peek
from phrasal.formats.treebanks.conllu_writing import to_conllu
from phrasal.formats.treebanks.reader import has_trees, read_pieces, read_treebank, treebank_files
from phrasal.formats.treebanks.sections import select_sections
from phrasal.formats.treebanks.tally import Tally
from phrasal.interfaces import option
from phrasal.io.files import STDIN, File, split_lines
from phrasal.io.finding import find_files, is_paperwork, listed, place_of
from phrasal.progress import Report
from phrasal.records import Aside, Document, Part, Sentence, Tokens, digest_of, joined, kinds_kept
from phrasal.text.tokens import checked_texts, is_frame
from phrasal.text.untokenized import EITHER
from phrasal.trees.parses import Parse
from phrasal.trees.tree import Tree, tag_set_of

if TYPE_CHECKING:
    import polars as pl

Given: TypeAlias = "Iterable[Tokens | None] | os.PathLike[str] | Iterable[os.PathLike[str]] | pl.DataFrame"

_ROWS_SEEN = 10  # which show whether a column holds trees


class Input(NamedTuple):
    """Documents, and what a table of results must know before it has seen them."""

    documents: Iterable[Document]
    has_rows: bool = False
    has_files: bool = False  # several, or a folder that might have had several


def read_input(given: Given, reading: Reading) -> Input:
    """A wrong path or option is refused at once. Only tables are read before they are asked for."""
    reading.check()
    paths = [given] if isinstance(given, os.PathLike) else given
    if isinstance(paths, list | tuple) and paths and all(isinstance(each, os.PathLike) for each in paths):
        files = choose_files(find_files(paths, reading.encoding), reading)
        found = Input(
            _noticing_trees(read_files(files, reading), reading),
            reading.has_items,
            len(files) > 1 or not files[0].is_named,
        )
    else:
        warn_of_unused("on text that is not read from a path", encoding=reading.encoding)
        found = _from_python(given, reading)
    if reading.column is not None:
        rows = list(found.documents)
        if empty := [each for each in rows if not (each.sentences or str(each.text).strip())]:
            warn(f"{empty[0].place}: has no text in {reading.column} (rows like it: {len(empty):,})")
        return found._replace(documents=rows)
    if reading.regions is not None:
        return found._replace(documents=chain.from_iterable(map(_stimuli, found.documents)), has_rows=True)
    return found


def read_corpus(
    sources: Any,
    reading: Reading,
    tally: Tally,
    left_out: Collection[str],
    hold: Callable[[File], File],
    report: Report,
) -> Iterator[Document]:
    """Whole documents, each with its digest. `left_out` are the places of files that may lie among them."""
    reading.check()
    given: list[Any] = [sources] if is_frame(sources) or isinstance(sources, Tree) else listed(sources)
    if not given:
        raise PhrasalError("there is nothing to load; give files, folders, globs or trees")
    if all(isinstance(each, str | os.PathLike) for each in given):
        files = choose_files(find_files(given, reading.encoding), reading, left_out)
        once = {place_of(each.path): each for each in reversed(files)}
        limited = (
            each._replace(max_line_size=reading.max_line_size)
            for each in files
            if once[place_of(each.path)] is each
        )
        documents = read_files(map(hold, limited), reading, tally)
    elif all(isinstance(each, Tree) for each in given) and reading.form == "trees":
        if all(tag_set_of(each).has_dependencies for each in given):
            text, dialect = "".join(to_conllu(Parse(each, "parsed") for each in given)), "conllu"
        else:
            text, dialect = "\n".join(map(str, given)), reading.dialect or "penn"
        source = Document("<trees>", tag_set=tag_set_of(given[0]))
        documents = read_pieces([text], source, reading._replace(dialect=dialect), tally)
    elif len(given) == 1 and is_frame(given[0]) and reading.form == "text":
        documents = read_rows(given[0], reading)
    else:
        raise PhrasalError(
            "give paths, or a list of Tree without parse_with, or one frame with parse_with and column"
        )
    blank = []
    for count, document in enumerate(documents, 1):
        if document.digest is None:
            document.digest = digest_of(text := str(document.text))
            blank += [document.file] * (document.row is None and not text.strip())
            if (document.row or 0) < _ROWS_SEEN and has_trees(text):
                raise PhrasalError(
                    f"{document.file}: holds trees, and not raw text; load it without {option('parse_with')}"
                )
        report(count, "")
        yield document
    if blank and len(blank) < count:
        warn(f"found no text in {some(blank)}; such a file has no row in a table of counts")


def choose_files(files: list[File], reading: Reading, left_out: Collection[str] = ()) -> list[File]:
    """A folder holds more than its corpus: a licence, a table about its texts, or a note on its tables."""
    files = [each for each in files if place_of(each.path) not in left_out] if left_out else files
    is_treebank, are_tables = reading.form == "trees", reading.column is not None
    files = _without(
        files, lambda each: is_paperwork(each, not is_treebank), "no part of the corpus", is_treebank
    )
    files = (treebank_files(files) or files) if is_treebank else files
    if reading.sections is not None:
        files = select_sections(files, reading.sections)
    if not is_treebank:  # whose trees may stand in a table of their own kind
        files = without_strays(files, are_tables)
        for file in () if are_tables else files:
            _require_text(file, reading)
    return files


def without_strays(files: list[File], are_tables: bool) -> list[File]:
    kind = "no tables" if are_tables else "tables among texts"
    return _without(files, lambda each: not each.is_named and _may_be_table(each) != are_tables, kind)


def read_files(files: Iterable[File], reading: Reading, tally: Tally | None = None) -> Iterator[Document]:
    for file in files:
        if reading.form == "trees":
            yield from read_treebank(file, reading, tally)
        elif reading.column is not None:
            yield from read_rows(file, reading)
        else:
            yield read_document(file, reading)


def read_document(file: File, reading: Reading) -> Document:
    document = Document(file.name, None if file.path == STDIN else file.path, is_piped=file.is_piped)
    if kind_of(file) == DOCUMENTS and reading.form in ("text", EITHER):
        blocks = BY_ENDING[file.ending].load(f"{file.name}: reading").read(file)
        document.text, document.parts = joined(blocks)
        document.has_markup, document.is_raw = False, True
    else:
        document.text = file.pieces() if file.is_piped else file.read_text()
    return document


def read_rows(source: File | pl.DataFrame, reading: Reading) -> Iterator[Document]:
    from phrasal.formats.tables.reading import read_table

    table = read_table(source, reading.column)
    texts = table.texts(reading.column, or_tokens=reading.form != "text" and not reading.regions)
    path = source.path if isinstance(source, File) and source.path != STDIN else None
    others = [column for column in table.frame if column.name != texts.name]
    types, values = {each.name: each.dtype for each in others}, (each.to_list() for each in others)
    headers = [Aside("header", text, line) for line, text in table.asides]
    while headers and "header" in kinds_kept(reading.keep):
        row, (kind, text, line, *_) = -len(headers), headers.pop(0)
        parts, blank = [Part(0, len(text), kind)], dict.fromkeys(types)
        yield Document(table.name, path, text, parts=parts, row=row, line=line, metadata=blank, types=types)
    for row, (text, line, *cells) in enumerate(zip(texts.to_list(), table.lines, *values, strict=True)):
        metadata = dict(zip(types, cells, strict=True))
        document = Document(table.name, path, row=row, line=line, metadata=metadata, types=types)
        document.column, document.asides = texts.name, () if row else headers
        if isinstance(text, list):
            document.sentences = [Sentence(document, tokens=text)]
        else:
            document.text = text or ""
        yield document


def _noticing_trees(documents: Iterable[Document], reading: Reading) -> Iterator[Document]:
    """Unless the user has said that they are something else. Then one warning serves a whole folder."""
    is_due = reading.form in ("tokens", "text", EITHER)
    for each in documents:
        if is_due and not each.row:
            first, pieces = peek(each.pieces(), are_trees=False)
            each.text = each.text if isinstance(each.text, str) else pieces
            if has_trees(first) or (reading.form == EITHER and File(each.file).ending == "conllu"):
                if reading.form == EITHER:
                    yield from read_pieces(pieces, each, reading._replace(input="trees"))
                    continue
                is_due, remedy = False, f"use {option('input', 'trees')}"
                warn(
                    f"{each.file}: holds trees, whose brackets and labels are being parsed as words; {remedy}"
                )
        yield each


def _from_python(given: Any, reading: Reading) -> Input:
    if is_frame(given):
        return Input(list(read_rows(given, reading)), has_rows=True)
    if reading.column is not None:
        raise PhrasalError(
            f"`column` is for tables, and found a {type(given).__name__}; give a frame, or a file as a Path"
        )
    if reading.form == "trees":
        lines = [given] if isinstance(given, str) else ["\n".join(str(each or "") for each in given)]
        return Input(read_pieces(lines, Document(), reading))
    if isinstance(given, str | io.IOBase):  # the items of an open file are the lines of one text
        return Input([Document(text=given if isinstance(given, str) else checked_texts(given))])
    if reading.form == "text" or reading.has_items:
        return Input(_items(given, runs_on=not reading.has_items), has_rows=True)
    document = Document()
    document.sentences = (Sentence(document, line, tokens) for line, tokens in enumerate(given, 1))
    return Input([document])


def _items(texts: Iterable[object], runs_on: bool) -> Iterator[Document]:
    start = 0
    for row, text in enumerate(checked_texts(texts)):
        yield Document(text=text, row=row, line=row + 1, start=start * runs_on)
        start += len(text.removesuffix("\n")) + 1


def _stimuli(document: Document) -> Iterator[Document]:
    """Each line is one, unless the document is an item already."""
    if document.row is not None:
        yield document
        return
    for row, line in enumerate(split_lines("".join(document.text))):
        yield replace(document, text=line, row=row, line=row + 1, is_piped=False)


def _without(
    files: list[File], is_stray: Callable[[File], bool], kind: str, quietly: bool = False
) -> list[File]:
    """If all are strays they stay, and their reader says what is wrong with them."""
    if not (kept := [each for each in files if not is_stray(each)]):
        return files
    if len(kept) < len(files) and not quietly:
        remedy = f", and give {option('column')}" * kind.startswith("tables")
        warn(
            f"left out as {kind}: {some([each.name for each in files if is_stray(each)])}; "
            f"to read one, name it{remedy}"
        )
    return kept


def _may_be_table(file: File) -> bool:
    """Excel gives a table with tabs the ending of a text."""
    return kind_of(file) == TABLES or os.path.basename(file.path).lower() == "metadata.txt"


def _require_text(file: File, reading: Reading) -> None:
    require_readable(file)
    if kind_of(file) == TABLES:
        try:
            next(read_rows(file, reading))  # which lists the columns
        except PhrasalError as error:
            may_be_plain = file.ending in ("tsv", "tab")  # tabs may stand between tokens
            raise PhrasalError(
                str(error) + ". If it is plain text, end its name in .txt" * may_be_plain
            ) from None
    if kind_of(file) and reading.form not in ("text", EITHER) and file.ending not in ("md", "markdown"):
        raise PhrasalError(f"{file.name}: is a document, so it holds raw text; leave out {option('input')}")
