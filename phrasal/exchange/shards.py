"""Parsing a corpus file by file into Parquet, here or on a Dask cluster."""

import glob
import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

import polars as pl

from phrasal.errors import PhrasalError, unknown
from phrasal.files import DRAFT_ENDING, is_vacant, written_whole
from phrasal.parse.parser import Parser
from phrasal.progress import progress
from phrasal.treebank.sources import STDIN, Source, find_files, listed, read_lines

MARK = "_phrasal-db"  # readers of a folder of Parquet pass over a name that starts so
_RESULTS = pl.Schema({"tree": pl.String(), "status": pl.String(), "logprob": pl.Float64()})


class Sharded(NamedTuple):
    parsed: int  # shards
    skipped: int  # shards that were finished already
    fallbacks: int  # sentences of the parsed shards


class Job(NamedTuple):
    parser: Parser
    column: str
    encoding: str | None

    def run(self, source: Path, target: Path) -> int:
        """Returns how many sentences fell back."""
        stamp, frame, rows = _stamp(source), self._read(source), []
        try:
            for parse in self.parser.parse_many(frame[self.column].to_list(), detailed=True):
                tree = None if parse.status == "empty" else str(parse.tree)
                rows.append((tree, parse.status, parse.logprob))
        except PhrasalError as error:
            raise PhrasalError(f"{source}: soon after row {len(rows):,}, {error}") from None
        results = pl.DataFrame(rows, _RESULTS, orient="row")
        target.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(target) as file:
            frame.hstack(results).write_parquet(file, metadata={MARK: stamp})
        return len(results.filter(~pl.col("status").is_in(["parsed", "empty"])))

    def _read(self, source: Path) -> pl.DataFrame:
        if source.suffix.lower() != ".parquet":
            lines = pl.Series(self.column, read_lines(source, self.encoding), pl.String)
            return lines.to_frame().with_row_index("line", 1)
        try:
            frame = pl.read_parquet(source, glob=False, hive_partitioning=False)
        except (pl.exceptions.PolarsError, OSError) as error:
            raise PhrasalError(f"{source}: is not Parquet that can be read ({error})") from None
        if self.column not in frame.columns:
            raise PhrasalError(f"{source}: {unknown('column', self.column, frame.columns)}")
        if (kind := frame.schema[self.column]) not in (pl.String, pl.List(pl.String)):
            raise PhrasalError(f"{source}: {self.column} holds {kind}; give a --column of text or of tokens")
        return frame.rename({name: f"input_{name}" for name in _RESULTS if name != self.column}, strict=False)


def parse_shards(
    job: Job, sources: Source | Iterable[Source], output: Source, scheduler: str | None, show_progress: bool
) -> Sharded:
    if job.column in (*_RESULTS, "line"):
        raise PhrasalError(f"the results have a column named {job.column!r} too; rename the input's")
    folder = Path(output).expanduser().resolve()
    shards = dict(_targets(sources, folder))
    _claim(folder, f"{job.parser._fingerprint()} {job.column}\n")
    waiting = [(source, target) for target, source in shards.items() if not _is_current(source, target)]
    fallbacks = 0
    with progress(show_progress, "shards", len(waiting)) as report:
        for done, count in enumerate(_run(job, waiting, scheduler), 1):
            fallbacks += count
            report(done, "")
    for draft in folder.rglob(f"*.parquet.*{DRAFT_ENDING}"):  # those of workers that were killed
        draft.unlink(missing_ok=True)
    return Sharded(len(waiting), len(shards) - len(waiting), fallbacks)


def _stamp(source: Path) -> str:
    status = source.stat()
    return f"{status.st_size} {status.st_mtime_ns}"


def _is_current(source: Path, target: Path) -> bool:
    """Whether the result was made from the shard as it is now."""
    if not target.exists():
        return False
    with target.open("rb") as file:
        return pl.read_parquet_metadata(file).get(MARK) == _stamp(source)


def _run(job: Job, shards: Sequence[tuple[Path, Path]], scheduler: str | None) -> Iterator[int]:
    if scheduler is None:
        return (job.run(*shard) for shard in shards)
    try:
        from phrasal.exchange.cluster import run_on_cluster
    except ImportError:
        raise PhrasalError("--scheduler needs Dask; add it with `pip install 'phrasal-db[dask]'`") from None
    return run_on_cluster(job, shards, scheduler)


def _targets(sources: Source | Iterable[Source], folder: Path) -> Iterator[tuple[Path, Path]]:
    """Each result with its shard. It keeps the shard's path below the folder or the glob that found it."""
    seen: dict[Path, Path] = {}
    for source in listed(sources):
        if os.fspath(source) == STDIN:
            raise PhrasalError(
                "standard input is no shard; name files, a folder or a glob, or leave out --output"
            )
        given = Path(source).expanduser()
        root = (
            given if given.exists() else Path(*takewhile(lambda part: glob.escape(part) == part, given.parts))
        )
        for file in find_files(source, with_paperwork=True):
            path = Path(file.path)
            if not file.named and (path.name.startswith("_") or path.resolve().is_relative_to(folder)):
                continue
            name = path.name if file.named else str(path.relative_to(root))
            target = folder / f"{name.removesuffix('.parquet')}.parquet"
            if seen.setdefault(target, path) != path:
                raise PhrasalError(f"{seen[target]} and {path} would both be written to {target}; rename one")
            yield target, path.absolute()
    if not seen:
        raise PhrasalError(f"there are no shards outside {folder}; give another --output")


def _claim(folder: Path, fingerprint: str) -> None:
    """Resuming must not mix the trees of two parsers, nor take other files for finished shards."""
    mark = folder / MARK
    if mark.exists() and mark.read_text() != fingerprint:
        raise PhrasalError(
            f"{folder}: holds the trees of another grammar or other options; give another --output"
        )
    if not mark.exists():
        if not is_vacant(folder):
            raise PhrasalError(f"{folder}: is not an empty folder; give another --output")
        folder.mkdir(parents=True, exist_ok=True)
        with written_whole(mark) as file:
            file.write(fingerprint.encode())
