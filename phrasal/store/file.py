"""Opening a database's file, once it is known to be DuckDB's."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import duckdb

from phrasal.errors import PhrasalError, no_database
from phrasal.store.engine import literal

MEMORY = ":memory:"
# Whichever DuckDB writes the file, clients from this version on can read it.
STORAGE_VERSION = "v1.0.0"
_LOG_ENDINGS = (".wal", ".wal.checkpoint", ".wal.recovery")
_BEFORE_QUERY = re.compile(r"(?<!^\\\\)(?=\?)|\Z")  # but a long path on Windows begins with \\?\
_HEADERS = 3 * 4096  # bytes, which even an empty database has
_SHARING_VIOLATION = 32


def open_file(path: str, read_only: bool) -> duckdb.DuckDBPyConnection:
    if path == MEMORY:
        with explained(path):
            return duckdb.connect(path, read_only)
    _check(path, must_exist=read_only)
    location = os.path.abspath(
        path
    )  # a path of our making, lest DuckDB read a prefix such as md: as a service
    with explained(path):
        if not os.path.exists(location):
            # The file keeps its version. With a setting, no other connection of this process could open it.
            duckdb.connect(location, config={"storage_compatibility_version": STORAGE_VERSION}).close()
        elif has_log(location) and not is_held(location):
            _replay_sealed(location, read_only)
        return duckdb.connect(location, read_only)


@contextmanager
def explained(path: str) -> Iterator[None]:
    """Says why DuckDB could not open the file."""
    try:
        yield
    except duckdb.Error as error:
        if "different configuration" in str(error):
            raise PhrasalError(
                f"{path}: is open in this process with other settings; close that, or pass its connection"
            ) from None
        if "lock" in str(error).lower().split() or _is_held_on_windows(path):
            holder = re.search(r"\(PID (\d+)\)", str(error))
            raise PhrasalError(
                f"{path}: is locked by another process{f' (PID {holder[1]})' if holder else ''}; "
                "wait for it to finish, or close it"
            ) from None
        if "not a valid DuckDB" in str(error):
            raise not_ours(path) from None
        raise PhrasalError(f"{path}: cannot be opened: {error}") from None


def is_database(path: str) -> bool:
    if not os.path.isfile(path := os.path.expanduser(path)):
        return False
    # Closing a handle of our own would drop any lock that this process has on the file.
    if sys.platform != "win32":
        for descriptor in _descriptors(path):
            with suppress(OSError):  # it may be for writing only
                return os.pread(descriptor, 4, 8) == b"DUCK"
    try:
        with open(path, "rb") as file:
            return file.read(12)[8:] == b"DUCK"
    except PermissionError:
        if _is_held_on_windows(path):  # there a writer keeps out all others; DuckDB knows if it is we
            return True
        raise


def is_held(path: str) -> bool:
    """Whether this process has the file open; on Windows, whether any has."""
    return _is_held_on_windows(path) or bool(_descriptors(path))


def logs_of(path: str) -> list[str]:
    """Where DuckDB may keep the file's log. It takes what follows a question mark for the query of a URL."""
    names = (
        _BEFORE_QUERY.split(name, maxsplit=1) for name in (os.path.abspath(path), os.path.realpath(path))
    )
    return [ending.join(parts) for parts in names for ending in _LOG_ENDINGS]


def has_log(path: str) -> bool:
    return any(map(os.path.exists, logs_of(path)))


def not_ours(path: str) -> PhrasalError:
    return PhrasalError(
        f"{path}: is not a phrasal-db database; give the path of one, or a new path to `load`"
    )


def _replay_sealed(path: str, read_only: bool) -> None:
    """Replaying a log can run the SQL in it, so that is first tried where it can reach nothing."""
    config: dict[str, Any] = {"autoload_known_extensions": False}
    if "?" not in (path := os.path.realpath(path)):
        duckdb.connect(path, read_only, config=config | {"enable_external_access": False}).close()
        return
    # A sealed DuckDB shuts itself out of a log with such a name, and can be told of it only once it runs.
    with duckdb.connect(config=config) as connection:
        connection.execute("set allowed_paths = $paths", {"paths": [path, *logs_of(path)]})
        connection.execute("set enable_external_access = false")
        connection.execute(f"attach {literal(path)} as tried (type duckdb, read_only {read_only})")


def _is_held_on_windows(path: str) -> bool:
    """We ask for the file alone, since DuckDB's message is in the system's language."""
    if sys.platform == "win32":
        import _winapi

        try:
            _winapi.CloseHandle(
                _winapi.CreateFile(path, _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
            )
        except OSError as error:
            return error.winerror == _SHARING_VIOLATION
    return False


def _descriptors(path: str) -> list[int]:
    found, wanted = list[int](), os.stat(path)
    for descriptor in map(
        int, os.listdir("/dev/fd") if os.name == "posix" and os.path.isdir("/dev/fd") else ()
    ):
        with suppress(OSError):  # the listing's own is closed by now
            if os.path.samestat(os.fstat(descriptor), wanted):
                found.append(descriptor)
    return found


def _check(path: str, must_exist: bool) -> None:
    if os.path.exists(path):
        # DuckDB would open a CSV file as a database too, and fetch an extension for one of SQLite's.
        try:
            if not is_database(path) or os.path.getsize(path) < _HEADERS:
                raise not_ours(path)
        except OSError as error:
            raise PhrasalError(f"{path}: cannot be opened: {error.strerror}") from None
    elif must_exist:
        raise no_database(path)
    elif not os.path.isdir(os.path.dirname(path) or "."):
        raise PhrasalError(f"{path}: its folder does not exist; make that first")
    elif sys.platform != "win32" and "?" in os.path.dirname(os.path.realpath(path)):
        raise PhrasalError(
            f"{path}: DuckDB cannot keep its log in a folder whose path has a question mark; "
            "rename that folder, or use another"
        )
