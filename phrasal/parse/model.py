"""A compiled grammar: plain bytes and strings, which load without numpy and pickle as they are."""

from __future__ import annotations

import json
import struct
from collections.abc import Sequence
from typing import NamedTuple

# Raise this when the arrays or their meaning change. Databases then compile their grammars afresh.
LAYOUT = 1

CATEGORY = struct.Struct("ifffi")  # phrasal_category
RULE = struct.Struct("iiif")  # phrasal_rule
UNARY, SILENT = -1, -2


class Arrays(NamedTuple):
    """One grammar as the C structs of `phrasal.h`, and the name of each of its categories."""

    categories: bytes
    rules: bytes
    entries: bytes
    start: int
    names: list[str]


class Model(NamedTuple):
    labels: list[str]
    hidden: list[bool]
    word_model: str
    keys: list[str]
    key_weights: bytes
    coarse: Arrays  # one category a label
    pruner: Arrays | None  # a few more categories, where the grammar has an order to take them in
    members: list[Arrays]  # one grammar, or those of a forest
    cues: bytes = b""  # phrasal_cue

    def to_parts(self) -> list[bytes]:
        """A JSON header and then the arrays. A database is never unpickled: it may be a stranger's."""
        grammars = [self.coarse, *filter(None, [self.pruner]), *self.members]
        header = [*self[:4], self.pruner is not None, [(arrays.start, arrays.names) for arrays in grammars]]
        return [
            json.dumps(header).encode(),
            self.key_weights,
            self.cues,
            *(part for arrays in grammars for part in arrays[:3]),
        ]

    @classmethod
    def from_parts(cls, parts: Sequence[bytes]) -> Model:
        labels, hidden, word_model, keys, has_pruner, described = json.loads(parts[0])
        coarse, *grammars = (
            Arrays(parts[at], parts[at + 1], parts[at + 2], start, names)
            for at, (start, names) in zip(range(3, len(parts), 3), described, strict=True)
        )
        return cls(
            labels,
            hidden,
            word_model,
            keys,
            parts[1],
            coarse,
            grammars.pop(0) if has_pruner else None,
            grammars,
            parts[2],
        )
