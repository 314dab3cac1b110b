"""A compiled grammar as a JSON header and arrays. A database may be a stranger's, so it has no pickle."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from phrasal.model.model import LAYOUT, Arrays, Model
from phrasal.text.learned.orthography import Orthography


class _Header(NamedTuple):
    """It is stored as a list, so a new field goes at the end, with a default."""

    labels: list[str]
    hidden: list[bool]
    word_model: str
    keys: list[str]
    has_pruner: bool
    grammars: list[tuple[int, list[str]]]  # the start and the names of each
    layout: int = LAYOUT
    markings: Sequence[tuple[int, str, int]] = ()


# The fields of `Model` that are in the header, and those that are parts before and after the grammars' own.
_IN_HEADER = [name for name in _Header._fields if name in Model._fields]
_BEFORE, _OF_EACH_GRAMMAR = ("key_weights", "cues"), ("categories", "rules", "entries")
_AFTER = ("heirs", "boundaries", "functions", "morphology", "arcs", "tags")  # an earlier release wrote fewer
_FEWEST_AFTER = 3


def to_parts(model: Model) -> list[bytes]:
    grammars = [model.coarse, *filter(None, [model.pruner]), *model.members]
    header = _Header(
        has_pruner=model.pruner is not None,
        grammars=[(arrays.start, arrays.names) for arrays in grammars],
        **{name: getattr(model, name) for name in _IN_HEADER},
    )
    return [
        json.dumps(header).encode(),
        *(getattr(model, name) for name in _BEFORE),
        *(getattr(arrays, name) for arrays in grammars for name in _OF_EACH_GRAMMAR),
        *(getattr(model, name) for name in _AFTER),
        *(model.orthography or ()),
    ]


def from_parts(parts: Sequence[bytes]) -> Model:
    """Raises ValueError, LookupError or TypeError if they are damaged."""
    header, remaining = _Header(*json.loads(bytes(parts[0]))), list(parts[1:])

    def take(names: Sequence[str]) -> dict[str, Any]:
        return {name: remaining.pop(0) for name in names}

    before = take(_BEFORE)
    coarse, *grammars = (
        Arrays(start=start, names=names, **take(_OF_EACH_GRAMMAR)) for start, names in header.grammars
    )
    return Model(
        coarse=coarse,
        pruner=grammars.pop(0) if header.has_pruner else None,
        members=grammars,
        **{name: getattr(header, name) for name in _IN_HEADER},
        **before,
        **take(_AFTER[: max(len(remaining), _FEWEST_AFTER)]),
        orthography=Orthography(*remaining) if remaining else None,
    )
