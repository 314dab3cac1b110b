"""A compiled grammar in the cache, for a database that cannot be written."""

import mmap
import struct
from collections.abc import Callable
from itertools import accumulate, pairwise
from pathlib import Path

from phrasal.cache import kept
from phrasal.model.model import Model
from phrasal.model.parts import from_parts, to_parts

_FILE = "model"  # the number of parts, their sizes, and the parts
_SIZE = struct.Struct("q")


def cached_model(folder: Path, compile: Callable[[], Model]) -> Model:
    def write(draft: Path) -> None:
        parts = to_parts(compile())
        with (draft / _FILE).open("wb") as file:
            file.writelines([*map(_SIZE.pack, [len(parts), *map(len, parts)]), *parts])

    try:
        with (kept(folder, write) / _FILE).open("rb") as file:
            contents = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError:  # nothing can be written there
        return compile()
    (count,) = _SIZE.unpack_from(contents)
    sizes = struct.unpack_from(f"{count}q", contents, _SIZE.size)
    bounds = accumulate(sizes, initial=(count + 1) * _SIZE.size)
    return from_parts([contents[start:end] for start, end in pairwise(bounds)])
