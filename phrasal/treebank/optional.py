"""NLTK, which is optional and slow to import."""

from importlib import import_module
from typing import Any

from phrasal.errors import PhrasalError


def require_nltk(purpose: str) -> Any:
    try:
        return import_module("nltk")
    except ImportError:
        raise PhrasalError(f"{purpose} needs NLTK; add it with `pip install 'phrasal-db[nltk]'`") from None
