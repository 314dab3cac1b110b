"""The frames of `surprisal`."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import chain, count, filterfalse, groupby, tee
from pathlib import Path

import polars as pl

from phrasal.errors import PhrasalError, unknown, warn
from phrasal.formats.options import Reading
from phrasal.formats.reading import Input
from phrasal.formats.tables.writing import names_beside
from phrasal.interfaces import option
from phrasal.limits import in_bytes
from phrasal.measures.depth import DEPTHS, depths
from phrasal.model.model import Model
from phrasal.model.vocabulary import words_of
from phrasal.native.parsing import Workspace
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.parse.pool import map_chunks
from phrasal.predict.language_model import LanguageModel, Surprisals
from phrasal.predict.surprisal_rows import Measured, Value, rows_of
from phrasal.progress import progress
from phrasal.records import Document, Sentence
from phrasal.text.sentences import Batch, SentenceFinder
from phrasal.text.tokenizer import Tokenizer
from phrasal.text.tokens import checked_sentence, tokens_of

UNITS = ("token", "word", "region")
_VALUES = {"surprisal": float, "syntactic": float, "lexical": float, "unknown": bool, "status": str}
_FIRST_CHUNK = 12  # sentences; they are slow, and a short list of stimuli should still use every core
_TOKENS_IN_A_FRAME = 5_000
_STRAIGHT = str.maketrans({"’": "'", "“": "``", "”": "''"})


class Surprisal:
    def __init__(
        self,
        model: Model,
        reading: Reading,
        by: str,
        depth: bool,
        options: ParserOptions,
        folder: Path | None = None,
    ) -> None:
        """`folder` is in the cache, and is for this model alone."""
        if by not in UNITS:
            raise unknown("unit", by, UNITS)
        if by == "region" and reading.regions is None:
            raise PhrasalError(
                f"{option('by', by)} needs the mark between regions; add it, as in {option('regions', '|')}"
            )
        options.check()
        self._model, self._reading, self._by, self._options = (
            LanguageModel(model, options.max_length, folder),
            reading,
            by,
            options,
        )
        self._counts, self._warned = self._model.vocabulary.word_counts(), set[str]()
        self._orthography = model.orthography
        self._parser = Pipeline(model, options) if depth else None

    def frames(self, given: Input, show_progress: bool) -> Iterator[pl.DataFrame]:
        """There is always one, though it may be empty."""
        numbers, reading, others = count(1), self._reading, _other_columns(given.documents)
        tokenizer = cache(lambda: Tokenizer(self._counts, reading.lines, reading.keep, self._orthography))
        finder = SentenceFinder(reading.form, tokenizer, bool(self._orthography), reading.regions)
        frame_of = partial(self._frame, cache(lambda: self._columns(given, finder.has_text)), others)
        with progress(show_progress, "sentences measured") as report:
            for batch in finder.batches(given.documents):
                items, size = list[list[Measured]](), 0
                for _, item in groupby(self._measured(batch, numbers), _item_of):
                    items.append([])
                    for each in item:
                        items[-1].append(each)
                        size += len(each.values)
                        report(each.number, "")
                    if size > _TOKENS_IN_A_FRAME:
                        yield frame_of(items)
                        items, size = [], 0
                yield frame_of(items)
        yield frame_of([])

    def _columns(self, given: Input, has_text: bool) -> dict[str, type]:
        columns: dict[str, type] = {"sentence": int}
        columns |= {"region": int, "text": str} if self._by == "region" else {"position": int, "word": str}
        columns |= _VALUES | ({"start": int, "end": int} if has_text else {})
        columns |= ({"row": int} if given.has_rows else {}) | ({"file": str} if given.has_files else {})
        # Programs may read those by their places, so any new column goes after them.
        columns |= {"with_spelling": float} | ({} if self._reading.regions is None else {"region": int})
        if self._by != "token":
            columns["punctuation"] = float
        if self._parser:
            columns |= dict.fromkeys(DEPTHS, int) | {"frazier": float}
        return columns

    def _measured(self, batch: Batch, numbers: Iterator[int]) -> Iterator[Measured]:
        ahead, behind = tee((sentence, _words(sentence)) for sentence in batch)
        threads, memory = self._options.threads, in_bytes(self._options.memory_limit)
        measured = map_chunks(self._measure, (words for _, words in ahead), threads, memory, _FIRST_CHUNK)
        for values, (sentence, words) in zip(measured, behind, strict=True):
            self._warn_of_faults(number := next(numbers), words, values[0].status)
            yield Measured(number, sentence, words, values)

    def _measure(self, workspace: Workspace, sentences: list[list[str]]) -> list[list[Value]]:
        return list(map(self._values, sentences, self._model.surprisals(workspace, sentences)))

    def _values(self, words: list[str], found: Surprisals | None) -> list[Value]:
        is_new = [*(not self._model.vocabulary.knows(word) for word in words), False]
        if found is None:
            return [Value(None, None, None, each, "too long") for each in is_new]
        spellings = [*map(self._model.speller.bits, words), 0]
        values = [
            Value(bits, syntactic, bits - syntactic, each, "ok", bits + spelling)
            if bits < math.inf
            else Value(bits, None, None, each, "impossible", bits)
            for bits, syntactic, each, spelling in zip(
                found.bits.tolist(), found.syntactic.tolist(), is_new, spellings, strict=False
            )
        ]
        return values + [Value(None, None, None, each, "unreached") for each in is_new[len(values) :]]

    def _frame(
        self, columns_of: Callable[[], dict[str, type]], others: pl.Schema, items: list[list[Measured]]
    ) -> pl.DataFrame:
        columns = columns_of()  # the first text shows whether there are offsets
        if self._parser and items:
            _add_depths(list(chain.from_iterable(items)), self._parser)
        rows = [
            (row, at)
            for at, item in enumerate(items)
            for row in rows_of(item, self._by, self._reading.regions)
        ]
        frame = pl.DataFrame({name: [row.get(name) for row, _ in rows] for name in columns}, columns)
        cells, places = (
            [item[0].sentence.document.metadata for item in items],
            pl.Series([at for _, at in rows], dtype=pl.UInt32),
        )
        return frame.hstack(
            [
                pl.Series("", [each.get(name) for each in cells], others[name], strict=False)[places].alias(
                    new
                )
                for name, new in names_beside(list(others), columns).items()
            ]
        )

    def _warn_of_faults(self, number: int, words: list[str], status: str) -> None:
        """Once of each kind."""
        faults, max_length, memory_limit = {}, self._options.max_length, self._options.memory_limit
        if status == "too long":
            limit = (
                option("max_length", max_length)
                if len(words) > max_length
                else option("memory_limit", memory_limit)
            )
            faults["long"] = f"has no values, as it is over {limit}; raise that (`status` marks any others)"
        for word in filterfalse(str.isascii, words):
            if self._counts.get(straight := word.translate(_STRAIGHT), 0) > self._counts.get(word, 0):
                faults["curly"] = (
                    f"has {word}, which the grammar spells {straight}; "
                    f"write that, or use {option('input', 'text')}"
                )
        for kind in faults.keys() - self._warned:
            self._warned.add(kind)
            warn(f"sentence {number} {faults[kind]}")


def _other_columns(documents: Iterable[Document]) -> pl.Schema:
    """Of all the tables together. Only tables are read before their sentences are asked for."""
    types = (
        {id(each.types): each.types for each in documents if each.types}
        if isinstance(documents, list)
        else {}
    )
    kinds = defaultdict[str, list[pl.DataFrame]](list)
    for name, kind in chain.from_iterable(each.items() for each in types.values()):
        kinds[name].append(pl.DataFrame(schema={"": kind}))  # a name such as ^x$ would be a pattern
    try:
        return pl.Schema(
            {name: pl.concat(each, how="vertical_relaxed").dtypes[0] for name, each in kinds.items()}
        )
    except pl.exceptions.PolarsError as error:
        raise PhrasalError(f"the tables' columns do not fit together ({error}); give one at a time") from None


def _item_of(measured: Measured) -> object:
    """A row, over whose sentences its regions may run."""
    return measured.number if measured.sentence.document.row is None else measured.sentence.document


def _words(sentence: Sentence) -> list[str]:
    return words_of(tokens_of(checked_sentence(sentence.tokens)))


def _add_depths(sentences: list[Measured], parser: Pipeline) -> None:
    """In the trees that were given, or else in parses. Fragments have no depth that would mean anything."""
    found = [(each, each.sentence.tree) for each in sentences if each.words and each.sentence.tree.children]
    unparsed = [each for each in sentences if each.words and not each.sentence.tree.children]
    for each, parse in zip(unparsed, parser.stream(each.sentence.tokens for each in unparsed), strict=True):
        if parse.status not in ("partial", "flat"):
            found.append((each, parse.tree))
    for row in depths(tree for _, tree in found).iter_rows(named=True):
        values, position = found[row.pop("sentence")][0].values, row.pop("position")
        values[position] = values[position]._replace(**row)
