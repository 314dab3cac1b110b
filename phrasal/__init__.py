"""Learn a readable grammar from a treebank, question it in SQL, and parse with it."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from phrasal.api.database import Database, connect
    from phrasal.api.grammar import Grammar
    from phrasal.api.parser import Parser
    from phrasal.errors import PhrasalError, UntokenizedWarning
    from phrasal.formats.treebanks.conllu_writing import to_conllu
    from phrasal.formats.treebanks.psd import to_psd
    from phrasal.io.download import download
    from phrasal.score.brackets import Score
    from phrasal.score.comparison import Comparison
    from phrasal.score.dependencies import DependencyScore
    from phrasal.score.evalb.report import evalb
    from phrasal.score.files import compare, evaluate
    from phrasal.trees.parses import Parse
    from phrasal.trees.tree import Tree

__version__ = "0.4.0"
__all__ = [
    "Comparison",
    "Database",
    "DependencyScore",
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
    "to_conllu",
    "to_psd",
]

# Imported on first use, so that `phrasal-db --help` does not wait for DuckDB.
_HOMES = {
    "Comparison": "score.comparison",
    "Database": "api.database",
    "DependencyScore": "score.dependencies",
    "Grammar": "api.grammar",
    "Parse": "trees.parses",
    "Parser": "api.parser",
    "PhrasalError": "errors",
    "Score": "score.brackets",
    "Tree": "trees.tree",
    "UntokenizedWarning": "errors",
    "compare": "score.files",
    "connect": "api.database",
    "download": "io.download",
    "evalb": "score.evalb.report",
    "evaluate": "score.files",
    "to_conllu": "formats.treebanks.conllu_writing",
    "to_psd": "formats.treebanks.psd",
}


class _UnstampedPickles:
    """A last finder of modules. Pickles before 0.4 record no release, but they ask for one of these."""

    @staticmethod
    def find_spec(name: str, *_: Any) -> None:
        if name.startswith(("phrasal.parse.parser", "phrasal.treebank")):
            import_module("phrasal.pickles").refuse_module(name)


sys.meta_path.append(_UnstampedPickles())


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'phrasal' has no attribute {name!r}")
    return getattr(import_module(f"phrasal.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
