"""The parsed sentences of raw texts as rows. Frames and SQL functions both take their columns from here."""

from collections.abc import Iterator, Mapping

from phrasal.errors import PhrasalError, unknown
from phrasal.records import Sentence
from phrasal.trees.noun_phrases import noun_phrases

Fields = Mapping[str, type]
SENTENCE_FIELDS: Fields = {
    "start": int,
    "end": int,
    "tree": str,
    "status": str,
    "text": str,
    "confidence": float,
}
CHUNK_FIELDS: Fields = {"start": int, "end": int, "depth": int, "text": str}


def sentence_row(found: Sentence) -> tuple[object, ...]:
    return (
        found.char_start,
        found.char_end,
        str(found.tree),
        found.status,
        found.original_text,
        found.confidence,
    )


def chunk_rows(found: Sentence, nested: bool) -> Iterator[tuple[int, int, int, str]]:
    for phrase in noun_phrases(found.tree, nested):
        start, end = found.offsets[phrase.start][0], found.offsets[phrase.end - 1][1]
        yield start, end, phrase.depth, str(found.document.text)[start:end]


def is_text(input: str) -> bool:
    """For the methods that take only these two kinds of input."""
    if input not in ("tokens", "text"):
        raise PhrasalError(f"here {unknown('input', input, ['tokens', 'text'])}")
    return input == "text"
