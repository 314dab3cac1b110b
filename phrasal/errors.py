"""The exceptions and warnings that users see."""

import inspect
import warnings
from collections.abc import Iterable, Sequence

from phrasal.interfaces import command, option


class PhrasalError(Exception):
    """Bad input or a bad request. The message gives the place, the cause and the remedy."""


class UntokenizedWarning(UserWarning):
    """Tokens were expected, and the input is plainly raw text. The message names the remedy."""


class Note(UserWarning):
    """What was done by default, where nothing is amiss."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended work that was kept. The message says what."""


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """The warning points to the user's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("phrasal."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def some(names: Sequence[str], most: int = 5) -> str:
    """The first of a list, for a message."""
    return ", ".join(names[:most]) + ", …" * (len(names) > most)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def unknown(kind: str, name: str, known: Iterable[str], remedy: str = "") -> PhrasalError:
    """The error for a name that does not exist, with the nearest ones that do."""
    from difflib import get_close_matches

    known = list(known)
    by_lower_case = {each.lower(): each for each in known}
    if nearest := get_close_matches(name.lower(), by_lower_case, cutoff=0.5):
        remedy = f"did you mean {' or '.join(by_lower_case[each] for each in nearest)}?"
    elif known:
        remedy = f"choose from {some(known, 20)}"
    return PhrasalError(f"there is no {kind} named {name!r}; {remedy}")


def no_database(path: str) -> PhrasalError:
    if path.strip(":").lower() == "english":
        return PhrasalError(f"{path}: no such database; the one that ships is written :english:")
    return PhrasalError(f"{path}: no such database; check the path, or make it with {command('load')}")


def require_at_least(name: str, value: float | None, least: float) -> None:
    if value is not None and not value >= least:
        raise PhrasalError(f"{option(name)} is {value}; it must be at least {least}")


def refuse(reason: str, /, **options: object) -> None:
    """Refuse the first option that is given."""
    for name in _given(options):
        raise PhrasalError(f"{option(name)} {reason}; leave it out")


def require_at_most_one(**options: object) -> None:
    if len(names := _given(options)) > 1:
        raise PhrasalError(f"{option(names[1])} does not go with {option(names[0])}; leave one out")


def warn_of_unused(reason: str, /, **options: object) -> None:
    """For an option that does nothing, but leaves the result right."""
    for name in _given(options):
        warn(f"{option(name)} has no effect {reason}; leave it out")


def _given(options: dict[str, object]) -> list[str]:
    return [name for name, value in options.items() if value is not None and value is not False]
