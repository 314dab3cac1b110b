"""From the weights of a BERT (Devlin et al., 2019) to an ONNX graph. RoBERTa and XLM-R have the same form."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ml_dtypes  # noqa: F401  (it lets numpy hold weights in bfloat16)
import numpy as np
import onnx
from numpy.typing import NDArray
from safetensors import safe_open
from tokenizers import Tokenizer

from phrasal.neural.graphs import RUNTIME, Graph, quantize
from phrasal.neural.shape import Shape

_WORDS = "embeddings.word_embeddings.weight"
_OLD_NAMES = {"LayerNorm.gamma": "LayerNorm.weight", "LayerNorm.beta": "LayerNorm.bias"}
_ROWS_AT_ONCE = 10_000  # a multilingual vocabulary would take gigabytes
# Any text shows which dimensions run large, since they are the same in all.
_SAMPLE = (
    "When the ferry finally left (two hours late), nobody on board could say why. "
    '"Isn\'t it odd," asked Maria, "that 3 of the 14 engines, which were built in 1987, still work?" '
    "Her brother, a well-known chemist, had gone to look for coffee; he came back with maps, "
    "some bread and an old radio. We'll probably never learn what the captain told them!"
)


def convert(weights: Path, tokenizer: Tokenizer, shape: Shape, layers: Sequence[int], output: Path) -> None:
    """The graph takes a row of `pieces`, and gives each one's vectors after those layers, side by side."""
    tensors, graph = _Tensors(weights), Graph(pieces=np.int64, positions=np.int64)
    states = [_embed(graph, tensors, shape)]
    pieces = np.array(tokenizer.encode(_SAMPLE).ids[: shape.positions], np.int64)
    (sample,) = graph.run(states, pieces=pieces, positions=np.arange(len(pieces), dtype=np.int64))
    for number in range(max(layers)):
        layer = _Layer(tensors, shape, f"encoder.layer.{number}")
        trial = Graph(state=np.float32, in_8_bits=False)
        halfway = layer.attend(trial, "state")
        samples = [sample, *trial.run([halfway, layer.feed(trial, halfway)], state=sample)]
        states.append(layer.feed(graph, layer.attend(graph, states[-1], samples[0]), samples[1]))
        sample = samples[-1]
    model = graph.finished(graph.add("Concat", *(states[layer] for layer in layers), axis=1))
    # Weights in a file of their own are mapped, so the rows of unused pieces take no memory.
    onnx.save(model, output, save_as_external_data=True, location=f"{output.stem}.weights")


class _Tensors:
    """By their names within the encoder, whatever model was built around it."""

    def __init__(self, path: Path) -> None:
        self._file: Any = safe_open(path, "numpy")
        stored = self._file.keys()
        prefix = next((name.removesuffix(_WORDS) for name in stored if name.endswith(_WORDS)), "")
        self._names = {name.removeprefix(prefix): name for name in stored}
        for old, new in _OLD_NAMES.items():
            self._names = {name.replace(old, new): full for name, full in self._names.items()}

    def __getitem__(self, name: str) -> NDArray[np.float32]:
        return np.asarray(self._file.get_tensor(self._names[name]), np.float32)

    def affine(self, name: str) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        return self[f"{name}.weight"], self[f"{name}.bias"]

    def in_8_bits(self, name: str) -> list[NDArray[Any]]:
        table = self._file.get_slice(self._names[name])
        count = table.get_shape()[0]
        parts = (
            quantize(np.asarray(table[first : min(first + _ROWS_AT_ONCE, count)], np.float32), 127)
            for first in range(0, count, _ROWS_AT_ONCE)
        )
        return [np.concatenate(each) for each in zip(*parts, strict=True)]


def _embed(graph: Graph, tensors: _Tensors, shape: Shape) -> str:
    rows, scales = tensors.in_8_bits(_WORDS)
    words = graph.add("Cast", graph.add("Gather", rows, "pieces"), to=onnx.TensorProto.FLOAT)
    words = graph.add("Mul", words, graph.add("Gather", scales[:, None], "pieces"))
    table = tensors["embeddings.position_embeddings.weight"][shape.first_position :]
    places = graph.add("Gather", table + tensors["embeddings.token_type_embeddings.weight"][0], "positions")
    return _add_and_normalize(graph, words, places, tensors.affine("embeddings.LayerNorm"), shape)


class _Layer:
    """Its two halves. A `sample` has rows like those of `state`."""

    def __init__(self, tensors: _Tensors, shape: Shape, name: str) -> None:
        self._tensors, self._shape, self._name = tensors, shape, name

    def _affine(self, part: str) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        return self._tensors.affine(f"{self._name}.{part}")

    def attend(self, graph: Graph, state: str, sample: NDArray[Any] | None = None) -> str:
        shape, head_size = self._shape, self._shape.width // self._shape.heads
        parts = [self._affine(f"attention.self.{part}") for part in ("query", "key", "value")]
        weight, bias = map(np.concatenate, zip(*parts, strict=True))
        joined = graph.reshape(graph.linear(state, weight, bias, sample), -1, 3, shape.heads, head_size)
        by_head = graph.add("Transpose", joined, perm=[1, 2, 0, 3])
        queries, keys, values = (graph.add("Gather", by_head, np.int64(part)) for part in range(3))
        scores = graph.add("FusedMatMul", queries, keys, transB=1, alpha=head_size**-0.5, domain=RUNTIME)
        mixed = graph.add(
            "Transpose", graph.add("MatMul", graph.add("Softmax", scores), values), perm=[1, 0, 2]
        )
        change = graph.linear(graph.reshape(mixed, -1, shape.width), *self._affine("attention.output.dense"))
        return _add_and_normalize(graph, state, change, self._affine("attention.output.LayerNorm"), shape)

    def feed(self, graph: Graph, state: str, sample: NDArray[Any] | None = None) -> str:
        inner = graph.linear(state, *self._affine("intermediate.dense"), sample)
        change = graph.linear(graph.add("Gelu", inner, domain=RUNTIME), *self._affine("output.dense"))
        return _add_and_normalize(graph, state, change, self._affine("output.LayerNorm"), self._shape)


def _add_and_normalize(graph: Graph, one: str, other: str, norm: Sequence[NDArray[Any]], shape: Shape) -> str:
    return graph.add("LayerNormalization", graph.add("Add", one, other), *norm, epsilon=shape.epsilon)
