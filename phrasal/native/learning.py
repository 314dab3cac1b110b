"""The part of the boundary to C that only learning needs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from phrasal.native._ffi import ffi, lib
from phrasal.native.calls import array_of, bytes_at, check, new_workspace
from phrasal.native.grammars import NativeGrammar
from phrasal.native.parsing import NativeSentence, Workspace
from phrasal.native.structs import CUE


class Buckets(NamedTuple):
    """See `phrasal_split`. `values` holds int32s, and `sides` a byte for each."""

    gain: float
    added_rules: int
    values: bytes
    sides: bytes


class FeatureColumn:
    """Each symbol's value of a feature, as an integer of 1, 2 or 4 bytes, from 0 up to `value_count`."""

    def __init__(self, value_of_symbol: NDArray[Any], value_count: int) -> None:
        values = array_of("uint8_t", value_of_symbol)
        self.fields = {
            "value_of_symbol": values,
            "symbol_count": len(value_of_symbol),
            "value_count": value_count,
            "width": value_of_symbol.itemsize,
        }


class Training(NamedTuple):
    """See `phrasal_training`."""

    templates: Sequence[Sequence[int]]  # each as in `phrasal_template`
    outcome_count: int
    lesson_count: int
    least_count: int
    most_cues: int
    rate: float
    l1_penalty: float


class Fit:
    """See `phrasal_fit`. Lessons are arrays of `phrasal_lesson`."""

    def __init__(self, training: Training) -> None:
        templates = ffi.new("phrasal_template[]", [{"facts": each} for each in training.templates])
        fields = training._asdict() | {"templates": templates, "template_count": len(templates)}
        self._workspace, created = new_workspace(), ffi.new("phrasal_fit **")
        check(lib.phrasal_fit_begin(self._workspace, ffi.new("phrasal_training *", fields), created))
        self._pointer = created[0]

    def count(self, lessons: NDArray[Any]) -> None:
        check(lib.phrasal_fit_count(self._pointer, array_of("phrasal_lesson", lessons), len(lessons)))

    def learn(self, lessons: NDArray[Any], order: NDArray[Any]) -> None:
        """`order` holds an int32 for each lesson."""
        batch, places = array_of("phrasal_lesson", lessons), array_of("int32_t", order)
        assert len(batch) == len(places)
        check(lib.phrasal_fit_learn(self._pointer, batch, places, len(batch)))

    def cues(self) -> bytes:
        """`phrasal_cue` structs."""
        cues, count = ffi.new("phrasal_cue **"), ffi.new("int32_t *")
        check(lib.phrasal_fit_cues(self._pointer, cues, count))
        return CUE.copy(cues[0], count[0])


class LearningWorkspace(Workspace):
    """A workspace that also learns."""

    def describe_tokens(
        self, grammar: NativeGrammar, sentence: NativeSentence, examples: NDArray[Any]
    ) -> None:
        """Fill a `phrasal_example` for each token."""
        room = array_of("phrasal_example", examples)
        assert len(room) == sentence.pointer.length
        check(lib.phrasal_describe_tokens(self.pointer, grammar.pointer, sentence.pointer, room))

    def search_splits(
        self, evidence: Mapping[str, NDArray[Any]], features: Sequence[FeatureColumn], seed: int
    ) -> list[Buckets]:
        """The buckets that the swap search finds for each feature."""
        fields = _evidence_fields(evidence)
        columns = ffi.new("phrasal_feature[]", [feature.fields for feature in features])
        splits = ffi.new("phrasal_split[]", len(features))
        check(
            lib.phrasal_search_splits(
                self.pointer, ffi.new("phrasal_evidence *", fields), columns, len(features), seed, splits
            )
        )
        return [_buckets(split) for split in splits]

    def score_split(
        self, evidence: Mapping[str, NDArray[Any]], feature: FeatureColumn, side_of_value: NDArray[Any]
    ) -> Buckets:
        """What the given buckets, a byte for each value of the feature, would gain."""
        fields = _evidence_fields(evidence)
        column, split = ffi.new("phrasal_feature *", feature.fields), ffi.new("phrasal_split *")
        check(
            lib.phrasal_score_split(
                self.pointer,
                ffi.new("phrasal_evidence *", fields),
                column,
                array_of("uint8_t", side_of_value),
                split,
            )
        )
        return _buckets(split)


def _evidence_fields(evidence: Mapping[str, NDArray[Any]]) -> dict[str, Any]:
    columns = {"lhs": "lhs", "left": "rhs1", "right": "rhs2", "count": "count"}
    fields = {field: array_of("int32_t", evidence[column]) for field, column in columns.items()}
    return fields | {"row_count": len(evidence["rule"]), "rule": array_of("int64_t", evidence["rule"])}


def _buckets(split: Any) -> Buckets:
    return Buckets(
        gain=split.gain,
        added_rules=split.added_rules,
        values=bytes_at(split.values, split.value_count * ffi.sizeof("int32_t")),
        sides=bytes_at(split.sides, split.value_count),
    )
