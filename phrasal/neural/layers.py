"""The layers of a converted encoder. ONNX Runtime has their large products, and C all that lies between.

Products of whole numbers are exact, each row has its own scale, and attention stays within a sentence.
So sentences that are read together get the very vectors that they would get alone.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from safetensors.numpy import load_file

from phrasal.native.encoding import (
    Bytes,
    Floats,
    Norm,
    Product,
    activate,
    add_and_normalize,
    attend,
    quantize_rows,
)
from phrasal.neural.runtime import new_session
from phrasal.neural.shape import Shape

# Beside these, each large matrix is a graph in a file of its own.
DESCRIPTION, WORDS, SMALL_WEIGHTS = "encoder.json", "words.npy", "small.safetensors"


class Window(NamedTuple):
    """Pieces that attend to each other."""

    pieces: NDArray[np.int64]
    wanted: NDArray[np.int64]  # the places of those whose vectors are asked for


class Layers:
    def __init__(self, folder: Path) -> None:
        shape, self._read_layers = json.loads((folder / DESCRIPTION).read_bytes())
        self.shape, self._small = Shape(*shape), load_file(folder / SMALL_WEIGHTS)
        self._words = np.load(folder / WORDS, mmap_mode="r")  # the rows of unused pieces take no memory
        self._matrices = {path.stem: new_session(path) for path in folder.glob("[0-9]*.onnx")}

    def read(self, windows: Sequence[Window]) -> list[Floats]:
        """For each window, its wanted vectors after the layers that are read, side by side."""
        lengths = [len(each.pieces) for each in windows]
        firsts = np.cumsum([0, *lengths[:-1]])
        wanted = np.concatenate([first + each.wanted for first, each in zip(firsts, windows, strict=True)])
        state, vectors, top = self._embed(windows), [], max(self._read_layers)
        for layer in range(1, top + 1):
            mixed = attend(self._smoothed_product(f"{layer}-attention", state), lengths, self.shape.heads)
            if layer == top:  # nothing will attend to the other pieces again
                state, mixed, wanted = state[wanted], mixed[wanted], np.arange(len(wanted))
            self._add(f"{layer}-mixing", quantize_rows(mixed), state)
            self._add(f"{layer}-output", activate(self._smoothed_product(f"{layer}-inner", state)), state)
            if layer in self._read_layers:
                vectors.append(state[wanted])
        return np.split(np.hstack(vectors), np.cumsum([len(each.wanted) for each in windows[:-1]], dtype=int))

    def _embed(self, windows: Sequence[Window]) -> Floats:
        pieces = np.concatenate([each.pieces for each in windows])
        state = np.concatenate([self._small["positions"][: len(each.pieces)] for each in windows])
        no_biases = np.zeros(self.shape.width, np.float32)
        words = Product(self._words[pieces].astype(np.float32), self._small["words.steps"][pieces], no_biases)
        add_and_normalize(state, words, self._norm("words"))
        return state

    def _product(self, name: str, rows: Bytes) -> Product:
        (values,) = self._matrices[name].run(None, {"bytes": rows.values})
        return Product(values, rows.steps, self._small[f"{name}.biases"])

    def _smoothed_product(self, name: str, state: Floats) -> Product:
        return self._product(name, quantize_rows(state, self._small[f"{name}.smoothing"]))

    def _add(self, name: str, rows: Bytes, state: Floats) -> None:
        add_and_normalize(state, self._product(name, rows), self._norm(name))

    def _norm(self, name: str) -> Norm:
        return Norm(self._small[f"{name}.norm.gains"], self._small[f"{name}.norm.biases"], self.shape.epsilon)
