"""What C keeps for as long as a parser lives: grammars, cues and judges."""

from collections.abc import Mapping
from typing import Any

from phrasal.native._ffi import ffi, lib
from phrasal.native.calls import array_of, check, new_workspace, release
from phrasal.native.structs import PACKED_CUE

# The type of each, by its name, in the order of csrc/cues/facts.def.
FACTS: dict[str, str] = {
    ffi.string(fact.name).decode().lower(): (
        ffi.typeof("phrasal_fact_type").elements[fact.type].removeprefix("PHRASAL_A_").lower()
    )
    for fact in lib.phrasal_facts
}
FACTS_IN_A_CUE: int = lib.PHRASAL_FACTS_IN_A_CUE
MOST_OUTCOMES: int = lib.PHRASAL_MOST_OUTCOMES
MARK: int = lib.PHRASAL_MARK
VERB: int = lib.PHRASAL_VERB
MARKER: int = lib.PHRASAL_MARKER
# The arrays of `phrasal_arrays`, each with the field that counts it.
_COUNTED_BY = {
    "categories": "category_count",
    "rules": "rule_count",
    "keys": "key_count",
    "entries": "entry_count",
    "hidden": "label_count",
    "label_kinds": "label_count",
    "heir_on_right": "heir_count",
}


class NativeGrammar:
    """C's own checked copy of a grammar. `fields` are those of `phrasal_arrays`, with arrays as bytes."""

    def __init__(self, names: list[str], predicts: bool, **fields: Any) -> None:
        kinds, fields["category_count"] = dict(ffi.typeof("phrasal_arrays").fields), len(names)
        entries = fields["entries"]
        for name, count in _COUNTED_BY.items():
            array = fields[name] = array_of(kinds[name].type.item.cname, fields[name])
            check(
                lib.PHRASAL_OK if fields.setdefault(count, len(array)) == len(array) else lib.PHRASAL_INVALID
            )
        created = ffi.new("phrasal_grammar **")
        check(lib.phrasal_grammar_new(ffi.new("phrasal_arrays *", fields), created))
        self.pointer, self.names = ffi.gc(created[0], lib.phrasal_grammar_free), names
        release(entries)
        if predicts:
            check(lib.phrasal_grammar_to_predict(self.pointer))


def pack_cues(structs: bytes | memoryview) -> bytes:
    """From `phrasal_cue` to `phrasal_packed_cue`."""
    cues = array_of("phrasal_cue", structs)
    workspace, packed, count = new_workspace(), ffi.new("phrasal_packed_cue **"), ffi.new("int32_t *")
    check(lib.phrasal_pack_cues(workspace, cues, len(cues), packed, count))
    return PACKED_CUE.copy(packed[0], count[0])


class NativeCues:
    """C's table of some `phrasal_packed_cue` structs."""

    def __init__(self, structs: bytes) -> None:
        cues, created = array_of("phrasal_packed_cue", structs), ffi.new("phrasal_cues **")
        check(lib.phrasal_cues_new(cues, len(cues), created))
        self.pointer = ffi.gc(created[0], lib.phrasal_cues_free)
        release(structs)


class NativeJudge:
    """See `phrasal_judge`. The tables are numpy's, of float32."""

    def __init__(self, by_width: Any, weights: Any, biases: Any, shares: Mapping[str, float]) -> None:
        (width_count, size), tables = (
            by_width.shape,
            {"by_width": by_width, "weights": weights, "biases": biases},
        )
        fits = weights.shape == (len(biases), size) and all(
            each.dtype == "float32" for each in tables.values()
        )
        check(lib.PHRASAL_OK if fits else lib.PHRASAL_INVALID)
        self._tables = {name: array_of("float", table) for name, table in tables.items()}
        counts = {"size": size, "width_count": width_count, "outcome_count": len(biases)}
        self.pointer = ffi.new("phrasal_judge *", {**self._tables, **counts, **shares})
