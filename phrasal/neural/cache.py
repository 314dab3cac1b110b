"""Encoders in 8 bits, kept in the user's cache folder under the digest of the weights that they came from."""

import json
import os
import shutil
import threading
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from zlib import crc32

from phrasal.errors import PhrasalError
from phrasal.files import DRAFT_ENDING, cache_folder
from phrasal.neural.encoder import GRAPH, TOKENIZER, Encoder
from phrasal.neural.network import EncoderRecord
from phrasal.neural.sources import Files, Unreachable, find, in_folder, on_hub

FOLDER_VARIABLE = "PHRASAL_DB_ENCODER"
_EDITION = 1  # raise it when the conversion changes
_MANIFEST = "manifest.json"
_opening = threading.Lock()


def first_use(name: str) -> EncoderRecord:
    """Fetch and convert an encoder for a network that is yet to be learned."""
    files = find(name)
    record = EncoderRecord(files.name, files.revision, files.digest(), _layers_to_read(files.shape.layers))
    if _positions_if_whole(folder := _folder_of(record)) is None:
        _convert(files, record.layers, folder)
    return record


def open_encoder(record: EncoderRecord) -> Encoder:
    with _opening:
        return _open(record, _folder_of(record))


@lru_cache(maxsize=1)  # parsers share it
def _open(record: EncoderRecord, folder: Path) -> Encoder:
    if (positions := _positions_if_whole(folder)) is None:
        _convert(files := _files_of(record), record.layers, folder)
        positions = files.shape.positions
    return Encoder(folder, positions)


def _layers_to_read(depth: int) -> tuple[int, ...]:
    """Syntax lies in the middle layers. The top third of a deep encoder would only take time."""
    top = min(depth, max(8, 2 * depth // 3))
    return tuple(sorted({max(1, top // 2), max(1, 3 * top // 4), top}))


def _folder_of(record: EncoderRecord) -> Path:
    return cache_folder() / "-".join(map(str, ["encoder", _EDITION, record.digest[:24], *record.layers]))


def _files_of(record: EncoderRecord) -> Files:
    remedy = f"set {FOLDER_VARIABLE} to a folder that has the files of {record.name} that it was learned on"
    if folder := os.environ.get(FOLDER_VARIABLE):
        files = in_folder(folder)
    elif record.revision is None:
        if not os.path.isdir(record.name):
            raise PhrasalError(
                f"{record.name}: no such folder, and the grammar's encoder was there; {remedy}"
            )
        files = in_folder(record.name)
    else:
        try:
            files = on_hub(record.name, record.revision)
        except Unreachable as error:
            raise PhrasalError(f"{error}. For a grammar to work with no network, {remedy}") from None
    if files.digest() != record.digest:
        renewal = f"{files.how_to_renew()}, or " if files.revision else ""
        raise PhrasalError(
            f"{files.name}: is damaged, or has other weights or another tokenizer than the grammar's "
            f"encoder; {renewal}{remedy}"
        )
    return files


def _convert(files: Files, layers: Sequence[int], folder: Path) -> None:
    """The folder takes its name once it is whole. Of processes that race, the first to finish wins."""
    from phrasal.neural.conversion import convert
    from phrasal.neural.tokenizing import read_tokenizer

    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(DRAFT_ENDING, "draft.", folder.parent) as drafts:
            (draft := Path(drafts, "encoder")).mkdir()
            tokenizer = read_tokenizer(files.tokenizer)
            (draft / TOKENIZER).write_text(tokenizer.to_str(), "utf-8")
            convert(files.weights, tokenizer, files.shape, layers, draft / GRAPH)
            checksums = {path.name: _checksum(path) for path in draft.iterdir()}
            (draft / _MANIFEST).write_text(json.dumps([files.shape.positions, checksums]))
            if folder.exists() and _positions_if_whole(folder) is None:
                shutil.rmtree(folder, ignore_errors=True)
            try:
                draft.rename(folder)
            except OSError:
                if not folder.exists():
                    raise
    except OSError as error:
        raise PhrasalError(
            f"{folder.parent}: the encoder cannot be kept there ({error.strerror or error}); "
            "free some space, or set XDG_CACHE_HOME to another folder"
        ) from None
    except MemoryError:
        raise
    except Exception as error:  # tokenizers, safetensors and the runtime have no common class
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error).split("\n")[0]
        raise PhrasalError(
            f"{files.name}: cannot be read as an encoder ({cause}); {files.how_to_renew()}"
        ) from None


def _positions_if_whole(folder: Path) -> int | None:
    with suppress(OSError, ValueError, TypeError, AttributeError):
        positions, checksums = json.loads((folder / _MANIFEST).read_bytes())
        if all(_checksum(folder / name) == checksum for name, checksum in checksums.items()):
            return int(positions)
    return None


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(1 << 20):
            checksum = crc32(block, checksum)
    return checksum
