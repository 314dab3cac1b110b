"""A message names an option or a command, and the interface that is in use spells it: Python, or a shell."""

import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

_arguments = ContextVar[Sequence[str] | None]("arguments", default=None)


@contextmanager
def called_with(arguments: Sequence[str] | None) -> Iterator[None]:
    """The words after `phrasal-db`, or None for a call from Python."""
    token = _arguments.set(arguments)
    try:
        yield
    finally:
        _arguments.reset(token)


def shell_arguments() -> Sequence[str] | None:
    return _arguments.get()


def option(name: str, value: str | int | None = None) -> str:
    """`name` is that of the Python parameter."""
    if shell_arguments() is None:
        written = f'"{value}"' if isinstance(value, str) else value
        return f"`{name}`" if value is None else f"{name}={written}"
    flag = f"--{'no-' * (value is False)}{name.rstrip('_').replace('_', '-')}"
    return flag if value is None or isinstance(value, bool) else f"{flag} {quoted(str(value))}"


def command(name: str, database: str | None = None, /, **options: str | int) -> str:
    given = [option(*each) for each in options.items()]
    if shell_arguments() is None:
        return f"`db.{name.replace(' ', '.')}({', '.join(given)})`"
    return f"`{' '.join(['phrasal-db', name, *([quoted(database)] if database else []), *given])}`"


def quoted(word: str) -> str:
    """For the user's shell. On Windows, in the way that both the Command Prompt and PowerShell read."""
    if sys.platform == "win32":
        if re.fullmatch(r"[\w+:./\\-]+", word):
            return word
        return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'
    return shlex.quote(word)


def has_single_quotes(arguments: Sequence[str]) -> bool:
    """Whether they were typed for another shell, so that the quotes stayed and spaces parted the words."""
    for place, word in enumerate(arguments):
        opens = word.startswith("'") and " " not in word and word != "''"  # the last is a tag
        if opens and any(each.endswith("'") for each in [word[1:], *arguments[place + 1 :]]):
            return True
    return False
