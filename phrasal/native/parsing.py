"""Sentences on their way to C, and what comes back."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from phrasal.native._ffi import ffi, lib
from phrasal.native.calls import Stopped, array_of, bytes_at, check, new_workspace
from phrasal.native.grammars import NativeGrammar
from phrasal.native.plans import Plan
from phrasal.native.structs import CHANCE, EXAMPLE, NODE

_INT_SIZE = ffi.sizeof("int32_t")


class NativeSentence:
    """The keys of each token, and the label that it must have or -1."""

    def __init__(self, keys: Sequence[Sequence[int]], tags: Sequence[int] | None = None) -> None:
        self.length, self.has_keys = len(keys), all(keys)
        flat = array("i")
        for token_keys in keys:
            flat.extend(token_keys)
        self._fields = {
            "length": self.length,
            "key_starts": ffi.new("int32_t[]", [0, *accumulate(map(len, keys))]),
            "keys": array_of("int32_t", flat),
            "tags": ffi.NULL if tags is None else ffi.new("int32_t[]", tags),
        }
        self.pointer = ffi.new("phrasal_sentence *", self._fields)

    def keep(self, graph: bytes) -> None:
        """Give later parses a graph to start from."""
        self._graph = array_of("int32_t", graph)
        self.pointer.graph, self.pointer.graph_size = self._graph, len(self._graph)

    def judge_by(self, boundaries: Any, tag_shares: Any, head_shares: Any = None) -> None:
        """Give later parses what a network made of it, as numpy's tables of float32."""
        check(
            lib.PHRASAL_OK if len(boundaries) - 1 == len(tag_shares) == self.length else lib.PHRASAL_INVALID
        )
        self._judged = array_of("float", boundaries), array_of("float", tag_shares)
        self.pointer.span_ends, self.pointer.tag_shares = self._judged
        self.pointer.span_end_size = boundaries.shape[1]
        if head_shares is not None:
            fits = head_shares.shape == (self.length, self.length + 1)
            check(lib.PHRASAL_OK if fits else lib.PHRASAL_INVALID)
            self.pointer.head_shares = self._heads = array_of("float", head_shares)


class Derivation(NamedTuple):
    """See `phrasal_tree`."""

    structs: bytes
    score: float
    log_probability: float
    expected_f1: float
    format: str  # the tree in brackets, with %s for each word

    @property
    def nodes(self) -> list[Any]:
        """With the fields of `phrasal_node`."""
        return list(NODE.unpack(self.structs))


class Result(NamedTuple):
    """See `phrasal_result`."""

    derivations: list[Derivation]
    log_probability: float
    brackets: bytes
    arcs: bytes
    tags: bytes
    tree_nodes: bytes
    graph: bytes
    chances: bytes


class Workspace:
    """The memory that C works in, for one thread at a time."""

    def __init__(self, memory_limit: int = 1 << 62) -> None:
        self.pointer, self._is_stopped = new_workspace(memory_limit), False

    def stop(self) -> None:
        """From any thread: make the running parse and all later ones raise Stopped."""
        self._is_stopped = True
        lib.phrasal_workspace_stop(self.pointer)

    def stop_if_asked(self) -> None:
        """For long work outside C."""
        if self._is_stopped:
            raise Stopped

    def parse(self, plan: Plan, sentence: NativeSentence) -> Result | None:
        """None if the plan finds no tree within the limits."""
        return self.parse_all(plan, [sentence])[0]

    def parse_all(self, plan: Plan, sentences: Sequence[NativeSentence]) -> list[Result | None]:
        """In one call, which fills their charts together."""
        results = ffi.new("phrasal_result[]", len(sentences))
        pointers = [sentence.pointer for sentence in sentences]
        check(lib.phrasal_parse(self.pointer, self._output, plan.pointer, pointers, len(pointers), results))
        return [None if result.status else _result(result) for result in results]

    @cached_property
    def _output(self) -> Any:
        """Where results live until the next call."""
        return new_workspace()

    def emissions(self, grammar: NativeGrammar, sentence: NativeSentence) -> memoryview[float]:
        """P(token | category) for each token in turn, and within that for each category."""
        scores = ffi.new("float[]", sentence.pointer.length * len(grammar.names))
        check(lib.phrasal_emit(self.pointer, grammar.pointer, sentence.pointer, scores))
        return memoryview(ffi.buffer(scores)[:]).cast("f")

    def emission_totals(self, grammar: NativeGrammar, sentence: NativeSentence) -> list[float]:
        """For each category, the sum of P(token | category) over the tokens."""
        totals = ffi.new("double[]", len(grammar.names))
        check(lib.phrasal_sum_emissions(self.pointer, grammar.pointer, sentence.pointer, totals))
        return list(totals)


def _result(result: Any) -> Result:
    return Result(
        derivations=[_derivation(result.trees[rank]) for rank in range(result.tree_count)],
        log_probability=result.log_probability,
        brackets=EXAMPLE.copy(result.brackets, result.bracket_count),
        arcs=EXAMPLE.copy(result.arcs, result.arc_count),
        tags=EXAMPLE.copy(result.tags, result.tag_count),
        tree_nodes=EXAMPLE.copy(result.tree_nodes, result.tree_node_count),
        graph=bytes_at(result.graph, result.graph_size * _INT_SIZE),
        chances=CHANCE.copy(result.chances, result.chance_count),
    )


def _derivation(tree: Any) -> Derivation:
    return Derivation(
        structs=NODE.copy(tree.nodes, tree.node_count),
        score=tree.score,
        log_probability=tree.log_probability,
        expected_f1=tree.expected_f1,
        format=bytes_at(tree.text, tree.text_size).decode(),
    )
