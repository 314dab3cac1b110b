"""The parser."""

import threading
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from hashlib import sha256
from typing import TYPE_CHECKING, Any, Unpack

from phrasal.errors import require_at_least
from phrasal.limits import in_bytes
from phrasal.parse.attempts import Attempts
from phrasal.parse.checks import checked_sentence, require_column, require_sentences
from phrasal.parse.model import Model
from phrasal.parse.native import Workspace
from phrasal.parse.options import ParserKeywords, ParserOptions
from phrasal.parse.pool import map_chunks
from phrasal.parse.results import Parse
from phrasal.parse.texts import Found, find_sentences, is_null, is_text
from phrasal.parse.vocabulary import Tokens, Vocabulary
from phrasal.parse.watch import CALL_PARSE_TEXTS, Watch
from phrasal.treebank.tree import Tree

if TYPE_CHECKING:
    import polars as pl
    from duckdb import DuckDBPyConnection

    from phrasal.text.tokenizer import Tokenizer


class Parser:
    """Made by `Grammar.parser`. It needs no database, may be shared between threads, and pickles."""

    def __init__(self, model: Model, *values: Any, **named: Unpack[ParserKeywords]) -> None:
        """The options are the fields of `ParserOptions`, by place or by name."""
        given = ParserOptions.of(*values, **named)
        given.check()
        self._model, self._options = model, given._replace(decoder=given.decoder_for(model))
        self._vocabulary = Vocabulary(model)
        self._attempts = Attempts(model, self._vocabulary, self._options)
        self._bytes = in_bytes(given.memory_limit)
        self._own, self._watch = threading.local(), Watch(CALL_PARSE_TEXTS)

    def __reduce__(self) -> tuple[Any, ...]:
        return Parser, (self._model, *self._options)

    def _fingerprint(self) -> str:
        """The same for two parsers that give the same trees."""
        parts = [*self._model.to_parts(), self._model.network, self._options.fingerprint().encode()]
        return sha256(b"".join(parts)).hexdigest()

    @cached_property
    def _tokenizer(self) -> "Tokenizer":
        """Cuts raw text as the training treebank was cut."""
        from phrasal.text.tokenizer import Tokenizer

        return Tokenizer(self._vocabulary.word_counts())

    def parse(self, tokens: Tokens) -> Tree:
        """The best tree for one sentence."""
        return self._parse_here([self._watch.see(tokens)])[0].tree

    def analyze(self, tokens: Tokens, kbest: int = 1) -> Parse:
        """The best tree with its probability, categories and posteriors, and up to `kbest` - 1 others."""
        require_at_least("kbest", kbest, 1)
        sentence = checked_sentence(self._watch.see(tokens))
        return self._attempts.parse(self._workspace(), [sentence], kbest, detailed=True)[0]

    def parse_many(
        self, sentences: Iterable[Tokens | None], kbest: int = 1, detailed: bool = False
    ) -> Iterator[Parse]:
        """Parse a stream on all threads, in order. `detailed` gives all that `analyze` does."""
        require_at_least("kbest", kbest, 1)
        require_sentences(sentences)
        return self._stream(Watch(CALL_PARSE_TEXTS).over(sentences), kbest, detailed)

    def parse_texts(self, texts: Iterable[str | None]) -> "pl.DataFrame":
        """A row for each sentence of some raw texts, such as a polars or pandas column.

        `row` is the place of its text among them, from 0, and `start` and `end` count characters in that
        text. Then come its `tree`, `status` and own `text`. A null or empty text has no sentence.
        """
        from phrasal.parse.frames import sentence_frame

        return sentence_frame(self._find(texts))

    def chunk_texts(self, texts: Iterable[str | None], *, nested: bool = False) -> "pl.DataFrame":
        """A row for each flat noun phrase of some raw texts, or for all their `nested` ones.

        `row`, `start`, `end` and `text` are as in `parse_texts`. `depth` is how many others it lies in.
        """
        from phrasal.parse.frames import chunk_frame

        return chunk_frame(self._find(texts), nested)

    def parse_column(self, column: "pl.Series", *, input: str = "tokens") -> "pl.Series":
        """Bracketed trees for a polars column of strings or of lists of tokens. Nulls stay null.

        With `input="text"` the strings are raw text, and each gets a list with a tree for each sentence.
        """
        from phrasal.parse.frames import tree_column, tree_list_column

        require_column(column)
        items = [None if is_null(item) else item for item in column.to_list()]
        if is_text(input):
            return tree_list_column(column.name, items, self._find(items))
        return tree_column(column.name, items, self._stream(Watch().over(items)))

    def register(
        self, connection: "DuckDBPyConnection", name: str = "parse", *, input: str = "tokens"
    ) -> None:
        """Make `name(text)` a SQL function of a DuckDB connection. It gives the bracketed tree.

        With `input="text"` it takes raw text and gives a list of sentences, with the fields of `parse_texts`.
        """
        from phrasal.parse.sql_functions import register_sentences, register_tree

        if is_text(input):
            register_sentences(connection, name, self._find_here)
        else:
            watch = Watch()
            register_tree(connection, name, lambda text: self._parse_here([watch.see(text)])[0].tree)

    def register_chunker(
        self, connection: "DuckDBPyConnection", name: str = "chunk", *, nested: bool = False
    ) -> None:
        """Make `name(text)` a SQL function that lists the noun phrases of raw text, as `chunk_texts` does."""
        from phrasal.parse.sql_functions import register_chunks

        register_chunks(connection, name, self._find_here, nested)

    def _stream(
        self, sentences: Iterable[Tokens | None], kbest: int = 1, detailed: bool = False
    ) -> Iterator[Parse]:
        work = partial(self._attempts.parse, kbest=kbest, detailed=detailed)
        return map_chunks(work, map(checked_sentence, sentences), self._options.threads, self._bytes)

    def _find(self, texts: Iterable[object], detailed: bool = False) -> Iterator[Found]:
        return find_sentences(texts, self._tokenizer, partial(self._stream, detailed=detailed))

    def _find_here(self, text: str) -> Iterator[Found]:
        return find_sentences([text], self._tokenizer, self._parse_here)

    def _parse_here(self, sentences: Iterable[Tokens]) -> list[Parse]:
        """On the caller's thread, which for a few sentences is quicker than starting others."""
        return self._attempts.parse(self._workspace(), list(map(checked_sentence, sentences)))

    def _workspace(self) -> Workspace:
        if not hasattr(self._own, "workspace"):
            self._own.workspace = Workspace(self._bytes)
        workspace: Workspace = self._own.workspace
        return workspace
