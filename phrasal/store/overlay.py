"""Showing the user an older database as one of today's, when it may not be written, or one with further rows.

Our views and macros become temporary ones, which hide the stored ones of the same names. So the user's own
tables stay in sight, and a write is refused as it would be without us.
"""

import re
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress

import duckdb

from phrasal.errors import PhrasalError
from phrasal.store.engine import BUILT_INS, Engine
from phrasal.store.layout import Layout
from phrasal.store.metadata import Column
from phrasal.store.schema import PRIVATE, Declaration, sparing, users_names, with_metadata

_PRIVATE_MACRO = re.compile(rf"\b{PRIVATE}\.(?=\w+\()")


def _in_main(declared: Declaration) -> Declaration:
    """What is temporary has no other schema, so a private macro takes its own as a prefix."""
    name = f"{PRIVATE}_{declared.name}" if declared.schema == PRIVATE else declared.name
    return declared._replace(name=name, text=_PRIVATE_MACRO.sub(f"main.{PRIVATE}_", declared.text))


class Overlay:
    def __init__(self, users: Engine, layout: Layout, metadata: Callable[[], list[Column]]) -> None:
        self._users, self._layout, self._metadata = users, layout, metadata
        self._shown: list[Declaration] = []

    def show(self) -> None:
        if not self._shown:
            with self._users.searching(BUILT_INS):
                taken = users_names(self._users, self._layout.database, also_in="temp")
            declared = sparing(taken, "view", "macro")
            needed = [_in_main(each) for each in declared if each.schema != PRIVATE or each.kind == "macro"]
            needed = with_metadata(needed, self._metadata())
            self._create(needed)
            self._shown = needed

    @contextmanager
    def giving_way(self, frames: Collection[str]) -> Iterator[None]:
        """A frame is a temporary view too, and may have the name of one of ours."""
        self.show()
        names = {name.lower() for name in frames}
        self._drop(hidden := [each for each in self._shown if each.kind == "view" and each.name in names])
        try:
            yield
        finally:
            if hidden:
                self._create(hidden)

    def remove(self) -> None:
        """Leaves the user's connection as it was."""
        with suppress(duckdb.Error, PhrasalError):  # they may have closed it first
            self._drop(self._shown)
        self._shown = []

    def _create(self, chosen: list[Declaration]) -> None:
        with self._users.searching(BUILT_INS):
            for kind, _, _, declared in chosen:
                text = declared.replace(f"create {kind} main.", f"create or replace temp {kind} ", 1)
                self._users.execute(self._layout.spelled_out(text, [PRIVATE]))

    def _drop(self, chosen: list[Declaration]) -> None:
        for each in reversed(chosen):
            self._users.execute(f"drop {each.kind} if exists temp.main.{each.name}")
