"""Running the statements of `sql/`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import duckdb

from phrasal.errors import PhrasalError

if TYPE_CHECKING:
    import polars as pl
    from numpy.typing import NDArray

BUILT_INS = "system.main"  # the schema of DuckDB's own functions


@cache
def statement(name: str) -> str:
    return (_sql_folder() / f"{name}.sql").read_text("utf-8")


def statements_in(folder: str) -> list[str]:
    return sorted(f"{folder}/{path.stem}" for path in (_sql_folder() / folder).glob("*.sql"))


def _sql_folder() -> Path:
    return Path(import_module("phrasal._sql").__path__[0])


def identifier(name: str) -> str:
    """A name quoted for SQL, which cannot bind the name of a table or a column."""
    return '"' + name.replace('"', '""') + '"'


def literal(text: str) -> str:
    """Text quoted for SQL, which cannot bind a comment either."""
    return "'" + text.replace("'", "''") + "'"


def text_list(texts: Iterable[str]) -> str:
    return f"[{', '.join(map(literal, texts))}]::varchar[]"


def closed() -> PhrasalError:
    return PhrasalError("the database is closed; connect to it again")


class Engine:
    """A connection for one thread. In each method, an argument that is a polars frame or a dict of numpy
    arrays becomes a table of that name, and any other is bound to `$name`. `rows`, `arrays` and `frame`
    take the name of a statement; `execute` and `query` take its text."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection

    @classmethod
    def scratch(cls, threads: int | None = None) -> Engine:
        """An empty database in memory, for aggregations that must leave nothing in the user's."""
        return cls(duckdb.connect(config={"threads": threads} if threads else {})).quietened()

    def quietened(self) -> Self:
        """In an interactive Python, DuckDB would draw a bar of its own on standard output."""
        self.execute("set enable_progress_bar = false")
        return self

    @contextmanager
    def searching(self, *schemas: str) -> Iterator[None]:
        """Look for names in these schemas, and in no others."""
        ((before,),) = self.rows("store/search_path")
        self.execute(f"set search_path = {literal(','.join(schemas))}")
        try:
            yield
        finally:
            with suppress(duckdb.Error):  # the fault that ended the work says more
                self.execute(f"set search_path = {literal(before)}" if before else "reset search_path")

    def rows(self, name: str, /, **arguments: Any) -> list[tuple[Any, ...]]:
        return self.execute(statement(name), **arguments)

    def execute(self, text: str, /, **arguments: Any) -> list[tuple[Any, ...]]:
        with self._tables(arguments) as parameters:
            return self.connection.execute(self._final(text), parameters or None).fetchall()

    def arrays(self, name: str, /, **arguments: Any) -> Mapping[str, NDArray[Any]]:
        with self._tables(arguments) as parameters:
            result = self.connection.execute(self._final(statement(name)), parameters)
            columns: Mapping[str, Any] = result.fetchnumpy()
            return columns

    def frame(self, name: str, /, **arguments: Any) -> pl.DataFrame:
        return self.query(statement(name), **arguments)

    def query(self, text: str, /, **arguments: Any) -> pl.DataFrame:
        import polars as pl

        with self._tables(arguments) as parameters:
            result = self.connection.sql(self._final(text), params=parameters or None)
            if result is None:
                return pl.DataFrame()
            try:
                return pl.DataFrame(_ArrowStream(self._for_polars(result)))
            except pl.exceptions.ComputeError as error:  # a query can fail after its first rows
                raise duckdb.Error(str(error).removeprefix("got external error: ")) from None

    def _final(self, text: str) -> str:
        return text

    def _for_polars(self, result: duckdb.DuckDBPyRelation) -> duckdb.DuckDBPyRelation:
        return result

    @contextmanager
    def _tables(self, arguments: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
        tables = {name: value for name, value in arguments.items() if is_table(value)}
        streams = {  # DuckDB reads a frame of pandas by itself, whose stream would need pyarrow
            name: _ArrowStream(table)
            for name, table in tables.items()
            if not isinstance(table, dict) and not hasattr(type(table), "iloc")
        }
        try:
            for name, table in (tables | streams).items():
                self.connection.register(name, table)
            yield {name: value for name, value in arguments.items() if name not in tables}
        except (RuntimeError, duckdb.Error) as error:
            if isinstance(error, duckdb.ConnectionException) and "closed" in str(error):
                raise closed() from None
            if str(error).endswith(("Query interrupted", "Interrupted!")):  # how DuckDB passes on Ctrl-C
                raise KeyboardInterrupt from None
            raise
        finally:
            for stream in streams.values():
                stream.release()
            with suppress(duckdb.Error):  # a failed transaction refuses this, and its rollback drops them
                for name in tables:
                    self.connection.unregister(name)


def is_table(value: object) -> bool:
    if isinstance(value, dict):
        return all(hasattr(column, "dtype") for column in value.values())
    return hasattr(value, "__arrow_c_stream__")


class _ArrowStream:
    """Shows only the Arrow C interface, so that neither library reaches for pyarrow."""

    def __init__(self, source: Any) -> None:
        self._source = source

    def release(self) -> None:
        """A transaction holds on to what was registered until it ends, which would be all of a long load."""
        self._source = None

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        # Several of DuckDB's threads may ask at once, and exporting a frame rearranges its chunks.
        source = self._source.clone() if hasattr(self._source, "clone") else self._source
        return source.__arrow_c_stream__(requested_schema)
