"""What the topics of `Database` share."""

from phrasal.api.grammar import Grammar
from phrasal.store.connection import Store


class Topic:
    def __init__(self, store: Store, show_progress: bool) -> None:
        self._store, self._show_progress = store, show_progress

    def grammar(self, name: str | None = None) -> Grammar:
        """The grammar of that name, or else the newest."""
        return Grammar(self._store, name)
