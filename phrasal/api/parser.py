"""The parser, as users have it."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from phrasal.errors import PhrasalError, require_at_least
from phrasal.model.model import Model
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.parse.texts import is_text
from phrasal.records import Tokens
from phrasal.text.tokens import is_null, require_column, require_sentences
from phrasal.text.untokenized import UntokenizedCheck
from phrasal.trees.parses import Parse
from phrasal.trees.tree import Tree

if TYPE_CHECKING:
    import polars as pl
    from duckdb import DuckDBPyConnection

_REMEDY = 'call parse_texts, or Database.parse with input="text"'


class Parser:
    """Made by `Grammar.parser`. It needs no database, may be shared between threads, and pickles."""

    def __init__(self, model: Model, options: ParserOptions) -> None:
        self.__setstate__(Pipeline(model, options))

    def __getstate__(self) -> Pipeline:
        return self._pipeline

    def __setstate__(self, pipeline: Pipeline) -> None:
        self._pipeline, self._check = pipeline, UntokenizedCheck(_REMEDY)

    def parse(self, tokens: Tokens) -> Tree:
        """The best tree for one sentence."""
        return self._pipeline.parse_here([self._check(tokens)])[0].tree

    def analyze(self, tokens: Tokens, kbest: int = 1) -> Parse:
        """The best tree with its probability, categories and posteriors, and up to `kbest` - 1 others."""
        require_at_least("kbest", kbest, 1)
        return self._pipeline.parse_here([self._check(tokens)], kbest, detailed=True)[0]

    def parse_many(
        self, sentences: Iterable[Tokens | None], kbest: int = 1, detailed: bool = False
    ) -> Iterator[Parse]:
        """Parse a stream on all threads, in order. `detailed` gives all that `analyze` does."""
        require_at_least("kbest", kbest, 1)
        require_sentences(sentences)
        return self._pipeline.stream(map(UntokenizedCheck(_REMEDY), sentences), kbest, detailed)

    def parse_texts(self, texts: Iterable[str | None]) -> "pl.DataFrame":
        """A row for each sentence of some raw texts, such as a polars or pandas column.

        `row` is the place of its text among them, from 0, and `start` and `end` count characters in that
        text. Then come its `tree`, `status` and own `text`. A null or empty text has no sentence.
        """
        from phrasal.adapters.frames import sentence_frame

        return sentence_frame(self._pipeline.find(texts))

    def chunk_texts(self, texts: Iterable[str | None], *, nested: bool = False) -> "pl.DataFrame":
        """A row for each flat noun phrase of some raw texts, or for all their `nested` ones.

        `row`, `start`, `end` and `text` are as in `parse_texts`. `depth` is how many others it lies in.
        """
        from phrasal.adapters.frames import chunk_frame

        return chunk_frame(self._pipeline.find(texts), nested)

    def phrases(
        self, column: Iterable[str | None], labels: str | Iterable[str] | None = None
    ) -> "pl.DataFrame":
        """A row for each phrase of some raw texts, or for those with one of the `labels`, such as NP-SBJ.

        `row`, `start`, `end` and `text` are as in `parse_texts`. It also has its `label`, its `function` tags
        and its `head` word. `sentence_start` and `confidence` are those of its sentence.
        """
        from phrasal.adapters.frames import phrase_frame
        from phrasal.parse.phrases import chooser

        parser = self._pipeline.with_any_functions()
        is_chosen = chooser(labels, parser.model, parser.function_tags())
        return phrase_frame(parser.find(column), is_chosen)

    def search(
        self, column: Iterable[str | None], pattern: str | None = None, *, construction: str | None = None
    ) -> "pl.DataFrame":
        """A row for each node of some raw texts that matches a pattern in Tregex's language.

        It has the columns of `phrases`. A node that the pattern names `verb` adds its text as `verb`, and
        `verb_start`, `verb_head` and so on. A `construction` is a ready-made pattern.
        """
        from phrasal.adapters.frames import match_frame
        from phrasal.measures.constructions import patterns
        from phrasal.search.parses import matches
        from phrasal.search.syntax import read_pattern

        if (pattern is None) == (construction is None):
            raise PhrasalError("give a pattern, such as '@VP < VBN', or a construction, such as 'passive'")
        (text,) = [pattern] if pattern is not None else patterns(str(construction)).values()
        read, parser = read_pattern(text), self._pipeline.with_any_functions()
        sentences = list(parser.find(column))
        found = matches(sentences, parser.model, read, construction is not None)
        return match_frame(sentences, found, read.names)

    def parse_column(self, column: "pl.Series", *, input: str = "tokens") -> "pl.Series":
        """Bracketed trees for a polars column of strings or of lists of tokens. Nulls stay null.

        With `input="text"` the strings are raw text, and each gets a list with a tree for each sentence.
        """
        from phrasal.adapters.frames import tree_column, tree_list_column

        require_column(column)
        items = [None if is_null(item) else item for item in column.to_list()]
        if is_text(input):
            return tree_list_column(column.name, items, self._pipeline.find(items))
        return tree_column(column.name, items, self._pipeline.stream(map(UntokenizedCheck(), items)))

    def register(
        self, connection: "DuckDBPyConnection", name: str = "parse", *, input: str = "tokens"
    ) -> None:
        """Make `name(text)` a SQL function of a DuckDB connection. It gives the bracketed tree.

        With `input="text"` it takes raw text and gives a list of sentences, with the fields of `parse_texts`.
        """
        from phrasal.adapters.sql_functions import register_sentences, register_tree

        if is_text(input):
            register_sentences(connection, name, self._pipeline.find_here)
        else:
            check = UntokenizedCheck()
            register_tree(connection, name, lambda text: self._pipeline.parse_here([check(text)])[0].tree)

    def register_chunker(
        self, connection: "DuckDBPyConnection", name: str = "chunk", *, nested: bool = False
    ) -> None:
        """Make `name(text)` a SQL function that lists the noun phrases of raw text, as `chunk_texts` does."""
        from phrasal.adapters.sql_functions import register_chunks

        register_chunks(connection, name, self._pipeline.find_here, nested)
