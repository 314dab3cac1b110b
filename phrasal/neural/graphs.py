"""Writing ONNX graphs. Each is built here from plain weights, so nothing of a model's own is ever run.

The few messages of onnx.proto that we need are encoded here, since importing `onnx` takes most of a second.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from phrasal.native.encoding import ZERO_BYTE

RUNTIME = "com.microsoft"  # the domain of ONNX Runtime's own operators
# Without VNNI, x86 adds pairs of products in 16 bits, which larger weights would overflow.
LARGEST_FACTOR = 63
_FORMAT, _OPERATOR_SETS = 8, {"": 17, RUNTIME: 1}  # their versions
_TYPES = {"float32": 1, "uint8": 2, "int8": 3, "int64": 7}
_FIELDS = {
    "model": {"ir_version": 1, "graph": 7, "opset_import": 8},
    "operator set": {"domain": 1, "version": 2},
    "graph": {"node": 1, "name": 2, "initializer": 5, "input": 11, "output": 12},
    "node": {"input": 1, "output": 2, "name": 3, "op_type": 4, "attribute": 5, "domain": 7},
    "attribute": {"name": 1, "i": 3, "s": 4, "type": 20},
    "tensor": {"dims": 1, "data_type": 2, "name": 8, "raw_data": 9},
    "value": {"name": 1, "type": 2},
    "type": {"tensor_type": 1},
    "tensor type": {"elem_type": 1},
}


def quantize(rows: NDArray[Any], largest: int) -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """Whole numbers up to `largest`, and the scale of each row."""
    scales = np.maximum(np.abs(rows).max(axis=-1), 1e-12).astype(np.float32) / np.float32(largest)
    return np.rint(rows / scales[..., None]).astype(np.int8), scales


class Graph:
    """A value is known by its name. An array in place of a name becomes a constant."""

    def __init__(self, **inputs: type[np.generic]) -> None:
        self._inputs = [_value(name, kind) for name, kind in inputs.items()]
        self._nodes, self._constants = list[bytes](), list[bytes]()

    def add(self, operator: str, *inputs: str | ArrayLike, domain: str = "", **attributes: int | str) -> str:
        names = [each if isinstance(each, str) else self._constant(np.asarray(each)) for each in inputs]
        output = (
            f"value{len(self._nodes)}"  # the node's name too, since some runtimes cannot fuse nameless ones
        )
        given = [_attribute(*each) for each in attributes.items()]
        node = _message(
            "node", input=names, output=output, name=output, op_type=operator, attribute=given, domain=domain
        )
        self._nodes.append(node)
        return output

    def reshape(self, value: str, *shape: int) -> str:
        return self.add("Reshape", value, np.array(shape, np.int64))

    def product(self, rows: str, weight: NDArray[Any]) -> str:
        """Of rows of bytes and the weights in 8 bits. It still lacks the steps of the rows."""
        factors, scales = quantize(weight, LARGEST_FACTOR)
        one, zero = np.float32(1), np.uint8(ZERO_BYTE)
        return self.add("MatMulIntegerToFloat", rows, factors.T, one, scales, zero, domain=RUNTIME)

    def finished(self, *outputs: str) -> bytes:
        results = [_value(name, np.float32) for name in outputs]
        parts = {
            "node": self._nodes,
            "initializer": self._constants,
            "input": self._inputs,
            "output": results,
        }
        graph = _message("graph", name="phrasal", **parts)
        sets = [_message("operator set", domain=name, version=at) for name, at in _OPERATOR_SETS.items()]
        return _message("model", ir_version=_FORMAT, graph=graph, opset_import=sets)

    def _constant(self, array: NDArray[Any]) -> str:
        name, kind = f"constant{len(self._constants)}", _TYPES[array.dtype.name]
        tensor = _message(
            "tensor", dims=list(array.shape), data_type=kind, name=name, raw_data=array.tobytes()
        )
        self._constants.append(tensor)
        return name


def _attribute(name: str, value: int | str) -> bytes:
    fields = {"i": value, "type": 2} if isinstance(value, int) else {"s": value, "type": 3}
    return _message("attribute", name=name, **fields)


def _value(name: str, kind: type[np.generic]) -> bytes:
    tensor = _message("tensor type", elem_type=_TYPES[np.dtype(kind).name])
    return _message("value", name=name, type=_message("type", tensor_type=tensor))


def _message(kind: str, /, **fields: Any) -> bytes:
    """In the wire format of Protocol Buffers. A field is a count, text, bytes, or a list of these."""
    parts = []
    for name, values in fields.items():
        key = _FIELDS[kind][name] << 3
        for value in values if isinstance(values, list) else [values]:
            if isinstance(value, int):
                parts += [_varint(key), _varint(value)]
            else:
                content = value.encode() if isinstance(value, str) else value
                parts += [_varint(key | 2), _varint(len(content)), content]
    return b"".join(parts)


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varint(number >> 7)
