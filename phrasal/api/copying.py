"""Making a database smaller."""

import os
from typing import NamedTuple

from phrasal.api.part import Part
from phrasal.store.catalog import find_grammar


class Compacted(NamedTuple):
    """The file's size in bytes."""

    before: int
    after: int


class Copying(Part):
    def compact(self) -> Compacted:
        """Give back the space that `drop` left unused, by replacing the file with a whole copy of it.

        The connection starts afresh, so temporary tables, settings and registered functions are gone.
        """
        from phrasal.store.copying import compact

        return Compacted(*compact(self._store))

    def extract(self, output: str | os.PathLike[str], *, grammar: str | None = None) -> None:
        """Write a new database that has one grammar, by default the newest, and no sentence."""
        from phrasal.store.copying import extract

        extract(self._store, find_grammar(self._store, grammar), os.path.expanduser(output))
