"""A pretrained encoder, and the small network on top of it that judges a grammar's brackets."""

import os

# ONNX Runtime and Hugging Face's client report to their makers, unless they find these as they are imported.
os.environ.update(ORT_DISABLE_TELEMETRY="1", HF_HUB_DISABLE_TELEMETRY="1")
