"""Writing files whole, or not at all."""

import os
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from glob import glob
from pathlib import Path
from typing import BinaryIO

from phrasal.errors import PhrasalError

STDOUT, DRAFT_ENDING = "-", ".part"


@contextmanager
def written_whole(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """The file takes its name only once it is complete, so a failure spares the one that was there."""
    path = os.path.expanduser(path)
    if path == STDOUT:
        sys.stdout.flush()
        yield sys.stdout.buffer
        return
    is_special = os.path.exists(path) and not os.path.isfile(path)  # a pipe or a device cannot be replaced
    real = os.path.realpath(path)
    draft = f"{real}.{uuid.uuid4().hex[:8]}{DRAFT_ENDING}"
    try:
        with open(path if is_special else draft, "wb") as file:
            yield file
        if not is_special:
            os.replace(draft, real)
    except OSError as error:
        raise PhrasalError(
            f"{path}: {(error.strerror or str(error)).lower()}; give another --output"
        ) from None
    finally:
        with suppress(OSError):
            os.remove(draft)


def require_other_file(output: str | os.PathLike[str] | None, source: str) -> None:
    """No input may be written over. `source` may be a folder or a glob."""
    if output is None:
        return
    path = _real(output)
    if path == _real(source):
        raise PhrasalError(f"{output}: is the input itself; give another --output")
    matches = [source, *glob(os.path.expanduser(source), recursive=True)]
    if os.path.isfile(path) and any(path.is_relative_to(_real(each)) for each in matches):
        raise _among_inputs(output, source)


def require_outside(output: str | None, source: str) -> None:
    """Even a new file among the inputs would be read as one of them, next time."""
    if output is not None and output != STDOUT:
        require_other_file(output, source)
        if _real(output).is_relative_to(folder := _real(source)) or _real(output).match(str(folder)):
            raise _among_inputs(output, source)


def _real(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.realpath(os.path.expanduser(path)))


def _among_inputs(output: str | os.PathLike[str], source: str) -> PhrasalError:
    return PhrasalError(f"{output}: lies among the inputs, in {source}; give another --output")


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("phrasal-db", appauthor=False)


def is_vacant(folder: Path) -> bool:
    """Whether there is nothing at the path, or an empty folder."""
    return not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
