"""A handle on a stored grammar."""

from phrasal.api.parser import Parser
from phrasal.model.model import Model
from phrasal.model.stored import read_model
from phrasal.options import with_options
from phrasal.parse.options import ParserOptions
from phrasal.store.catalog import find_grammar
from phrasal.store.connection import Store


class Grammar:
    """Made by `Database.grammar` and by each method of `Database.learn`."""

    def __init__(self, store: Store, name: str | None) -> None:
        self._store = store
        self.name = find_grammar(store, name).name

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Grammar {self.name}>"

    @with_options("options", ParserOptions)
    def parser(self, options: ParserOptions) -> Parser:
        """A parser, which goes on working after the database is closed.

        `decoder` is neural, cues, brackets, max-rule or viterbi; by default the first that the grammar
        allows, or viterbi with `exact` and no network. `prune` is the least posterior that the first pass
        keeps; `exact` prunes nothing. A sentence of more than `max_length` tokens, or with a token of more
        than `max_token_size` characters, gets a flat tree. `memory_limit` is in megabytes for each thread.
        `fast` gives up about three points of F1 for speed. `functions` gives phrases their function tags,
        as in NP-SBJ. `lines` makes each line of raw text one sentence.
        """
        return Parser(model_of(self._store, self.name), options)


def model_of(store: Store, grammar: str | None) -> Model:
    return read_model(store, find_grammar(store, grammar))


def home_of(grammar: Grammar) -> Store:
    """A function, since a property would be one more public name."""
    return grammar._store  # noqa: SLF001
