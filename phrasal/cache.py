"""The user's cache folder. Whatever is kept there is checked each time, and made again if it is damaged."""

import json
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from zlib import crc32

from platformdirs import user_cache_path

from phrasal.files import DRAFT_ENDING

_CHECKSUMS = "checksums.json"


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
    with suppress(OSError, ValueError):
        return bool(json.loads((folder / _CHECKSUMS).read_bytes()) == _checksums(folder))
    return False


def _checksums(folder: Path) -> dict[str, int]:
    """File managers leave hidden files of their own."""
    paths = (path for path in folder.iterdir() if path.is_file() and not path.name.startswith("."))
    return {path.name: _checksum(path) for path in paths if path.name != _CHECKSUMS}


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
