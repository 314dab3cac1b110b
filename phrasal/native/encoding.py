"""What an encoder does between its large products. See `phrasal_product` and the functions after it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from phrasal.native._ffi import ffi, lib
from phrasal.native.calls import array_of, check, new_workspace

Floats = NDArray[np.float32]
ZERO_BYTE: int = lib.PHRASAL_ZERO_BYTE


class Bytes(NamedTuple):
    values: NDArray[np.uint8]
    steps: Floats  # for each row


class Product(NamedTuple):
    """The function that takes it spoils its values."""

    values: Floats
    steps: Floats  # for each row
    biases: Floats  # for each column


class Norm(NamedTuple):
    gains: Floats
    biases: Floats
    epsilon: float


def quantize_rows(rows: Floats, smoothing: Floats | None = None) -> Bytes:
    result, pointer = _new_bytes(*rows.shape)
    factors = ffi.NULL if smoothing is None else _floats(smoothing, rows.shape[1])
    lib.phrasal_quantize(_floats(rows, *rows.shape), factors, pointer)
    return result


def activate(product: Product) -> Bytes:
    result, pointer = _new_bytes(*product.values.shape)
    lib.phrasal_activate(_pointer(product), pointer)
    return result


def add_and_normalize(rows: Floats, product: Product, norm: Norm) -> None:
    count, width = product.values.shape
    pointer = ffi.new(
        "phrasal_norm *", (_floats(norm.gains, width), _floats(norm.biases, width), norm.epsilon)
    )
    lib.phrasal_add_and_normalize(_pointer(product), pointer, _floats(rows, count, width))


def attend(product: Product, lengths: Sequence[int], heads: int) -> Floats:
    mixed = np.empty((sum(lengths), product.values.shape[1] // 3), np.float32)
    rows = array_of("float", mixed)
    check(lib.phrasal_attend(new_workspace(), _pointer(product), list(lengths), len(lengths), heads, rows))
    return mixed


def _floats(array: Floats, *shape: int) -> Any:
    if array.shape != shape or array.dtype != np.float32:
        raise ValueError(f"{array.shape} of {array.dtype} stands where {shape} of float32 should")
    return array_of("float", array)


def _pointer(product: Product) -> Any:
    count, width = product.values.shape
    arrays = (
        _floats(product.values, count, width),
        _floats(product.steps, count),
        _floats(product.biases, width),
    )
    return ffi.new("phrasal_product *", (*arrays, count, width))


def _new_bytes(count: int, width: int) -> tuple[Bytes, Any]:
    new = Bytes(np.empty((count, width), np.uint8), np.empty(count, np.float32))
    arrays = array_of("uint8_t", new.values), array_of("float", new.steps)
    return new, ffi.new("phrasal_bytes *", (*arrays, count, width))
