"""Encoders in 8 bits, kept in the user's cache folder under the digest of the weights that they came from."""

import os
import threading
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path

from phrasal.errors import PhrasalError
from phrasal.io.cache import cache_folder, kept
from phrasal.neural.encoder import TOKENIZER, Encoder
from phrasal.neural.network import EncoderRecord
from phrasal.neural.shape import Damaged
from phrasal.neural.sources import Files, Unreachable, find, in_folder, on_hub

FOLDER_VARIABLE = "PHRASAL_DB_ENCODER"
_EDITION = 3  # raise it when the conversion changes
_opening = threading.Lock()


def first_use(name: str) -> EncoderRecord:
    """Fetch and convert an encoder for a network that is yet to be learned."""
    try:
        return _first_use(find(name))
    except Damaged:
        return _first_use(find(name, afresh=True))


def _first_use(files: Files) -> EncoderRecord:
    record = EncoderRecord(files.name, files.revision, files.digest(), _layers_to_read(files.shape.layers))
    _keep(record, _folder_of(record), lambda: files)
    return record


def open_encoder(record: EncoderRecord) -> Encoder:
    with _opening:
        return _open(record, _folder_of(record))


@lru_cache(maxsize=1)  # parsers share it
def _open(record: EncoderRecord, folder: Path) -> Encoder:
    try:
        return Encoder(_keep(record, folder, lambda: _files_of(record, afresh=False)))
    except Damaged:
        return Encoder(_keep(record, folder, lambda: _files_of(record, afresh=True)))


def _layers_to_read(depth: int) -> tuple[int, ...]:
    """Syntax lies in the middle layers. The top third of a deep encoder would only take time."""
    top = min(depth, max(8, 2 * depth // 3))
    return tuple(sorted({max(1, top // 2), max(1, 3 * top // 4), top}))


def _folder_of(record: EncoderRecord) -> Path:
    return cache_folder() / "-".join(map(str, ["encoder", _EDITION, record.digest[:24], *record.layers]))


def _files_of(record: EncoderRecord, afresh: bool) -> Files:
    remedy = f"set {FOLDER_VARIABLE} to a folder that has the files of {record.name} that it was learned on"
    if folder := os.environ.get(FOLDER_VARIABLE):
        if not os.path.isdir(os.path.expanduser(folder)):
            raise PhrasalError(f"{FOLDER_VARIABLE} is {folder}, which is no folder; unset it, or {remedy}")
        files = in_folder(folder)
    elif record.revision is None:
        if not os.path.isdir(record.name):
            raise PhrasalError(
                f"{record.name}: no such folder, and the grammar's encoder was there; {remedy}"
            )
        files = in_folder(record.name)
    else:
        try:
            files = on_hub(record.name, record.revision, afresh)
        except Unreachable as error:
            raise PhrasalError(f"{error}. For a grammar to work with no network, {remedy}") from None
    if files.digest() != record.digest:
        raise Damaged(
            f"{files.name}: is damaged, or has other weights or another tokenizer than the grammar's "
            f"encoder; {'try again, or ' if files.revision else ''}{remedy}"
        )
    return files


def _keep(record: EncoderRecord, folder: Path, files: Callable[[], Files]) -> Path:
    try:
        return kept(folder, lambda draft: _convert(files(), record.layers, draft))
    except OSError as error:
        raise PhrasalError(
            f"{error.filename or folder}: {error.strerror or error}, so the encoder could not be converted; "
            "if that is in the cache, free some space, or set XDG_CACHE_HOME to another folder"
        ) from None


def _convert(files: Files, layers: Sequence[int], folder: Path) -> None:
    from phrasal.neural.conversion import convert
    from phrasal.neural.tokenizing import read_tokenizer

    try:
        tokenizer = read_tokenizer(files.tokenizer)
        (folder / TOKENIZER).write_text(tokenizer.to_str(), "utf-8")
        convert(files.weights, tokenizer, files.shape, layers, folder)
    except (OSError, MemoryError):
        raise
    except Exception as error:  # tokenizers, safetensors and numpy have no common class
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error).split("\n")[0]
        remedy = "try again, or give another encoder" if files.revision else "get the files again"
        raise Damaged(f"{files.name}: cannot be read as an encoder ({cause}); {remedy}") from None
