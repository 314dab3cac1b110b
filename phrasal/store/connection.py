"""Opening a database, and writing to it in transactions."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from phrasal.errors import PhrasalError
from phrasal.store import dictionary, metadata, schema
from phrasal.store.answers import UsersEngine
from phrasal.store.engine import BUILT_INS, Engine, closed, identifier, is_table, literal, statement
from phrasal.store.file import MEMORY, not_ours, open_file
from phrasal.store.layout import Layout
from phrasal.store.overlay import Overlay

if TYPE_CHECKING:
    import polars as pl

Target = str | os.PathLike[str] | duckdb.DuckDBPyConnection | None


class Store(Engine):
    """Our tables in a file, in memory, or in the caller's database.

    Our statements run on a cursor, which has its own transactions and temporary tables, and which sees the
    database only as `Layout` spells it out. What the user types runs on `for_users`.
    """

    model_folder: Path | None = None  # where compiled grammars are kept, if not in the database

    def __init__(self, target: Target, read_only: bool = False) -> None:
        self.read_only, self.is_callers = read_only, isinstance(target, duckdb.DuckDBPyConnection)
        if isinstance(target, duckdb.DuckDBPyConnection):
            self.name, self.path = "the connection", None
            self.start(target)
        else:
            self.name = MEMORY if target is None else os.path.expanduser(target)
            self.path = None if self.name == MEMORY else os.path.realpath(self.name)
            self.start(open_file(self.name, read_only))

    def start(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.for_users = UsersEngine(connection)
        self.functions: set[str] = set()  # those that were registered on it, and so may be replaced
        self._overlay: Overlay | None = None
        ((database,),) = self.for_users.rows("store/current_database")
        super().__init__(connection.cursor())
        self._verbatim, self._is_closed = Engine(self.connection), False
        self._main = f"{identifier(database)}.main"
        try:
            self._verbatim.quietened().execute(f"set search_path = {literal(BUILT_INS)}")
            if self.is_callers:
                self.read_only |= self._verbatim.rows("store/is_read_only", database=database)[0][0]
            else:
                self.for_users.quietened()
            self.layout = Layout(self._verbatim, database)
            self._check_or_create()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._is_closed = True
        if self._overlay and self.is_callers:
            self._overlay.remove()
        self.connection.close()
        if not self.is_callers:
            self.for_users.connection.close()

    def include(self, further_rows: dict[str, str]) -> None:
        """Make it read-only, and read each named table as if it also had the rows of a query."""
        self.read_only, self.layout.further_rows = True, further_rows
        self._overlay = Overlay(self.for_users, self.layout, partial(metadata.columns, self))

    def require_open(self) -> None:
        if self._is_closed:
            raise closed()

    def answer(self, text: str, /, **arguments: Any) -> pl.DataFrame:
        """Run what the user typed, with all their rights."""
        self.require_open()
        frames = [name for name, value in arguments.items() if is_table(value)]
        with self._overlay.giving_way(frames) if self._overlay else nullcontext():
            return self.for_users.query(text, **arguments)

    def frame_of_grammar(self, name: str, grammar: str) -> pl.DataFrame:
        """Run a statement that needs no other grammar's rows."""
        self.require_open()
        return self._verbatim.query(
            self.layout.spelled_out(statement(name), of_one_grammar=True), grammar=grammar
        )

    def query_with_users_names(self, text: str, /, **arguments: Any) -> pl.DataFrame:
        """Run a statement of ours around an expression, which may name the user's tables and macros."""
        if self._overlay:
            self._overlay.show()
        engine = UsersEngine(self.connection) if self.is_callers else self.for_users
        with engine.searching(BUILT_INS, self._main):
            return engine.query(self._final(text), **arguments)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        self.require_writable()
        self.connection.begin()
        try:
            yield
            self.connection.commit()
        except BaseException as error:
            with suppress(duckdb.Error):  # a failed commit has rolled back already
                self.connection.rollback()
            if isinstance(error, duckdb.OutOfMemoryException):
                raise PhrasalError(f"{self.name}: ran out of memory, and is as it was; free some") from None
            if isinstance(error, duckdb.IOException | duckdb.TransactionException | duckdb.FatalException):
                raise PhrasalError(f"{self.name}: could not be written, and is as it was: {error}") from None
            raise

    def require_writable(self) -> None:
        self.require_open()
        if self.model_folder:
            raise PhrasalError(f"{self.name}: cannot be changed; give the path of a database of your own")
        if self.read_only:
            raise PhrasalError(f"{self.name}: is open read-only; connect without read_only to change it")

    def insert(self, table: str, frame: pl.DataFrame, /, **constants: Any) -> None:
        """Append a frame's rows, each with the same values in some further columns."""
        import polars as pl

        # As an enum, a name that a million rows repeat is stored once. Columns left out are null.
        columns = (
            pl.lit(value, pl.Enum([value]) if isinstance(value, str) else None).alias(name)
            for name, value in constants.items()
            if value is not None
        )
        if len(frame):
            frame = frame.select(column for column in frame if column.dtype != pl.Null)
            self.execute(
                statement("store/insert").format(table=identifier(table)), added=frame.with_columns(columns)
            )

    def delete_everywhere(self, column: str, name: str) -> None:
        """Delete the rows of a corpus or a grammar from every table that has such a column."""
        for table, columns in self.layout.stored.items():
            if column in columns:
                self.delete(table, column, name)

    def delete(self, table: str, column: str, name: str) -> None:
        text = statement("store/delete").format(table=identifier(table), column=identifier(column))
        self.execute(text, name=name)

    @contextmanager
    def second_cursor(self) -> Iterator[Engine]:
        """For statements that are spelled out already. It does not see what an open transaction has done."""
        with self.connection.cursor() as cursor:
            engine = Engine(cursor).quietened()
            engine.execute(f"set search_path = {literal(BUILT_INS)}")
            yield engine

    def show_metadata(self) -> None:
        """Within a transaction. Gives the view `documents` the columns that the corpora now have."""
        taken, columns = self._taken_names(), metadata.columns(self)
        with self._verbatim.searching(self._main):
            schema.show_metadata(self._verbatim, taken, columns)
        if self._overlay:
            self._overlay.remove()

    def slow_query(self, text: str, /, **arguments: Any) -> pl.DataFrame:
        """One of ours that may take as long as any that the user types, and so must stop at Ctrl-C too."""
        return UsersEngine(self.connection).query(self.layout.spelled_out(text), **arguments)

    def _final(self, text: str) -> str:
        self.require_open()
        return self.layout.spelled_out(text)

    def _check_or_create(self) -> None:
        layout = self.layout
        if "format" not in {*layout.stored, *layout.altered}:
            is_used = not self.is_callers and self.rows("store/contents", database=layout.database)
            if self.read_only or is_used or (self.path and self._has_hiding_macros()):
                raise not_ours(self.name)
            theirs = schema.users_names(self, layout.database) if self.is_callers else ()
            self._change_schema(partial(schema.create, taken=theirs))
            return
        versions = [] if "format" in layout.altered else self.rows("store/version")
        if len(versions) != 1 or versions[0][0] is None:
            raise not_ours(self.name)
        ((version, checksum),) = versions
        if version > schema.FORMAT_VERSION:
            raise PhrasalError(
                f"{self.name}: has format version {version}, but this phrasal-db reads version "
                f"{schema.FORMAT_VERSION}; upgrade phrasal-db"
            )
        if layout.altered:
            raise PhrasalError(
                f"{self.name}: {schema.PRIVATE}.{min(layout.altered)} is not the plain table that phrasal-db "
                "made, and could run SQL of its own; get a copy of the file that was not altered"
            )
        lacking = {table: layout.lacking(table) for table in layout.declared}
        if (version, checksum) == (schema.FORMAT_VERSION, schema.checksum()) and not any(lacking.values()):
            return
        if not self.read_only:
            taken, columns = self._taken_names(), metadata.columns(self)
            self._change_schema(
                partial(schema.upgrade, lacking=lacking, taken=taken, columns=columns, stored=layout.stored)
            )
            if taken is not None:
                return
        self._overlay = Overlay(self.for_users, self.layout, partial(metadata.columns, self))
        if self.is_callers:  # they may query at any moment, without us
            self._overlay.show()

    def _taken_names(self) -> set[str] | None:
        """None if making a view would call a macro of the file's. The stored views then stay as they are."""
        return None if self._has_hiding_macros() else schema.users_names(self, self.layout.database)

    def _has_hiding_macros(self) -> bool:
        return bool(self.rows("store/hiding_macros", database=self.layout.database))

    def _change_schema(self, change: Callable[[Engine], None]) -> None:
        try:
            with self.transaction():
                with self._verbatim.searching(self._main):
                    change(self._verbatim)
                before, self.layout = self.layout, Layout(self._verbatim, self.layout.database)
                if "sentences" in before.stored and dictionary.TABLE not in before.stored:
                    dictionary.fill(self)
        except (duckdb.CatalogException, duckdb.BinderException, duckdb.DependencyException) as error:
            raise PhrasalError(
                f"{self.name}: already uses a name that phrasal-db needs ({error}); "
                "rename that, or attach a new database and `use` it first"
            ) from None
