"""The user's cache folder. Whatever is kept there is checked once it changes, and made again if damaged."""

import json
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from zlib import crc32

from platformdirs import user_cache_path

from phrasal.io.writing import DRAFT_ENDING

_CHECKSUMS, _STAMPS = "checksums.json", ".stamps"
_SETTLING = 2_000_000_000  # nanoseconds; the coarsest clock of a file system


def cache_folder() -> Path:
    return user_cache_path("phrasal-db", appauthor=False)


def kept(folder: Path, fill: Callable[[Path], None]) -> Path:
    """The folder, with the files that `fill` writes into an empty one. Raises OSError if it cannot be made.

    One process fills it while any others wait. So a draft that is found under the lock is a killed one's.
    """
    if _is_whole(folder):
        return folder
    from filelock import FileLock

    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{folder}.lock"):
        if not _is_whole(folder):
            _remove(draft := Path(f"{folder}{DRAFT_ENDING}"))
            try:
                draft.mkdir()
                fill(draft)
                (draft / _CHECKSUMS).write_text(json.dumps(_checksums(draft)))
                _remove(folder)
                draft.rename(folder)
            finally:
                _remove(draft)
    return folder


def _is_whole(folder: Path) -> bool:
    """Reading all of it would take as long as a short parse, so files that were found whole are stamped."""
    try:
        now, files = time.time_ns(), {path.name: path.stat() for path in _files(folder)}
        stamps = repr(sorted((name, f.st_size, f.st_mtime_ns, f.st_ctime_ns) for name, f in files.items()))
        with suppress(OSError, ValueError):
            if (folder / _STAMPS).read_text() == stamps:
                return True
        if json.loads((folder / _CHECKSUMS).read_bytes()) != _checksums(folder):
            return False
    except (OSError, ValueError):
        return False
    # A change within the same tick of the clock would not show.
    if all(file.st_mtime_ns < now - _SETTLING for file in files.values()):
        with suppress(OSError):
            (folder / _STAMPS).write_text(stamps)
    return True


def _files(folder: Path) -> list[Path]:
    """File managers leave hidden files of their own."""
    return [path for path in folder.iterdir() if path.is_file() and not path.name.startswith(".")]


def _checksums(folder: Path) -> dict[str, int]:
    return {path.name: _checksum(path) for path in _files(folder) if path.name != _CHECKSUMS}


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = crc32(block, checksum)
    return checksum


def _remove(path: Path) -> None:
    if path.is_file():
        path.unlink()
    shutil.rmtree(path, ignore_errors=True)
