"""Progress on standard error: a bar on a terminal, and elsewhere a line now and then."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

Report = Callable[[int, str], None]  # how many are done, and a note

_SECONDS_BETWEEN_LINES = 5


@contextmanager
def progress(shown: bool, what: str, total: int | None = None) -> Iterator[Report]:
    """Yields the function to report to. Any thread may call it."""
    if not shown:
        yield lambda done, note: None
    elif sys.stderr.isatty():
        with _bar(what, total) as report:
            yield report
    else:
        yield _lines(what, total)


def _describe(what: str, done: int, total: int | None, note: str) -> str:
    return f"{what}: {done:,}{f' of {total:,}' if total else ''}{f', {note}' if note else ''}"


def _lines(what: str, total: int | None) -> Report:
    last = time.monotonic()

    def report(done: int, note: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            print(_describe(what, done, total, note), file=sys.stderr, flush=True)

    return report


@contextmanager
def _bar(what: str, total: int | None) -> Iterator[Report]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(what, total=total)
        yield lambda done, note: bar.update(
            task, completed=done, description=_describe(what, done, total, note)
        )
