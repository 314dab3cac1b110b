"""Arguments and options that several commands share."""

import os
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import phrasal
from phrasal import english
from phrasal.errors import Interrupted, PhrasalError, no_database
from phrasal.formats.options import Writing
from phrasal.formats.tables.writing import settled
from phrasal.options import Help, with_options
from phrasal.trees.tag_set import PUNCTUATION

if TYPE_CHECKING:
    from phrasal.api.database import Database

DatabasePath = Annotated[str, Argument(metavar="DB", help="The database file, or :english:.")]
GrammarName = Annotated[str | None, Option(metavar="NAME", help="The grammar. By default, the newest.")]
Files = Annotated[
    list[str] | None,
    Argument(metavar="[FILE]...", help="Files, folders or globs to read. By default, standard input."),
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Punctuation = Annotated[
    str | None, Option(metavar="TAGS", help="The tags that scores leave out, apart by spaces.")
]
MemoryLimit = Annotated[int, Option(metavar="MB", help="The most that one thread's chart may take.")]
Task = Annotated[str, Option(metavar="NAME", help="What is scored: parse, np-chunk or np-identify.")]
Threads = Annotated[int | None, Option(metavar="N", help="How many threads parse. By default, one a core.")]
OwnPatterns = Annotated[
    str | None, Option(metavar="FILE", help="Compare your own: a table of their names and patterns.")
]
Unit = Annotated[
    str | None,
    Option(metavar="COLUMN", help="Pool the texts of each writer, say. By default, each text counts once."),
]
Groups = Annotated[
    list[str] | None, Option(metavar="VALUE", help="A group to compare; repeat it for each. By default, all.")
]


def options(
    parameter: str, record: Any, names: str = ""
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Gives a command an option for each of those fields of a record."""

    def annotate(name: str, kind: Any, default: object, help: Help) -> Any:
        flag = [f"--{name.replace('_', '-')}"] * (default is not True)  # or else it also gets --no-NAME
        return Annotated[kind, Option(*flag, metavar=help.metavar, help=help.text)]

    return with_options(parameter, record, names, annotate)


@contextmanager
def opened(path: str, *, write: bool = False, create: bool = False) -> Iterator["Database"]:
    """The database. One that is made for a command that then fails is removed again."""
    path = os.path.abspath(path) if path == ":memory:" else os.path.expanduser(path)
    if path == english.NAME and (write or create):
        raise PhrasalError(f"{path}: cannot be changed; give the path of a database of your own")
    is_new = path != english.NAME and not os.path.exists(path)
    if is_new and not create:
        raise no_database(path)
    with phrasal.connect(path, read_only=not (write or create), progress=True) as database:
        try:
            yield database
        except BaseException as error:
            if isinstance(error, Interrupted):
                note(f"phrasal-db: {error}")
            if is_new and os.path.exists(path) and not _has_saved_work(database):
                database.close()
                os.remove(path)
            raise


def _has_saved_work(database: "Database") -> bool:
    from phrasal.api.database import store_of
    from phrasal.store.unfinished import unfinished_loads

    try:
        return bool(unfinished_loads(store_of(database)))
    except Exception:  # after a full disk DuckDB answers nothing, and hours of parsing may be in the file
        return True


def tags_of(punctuation: str | None) -> Collection[str]:
    return PUNCTUATION if punctuation is None else punctuation.split()


def paths_of(files: list[str] | None) -> list[Path]:
    return [Path(file) for file in files or ["-"]]


def require_spare(database: "Database", output: str | None, *inputs: str | None) -> None:
    from phrasal.api.database import part_of
    from phrasal.api.querying import Querying

    part_of(database, Querying).require_spare(output, *inputs)


def checked(database: "Database", writing: Writing, *inputs: str | None) -> Writing:
    """With the format that is meant, once the output is known to replace no input."""
    require_spare(database, writing.output, *inputs)
    return settled(writing)


def note(message: str) -> None:
    print(message, file=sys.stderr)
