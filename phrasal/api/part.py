"""What the parts of `Database` share. Only the methods that `Database` names are public."""

import os
from typing import Any, TypeVar

from phrasal import english
from phrasal.corpus.inputs import require_not_loaded
from phrasal.errors import refuse
from phrasal.formats.options import Writing
from phrasal.formats.tables.writing import settled, write_table
from phrasal.interfaces import option
from phrasal.io.files import Source
from phrasal.io.writing import require_other_file, write_whole
from phrasal.store.connection import Store, Target

Result = TypeVar("Result")


class Part:
    def __init__(self, store: Store, show_progress: bool) -> None:
        self._store, self._show_progress = store, show_progress

    def require_spare(self, output: Source | None, *inputs: Any) -> None:
        """No output replaces the database, a file that it was loaded from, or one of the call's `inputs`."""
        for source in (self._store.name, *inputs):
            if isinstance(source, str | os.PathLike):
                require_other_file(output, os.fspath(source))
        require_not_loaded(self._store, output)

    def _checked(self, writing: Writing, *inputs: Any) -> Writing:
        if writing.output is None:
            refuse(f"needs {option('output')}", format=writing.format)
            return writing
        self.require_spare(writing.output, *inputs)
        return settled(writing._replace(output=os.fspath(writing.output)))


def written(result: Result, writing: Writing) -> Result:
    """A frame, or else a query or a count."""
    if writing.output is not None and isinstance(result, str | int):
        write_whole(writing.output, f"{result}\n")
    elif writing.output is not None:
        write_table(result, writing)  # type: ignore[arg-type]
    return result


def open_store(database: Target, read_only: bool) -> Store:
    if isinstance(database, str | os.PathLike) and os.fspath(database) == english.NAME:
        from phrasal.english.opening import open_english

        return open_english()
    return Store(database, read_only)
