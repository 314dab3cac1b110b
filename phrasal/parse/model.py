"""A compiled grammar: plain bytes and strings, which load without numpy and pickle as they are."""

from __future__ import annotations

import json
import struct
import sys
from collections.abc import Sequence
from typing import NamedTuple

# Raise this when the arrays or their meaning change. Older ones stay readable, since pickles hold them.
LAYOUT = 2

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

    def word_shares(self) -> list[float]:
        return [share for _, _, share, _, _ in CATEGORY.iter_unpack(self.categories)]

    def normalized(self, sums: Sequence[float]) -> Arrays:
        """Scaled so that each category's words, which now have these sums, have its share for words."""
        rows = zip(CATEGORY.iter_unpack(self.categories), sums, strict=True)
        categories = (
            CATEGORY.pack(label, count, share, total * found / share if share else total, fork)
            for (label, count, share, total, fork), found in rows
        )
        return self._replace(categories=b"".join(categories))


class Model(NamedTuple):
    labels: list[str]
    hidden: list[bool]
    word_model: str
    keys: list[str]
    key_weights: bytes
    coarse: Arrays  # one category a label
    pruner: Arrays | None  # a few more categories, where the grammar has an order to take them in
    members: list[Arrays]  # one grammar, or those of a forest
    cues: bytes = b""  # of brackets: phrasal_packed_cue, but see `unpacked_cues`
    layout: int = 1  # the fields from here on are new in layout 2
    heirs: bytes = b""  # for each rule of `coarse`, whether its head is in its right child
    boundaries: bytes = b""  # phrasal_packed_cue
    functions: bytes = b""  # phrasal_packed_cue
    markings: Sequence[tuple[int, str, int]] = ()  # a label, function tags that it may have, and their bits
    network: bytes = b""  # see `neural.network`; it is stored apart, and is none of the parts

    def unpacked_cues(self) -> bytes:
        """Those of layout 1 as `phrasal_cue`. They had 32 bits for the facts, five values and no outcome."""
        old = memoryview(self.cues[: len(self.cues) // 28 * 28]).cast("i")
        new = memoryview(bytearray(len(old) // 7 * 40)).cast("i")
        for source, target in enumerate([int(sys.byteorder == "big"), 2, 3, 4, 5, 6, 9]):
            new[target::10] = old[source::7]
        return new.tobytes()

    def to_parts(self) -> list[bytes]:
        """A JSON header and then the arrays. A database is never unpickled: it may be a stranger's."""
        grammars = [self.coarse, *filter(None, [self.pruner]), *self.members]
        header = [*self[:4], self.pruner is not None, [(arrays.start, arrays.names) for arrays in grammars]]
        return [
            json.dumps([*header, self.layout, self.markings] if self.layout > 1 else header).encode(),
            self.key_weights,
            self.cues,
            *(part for arrays in grammars for part in arrays[:3]),
            *([self.heirs, self.boundaries, self.functions] if self.layout > 1 else []),
        ]

    @classmethod
    def from_parts(cls, parts: Sequence[bytes]) -> Model:
        labels, hidden, word_model, keys, has_pruner, described, *added = json.loads(parts[0])
        end = 3 + 3 * len(described)
        coarse, *grammars = (
            Arrays(parts[at], parts[at + 1], parts[at + 2], start, names)
            for at, (start, names) in zip(range(3, end, 3), described, strict=True)
        )
        model = cls(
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
        if not added:
            return model
        heirs, boundaries, functions = parts[end:]
        return model._replace(
            layout=added[0], heirs=heirs, boundaries=boundaries, functions=functions, markings=added[1]
        )
