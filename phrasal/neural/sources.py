"""Finding an encoder's files, in a folder or on Hugging Face. Only plain data is fetched or read."""

import os
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from hashlib import file_digest, sha256
from pathlib import Path
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.neural.shape import SUGGESTION, Shape, read_shape

CONFIG, WEIGHTS = "config.json", "model.safetensors"
# The first of these that a model has is its tokenizer.
TOKENIZERS = (["tokenizer.json"], ["vocab.txt", "tokenizer_config.json"], ["vocab.json", "merges.txt"])
_HUB_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)?", re.ASCII)


class Files(NamedTuple):
    name: str  # on the hub, or the folder's whole path
    revision: str | None  # the hub's commit
    shape: Shape
    tokenizer: list[Path]
    weights: Path

    def digest(self) -> str:
        """The same wherever the files lie."""
        whole = sha256(repr(tuple(self.shape)).encode())
        for path in (*self.tokenizer, self.weights):
            with path.open("rb") as file:
                whole.update(file_digest(file, "sha256").digest())
        return whole.hexdigest()


def in_folder(folder: str) -> Files:
    path = Path(folder).expanduser().absolute()
    if not path.is_dir():
        raise PhrasalError(
            f"{folder}: no such folder; give one with the encoder's {CONFIG}, {WEIGHTS} and tokenizer"
        )
    return _gather(str(path), lambda name: path / name if (path / name).is_file() else None)


def find(name: str, afresh: bool = False) -> Files:
    """A folder, or else a model on the hub."""
    is_folder = os.path.exists(os.path.expanduser(name)) or not _HUB_NAME.fullmatch(name)
    return in_folder(name) if is_folder else on_hub(name, afresh=afresh)


def on_hub(name: str, revision: str | None = None, afresh: bool = False) -> Files:
    """`afresh` replaces what the hub's cache has. Deleting the model's folder there would not: the weights
    may lie in a store that all models share."""
    from huggingface_hub import constants
    from huggingface_hub.errors import GatedRepoError, RepositoryNotFoundError

    constants.HF_HUB_DISABLE_TELEMETRY = True  # in case it was imported before we were
    try:
        try:
            config = _download(name, CONFIG, revision, afresh)
        except OSError:
            if revision is None:
                raise
            # A mirror may have only the latest, and the digest decides.
            config = _download(name, CONFIG, None, afresh)
        commit = config.parent.name if config else None
        files = _gather(
            name, lambda file: config if file == CONFIG else _download(name, file, commit, afresh)
        )
        return files._replace(revision=commit)
    except GatedRepoError:
        raise PhrasalError(
            f"{name}: is a gated model; ask for access at {constants.ENDPOINT}/{name}, and then set HF_TOKEN "
            "to a token of that account, or log in with `hf auth login`"
        ) from None
    except RepositoryNotFoundError:
        raise PhrasalError(
            f"{name}: is no folder, and Hugging Face has no open model of that name; "
            f"check it, or give another encoder, such as {SUGGESTION}"
        ) from None
    except Exception as error:  # the hub's client lets through those of whichever HTTP library it uses
        if isinstance(error, PhrasalError):
            raise
        raise Unreachable(name, error) from None


class Unreachable(PhrasalError):
    def __init__(self, name: str, error: Exception) -> None:
        cause = str(error.__cause__ or error).strip().split("\n")[0].split(". ")[0] or type(error).__name__
        super().__init__(
            f"{name}: could not be downloaded from Hugging Face ({cause}); "
            "check the name, the network and the free disk space, and try again"
        )


def _download(model: str, file: str, revision: str | None, afresh: bool) -> Path | None:
    """None if the model has no such file. The hub's client names a file only once it is whole."""
    from huggingface_hub import hf_hub_download, try_to_load_from_cache
    from huggingface_hub.errors import LocalEntryNotFoundError, RemoteEntryNotFoundError

    with suppress(RemoteEntryNotFoundError):
        try:
            if file == WEIGHTS:
                _announce(model, revision, afresh)
            return Path(hf_hub_download(model, file, revision=revision, force_download=afresh))
        except LocalEntryNotFoundError:
            if try_to_load_from_cache(model, file, revision=revision) is None:
                raise  # offline, and not known to be absent
    return None


def _announce(model: str, revision: str | None, afresh: bool) -> None:
    """A dry run tries again when the hub is busy, as a download does."""
    from huggingface_hub import hf_hub_download

    plan = hf_hub_download(model, WEIGHTS, revision=revision, force_download=afresh, dry_run=True)
    if plan.will_download:
        size = f"{(plan.file_size or 0) / 1e6:,.0f} MB"
        why = "the last download may be damaged" if afresh else "this is done once"
        print(
            f"downloading the encoder {model} from Hugging Face, {size}; {why}", file=sys.stderr, flush=True
        )


def _gather(name: str, get: Callable[[str], Path | None]) -> Files:
    """The weights come last, so that a model that cannot be used is not downloaded."""
    if not (config := get(CONFIG)):
        raise PhrasalError(f"{name}: has no {CONFIG}; give another encoder, such as {SUGGESTION}")
    shape = read_shape(config, name)
    for first, *others in TOKENIZERS:
        if path := get(first):
            tokenizer = [path, *filter(None, map(get, others))]
            break
    else:
        raise _lacks(name, TOKENIZERS[0][0])
    if not (weights := get(WEIGHTS)):
        raise _lacks(name, WEIGHTS)
    return Files(name, None, shape, tokenizer, weights)


def _lacks(name: str, file: str) -> PhrasalError:
    return PhrasalError(
        f"{name}: has no {file}, and other forms are not read, since some can run code; give another "
        f"encoder, such as {SUGGESTION}. If you trust this one, load the model and its tokenizer with "
        "transformers, write both to a new folder with save_pretrained, and give that"
    )
