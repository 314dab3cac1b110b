"""Writing ONNX graphs. Each is built here from plain weights, so nothing of a model's own is ever run."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import onnx
from numpy.typing import ArrayLike, NDArray
from onnx import helper, numpy_helper

from phrasal.neural.runtime import new_session

RUNTIME = "com.microsoft"  # the domain of ONNX Runtime's own operators
# Without VNNI, x86 adds pairs of products in 16 bits, which larger weights would overflow.
LARGEST_FACTOR = 63


def quantize(rows: NDArray[Any], largest: int) -> tuple[NDArray[np.int8], NDArray[np.float32]]:
    """Whole numbers up to `largest`, and the scale of each row."""
    scales = np.maximum(np.abs(rows).max(axis=-1), 1e-12).astype(np.float32) / np.float32(largest)
    return np.rint(rows / scales[..., None]).astype(np.int8), scales


class Graph:
    """A value is known by its name. An array in place of a name becomes a constant."""

    def __init__(self, in_8_bits: bool = True, **inputs: type[np.generic]) -> None:
        self._in_8_bits = in_8_bits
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

    def linear(
        self, rows: str, weight: NDArray[Any], bias: NDArray[Any], sample: NDArray[Any] | None = None
    ) -> str:
        """In 8 bits each row has a scale of its own. A `sample` of rows shows which columns need one too."""
        if not self._in_8_bits:
            return self.add("Gemm", rows, weight, bias, transB=1)
        if sample is not None:
            shift = _smoothing(sample, weight)
            rows, weight = self.add("Mul", rows, 1 / shift), weight * shift
        factors, scales = quantize(weight, LARGEST_FACTOR)
        largest = self.add("ReduceMax", self.add("Abs", rows), axes=[1])
        steps = self.add("Div", self.add("Max", largest, np.float32(1e-12)), np.float32(127))
        one, middle = np.float32(1), np.uint8(128)
        whole = self.add("QuantizeLinear", self.add("Div", rows, steps), one, middle)
        product = self.add("MatMulIntegerToFloat", whole, factors.T, one, scales, middle, domain=RUNTIME)
        return self.add("Add", self.add("Mul", product, steps), bias)

    def finished(self, *outputs: str) -> onnx.ModelProto:
        self._model.graph.output.extend(_value(name, np.float32) for name in outputs)
        return self._model

    def run(self, outputs: Sequence[str], **inputs: NDArray[Any]) -> list[NDArray[Any]]:
        """Once, as far as it is written."""
        session = new_session(self.finished(*outputs).SerializeToString())
        del self._model.graph.output[:]
        return list(session.run(None, inputs))

    def _constant(self, array: ArrayLike) -> str:
        constants = self._model.graph.initializer
        constants.append(numpy_helper.from_array(np.asarray(array), name := f"constant{len(constants)}"))
        return name


def _smoothing(sample: NDArray[Any], weight: NDArray[Any]) -> NDArray[np.float32]:
    """A few columns run so large that they would leave the others no bits. This moves half of that to the
    weights (Xiao et al., 2023), in coarse steps, so that machines whose last digits differ still agree."""
    sizes, weights = (np.abs(each).max(axis=0) + 1e-6 for each in (sample, weight))
    shift = np.sqrt(np.maximum(sizes / np.median(sizes), 1) / weights)
    return np.asarray(np.exp2(np.rint(2 * np.log2(shift)) / 2), np.float32)


def _value(name: str, kind: type[np.generic]) -> onnx.ValueInfoProto:
    return helper.make_tensor_value_info(name, helper.np_dtype_to_tensor_dtype(np.dtype(kind)), None)
