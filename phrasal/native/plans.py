"""What C is told to do with some sentences."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from phrasal.native._ffi import ffi, lib
from phrasal.native.calls import array_of
from phrasal.native.grammars import NativeCues, NativeGrammar, NativeJudge

_DECODERS = {
    "viterbi": lib.PHRASAL_VITERBI,
    "max-rule": lib.PHRASAL_MAX_RULE,
    "brackets": lib.PHRASAL_BRACKETS,
}


class LabelNames:
    """What C writes for each label, or None for nothing."""

    def __init__(self, names: Sequence[str | None]) -> None:
        self._names = [
            ffi.NULL if name is None else ffi.new("char[]", name.replace("%", "%%").encode())
            for name in names
        ]
        self.pointer = ffi.new("char *[]", self._names)


class Functions:
    """What a plan needs to give function tags. A marking has the fields of `phrasal_marking`."""

    def __init__(self, structs: bytes, markings: Sequence[Mapping[str, int]]) -> None:
        self.cues, self.markings = NativeCues(structs), ffi.new("phrasal_marking[]", markings)


class Arcs(NamedTuple):
    """What a plan needs to choose trees by their arcs."""

    relations: Sequence[int]
    cues: NativeCues | None
    tag_cues: NativeCues | None
    bracket_share: float
    tag_gain: float


def _pointer(holder: NativeGrammar | NativeCues | NativeJudge | LabelNames | None) -> Any:
    return holder.pointer if holder else ffi.NULL


class Pass(NamedTuple):
    """See `phrasal_pass`."""

    grammar: NativeGrammar
    threshold: float = 0
    dense: bool = False
    votes: bool = False
    maximize: bool = False
    ties: bytes = b""
    boundaries: NativeCues | None = None
    span_threshold: float = 0
    narrows: bool = False
    doubts_tags: bool = False
    judge: NativeJudge | None = None


class Plan:
    """See `phrasal_plan`. It keeps alive all that C will read."""

    def __init__(
        self,
        passes: Sequence[Pass],
        decoder: str = "viterbi",
        *,
        tree_count: int = 1,
        annotate: bool = False,
        bracket_cost: float = 0,
        rule_weight: float = 0,
        cues: NativeCues | None = None,
        gives_examples: bool = False,
        most_work: float = math.inf,
        label_names: LabelNames | None = None,
        functions: Functions | None = None,
        categorized: NativeGrammar | None = None,
        judge: NativeJudge | None = None,
        arcs: Arcs | None = None,
    ) -> None:
        self.annotator = (
            passes[-1].grammar if decoder == "viterbi" else next(p.grammar for p in passes if p.votes)
        )
        rows = list(map(_fields_of, passes))
        fields = {
            "passes": ffi.new("phrasal_pass[]", rows),
            "pass_count": len(passes),
            "decoder": _DECODERS[decoder],
            "tree_count": tree_count,
            "annotate": annotate,
            "bracket_cost": bracket_cost,
            "rule_weight": rule_weight,
            "cues": _pointer(cues),
            "gives_examples": gives_examples,
            "most_work": most_work,
            "label_names": _pointer(label_names),
            "categorized": _pointer(categorized),
            "judge": _pointer(judge),
        }
        if functions:
            markings = functions.markings
            fields |= {
                "functions": functions.cues.pointer,
                "markings": markings,
                "marking_count": len(markings),
            }
        if arcs:
            fields |= {
                "relations": ffi.new("int32_t[]", arcs.relations),
                "arc_cues": _pointer(arcs.cues),
                "tag_cues": _pointer(arcs.tag_cues),
                "bracket_share": arcs.bracket_share,
                "tag_gain": arcs.tag_gain,
            }
        self._kept = fields, rows, label_names, judge, passes, arcs
        self.pointer = ffi.new("phrasal_plan *", fields)


def _fields_of(each: Pass) -> dict[str, Any]:
    ties = array_of("phrasal_tie", each.ties)
    return {
        "grammar": each.grammar.pointer,
        "semiring": lib.PHRASAL_MAX if each.maximize else lib.PHRASAL_SUM,
        "dense": each.dense,
        "votes": each.votes,
        "threshold": each.threshold,
        "ties": ties,
        "tie_count": len(ties),
        "boundaries": _pointer(each.boundaries),
        "span_threshold": each.span_threshold,
        "narrows": each.narrows,
        "doubts_tags": each.doubts_tags,
        "judge": _pointer(each.judge),
    }
