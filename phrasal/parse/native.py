"""The boundary to C. No other module touches cffi, which releases the GIL for every call."""

from __future__ import annotations

import struct
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from phrasal.errors import PhrasalError
from phrasal.parse._ffi import ffi, lib
from phrasal.parse.lexicon import WORD_MODELS
from phrasal.parse.model import Arrays, Model

if TYPE_CHECKING:
    from numpy.typing import NDArray

_NODE = struct.Struct("5if")  # phrasal_node
_DECODERS = {
    "viterbi": lib.PHRASAL_VITERBI,
    "max-rule": lib.PHRASAL_MAX_RULE,
    "brackets": lib.PHRASAL_BRACKETS,
}
FACTS: list[str] = [  # phrasal_fact
    ffi.typeof("phrasal_fact").elements[number].removeprefix("PHRASAL_").lower()
    for number in range(lib.PHRASAL_FACT_COUNT)
]
FACTS_IN_A_CUE: int = lib.PHRASAL_FACTS_IN_A_CUE


class Stopped(Exception):
    """The workspace was told to stop."""


def _check(status: int) -> None:
    if status in (lib.PHRASAL_NO_MEMORY, lib.PHRASAL_OVER_LIMIT):
        raise MemoryError("the parser could not allocate its working memory")
    if status == lib.PHRASAL_STOPPED:
        raise Stopped
    if status != lib.PHRASAL_OK:
        raise PhrasalError(
            "the grammar is damaged: it holds an index or a count out of range; learn it again"
        )


def _array(kind: str, buffer: Any) -> Any:
    return ffi.from_buffer(f"{kind}[]", buffer)


class NativeGrammar:
    """C's own checked copy of a grammar's arrays."""

    def __init__(self, model: Model, arrays: Arrays) -> None:
        word_model = WORD_MODELS[model.word_model]
        buffers = {
            "categories": _array("phrasal_category", arrays.categories),
            "rules": _array("phrasal_rule", arrays.rules),
            "keys": _array("phrasal_key", model.key_weights),
            "entries": _array("phrasal_entry", arrays.entries),
            "hidden": _array("uint8_t", bytes(model.hidden)),
        }
        counts = ("category_count", "rule_count", "key_count", "entry_count", "label_count")
        fields = {
            **buffers,
            **dict(zip(counts, map(len, buffers.values()), strict=True)),
            "start": arrays.start,
            "category_prior": word_model.category_prior,
            "least_tag_share": word_model.least_tag_share,
        }
        _check(lib.PHRASAL_OK if len(arrays.names) == fields["category_count"] else lib.PHRASAL_INVALID)
        created = ffi.new("phrasal_grammar **")
        _check(lib.phrasal_grammar_new(ffi.new("phrasal_arrays *", fields), created))
        self.pointer = ffi.gc(created[0], lib.phrasal_grammar_free)
        self.names = arrays.names


class NativeCues:
    """C's table of some `phrasal_cue` structs."""

    def __init__(self, structs: bytes) -> None:
        cues, created = _array("phrasal_cue", structs), ffi.new("phrasal_cues **")
        _check(lib.phrasal_cues_new(cues, len(cues), created))
        self.pointer = ffi.gc(created[0], lib.phrasal_cues_free)


class Pass(NamedTuple):
    """See `phrasal_pass`."""

    grammar: NativeGrammar
    threshold: float = 0
    dense: bool = False
    votes: bool = False
    maximize: bool = False
    ties: bytes = b""


class Plan:
    """See `phrasal_plan`. It keeps alive all that C will read."""

    def __init__(
        self,
        passes: Sequence[Pass],
        decoder: str = "viterbi",
        tree_count: int = 1,
        annotate: bool = False,
        bracket_cost: float = 0,
        rule_weight: float = 0,
        cues: NativeCues | None = None,
    ) -> None:
        self._passes, self._cues = passes, cues
        self.annotator = (
            passes[-1].grammar if decoder == "viterbi" else next(p.grammar for p in passes if p.votes)
        )
        semirings = (lib.PHRASAL_SUM, lib.PHRASAL_MAX)
        self._ties = [_array("phrasal_tie", p.ties) for p in passes]
        rows = [
            (p.grammar.pointer, semirings[p.maximize], p.dense, p.votes, p.threshold, ties, len(ties))
            for p, ties in zip(passes, self._ties, strict=True)
        ]
        self._array = ffi.new("phrasal_pass[]", rows)
        fields = (
            self._array,
            len(passes),
            _DECODERS[decoder],
            bracket_cost,
            rule_weight,
            tree_count,
            annotate,
            cues.pointer if cues else ffi.NULL,
        )
        self.pointer = ffi.new("phrasal_plan *", fields)


class Sentence:
    """The keys of each token, and the label that it must have or -1."""

    def __init__(self, keys: Sequence[Sequence[int]], tags: Sequence[int] | None = None) -> None:
        starts, flat = [0], list[int]()
        for token_keys in keys:
            flat += token_keys
            starts.append(len(flat))
        self._arrays = [
            ffi.NULL if values is None else ffi.new("int32_t[]", values) for values in (starts, flat, tags)
        ]
        self.pointer = ffi.new("phrasal_sentence *", (len(keys), *self._arrays))

    def keep(self, graph: bytes) -> None:
        """Give later parses a graph to start from."""
        self._graph = _array("int32_t", graph)
        self.pointer.graph, self.pointer.graph_size = self._graph, len(self._graph)


class Derivation(NamedTuple):
    """See `phrasal_tree`. Each node is (label, category, start, end, child count, posterior)."""

    nodes: list[tuple[int, int, int, int, int, float]]
    score: float
    log_probability: float


