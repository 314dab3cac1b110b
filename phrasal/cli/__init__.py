"""The `phrasal-db` command. Commands import what they need when they run, so that `--help` is quick."""

import errno
import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Iterable
from importlib import import_module
from typing import Annotated

import typer

from phrasal import __version__
from phrasal.errors import Note, PhrasalError, UntokenizedWarning
from phrasal.interfaces import called_with, has_single_quotes

# In the order of `--help`.
_MODULES = (
    *("demo", "data", "search", "complexity", "contrast", "suspects", "space", "parse", "predict"),
    *("score", "compare", "measures", "questions", "exchange", "learn"),
)
_ALONE = {"parse": ["parse"], "load": ["data"], "sql": ["data"], "search": ["search"]}


def program(modules: Iterable[str] = _MODULES) -> typer.Typer:
    app = typer.Typer(
        no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
    )
    app.callback()(_options)
    for name in modules:
        app.add_typer(import_module(f"phrasal.cli.{name}").app, name="learn" if name == "learn" else None)
    return app


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"phrasal-db {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Learn a readable grammar from a treebank, question it in SQL, and parse with it."""


def _show_warning(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
    """Python's own form would add a line of our source, which is nothing to the user."""
    print(message if category is Note else f"phrasal-db: warning: {message}", file=sys.stderr)


def _is_closed_pipe(error: Exception) -> bool:
    """Windows has no SIGPIPE, and calls it an invalid argument."""
    is_pipe = isinstance(error, OSError) and error.errno in (errno.EINVAL, errno.EPIPE) and not error.filename
    return is_pipe and sys.platform == "win32" and not sys.stdout.isatty()


def main() -> None:
    gc.set_threshold(50_000)  # importing makes many objects, and no garbage
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(write_through=False, line_buffering=sys.stdout.isatty())
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # so that `| head` ends us quietly
    # numpy would start threads for linear algebra, which we never use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    warnings.showwarning = _show_warning
    warnings.simplefilter("default", UntokenizedWarning)
    if sys.argv[1:2] != ["learn"] and sum(word.split("=")[0] == "--corpus" for word in sys.argv) > 1:
        warnings.warn("only `learn` takes several corpora, so the last --corpus is used", stacklevel=1)
    if sys.platform == "win32" and has_single_quotes(sys.argv):
        warnings.warn("the Command Prompt knows no 'single quotes'; write \"double quotes\"", stacklevel=1)
    try:
        try:
            # To build the other commands takes as long as to parse a hundred sentences.
            app = program(_ALONE.get(sys.argv[1], _MODULES) if sys.argv[1:] else _MODULES)
            # We expand globs ourselves. On Windows Typer would do so in queries and patterns too.
            with called_with(sys.argv[1:]):
                app(prog_name="phrasal-db", windows_expand_args=False)
        finally:
            sys.stdout.flush()
            gc.freeze()  # or Python would search all that is left for cycles before it ends
    except (PhrasalError, OSError) as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes once more
            sys.exit(1)
        sys.exit(f"phrasal-db: {error}")
    except MemoryError:
        sys.exit("phrasal-db: out of memory; free some, or lower --threads")
