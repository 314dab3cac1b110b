"""The part of the boundary to C that cues in raw text need."""

import threading
from array import array
from collections.abc import Sequence

from phrasal.native._ffi import ffi, lib
from phrasal.native.calls import array_of, check, new_workspace
from phrasal.native.grammars import NativeCues
from phrasal.native.structs import Struct

BRANCH = Struct("phrasal_branch")
ATOM_FIELDS = [name for name, _ in ffi.typeof("phrasal_atom").fields]

_own = threading.local()


class RowCues:
    """See `phrasal_weigh_rows`."""

    def __init__(self, structs: bytes, row_size: int, places: Sequence[int]) -> None:
        self._cues, self._row_size = NativeCues(structs), row_size
        self._places = ffi.new("int32_t[]", list(places))

    def weigh(self, table: bytes | bytearray, count: int) -> "array[float]":
        cells, log_odds, places = array_of("int32_t", table), array("f", [0]) * count, self._places
        layout = len(cells), self._row_size, places, len(places)
        check(lib.phrasal_weigh_rows(self._cues.pointer, cells, *layout, array_of("float", log_odds), count))
        return log_odds


def match_tokens(trie: bytes, atoms: memoryview) -> None:
    """Fill in what the known tokens say of each `phrasal_atom`."""
    if not hasattr(_own, "workspace"):
        _own.workspace = new_workspace()
    branches, structs = array_of("phrasal_branch", trie), array_of("phrasal_atom", atoms)
    check(lib.phrasal_match_tokens(_own.workspace, branches, len(branches), structs, len(structs)))
