"""Where a `Doc` keeps its trees: in the attributes of a group of spans, which even a plain `DocBin` saves.

Saved documents must stay readable, so a new field goes at the end, with a default.
"""

from bisect import bisect_right
from collections.abc import Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from spacy.tokens import Doc, SpanGroup

from phrasal.errors import PhrasalError
from phrasal.trees.tag_set import USUAL, TagSet

NAME = "phrasal"


class KeptTree(NamedTuple):
    start: int
    end: int
    positions: Sequence[int]  # in the document, of the tokens that are not white space
    offsets: Sequence[int]  # where those begin in its text, which shows whether they are still the same
    tree: str
    confidence: float


_EMPTY = KeptTree(0, 0, [], [], "(ROOT)", 0.0)


def keep(doc: Doc, sentences: list[KeptTree], tag_set: TagSet) -> None:
    attributes = {
        "sentences": list(map(list, sentences)),
        "tag_set": None if tag_set == USUAL else [*tag_set],
    }
    doc.spans[NAME] = SpanGroup(doc, name=NAME, attrs=attributes)


def sentence_at(doc: Doc, position: int) -> tuple[KeptTree, TagSet]:
    attributes = doc.spans[NAME].attrs if NAME in doc.spans else {}
    if "sentences" not in attributes:
        raise PhrasalError(
            f"this Doc has no trees; give them to it with doc = nlp(doc), where nlp has {NAME!r}"
        )
    sentences = attributes["sentences"] or [_EMPTY]
    found = KeptTree(*sentences[bisect_right(sentences, position, key=itemgetter(0)) - 1])
    if KeptTree(*sentences[-1]).end != len(doc) or [doc[at].idx for at in found.positions] != [
        *found.offsets
    ]:
        raise PhrasalError(
            f"this Doc's tokens were merged or split after it was parsed; put {NAME!r} after the component "
            "that does so, or parse it again with doc = nlp(doc)"
        )
    return found, tag_set_of(attributes["tag_set"]) if attributes["tag_set"] else USUAL


def tag_set_of(fields: Sequence[Any]) -> TagSet:
    """MessagePack has no tuples."""
    punctuation, verbs, *others = fields
    return TagSet(tuple(punctuation), tuple(verbs), *others)
