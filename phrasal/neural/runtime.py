"""ONNX Runtime, set up as the parser needs it."""

from pathlib import Path

import onnxruntime
from onnxruntime import InferenceSession


def new_session(model: bytes | Path) -> InferenceSession:
    """Each run stays on its caller's thread: the parser has its own, and sums then come in one order."""
    onnxruntime.disable_telemetry_events()  # on Windows, or if it was imported before we were
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.enable_mem_pattern = False  # it would keep a plan for each length of sentence
    options.enable_cpu_mem_arena = False  # each matrix would keep the memory of its largest product
    options.log_severity_level = 4  # errors are raised as well
    return InferenceSession(model, options, providers=["CPUExecutionProvider"])
