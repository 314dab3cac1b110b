"""The boundary to C. Only this and `native_learning` touch cffi, which releases the GIL for every call."""

from __future__ import annotations

import math
import re
import struct
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

from phrasal.errors import PhrasalError
from phrasal.parse._ffi import ffi, lib
from phrasal.parse.lexicon import WORD_MODELS
from phrasal.parse.model import Arrays, Model

_NODE = struct.Struct("5ifi")  # phrasal_node
_EXAMPLE_SIZE = ffi.sizeof("phrasal_example")
_NO_FUNCTIONS = ffi.NULL, ffi.NULL, 0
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
MOST_OUTCOMES: int = lib.PHRASAL_MOST_OUTCOMES
# Cues have been learned by these, so they cannot change.
_LABEL_KINDS = {
    lib.PHRASAL_MARK: re.compile(r"(?![$#]$)\W+|-[LR][RSC]B-|PU|PUNCT?|PONCT"),
    lib.PHRASAL_VERB: re.compile(r"(V|MD|BE|DO|HV|RD).*"),
}


class Stopped(Exception):
    """The workspace was told to stop."""


def check(status: int) -> None:
    if status in (lib.PHRASAL_NO_MEMORY, lib.PHRASAL_OVER_LIMIT):
        raise MemoryError("the parser could not allocate its working memory")
    if status == lib.PHRASAL_STOPPED:
        raise Stopped
    if status != lib.PHRASAL_OK:
        raise PhrasalError(
            "the grammar is damaged: it holds an index or a count out of range; learn it again"
        )


def array_of(kind: str, buffer: Any) -> Any:
    return ffi.from_buffer(f"{kind}[]", buffer)


@cache
def _label_kind(label: str) -> int:
    return sum(kind for kind, pattern in _LABEL_KINDS.items() if pattern.fullmatch(label))


class NativeGrammar:
    """C's own checked copy of a grammar's arrays."""

    def __init__(self, model: Model, arrays: Arrays, predicts: bool = False) -> None:
        word_model = WORD_MODELS[model.word_model]
        buffers = {
            "categories": array_of("phrasal_category", arrays.categories),
            "rules": array_of("phrasal_rule", arrays.rules),
            "keys": array_of("phrasal_key", model.key_weights),
            "entries": array_of("phrasal_entry", arrays.entries),
            "hidden": array_of("uint8_t", bytes(model.hidden)),
            "heir_on_right": array_of("uint8_t", model.heirs),
        }
        kinds = array_of("uint8_t", bytes(map(_label_kind, model.labels)))
        counts = ("category_count", "rule_count", "key_count", "entry_count", "label_count", "heir_count")
        fields = {
            **buffers,
            **dict(zip(counts, map(len, buffers.values()), strict=True)),
            "label_kinds": kinds,
            "start": arrays.start,
            "category_prior": word_model.category_prior,
            "least_tag_share": word_model.least_tag_share,
            "predicts": predicts,
        }
        agree = len(arrays.names) == fields["category_count"] and len(kinds) == fields["label_count"]
        check(lib.PHRASAL_OK if agree else lib.PHRASAL_INVALID)
        created = ffi.new("phrasal_grammar **")
        check(lib.phrasal_grammar_new(ffi.new("phrasal_arrays *", fields), created))
        self.pointer = ffi.gc(created[0], lib.phrasal_grammar_free)
        self.names = arrays.names


def pack_cues(structs: bytes) -> bytes:
    """From `phrasal_cue` to `phrasal_packed_cue`."""
    cues, workspace = array_of("phrasal_cue", structs), Workspace()
    packed, count = ffi.new("phrasal_packed_cue **"), ffi.new("int32_t *")
    check(lib.phrasal_pack_cues(workspace.pointer, cues, len(cues), packed, count))
    return bytes_at(packed[0], count[0] * ffi.sizeof("phrasal_packed_cue"))


class NativeCues:
    """C's table of some `phrasal_packed_cue` structs."""

    def __init__(self, structs: bytes) -> None:
        cues, created = array_of("phrasal_packed_cue", structs), ffi.new("phrasal_cues **")
        check(lib.phrasal_cues_new(cues, len(cues), created))
        self.pointer = ffi.gc(created[0], lib.phrasal_cues_free)


class LabelNames:
    """What C writes for each label, or None for nothing."""

    def __init__(self, names: Sequence[str | None]) -> None:
        self._names = [
            ffi.NULL if name is None else ffi.new("char[]", name.replace("%", "%%").encode())
            for name in names
        ]
        self.pointer = ffi.new("char *[]", self._names)


