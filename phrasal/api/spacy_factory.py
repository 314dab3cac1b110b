"""The entry point for `nlp.add_pipe("phrasal")`. Every pipeline imports it, so it imports little."""

from contextlib import closing
from typing import Any

from spacy.language import Language

from phrasal.english import NAME
from phrasal.limits import MAX_LENGTH


@Language.factory(
    "phrasal",
    default_config={
        "database": NAME,
        "grammar": None,
        "functions": False,
        "fast": False,
        "threads": None,
        "max_length": MAX_LENGTH,
    },
    requires=["doc.sents"],
    assigns=["doc.spans"],
)
def make_component(
    nlp: Language,
    name: str,
    database: str,
    grammar: str | None,
    functions: bool,
    fast: bool,
    threads: int | None,
    max_length: int,
) -> Any:
    from phrasal.adapters.spacy.component import Component
    from phrasal.api.grammar import model_of
    from phrasal.api.part import open_store
    from phrasal.model.model import Model
    from phrasal.parse.options import ParserOptions

    def read_model() -> Model:
        with closing(open_store(database, read_only=True)) as store:
            return model_of(store, grammar)

    options = ParserOptions(functions=functions, fast=fast, threads=threads, max_length=max_length)
    return Component(name, f"{grammar} in {database}", read_model, options)
