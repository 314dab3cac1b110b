"""The `phrasal-db` command. Commands import what they need when they run, so that `--help` is quick."""

import io
import os
import signal
import sys
import warnings
from typing import Annotated

import typer

from phrasal import __version__
from phrasal.cli import (
    compare,
    data,
    demo,
    exchange,
    learn,
    measures,
    parse,
    predict,
    questions,
    score,
    search,
    space,
)
from phrasal.errors import PhrasalError, UntokenizedWarning

app = typer.Typer(
    help="Learn a readable grammar from a treebank, question it in SQL, and parse with it.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for module in (demo, data, search, space, parse, predict, score, compare, measures, questions, exchange):
    app.add_typer(module.app)
app.add_typer(learn.app, name="learn")


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"phrasal-db {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Python's own form would add a line of our source, which is nothing to the user."""
    print(f"phrasal-db: warning: {message}", file=sys.stderr)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(write_through=False, line_buffering=sys.stdout.isatty())
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # so that `| head` ends us quietly
    # numpy would start threads for linear algebra, which we never use.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    warnings.showwarning = _show_warning
    warnings.simplefilter("default", UntokenizedWarning)
    try:
        try:
            app(prog_name="phrasal-db")
        finally:
            sys.stdout.flush()
    except (PhrasalError, OSError) as error:
        sys.exit(f"phrasal-db: {error}")
    except MemoryError:
        sys.exit("phrasal-db: out of memory; free some, or lower --threads")
