"""The layers of a network that read a whole sentence. C has the last one, which scores spans."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from phrasal.native.encoding import quantize_rows
from phrasal.neural.graphs import LARGEST_FACTOR, RUNTIME, Graph, quantize
from phrasal.neural.runtime import new_session

FARTHEST = 5.25  # standard deviations; beyond that, a vector's values are cut off
_GATES = [0, 3, 1, 2]  # PyTorch has input, forget, cell and output, and ONNX has output second


class Reading(NamedTuple):
    boundaries: NDArray[np.float32]  # for each place between words, its vector as a start and as an end
    tag_shares: NDArray[np.float32]  # for each word, the probability of each tag
    head_shares: NDArray[np.float32] | None = None  # and in a dependency tree, of the root and of each word


class Reader:
    """Computes what `learn.neural.module.JudgeModule` does, without PyTorch."""

    def __init__(self, weights: Mapping[str, NDArray[Any]]) -> None:
        self._mean, self._deviation = weights["mean"], weights["deviation"]
        graph = Graph(bytes=np.uint8, steps=np.float32)

        def affine(name: str, rows: str) -> str:
            return graph.add("Gemm", rows, weights[f"{name}.weight"], weights[f"{name}.bias"], transB=1)

        def part(rows: str, start: int, end: int) -> str:
            return graph.add("Slice", rows, np.array([start], np.int64), np.array([end], np.int64))

        projected = graph.add("Mul", graph.product("bytes", weights["projection.weight"]), "steps")
        words = graph.add("Gelu", graph.add("Add", projected, weights["projection.bias"]), domain=RUNTIME)
        state = _both_ways(graph, words, weights, "lower")
        state = graph.add("Add", state, _both_ways(graph, state, weights, "upper"))
        neighbours = graph.add("Concat", part(state, 0, -1), part(state, 1, 1 << 62), axis=1)
        both = graph.add("Concat", words, state, axis=1)
        outputs = [
            affine("boundaries", neighbours),
            graph.add("Softmax", affine("tagger", part(both, 1, -1))),
        ]
        if "heads.weight" in weights:
            heads = graph.add("Gelu", affine("heads", part(both, 0, -1)), domain=RUNTIME)
            pairs = graph.add("Gemm", affine("dependents", part(both, 1, -1)), heads, transB=1)
            outputs.append(graph.add("Softmax", pairs))
        self._session = new_session(graph.finished(*outputs))

    def read(self, vectors: NDArray[np.float32]) -> Reading:
        values, steps = quantize_rows(((vectors - self._mean) / self._deviation).clip(-FARTHEST, FARTHEST))
        return Reading(*self._session.run(None, {"bytes": values, "steps": steps[:, None]}))


def _both_ways(graph: Graph, rows: str, weights: Mapping[str, NDArray[Any]], name: str) -> str:
    """A bidirectional LSTM, with its products in 8 bits."""

    def stacked(kind: str) -> NDArray[Any]:
        ways = (np.split(weights[f"{name}.{kind}_l0{way}"], len(_GATES)) for way in ("", "_reverse"))
        return np.stack([np.concatenate([gates[gate] for gate in _GATES]) for gates in ways])

    inputs, input_scales = quantize(stacked("weight_ih"), LARGEST_FACTOR)
    recurrent, recurrent_scales = quantize(stacked("weight_hh"), LARGEST_FACTOR)
    biases, size = np.concatenate([stacked("bias_ih"), stacked("bias_hh")], axis=1), recurrent.shape[2]
    zeros = np.zeros(input_scales.shape, np.int8)
    states = graph.add(
        "DynamicQuantizeLSTM",
        graph.reshape(rows, -1, 1, inputs.shape[2]),
        *(inputs.swapaxes(1, 2), recurrent.swapaxes(1, 2), biases),
        *[""] * 4,  # no lengths, first states or peepholes
        *(input_scales, zeros, recurrent_scales, zeros),
        direction="bidirectional",
        hidden_size=size,
        domain=RUNTIME,
    )
    return graph.reshape(states, -1, 2 * size)