class Outcome(NamedTuple):
    derivations: list[Derivation]
    log_probability: float


class Buckets(NamedTuple):
    """See `phrasal_split`. `values` holds int32s, and `sides` a byte for each."""

    gain: float
    added_rules: int
    values: bytes
    sides: bytes


class FeatureColumn:
    """Each symbol's value of a feature, as an int32 from 0 up to `value_count`."""

    def __init__(self, value_of_symbol: NDArray[Any], value_count: int) -> None:
        self.fields = (_array("int32_t", value_of_symbol), len(value_of_symbol), value_count)


class Workspace:
    """The memory that C works in, for one thread at a time."""

    def __init__(self, memory_limit: int = 1 << 62) -> None:
        pointer = lib.phrasal_workspace_new(memory_limit)
        _check(lib.PHRASAL_OK if pointer else lib.PHRASAL_NO_MEMORY)
        self._pointer = ffi.gc(pointer, lib.phrasal_workspace_free)
        self._result = ffi.new("phrasal_result *")

    def stop(self) -> None:
        """From any thread: make the running parse and all later ones raise Stopped."""
        lib.phrasal_workspace_stop(self._pointer)

    def parse(self, plan: Plan, sentence: Sentence) -> Outcome | None:
        """None if the plan finds no tree within the memory limit."""
        result = self._result
        status = lib.phrasal_parse(self._pointer, plan.pointer, sentence.pointer, result)
        if status in (lib.PHRASAL_NO_PARSE, lib.PHRASAL_OVER_LIMIT):
            return None
        _check(status)
        return _outcome(result)

    def parse_all(self, plan: Plan, sentences: Sequence[Sentence]) -> list[Outcome | None]:
        """In one call, since threads that take turns with the GIL for each sentence mostly wait."""
        results = ffi.new("phrasal_result[]", len(sentences))
        pointers = [sentence.pointer for sentence in sentences]
        _check(
            lib.phrasal_parse_all(
                self._pointer, self._keeper._pointer, plan.pointer, pointers, len(pointers), results
            )
        )
        return [_outcome(result) if result.tree_count else None for result in results]

    @cached_property
    def _keeper(self) -> Workspace:
        return Workspace()

    def brackets(self) -> bytes:
        """The `phrasal_bracket` structs of the parse that has just succeeded."""
        return _bytes(self._result.brackets, self._result.bracket_count * ffi.sizeof("phrasal_bracket"))

    def graph(self) -> bytes:
        """What the parse that has just succeeded left of its chart, if its plan wanted no tree."""
        return _bytes(self._result.graph, 4 * self._result.graph_size)

    def emissions(self, grammar: NativeGrammar, sentence: Sentence) -> memoryview[float]:
        """P(token | category) for each token in turn, and within that for each category."""
        scores = ffi.new("float[]", sentence.pointer.length * len(grammar.names))
        _check(lib.phrasal_emit(self._pointer, grammar.pointer, sentence.pointer, scores))
        return memoryview(ffi.buffer(scores)[:]).cast("f")

    def emission_totals(self, grammar: NativeGrammar, sentence: Sentence) -> list[float]:
        """For each category, the sum of P(token | category) over the tokens."""
        totals = ffi.new("double[]", len(grammar.names))
        _check(lib.phrasal_sum_emissions(self._pointer, grammar.pointer, sentence.pointer, totals))
        return list(totals)

    def search_splits(
        self, evidence: Mapping[str, NDArray[Any]], features: Sequence[FeatureColumn], seed: int
    ) -> list[Buckets]:
        """The buckets that the swap search finds for each feature."""
        fields = _evidence_fields(evidence)
        columns = ffi.new("phrasal_feature[]", [feature.fields for feature in features])
        splits = ffi.new("phrasal_split[]", len(features))
        _check(
            lib.phrasal_search_splits(
                self._pointer, ffi.new("phrasal_evidence *", fields), columns, len(features), seed, splits
            )
        )
        return [_buckets(split) for split in splits]

    def score_split(
        self, evidence: Mapping[str, NDArray[Any]], feature: FeatureColumn, side_of_value: NDArray[Any]
    ) -> Buckets:
        """What the given buckets, a byte for each value of the feature, would gain."""
        fields = _evidence_fields(evidence)
        column, split = ffi.new("phrasal_feature *", feature.fields), ffi.new("phrasal_split *")
        _check(
            lib.phrasal_score_split(
                self._pointer,
                ffi.new("phrasal_evidence *", fields),
                column,
                _array("uint8_t", side_of_value),
                split,
            )
        )
        return _buckets(split)


def _outcome(result: Any) -> Outcome:
    derivations = [
        Derivation(
            list(_NODE.iter_unpack(ffi.buffer(tree.nodes, tree.node_count * _NODE.size))),
            tree.score,
            tree.log_probability,
        )
        for tree in (result.trees[i] for i in range(result.tree_count))
    ]
    return Outcome(derivations, result.log_probability)


def _evidence_fields(evidence: Mapping[str, NDArray[Any]]) -> tuple[Any, ...]:
    places = (_array("int32_t", evidence[name]) for name in ("lhs", "rhs1", "rhs2", "count"))
    return (len(evidence["rule"]), _array("int64_t", evidence["rule"]), *places)


def _buckets(split: Any) -> Buckets:
    return Buckets(
        split.gain,
        split.added_rules,
        _bytes(split.values, 4 * split.value_count),
        _bytes(split.sides, split.value_count),
    )


def _bytes(pointer: Any, size: int) -> bytes:
    return bytes(ffi.buffer(pointer, size))
