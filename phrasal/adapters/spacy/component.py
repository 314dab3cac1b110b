"""The component, which parses spaCy's own sentences and tokens."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate, chain
from pathlib import Path
from typing import Any, NamedTuple, Self

import srsly
from spacy.tokens import Doc
from spacy.util import minibatch

from phrasal.adapters.spacy import attributes
from phrasal.adapters.spacy.arcs import multiword_tokens, one_for_each_token, set_arcs
from phrasal.adapters.spacy.keeping import KeptTree, keep, tag_set_of
from phrasal.errors import PhrasalError
from phrasal.model.model import Model
from phrasal.model.parts import from_parts, to_parts
from phrasal.parse.options import ParserOptions
from phrasal.parse.pipeline import Pipeline
from phrasal.trees.dependencies import tree_of
from phrasal.trees.parses import Parse
from phrasal.trees.tag_set import TagSet

_FILE = "grammar.msgpack"
_FEW = 64  # sentences, which are parsed sooner than threads would start


class _Unparsed(NamedTuple):
    start: int
    end: int
    positions: list[int]
    offsets: list[int]
    words: list[str]
    sizes: list[int]  # how many of those each token is


class Component:
    def __init__(
        self, name: str, source: str, read_model: Callable[[], Model], options: ParserOptions
    ) -> None:
        """`source` names the grammar. That it is missing is no error yet, as `spacy.load` may bring it."""
        attributes.register()
        self.name, self._source, self._options = name, source, options
        self._pipeline: Pipeline | PhrasalError
        try:
            model = read_model()
        except PhrasalError as error:
            self._pipeline = error
        else:
            self._pipeline = Pipeline(model, options)

    def __setstate__(self, state: dict[str, Any]) -> None:
        attributes.register()
        vars(self).update(state)

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 1000) -> Iterator[Doc]:
        """The sentences of a batch are one stream to the parser, so that short texts too fill its threads."""
        parser = self._parser()
        for batch in minibatch(docs, batch_size):
            unparsed = list(map(partial(self._sentences, parser), batch))
            words = [sentence.words for sentences in unparsed for sentence in sentences]
            if (longest := max(map(len, words), default=0)) > self._options.max_length:
                warnings.warn(
                    f"a sentence of {longest:,} tokens gets no phrases; cut it into sentences, or add "
                    f"{self.name!r} with config={{'max_length': {longest}}}",
                    stacklevel=2,
                )
            parses = iter(parser.parse_here(words) if len(words) <= _FEW else list(parser.stream(words)))
            for doc, sentences in zip(batch, unparsed, strict=True):
                _annotate(doc, list(zip(sentences, parses, strict=False)), parser.model.tag_set)
            yield from batch

    def _parser(self) -> Pipeline:
        if isinstance(self._pipeline, PhrasalError):
            raise self._pipeline
        return self._pipeline

    def _sentences(self, parser: Pipeline, doc: Doc) -> list[_Unparsed]:
        if not doc.has_annotation("SENT_START"):
            raise PhrasalError(
                f"this Doc has no sentence boundaries; put {self.name!r} after the component that finds "
                "them, or if there is none, add one with "
                f"nlp.add_pipe('sentencizer', before={self.name!r})"
            )
        written, found = [token.text_with_ws for token in doc], []
        starts = [0, *accumulate(map(len, written))]
        multiwords = (
            multiword_tokens(parser.tokenizer, doc.text) if parser.model.tag_set.has_dependencies else {}
        )
        for sentence in doc.sents:
            start, end = sentence.start, sentence.end
            positions = [at for at in range(start, end) if not written[at].isspace()]
            offsets = [starts[at] for at in positions]
            parts = [
                multiwords.get((offset, offset + len(written[at].rstrip())))
                or [parser.tokenizer.respelled(written, at)]
                for at, offset in zip(positions, offsets, strict=True)
            ]
            found.append(_Unparsed(start, end, positions, offsets, [*chain(*parts)], [*map(len, parts)]))
        return found

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """The grammar itself, so that a saved pipeline needs no database, and always gives the same trees."""
        model = self._parser().model
        parts = [memoryview(part) for part in to_parts(model)]
        saved: bytes = srsly.msgpack_dumps(
            {"source": self._source, "parts": parts, "network": model.network, "tag_set": model.tag_set}
        )
        return saved

    def from_bytes(self, saved: bytes, *, exclude: Iterable[str] = ()) -> Self:
        try:
            read = srsly.msgpack_loads(saved)
            if read["source"] != self._source:  # the user's config names another
                return self
            model = from_parts(read["parts"])._replace(
                network=read["network"], tag_set=tag_set_of(read["tag_set"])
            )
        except (ValueError, LookupError, TypeError):
            raise PhrasalError(
                f"the saved grammar of {self.name!r} is damaged; save the pipeline again"
            ) from None
        self._pipeline = Pipeline(model, self._options)
        return self

    def to_disk(self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        Path(path, _FILE).write_bytes(self.to_bytes())

    def from_disk(self, path: str | os.PathLike[str], *, exclude: Iterable[str] = ()) -> Self:
        return self.from_bytes(Path(path, _FILE).read_bytes())


def _annotate(doc: Doc, parsed: list[tuple[_Unparsed, Parse]], tag_set: TagSet) -> None:
    kept, analysed = [], []
    for sentence, parse in parsed:
        tree = parse.tree
        if tag_set.has_dependencies:
            words = one_for_each_token(parse.words, sentence.sizes)
            analysed.append((range(sentence.start, sentence.end), sentence.positions, words))
            if len(words) < len(sentence.words):  # the attributes need a leaf for each token
                tree = tree_of(words)
        kept.append(KeptTree(*sentence[:4], str(tree), parse.confidence))
    if analysed:
        set_arcs(doc, analysed)
    keep(doc, kept, tag_set)
