"""The English lemmas of the view `words`, for words that are in no corpus."""

import json
from collections.abc import Iterable, Mapping

from phrasal.store import dictionary
from phrasal.store.engine import Engine, literal, statement
from phrasal.store.schema import declarations

Tagged = tuple[str, str]


class EnglishLemmas:
    """The view reads stand-ins for the tables of a store, in a database of its own."""

    def __init__(self) -> None:
        self._engine, self._known = Engine.scratch(threads=1), dict[Tagged, str]()
        self._engine.execute(statement("measures/lemma_tables").format(lines=literal(dictionary.lines())))
        self._engine.execute(
            next(each.text for each in declarations("view") if each.name == "english_lemmas")
        )

    def of(self, words: Iterable[Tagged]) -> Mapping[Tagged, str]:
        """With those that were asked for before."""
        if new := [each for each in set(words) if each not in self._known]:
            self._engine.rows("measures/words_for_lemmas", words=json.dumps(new))
            self._known |= {(word, tag): lemma for word, tag, lemma in self._engine.rows("measures/lemmas")}
        return self._known
