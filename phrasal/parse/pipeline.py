"""From sentences or raw text to parses, on one thread or many. `Parser` is its public face."""

import threading
from collections.abc import Generator, Iterable, Iterator
from copy import copy
from functools import cached_property, partial
from hashlib import sha256
from itertools import chain, tee
from typing import TYPE_CHECKING, Any, Self

from phrasal import __version__
from phrasal.errors import warn_of_unused
from phrasal.limits import in_bytes
from phrasal.model.model import Model
from phrasal.model.parts import to_parts
from phrasal.model.vocabulary import Vocabulary
from phrasal.native.parsing import Workspace
from phrasal.parse.attempts import Attempts
from phrasal.parse.options import ParserOptions
from phrasal.parse.pool import map_chunks
from phrasal.pickles import blank
from phrasal.records import Document, Sentence, Tokens
from phrasal.text.sentences import SentenceFinder
from phrasal.text.tokens import checked_sentence, checked_texts
from phrasal.trees.parses import Parse

if TYPE_CHECKING:
    from phrasal.text.tokenizer import Tokenizer


class Pipeline:
    def __init__(self, model: Model, options: ParserOptions) -> None:
        options.check()
        decoder = options.decoder_for(model)
        self.model, self.options = model, options._replace(decoder=decoder)
        if self.options.decoder == "neural" and len(model.members) == 1:
            warn_of_unused("on a neural grammar, whose time is the encoder's", fast=options.fast)
        self._vocabulary = Vocabulary(model)
        self._attempts = Attempts(model, self._vocabulary, self.options)
        self._bytes, self._own = in_bytes(options.memory_limit), threading.local()

    def function_tags(self) -> set[str]:
        """All that the grammar can give."""
        return {tag for _, tags, _ in self._attempts.model.markings for tag in tags.split("-") if tag}

    def with_any_functions(self) -> "Pipeline":
        """The same parser, which gives function tags if the grammar has them."""
        if self.options.functions or not self._attempts.model.markings:
            return self
        other: Pipeline = copy(self)
        other.options, other._attempts = (
            self.options._replace(functions=True),
            self._attempts.with_functions(),
        )
        return other

    def __copy__(self) -> Self:
        """Without this, a copy would be made as a pickle is, with grammars of its own."""
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other

    def __reduce__(self) -> tuple[Any, ...]:
        return blank, (Pipeline, __version__), (self.model, self.options)

    def __setstate__(self, state: tuple[Model, ParserOptions]) -> None:
        vars(self).update(vars(Pipeline(*state)))

    def fingerprint(self) -> str:
        """The same for two parsers that give the same trees."""
        parts = [
            *to_parts(self.model),
            self.model.network,
            repr(self.options._replace(threads=None)).encode(),
        ]
        return sha256(b"".join(parts)).hexdigest()

    @cached_property
    def tokenizer(self) -> "Tokenizer":
        """Cuts raw text as the training treebank was cut."""
        from phrasal.text.tokenizer import Tokenizer

        return Tokenizer(
            self._vocabulary.word_counts(), self.options.lines, self.options.keep, self.model.orthography
        )

    def finder(self, form: str) -> SentenceFinder:
        return SentenceFinder(form, lambda: self.tokenizer, bool(self.model.orthography))

    def stream(
        self, sentences: Iterable[Tokens | None], kbest: int = 1, detailed: bool = False
    ) -> Iterator[Parse]:
        work = partial(self._attempts.parse, kbest=kbest, detailed=detailed)
        return map_chunks(work, map(checked_sentence, sentences), self.options.threads, self._bytes)

    def add_trees(
        self, sentences: Iterable[Sentence], kbest: int = 1, detailed: bool = False
    ) -> Generator[Sentence, None, None]:
        ahead, behind = tee(sentences)
        for parse in self.stream((each.tokens for each in ahead), kbest, detailed):
            yield _with_parse(next(behind), parse)

    def find(
        self, texts: Iterable[object], detailed: bool = False, are_all: bool = False
    ) -> Iterator[Sentence]:
        """The sentences of all the texts are one stream, so that short texts too fill the threads."""
        documents = (Document(text=text, row=row) for row, text in enumerate(checked_texts(texts)))
        return self.read(documents, detailed, are_all)

    def read(
        self, documents: Iterable[Document], detailed: bool = False, are_all: bool = False
    ) -> Iterator[Sentence]:
        batches = self.finder("text").batches(documents, are_all)
        return self.add_trees(chain.from_iterable(batches), detailed=detailed)

    def find_here(self, text: str) -> Iterator[Sentence]:
        sentences = list(self.tokenizer.sentences(document := Document(text=text)))
        self.tokenizer.tell_of_foreign([document])
        return map(_with_parse, sentences, self.parse_here(each.tokens for each in sentences))

    def parse_here(self, sentences: Iterable[Tokens], kbest: int = 1, detailed: bool = False) -> list[Parse]:
        """On the caller's thread, which for a few sentences is quicker than starting others."""
        return self._attempts.parse(
            self._workspace(), list(map(checked_sentence, sentences)), kbest, detailed
        )

    def _workspace(self) -> Workspace:
        if not hasattr(self._own, "workspace"):
            self._own.workspace = Workspace(self._bytes)
        workspace: Workspace = self._own.workspace
        return workspace


def _with_parse(sentence: Sentence, parse: Parse) -> Sentence:
    sentence.parse, sentence.tree = parse, parse.tree
    sentence.status, sentence.confidence = parse.status, parse.confidence
    return sentence
