"""Learn a readable grammar from a treebank, question it in SQL, and parse with it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from phrasal.api.database import Database, connect
    from phrasal.api.grammar import Grammar
    from phrasal.api.parser import Parser
    from phrasal.errors import PhrasalError, UntokenizedWarning
    from phrasal.exchange.psd import to_psd
    from phrasal.parse.results import Parse
    from phrasal.score.brackets import Score
    from phrasal.score.comparison import Comparison
    from phrasal.score.evalb.report import evalb
    from phrasal.score.files import compare, evaluate
    from phrasal.treebank.download import download
    from phrasal.treebank.tree import Tree

__version__ = "0.3.0"
__all__ = [
    "Comparison",
    "Database",
    "Grammar",
    "Parse",
    "Parser",
    "PhrasalError",
    "Score",
    "Tree",
    "UntokenizedWarning",
    "compare",
    "connect",
    "download",
    "evalb",
    "evaluate",
    "to_psd",
]

# Imported on first use, so that `phrasal-db --help` does not wait for DuckDB.
_HOMES = {
    "Comparison": "score.comparison",
    "Database": "api.database",
    "Grammar": "api.grammar",
    "Parse": "parse.results",
    "Parser": "api.parser",
    "PhrasalError": "errors",
    "Score": "score.brackets",
    "Tree": "treebank.tree",
    "UntokenizedWarning": "errors",
    "compare": "score.files",
    "connect": "api.database",
    "download": "treebank.download",
    "evalb": "score.evalb.report",
    "evaluate": "score.files",
    "to_psd": "exchange.psd",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'phrasal' has no attribute {name!r}")
    return getattr(import_module(f"phrasal.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
