"""A compiled grammar in a file of its own, for a database that cannot be written."""

import mmap
import struct
from contextlib import suppress
from itertools import accumulate, pairwise
from pathlib import Path

from phrasal.errors import PhrasalError
from phrasal.files import written_whole
from phrasal.model.model import Model
from phrasal.model.parts import from_parts, to_parts

_SIZE = struct.Struct("q")


def write_model_file(model: Model, path: Path) -> None:
    """The number of parts, their sizes, and the parts. Where nothing can be written, nothing is."""
    parts = to_parts(model)
    with suppress(PhrasalError), written_whole(path) as file:
        file.writelines([*map(_SIZE.pack, [len(parts), *map(len, parts)]), *parts])


def read_model_file(path: Path) -> Model | None:
    with suppress(OSError, ValueError, LookupError, TypeError, struct.error), path.open("rb") as file:
        contents = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        (count,) = _SIZE.unpack_from(contents)
        sizes = struct.unpack_from(f"{count}q", contents, _SIZE.size)
        bounds = list(accumulate(sizes, initial=(count + 1) * _SIZE.size))
        if bounds[-1] == len(contents):
            return from_parts([contents[start:end] for start, end in pairwise(bounds)])
    return None