class Functions:
    """What a plan needs to give function tags. A marking is as in `phrasal_marking`."""

    def __init__(self, structs: bytes, markings: Sequence[tuple[int, int, int]]) -> None:
        self.cues, self.markings = NativeCues(structs), ffi.new("phrasal_marking[]", markings)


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
    judge: NativeJudge | None = None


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
        gives_examples: bool = False,
        most_work: float = math.inf,
        label_names: LabelNames | None = None,
        functions: Functions | None = None,
        categorized: NativeGrammar | None = None,
        judge: NativeJudge | None = None,
    ) -> None:
        self._kept = passes, cues, label_names, functions, categorized, judge
        self.annotator = (
            passes[-1].grammar if decoder == "viterbi" else next(p.grammar for p in passes if p.votes)
        )
        semirings = (lib.PHRASAL_SUM, lib.PHRASAL_MAX)
        self._ties = [array_of("phrasal_tie", p.ties) for p in passes]
        rows = [
            (
                *(p.grammar.pointer, semirings[p.maximize], p.dense, p.votes, p.threshold, ties, len(ties)),
                *(_pointer(p.boundaries), p.span_threshold, p.narrows, _pointer(p.judge)),
            )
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
            _pointer(cues),
            gives_examples,
            most_work,
            _pointer(label_names),
            *(
                (functions.cues.pointer, functions.markings, len(functions.markings))
                if functions
                else _NO_FUNCTIONS
            ),
            _pointer(categorized),
            _pointer(judge),
        )
        self.pointer = ffi.new("phrasal_plan *", fields)


class Sentence:
    """The keys of each token, and the label that it must have or -1."""

    def __init__(self, keys: Sequence[Sequence[int]], tags: Sequence[int] | None = None) -> None:
        self.length = len(keys)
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
        self._graph = array_of("int32_t", graph)
        self.pointer.graph, self.pointer.graph_size = self._graph, len(self._graph)

    def judge_by(self, boundaries: Any, tag_shares: Any) -> None:
        """Give later parses what a network made of it, as numpy's tables of float32."""
        check(
            lib.PHRASAL_OK if len(boundaries) - 1 == len(tag_shares) == self.length else lib.PHRASAL_INVALID
        )
        self._judged = array_of("float", boundaries), array_of("float", tag_shares)
        self.pointer.boundaries, self.pointer.tag_shares = self._judged
        self.pointer.boundary_size = boundaries.shape[1]


class Derivation(NamedTuple):
    """See `phrasal_tree`."""

    structs: bytes
    score: float
    log_probability: float
    template: str

    @property
    def nodes(self) -> list[tuple[int, int, int, int, int, float, int]]:
        """Each is (label, category, start, end, child count, posterior, name)."""
        return list(_NODE.iter_unpack(self.structs))


class Outcome(NamedTuple):
    """See `phrasal_result`."""

    derivations: list[Derivation]
    log_probability: float
    brackets: bytes
    tree_nodes: bytes
    graph: bytes
    chances: bytes


class Workspace:
    """The memory that C works in, for one thread at a time."""

    def __init__(self, memory_limit: int = 1 << 62) -> None:
        pointer = lib.phrasal_workspace_new(memory_limit)
        check(lib.PHRASAL_OK if pointer else lib.PHRASAL_NO_MEMORY)
        self.pointer = ffi.gc(pointer, lib.phrasal_workspace_free)
        self._is_stopped = False

    def stop(self) -> None:
        """From any thread: make the running parse and all later ones raise Stopped."""
        self._is_stopped = True
        lib.phrasal_workspace_stop(self.pointer)

    def stop_if_asked(self) -> None:
        """For long work outside C."""
        if self._is_stopped:
            raise Stopped

    def parse(self, plan: Plan, sentence: Sentence) -> Outcome | None:
        """None if the plan finds no tree within the limits."""
        return self.parse_all(plan, [sentence])[0]

    def parse_all(self, plan: Plan, sentences: Sequence[Sentence]) -> list[Outcome | None]:
        """In one call, which fills their charts together."""
        results = ffi.new("phrasal_result[]", len(sentences))
        pointers = [sentence.pointer for sentence in sentences]
        check(
            lib.phrasal_parse(
                self.pointer, self._keeper.pointer, plan.pointer, pointers, len(pointers), results
            )
        )
        return [None if result.status else _outcome(result) for result in results]

    @cached_property
    def _keeper(self) -> Workspace:
        return Workspace()

    def emissions(self, grammar: NativeGrammar, sentence: Sentence) -> memoryview[float]:
        """P(token | category) for each token in turn, and within that for each category."""
        scores = ffi.new("float[]", sentence.pointer.length * len(grammar.names))
        check(lib.phrasal_emit(self.pointer, grammar.pointer, sentence.pointer, scores))
        return memoryview(ffi.buffer(scores)[:]).cast("f")

    def emission_totals(self, grammar: NativeGrammar, sentence: Sentence) -> list[float]:
        """For each category, the sum of P(token | category) over the tokens."""
        totals = ffi.new("double[]", len(grammar.names))
        check(lib.phrasal_sum_emissions(self.pointer, grammar.pointer, sentence.pointer, totals))
        return list(totals)


def _outcome(result: Any) -> Outcome:
    return Outcome(
        [_derivation(result.trees[rank]) for rank in range(result.tree_count)],
        result.log_probability,
        bytes_at(result.brackets, result.bracket_count * _EXAMPLE_SIZE),
        bytes_at(result.tree_nodes, result.tree_node_count * _EXAMPLE_SIZE),
        bytes_at(result.graph, 4 * result.graph_size),
        bytes_at(result.chances, 16 * result.chance_count),
    )


def _derivation(tree: Any) -> Derivation:
    nodes, text = bytes_at(tree.nodes, tree.node_count * _NODE.size), bytes_at(tree.text, tree.text_size)
    return Derivation(nodes, tree.score, tree.log_probability, text.decode())


def bytes_at(pointer: Any, size: int) -> bytes:
    return ffi.buffer(pointer, size)[:] if size else b""
