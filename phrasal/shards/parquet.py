"""Reading a shard that is a table, and writing its columns again with their own types.

Neither library keeps all of Parquet's. polars keeps Arrow's, such as categories, durations and time zones,
and DuckDB those of SQL, so the shard's types decide which of them copies it.
"""

import glob
import re
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import BinaryIO

import duckdb
import polars as pl

from phrasal.errors import PhrasalError, unknown
from phrasal.formats.tables.reading import read_table
from phrasal.formats.tables.writing import names_beside
from phrasal.interfaces import option
from phrasal.io.files import File
from phrasal.store.engine import Engine, identifier, literal

ROW = "row"  # of the results: which row of the shard each belongs to. Without it, they go row by row.

_ONLY_IN_SQL = re.compile(r"\b(UUID|JSON|INTERVAL|VARIANT|GEOMETRY|(?<!WITH )TIME)\b")


class ArrowShard:
    def __init__(self, frame: pl.DataFrame) -> None:
        self._frame, self.columns = frame, frame.columns

    def read(self, column: str) -> pl.Series:
        return self._frame.get_column(column).alias("")  # polars takes a name such as ^x$ for a pattern

    def write(self, results: pl.DataFrame, column: str, file: BinaryIO, metadata: Mapping[str, str]) -> None:
        kept = pl.DataFrame(
            dict(zip(_names(self.columns, results, column).values(), self._frame, strict=True))
        )
        kept = kept[results[ROW]] if ROW in results.columns else kept
        pl.DataFrame(kept.to_dict() | results.to_dict()).write_parquet(file, metadata=dict(metadata))


class SqlShard:
    def __init__(self, source: Path, engine: Engine, columns: list[str]) -> None:
        self._table = f"read_parquet({literal(glob.escape(str(source)))}, hive_partitioning = false)"
        self._engine, self.columns = engine, columns

    def read(self, column: str) -> pl.Series:
        return self._engine.query(f"select {identifier(column)} from {self._table}").to_series()

    def write(self, results: pl.DataFrame, column: str, file: BinaryIO, metadata: Mapping[str, str]) -> None:
        # By place, since the shard's columns may have any name.
        places = [f"column{place}" for place in range(len(self.columns))]
        names = _names(self.columns, results, column).values()
        values = dict(zip(names, (f"shard.{place}" for place in places), strict=True))
        values |= {name: f"results.{identifier(name)}" for name in results.columns}
        join = "positional join results"
        if ROW in results.columns:
            join = f'join results on results."{ROW}" = shard.number order by shard.number, results.start'
        pairs = ", ".join(f"{literal(key)}: {literal(value)}" for key, value in metadata.items())
        self._engine.execute(
            f"copy (select {', '.join(f'{value} as {identifier(name)}' for name, value in values.items())} "
            f"from (select row_number() over () - 1, * from {self._table}) "
            f"shard(number, {', '.join(places)}) {join}) to {literal(file.name)} "
            f"(format parquet, compression zstd, use_tmp_file false, kv_metadata {{{pairs}}})",
            results=results,
        )


def is_parquet(source: Path) -> bool:
    return source.suffix.lower() == ".parquet"


@contextmanager
def opened_shard(file: File, column: str) -> Iterator[ArrowShard | SqlShard]:
    if not is_parquet(source := Path(file.path)):
        table = read_table(file, column)
        texts = table.texts(column, or_tokens=True)
        columns = (texts.alias(column) if each.name == texts.name else each for each in table.frame)
        yield ArrowShard(pl.DataFrame(list(columns)))
        return
    engine = Engine.scratch(threads=1)
    with closing(engine.connection):
        try:
            kinds = _sql_types(engine, source)
            if any(map(_ONLY_IN_SQL.search, kinds.values())):
                shard: ArrowShard | SqlShard = SqlShard(source, engine, list(kinds))
            else:
                shard = ArrowShard(pl.read_parquet(source, glob=False, hive_partitioning=False))
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
            raise PhrasalError(f"{source}: is not Parquet that can be read ({error})") from None
        if column not in shard.columns:
            raise PhrasalError(f"{source}: {unknown('column', column, shard.columns)}")
        if _ONLY_IN_SQL.search(kinds.get(column, "")):
            raise PhrasalError(
                f"{source}: {column} holds {kinds[column]}; give a {option('column')} of text or of tokens"
            )
        try:
            yield shard
        except duckdb.Error as error:
            raise PhrasalError(f"{source}: could not be copied ({error})") from None


def _sql_types(engine: Engine, source: Path) -> dict[str, str]:
    try:
        return {row[0]: row[1] for row in engine.rows("shards/columns", pattern=glob.escape(str(source)))}
    except duckdb.Error:
        return {}  # polars may still read it, and else says why not


def _names(columns: list[str], results: pl.DataFrame, column: str) -> dict[str, str]:
    return names_beside(columns, (name for name in results.columns if name != column)) | {column: column}
