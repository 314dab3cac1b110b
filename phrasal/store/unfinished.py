"""The loads of raw text that were stopped. Their sentences lie apart, where no view or command finds them."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from phrasal.errors import Interrupted, PhrasalError, warn
from phrasal.interfaces import command, quoted, shell_arguments
from phrasal.store.connection import Store

_LONGEST_COMMAND = 400  # characters; a shell may have made thousands of names of a glob


class Unfinished(NamedTuple):
    corpus: str
    arguments: str | None  # of the command, after the database, if it is short enough to show
    settings: dict[str, object]  # all that decides the trees, but for the texts
    sentences: int

    def state(self) -> str:
        return f"the corpus {self.corpus!r} is only half loaded ({self.sentences:,} sentences are parsed)"

    def advice(self, store: Store, first: str = "") -> str:
        drop, is_typed = command("drop", store.name, corpus=self.corpus), shell_arguments() and self.arguments
        again = f"`phrasal-db load {quoted(store.name)} {self.arguments}`" if is_typed else None
        return f"to go on, {first}run {again or 'the same `load`'} again; to throw the half away, run {drop}"

    def explained(self, store: Store) -> str:
        return f"{self.state()}; {self.advice(store)}"


def unfinished_loads(store: Store) -> dict[str, Unfinished]:
    return {
        corpus: Unfinished(corpus, arguments, json.loads(settings), count)
        for corpus, arguments, settings, count in store.rows("store/unfinished_loads")
    }


def warn_of_unfinished(store: Store) -> None:
    """For whatever speaks of all the corpora."""
    for each in unfinished_loads(store).values():
        warn(f"{each.state()}, and the half is not used; {each.advice(store)}")


def require_finished(store: Store, corpus: str) -> None:
    if half := unfinished_loads(store).get(corpus):
        raise PhrasalError(half.explained(store))


@contextmanager
def keeping_unfinished(store: Store, corpus: str) -> Iterator[None]:
    """Ctrl-C then says what was kept, and how to go on."""
    try:
        yield
    except KeyboardInterrupt:
        if half := unfinished_loads(store).get(corpus):
            raise Interrupted(f"stopped; {half.explained(store)}") from None
        raise


def arguments_to_repeat(store: Store, grammar: str) -> str | None:
    """Those of the running `load`. When it is given again, another grammar may be the newest."""
    if not (words := list(shell_arguments() or ())[1:]):
        return None
    words.remove(next((word for word in words if os.path.expanduser(word) == store.name), words[0]))
    words += ["--grammar", grammar] * all(word.split("=")[0] != "--grammar" for word in words)
    line = " ".join(map(quoted, words))
    return line if len(line) <= _LONGEST_COMMAND and line.isprintable() else None


def drop_unfinished(store: Store, corpus: str) -> None:
    """Within a transaction. A whole corpus of that name, which it was to replace, stays."""
    for table in ("unfinished_loads", "unfinished_sentences"):
        store.delete(table, "corpus", corpus)
