"""Parsing a corpus file by file into Parquet, here or on a Dask cluster."""

import glob
import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from phrasal.errors import PhrasalError, warn, warn_of_unused
from phrasal.formats.reading import without_strays
from phrasal.formats.table import TABLES, kind_of
from phrasal.interfaces import option
from phrasal.io.files import STDIN, File, Source
from phrasal.io.finding import find_files, listed
from phrasal.io.writing import DRAFT_ENDING, is_vacant, written_whole
from phrasal.progress import progress
from phrasal.shards.job import MARK, NEW_COLUMNS, Finished, Job, is_current
from phrasal.shards.parquet import is_parquet
from phrasal.store.engine import Engine
from phrasal.text.untokenized import UntokenizedCheck


class Sharded(NamedTuple):
    parsed: int  # shards
    skipped: int  # shards that were finished already
    fallbacks: int  # sentences of the parsed shards


def parse_shards(
    job: Job,
    sources: Source | Iterable[Source],
    output: Source,
    scheduler: str | None,
    show_progress: bool,
) -> Sharded:
    if job.column in NEW_COLUMNS:
        raise PhrasalError(f"the results have a column named {job.column!r} too; rename the input's")
    folder, names_column = Path(output).expanduser().resolve(), job.reading.column is not None
    shards = dict(_targets(sources, folder, names_column))
    if all(map(is_parquet, shards.values())):
        warn_of_unused("on Parquet, which is always UTF-8", encoding=job.reading.encoding)
    elif names_column and not any(kind_of(File.at(each)) == TABLES for each in shards.values()):
        warn(
            f"{option('column')} picks a column only of tables, so these text files are parsed whole, "
            "into the "
            f"column {job.column!r}; leave it out, or end a table's name in .csv or .tsv",
        )
    job = job.for_shards_like(next(iter(shards.values())))
    _claim(folder, job.fingerprint())
    engine = Engine.scratch(threads=1)
    waiting = [(shard, target) for target, shard in shards.items() if not is_current(engine, shard, target)]
    fallbacks, check = (
        0,
        UntokenizedCheck(f"add {option('input', 'text')}, and give another {option('output')}"),
    )
    with progress(show_progress, "shards", len(waiting)) as report:
        for done, finished in enumerate(_run(job, waiting, scheduler), 1):
            fallbacks += finished.fallbacks
            check(finished.raw_sentence)
            report(done, "")
    for draft in folder.rglob(f"*.parquet.*{DRAFT_ENDING}"):  # those of workers that were killed
        draft.unlink(missing_ok=True)
    return Sharded(len(waiting), len(shards) - len(waiting), fallbacks)


def _run(job: Job, shards: Sequence[tuple[Path, Path]], scheduler: str | None) -> Iterator[Finished]:
    if scheduler is None:
        return (job.run(*shard) for shard in shards)
    try:
        from phrasal.shards.cluster import run_on_cluster
    except ImportError:
        raise PhrasalError(
            f"{option('scheduler')} needs Dask; add it with `pip install 'phrasal-db[dask]'`"
        ) from None
    return run_on_cluster(job, shards, scheduler)


def _targets(
    sources: Source | Iterable[Source], folder: Path, names_column: bool
) -> Iterator[tuple[Path, Path]]:
    """Each result with its shard. It keeps the shard's path below the folder or the glob that found it."""
    seen: dict[Path, Path] = {}
    for source in listed(sources):
        if os.fspath(source) == STDIN:
            raise PhrasalError(
                f"standard input is no shard; name files, a folder or a glob, or leave out {option('output')}"
            )
        given = Path(source).expanduser()
        root = (
            given if given.exists() else Path(*takewhile(lambda part: glob.escape(part) == part, given.parts))
        )
        for file in _shards(source, folder, names_column):
            path = Path(file.path)
            name = path.name if file.is_named else str(path.relative_to(root))
            target = folder / f"{name.removesuffix('.parquet')}.parquet"
            if seen.setdefault(target, path) != path:
                raise PhrasalError(f"{seen[target]} and {path} would both be written to {target}; rename one")
            yield target, path.absolute()
    if not seen:
        raise PhrasalError(f"there are no shards outside {folder}; give another {option('output')}")


def _shards(source: Source, folder: Path, names_column: bool) -> list[File]:
    def is_own(path: Path) -> bool:
        return path.name.startswith("_") or path.resolve().is_relative_to(folder)

    files = [each for each in find_files(source) if each.is_named or not is_own(Path(each.path))]
    if names_column:
        return files
    kept = set(without_strays([each for each in files if not is_parquet(Path(each.path))], are_tables=False))
    return [each for each in files if each in kept or is_parquet(Path(each.path))]


def _claim(folder: Path, fingerprint: str) -> None:
    """Resuming must not mix the trees of two parsers, nor take other files for finished shards."""
    mark = folder / MARK
    if mark.exists() and list(folder.iterdir()) == [mark]:
        mark.unlink()  # that run failed before its first result, and this may be the corrected one
    if mark.exists() and mark.read_text() != fingerprint:
        raise PhrasalError(
            f"{folder}: holds the trees of another release, another grammar or other options; "
            f"give another {option('output')}"
        )
    if not mark.exists():
        if not is_vacant(folder):
            raise PhrasalError(f"{folder}: is not an empty folder; give another {option('output')}")
        folder.mkdir(parents=True, exist_ok=True)
        with written_whole(mark) as file:
            file.write(fingerprint.encode())
