"""A learned network as a database keeps it: plain weights in safetensors' format, and what they mean."""

import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from safetensors.numpy import load, save

from phrasal.neural.graphs import quantize

_DESCRIPTION, _SCALES = "description", ".scales"


class EncoderRecord(NamedTuple):
    name: str  # on Hugging Face, or a folder's whole path
    revision: str | None  # the hub's commit; None for a folder
    digest: str
    layers: tuple[int, ...]  # those that the network reads, counted from 1


class Outcomes(NamedTuple):
    """A span's outcomes are that it is any bracket, that it has each label, and then each marking."""

    tags: list[str]
    labels: list[str]
    markings: list[tuple[str, str]]  # a label, and function tags that it may have together


class Network(NamedTuple):
    encoder: EncoderRecord
    outcomes: Outcomes
    weights: Mapping[str, NDArray[Any]]  # named as in phrasal/learn/neural/module.py

    def to_bytes(self) -> bytes:
        """Matrices take a byte for each weight, and a scale for each row."""
        description = json.dumps([self.encoder, self.outcomes]).encode()
        tensors: dict[str, NDArray[Any]] = {_DESCRIPTION: np.frombuffer(description, np.uint8)}
        for name, array in self.weights.items():
            if array.ndim == 1:
                tensors[name] = array
            else:
                tensors[name], tensors[name + _SCALES] = quantize(array, 127)
        return save(tensors)

    @classmethod
    def from_bytes(cls, stored: bytes) -> "Network":
        tensors = load(stored)
        (name, revision, digest, layers), (tags, labels, markings) = json.loads(
            bytes(tensors.pop(_DESCRIPTION))
        )
        if not re.fullmatch("[0-9a-f]{64}", digest):  # it names a folder, and the file may be a stranger's
            raise ValueError("its encoder has no digest")
        weights = {
            key: array if array.ndim == 1 else array * tensors[key + _SCALES][:, None]
            for key, array in tensors.items()
            if not key.endswith(_SCALES)
        }
        if not all(np.isfinite(array).all() for array in weights.values()):
            raise ValueError("a weight is not finite")
        outcomes = Outcomes(tags, labels, [(label, function) for label, function in markings])
        return cls(EncoderRecord(name, revision, digest, tuple(map(int, layers))), outcomes, weights)
