"""From the weights of a BERT (Devlin et al., 2019) to the files of `Layers`. RoBERTa and XLM-R are alike."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ml_dtypes  # noqa: F401  (it lets numpy hold weights in bfloat16)
import numpy as np
from numpy.typing import NDArray
from safetensors import safe_open
from safetensors.numpy import save
from tokenizers import Tokenizer

from phrasal.neural.graphs import Graph, quantize
from phrasal.neural.layers import DESCRIPTION, SMALL_WEIGHTS, WORDS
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


def convert(weights: Path, tokenizer: Tokenizer, shape: Shape, layers: Sequence[int], folder: Path) -> None:
    writer = _Writer(_Tensors(weights), shape, folder)
    sample = writer.embed(tokenizer.encode(_SAMPLE).ids[: shape.positions])
    for layer in range(1, max(layers) + 1):
        sample = writer.feed(layer, writer.attend(layer, sample))
    (folder / SMALL_WEIGHTS).write_bytes(save(writer.small))
    (folder / DESCRIPTION).write_text(json.dumps([shape, layers]))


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


class _Writer:
    """Each step writes its weights, and takes the sample through them in floats."""

    def __init__(self, tensors: _Tensors, shape: Shape, folder: Path) -> None:
        self._tensors, self._shape, self._folder = tensors, shape, folder
        self.small: dict[str, NDArray[Any]] = {}

    def embed(self, pieces: list[int]) -> NDArray[Any]:
        rows, steps = self._tensors.in_8_bits(_WORDS)
        np.save(self._folder / WORDS, rows)
        table = self._tensors["embeddings.position_embeddings.weight"][self._shape.first_position :]
        positions = table + self._tensors["embeddings.token_type_embeddings.weight"][0]
        if len(positions) < self._shape.positions:
            raise ValueError("it has fewer positions than its configuration says")
        self.small |= {"words.steps": steps, "positions": positions}
        sample = rows[pieces] * steps[pieces, None] + positions[: len(pieces)]
        return self._normalize("words", "embeddings", sample)

    def attend(self, layer: int, sample: NDArray[Any]) -> NDArray[Any]:
        source, heads = f"encoder.layer.{layer - 1}.attention", self._shape.heads
        parts = [f"{source}.self.{part}" for part in ("query", "key", "value")]
        joined = self._linear(f"{layer}-attention", parts, sample, smoothed=True)
        by_head = joined.reshape(len(sample), 3, heads, self._shape.width // heads)
        queries, keys, values = by_head.transpose(1, 2, 0, 3)
        scores = queries @ keys.swapaxes(1, 2) / math.sqrt(keys.shape[2])
        shares = np.exp(scores - scores.max(axis=2, keepdims=True))
        mixed = np.hstack(shares / shares.sum(axis=2, keepdims=True) @ values)
        return self._add(f"{layer}-mixing", f"{source}.output", mixed, sample)

    def feed(self, layer: int, sample: NDArray[Any]) -> NDArray[Any]:
        source = f"encoder.layer.{layer - 1}"
        inner = self._linear(f"{layer}-inner", [f"{source}.intermediate.dense"], sample, smoothed=True)
        active = inner * (1 + np.vectorize(math.erf, [np.float32])(inner / math.sqrt(2))) / 2
        return self._add(f"{layer}-output", f"{source}.output", active, sample)

    def _linear(
        self, name: str, sources: Sequence[str], sample: NDArray[Any], smoothed: bool = False
    ) -> NDArray[Any]:
        weight, bias = map(np.concatenate, zip(*map(self._tensors.affine, sources), strict=True))
        result, self.small[f"{name}.biases"] = sample @ weight.T + bias, bias
        if smoothed:
            shift = _smoothing(sample, weight)
            weight, self.small[f"{name}.smoothing"] = weight * shift, 1 / shift
        graph = Graph(bytes=np.uint8)
        (self._folder / f"{name}.onnx").write_bytes(graph.finished(graph.product("bytes", weight)))
        return np.asarray(result)

    def _add(self, name: str, source: str, rows: NDArray[Any], sample: NDArray[Any]) -> NDArray[Any]:
        return self._normalize(name, source, sample + self._linear(name, [f"{source}.dense"], rows))

    def _normalize(self, name: str, source: str, sample: NDArray[Any]) -> NDArray[Any]:
        gains, biases = self._tensors.affine(f"{source}.LayerNorm")
        self.small |= {f"{name}.norm.gains": gains, f"{name}.norm.biases": biases}
        deviations = np.sqrt(sample.var(axis=1, keepdims=True) + self._shape.epsilon)
        return np.asarray((sample - sample.mean(axis=1, keepdims=True)) / deviations * gains + biases)


def _smoothing(sample: NDArray[Any], weight: NDArray[Any]) -> NDArray[np.float32]:
    """A few columns run so large that they would leave the others no bits. This moves half of that to the
    weights (Xiao et al., 2023), in coarse steps, so that machines whose last digits differ still agree."""
    sizes, weights = (np.abs(each).max(axis=0) + 1e-6 for each in (sample, weight))
    shift = np.sqrt(np.maximum(sizes / np.median(sizes), 1) / weights)
    return np.asarray(np.exp2(np.rint(2 * np.log2(shift)) / 2), np.float32)
