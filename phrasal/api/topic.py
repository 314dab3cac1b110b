"""What the topics of `Database` share.

Every name of a `Database` is public. So what the commands need beyond those is a function of its store.
"""

from phrasal.api.grammar import Grammar
from phrasal.store.connection import Store


class Topic:
    def __init__(self, store: Store, show_progress: bool) -> None:
        self._store, self._show_progress = store, show_progress

    def grammar(self, name: str | None = None) -> Grammar:
        """The grammar of that name, or else the newest."""
        return Grammar(self._store, name)


def store_of(database: Topic) -> Store:
    return database._store  # noqa: SLF001
