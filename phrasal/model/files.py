"""A compiled grammar in the cache, for a database that cannot be written. Each part is a file."""

import mmap
from collections.abc import Callable
from pathlib import Path
from typing import Any

from phrasal.io.cache import kept
from phrasal.model.model import Model
from phrasal.model.parts import from_parts, to_parts

_LEAST_MAPPED = 2 << 20  # bytes; each mapping holds a file open


class _Mapped(mmap.mmap):
    """Stands for the bytes of a large part, and costs nothing until it is read."""

    def __reduce__(self) -> tuple[Any, ...]:
        return bytes, (self[:],)


def cached_model(folder: Path, compile: Callable[[], Model]) -> Model:
    def write(draft: Path) -> None:
        for number, part in enumerate(to_parts(compile())):
            (draft / f"{number:04}").write_bytes(part)

    try:
        return from_parts(list(map(_read, sorted(kept(folder, write).glob("[0-9]*")))))
    except OSError:  # nothing can be written there
        return compile()


def _read(path: Path) -> Any:
    if path.stat().st_size < _LEAST_MAPPED:
        return path.read_bytes()
    with path.open("rb") as file:
        return _Mapped(file.fileno(), 0, access=mmap.ACCESS_READ)
