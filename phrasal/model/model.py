"""A compiled grammar: plain bytes and strings, which load without numpy and pickle as they are."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from phrasal.model.lexicon import WORD_MODELS
from phrasal.native.grammars import MARK, MARKER, VERB, NativeGrammar
from phrasal.native.structs import CATEGORY
from phrasal.text.learned.orthography import Orthography
from phrasal.trees.relations import MARKERS, without_subtype
from phrasal.trees.tag_set import USUAL, TagSet

# Raise this when the arrays or their meaning change. Saved spaCy pipelines hold them, and must stay readable.
LAYOUT = 2


class Arrays(NamedTuple):
    """One grammar as the C structs of `phrasal.h`, and the name of each of its categories."""

    categories: bytes
    rules: bytes
    entries: bytes
    start: int
    names: list[str]

    def word_shares(self) -> list[float]:
        return [category.word_share for category in CATEGORY.unpack(self.categories)]

    def normalized(self, sums: Sequence[float]) -> Arrays:
        """Scaled so that each category's words, which now have these sums, have its share for words."""
        categories = (
            each._replace(word_total=each.word_total * found / each.word_share) if each.word_share else each
            for each, found in zip(CATEGORY.unpack(self.categories), sums, strict=True)
        )
        return self._replace(categories=b"".join(CATEGORY.pack(**each._asdict()) for each in categories))


class Model(NamedTuple):
    labels: list[str]
    hidden: list[bool]
    word_model: str
    keys: list[str]
    key_weights: bytes
    coarse: Arrays  # one category a label
    pruner: Arrays | None  # a few more categories, where the grammar has an order to take them in
    members: list[Arrays]  # one grammar, or those of a forest
    cues: bytes = b""  # of brackets: phrasal_packed_cue
    heirs: bytes = b""  # for each rule of `coarse`, whether its head is in its right child
    boundaries: bytes = b""  # phrasal_packed_cue
    functions: bytes = b""  # phrasal_packed_cue
    markings: Sequence[tuple[int, str, int]] = ()  # a label, function tags that it may have, and their bits
    morphology: bytes = b""  # see `morphology.py`
    orthography: Orthography | None = None
    arcs: bytes = b""  # phrasal_packed_cue
    tags: bytes = b""  # phrasal_packed_cue
    # The store keeps these as they are, so they are not among the compiled parts.
    network: bytes = b""  # see `neural.network`
    tag_set: TagSet = USUAL

    def relations(self) -> list[int]:
        """For each label, the first that differs from it only in its subtype."""
        firsts: dict[str, int] = {}
        return [firsts.setdefault(without_subtype(each), at) for at, each in enumerate(self.labels)]

    def native(self, arrays: Arrays, predicts: bool = False) -> NativeGrammar:
        """One of its grammars, ready for C."""
        word_model, tag_set = WORD_MODELS[self.word_model], self.tag_set
        return NativeGrammar(
            arrays.names,
            predicts,
            categories=arrays.categories,
            rules=arrays.rules,
            entries=arrays.entries,
            start=arrays.start,
            keys=self.key_weights,
            hidden=bytes(self.hidden),
            label_kinds=bytes(
                MARK * tag_set.is_mark(each)
                + VERB * tag_set.is_verb(each)
                + MARKER * (without_subtype(each) in MARKERS)
                for each in self.labels
            ),
            heir_on_right=self.heirs,
            category_prior=word_model.category_prior,
            least_tag_share=word_model.least_tag_share,
        )
