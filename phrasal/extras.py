"""Libraries that only some users install."""

from importlib.util import find_spec

from phrasal.errors import PhrasalError

_NEURAL = ("huggingface_hub", "ml_dtypes", "onnxruntime", "safetensors", "tokenizers")
_MODULES = {
    "documents": (
        "pylangacq",
        "pylatexenc",
        "pypdfium2",
        "pysubs2",
        "python_calamine",
        "webvtt",
        "xlsxwriter",
    ),
    "nltk": ("nltk",),
    "neural": _NEURAL,
    "learn-neural": (*_NEURAL, "torch"),
}


def require_extra(extra: str, purpose: str) -> None:
    if missing := [module for module in _MODULES[extra] if find_spec(module) is None]:
        raise PhrasalError(
            f"{purpose} needs {', '.join(missing)}; add {'them' if missing[1:] else 'it'} with "
            f"`pip install 'phrasal-db[{extra}]'`"
        )
