"""The files that paths, folders and globs stand for."""

import glob
import os
import re
from collections.abc import Iterable, Iterator

from phrasal.errors import PhrasalError
from phrasal.io.files import STDIN, File, Source, unreadable

# What comes with a corpus but is no part of it. A name such as readme.mrg is left for the reader.
_PAPERWORK = re.compile(
    r"(readme|licen[cs]e|copying|copyright|notice|authors|citation|changelog|changes|manifest)"
    r"([-_][^.]*)?(\.(txt|md|rst|html?|pdf|1st|cff|[ct]sv|json))?|thumbs\.db|desktop\.ini|.*~",
    re.IGNORECASE,
)
# Of those names, the ones that an essay may have too: changes.txt, but not CHANGES.txt.
_MAY_BE_TITLE = re.compile(
    r"(?!(?i:readme|changelog|(?:licen[cs]e|copying)(?:\.|$))).[a-z][^.]*(?:\.(?:txt|md|html?|pdf))?(?<!~)"
)


def listed(sources: Source | Iterable[Source]) -> list[Source]:
    return [sources] if isinstance(sources, str | os.PathLike) else list(sources)


def find_files(sources: Source | Iterable[Source], encoding: str | None = None) -> list[File]:
    """A missing one is refused before any is read."""
    files: list[File] = []
    require_one_stdin(*(sources := listed(sources)))
    for path in map(os.path.expanduser, sources):
        if path == STDIN or (os.path.exists(path) and not os.path.isdir(path)):
            files.append(File(path, encoding))
            continue
        matches = [path] if os.path.isdir(path) else sorted(glob.glob(path, recursive=True))
        if not matches:
            raise PhrasalError(f"{path}: no such file or folder; check the path")
        # `**` matches both a folder and what is in it. Word and Excel keep a lock beside each open file.
        found = [
            each for each in dict.fromkeys(_walk(matches)) if not os.path.basename(each).startswith("~$")
        ]
        if not found:
            raise PhrasalError(f"{path}: holds no files to read; check the path")
        files.extend(File(each, encoding, is_named=False) for each in found)
    return files


def is_paperwork(file: File, among_essays: bool) -> bool:
    name = os.path.basename(file.path)
    is_likely = bool(_PAPERWORK.fullmatch(name)) and not (among_essays and _MAY_BE_TITLE.fullmatch(name))
    return is_likely and not file.is_named


def place_of(path: Source) -> str:
    """One spelling of a path. A link to a file stays a file of its own, as stores of data link equal ones."""
    folder, name = os.path.split(os.path.expanduser(path))
    return os.path.join(os.path.realpath(folder), name)


def require_one_stdin(*sources: Source) -> None:
    if sum(os.fspath(source) == STDIN for source in sources) > 1:
        raise PhrasalError("two inputs cannot both be standard input; put one in a file")


def _walk(paths: list[str]) -> Iterator[str]:
    pending = paths[::-1]
    visited = set()  # links can lead back to a folder
    while pending:
        path = pending.pop()
        if not os.path.isdir(path):
            yield path
        elif (real := os.path.realpath(path)) not in visited:
            visited.add(real)
            try:
                names = sorted(os.listdir(path), reverse=True)
            except OSError as error:
                raise unreadable(path, error) from None
            pending.extend(os.path.join(path, name) for name in names if not name.startswith("."))
