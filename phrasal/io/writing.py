"""Writing files whole, or not at all."""

import os
import shutil
import sys
import uuid
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from glob import glob
from pathlib import Path
from typing import BinaryIO

from phrasal.errors import PhrasalError, warn
from phrasal.interfaces import option

STDOUT, DRAFT_ENDING = "-", ".part"
# Programs would take a file with one of these endings for a damaged one of their own.
_OTHER_FORMATS = """7z arrow avro bmp bz2 db doc docx dta duckdb eps feather gif gz h5 htm html jpeg jpg npy
    npz numbers odp ods odt orc pages pdf pickle pkl png ppt pptx rda rdata rds rtf sas7bdat sav sqlite svg
    tar tif tiff webp xls xlsm xlsx xml xz zip zst"""
_ANY_TEXT = ("txt", "text", "out", "log", "tmp")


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
            if os.path.isfile(real):  # before anything is written, since the file may be private
                shutil.copymode(real, draft)
            yield file
        if not is_special:
            os.replace(draft, real)
    except OSError as error:
        may_be_open = sys.platform == "win32" and isinstance(error, PermissionError) and os.path.isfile(path)
        advice = (
            "if it is open in another program, close it, or " * may_be_open
            + f"give another {option('output')}"
        )
        raise PhrasalError(f"{path}: {(error.strerror or str(error)).lower()}; {advice}") from None
    finally:
        with suppress(OSError):
            os.remove(draft)


def write_whole(path: str | os.PathLike[str] | None, contents: str | bytes) -> None:
    with written_whole(path or STDOUT) as file:
        file.write(contents.encode() if isinstance(contents, str) else contents)


def require_ending(output: str | os.PathLike[str] | None, endings: Collection[str], default: str) -> None:
    """For an output that will get the `default` format, since its name has none of those `endings`."""
    ending = Path(output or "").suffix.lower().removeprefix(".")
    choices = ", ".join(f".{each}" for each in endings)
    if ending in _OTHER_FORMATS.split() and ending not in endings:
        raise PhrasalError(f"{output}: this cannot be written as .{ending}; end the name in one of {choices}")
    if ending.isalpha() and ending not in (*endings, *_ANY_TEXT):
        warn(f"{output}: .{ending} names none of {choices}, so it gets {default}")


def require_other_file(output: str | os.PathLike[str] | None, source: str) -> None:
    """No input may be written over. `source` may be a folder or a glob."""
    if output in (None, STDOUT):
        return
    path = _real(output or "")
    if path == _real(source):
        raise PhrasalError(f"{output}: is the input itself; give another {option('output')}")
    matches = [source, *glob(os.path.expanduser(source), recursive=True)]
    if os.path.isfile(path) and any(path.is_relative_to(_real(each)) for each in matches):
        raise _among_inputs(output or "", source)


def require_outside(output: str | None, source: str) -> None:
    """Even a new file among the inputs would be read as one of them, next time."""
    if output is not None and output != STDOUT:
        require_other_file(output, source)
        if _real(output).is_relative_to(folder := _real(source)) or _real(output).match(str(folder)):
            raise _among_inputs(output, source)


def _real(path: str | os.PathLike[str]) -> Path:
    return Path(os.path.realpath(os.path.expanduser(path)))


def _among_inputs(output: str | os.PathLike[str], source: str) -> PhrasalError:
    return PhrasalError(f"{output}: lies among the inputs, in {source}; give another {option('output')}")


def is_vacant(folder: Path) -> bool:
    """Whether there is nothing at the path, or an empty folder."""
    return not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))
