"""Letting a person edit a text in their own editor."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from phrasal.errors import Interrupted, PhrasalError
from phrasal.interfaces import option

_LEAST_SECONDS = 1  # in which a person could read a tree
_USUAL_EDITOR = "notepad" if sys.platform == "win32" else None


@contextmanager
def edited(text: str, advice: Callable[[str], str]) -> Iterator[str]:
    """Yields the path of the edited file. After a failure an edit stays there, as `advice` tells."""
    command = os.environ.get("VISUAL") or os.environ.get("EDITOR") or _USUAL_EDITOR
    if not command:
        raise PhrasalError(
            f"no editor is set; name one in the variable EDITOR, as in EDITOR=nano, {_without()}"
        )
    handle, path = tempfile.mkstemp(".mrg", "phrasal-")
    with open(handle, "wb") as file:
        file.write(text.encode())
    try:
        started = time.monotonic()
        _run(command, path)
        if time.monotonic() - started < _LEAST_SECONDS and Path(path).read_bytes() == text.encode():
            raise PhrasalError(
                f"the editor {command!r} came back at once, so nothing is corrected; "
                f"make it wait, as in EDITOR='code --wait', {_without()}"
            )
        yield path
    except (Exception, KeyboardInterrupt) as error:
        if os.path.exists(path) and Path(path).read_bytes() != text.encode():
            kept = f"Your edit is kept in {path}; {advice(path)}"
            if isinstance(error, KeyboardInterrupt):
                raise Interrupted(f"stopped. {kept}") from None
            raise PhrasalError(f"{error}. {kept}") from None
        Path(path).unlink(missing_ok=True)
        raise
    Path(path).unlink(missing_ok=True)


def _without() -> str:
    return f"or write the trees to a file with {option('output')}, edit that, and give it to `correct`"


def _run(command: str, path: str) -> None:
    try:
        if sys.platform == "win32":  # backslashes are no escapes there, and only a shell finds code.cmd
            status = subprocess.call(f'{command} "{path}"', shell=True)
        else:
            status = subprocess.call([*shlex.split(command), path])
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise PhrasalError(
            f"the editor {command!r} did not start ({cause}); name another, {_without()}"
        ) from None
    if status:
        raise PhrasalError(f"the editor {command!r} ended with status {status}, so nothing is corrected")
