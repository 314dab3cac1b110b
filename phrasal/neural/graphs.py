"""Writing ONNX graphs. Each is built here from plain weights, so nothing of a model's own is ever run."""

from typing import Any

import numpy as np
import onnx
from numpy.typing import ArrayLike, NDArray
from onnx import helper, numpy_helper

from phrasal.native.encoding import ZERO_BYTE

RUNTIME = "com.microsoft"  # the domain of ONNX Runtime's own operators
# Without VNNI, x86 adds pairs of products in 16 bits, which larger weights would overflow.
LARGEST_FACTOR = 63


def quantize(rows: NDArray[Any], largest: int) -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """Whole numbers up to `largest`, and the scale of each row."""
    scales = np.maximum(np.abs(rows).max(axis=-1), 1e-12).astype(np.float32) / np.float32(largest)
    return np.rint(rows / scales[..., None]).astype(np.int8), scales


class Graph:
    """A value is known by its name. An array in place of a name becomes a constant."""

    def __init__(self, **inputs: type[np.generic]) -> None:
        self._model = helper.make_model(
            helper.make_graph([], "phrasal", [_value(name, kind) for name, kind in inputs.items()], []),
            opset_imports=[helper.make_opsetid("", 17), helper.make_opsetid(RUNTIME, 1)],
            ir_version=8,
        )

    def add(self, operator: str, *inputs: str | ArrayLike, **attributes: Any) -> str:
        names = [each if isinstance(each, str) else self._constant(each) for each in inputs]
        nodes = self._model.graph.node
        output = f"value{len(nodes)}"  # the node's name too, since some runtimes cannot fuse nameless ones
        nodes.append(helper.make_node(operator, names, [output], name=output, **attributes))
        return output

    def reshape(self, value: str, *shape: int) -> str:
        return self.add("Reshape", value, np.array(shape, np.int64))

    def product(self, rows: str, weight: NDArray[Any]) -> str:
        """Of rows of bytes and the weights in 8 bits. It still lacks the steps of the rows."""
        factors, scales = quantize(weight, LARGEST_FACTOR)
        one, zero = np.float32(1), np.uint8(ZERO_BYTE)
        return self.add("MatMulIntegerToFloat", rows, factors.T, one, scales, zero, domain=RUNTIME)

    def finished(self, *outputs: str) -> bytes:
        self._model.graph.output.extend(_value(name, np.float32) for name in outputs)
        return bytes(self._model.SerializeToString())

    def _constant(self, array: ArrayLike) -> str:
        constants = self._model.graph.initializer
        constants.append(numpy_helper.from_array(np.asarray(array), name := f"constant{len(constants)}"))
        return name


def _value(name: str, kind: type[np.generic]) -> onnx.ValueInfoProto:
    return helper.make_tensor_value_info(name, helper.np_dtype_to_tensor_dtype(np.dtype(kind)), None)
