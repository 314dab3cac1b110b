"""The compiled form of a stored grammar."""

from pathlib import Path

import duckdb

from phrasal.errors import PhrasalError
from phrasal.model.files import cached_model
from phrasal.model.model import LAYOUT, Model
from phrasal.model.parts import from_parts
from phrasal.native.grammars import FACTS
from phrasal.store.catalog import GrammarRecord, members
from phrasal.store.connection import Store
from phrasal.store.engine import Engine, literal, statement
from phrasal.store.networks import NEURAL

_THREADS = 2  # each has tables of its own, and little of compiling is in SQL


def read_model(store: Store, grammar: GrammarRecord) -> Model:
    model = _compiled(store, grammar)._replace(tag_set=grammar.tag_set)
    if grammar.method != NEURAL:
        return model
    if not (networks := store.rows("store/network", grammar=grammar.name)):
        raise PhrasalError(f"the grammar {grammar.name!r} is damaged (it has no network); learn it again")
    return model._replace(network=networks[0][0])


def folder_for(store: Store, grammar: GrammarRecord, contents: str) -> Path | None:
    """Where the cache keeps what is made from a grammar that ships."""
    return store.model_folder and store.model_folder / f"{grammar.name.replace('/', '-')}-{LAYOUT}-{contents}"


def _compiled(store: Store, grammar: GrammarRecord) -> Model:
    """From the cache if it is there, which spares a short parse the time to import numpy and polars."""
    try:
        # One at a time, since DuckDB holds several copies of what it is returning.
        if numbers := store.rows("store/compiled_parts", grammar=grammar.name, layout=LAYOUT):
            parts = (store.rows("store/compiled", grammar=grammar.name, part=part) for (part,) in numbers)
            return from_parts([rows[0][0] for rows in parts])
    except (ValueError, LookupError, TypeError):
        pass  # the cache is damaged, but the counts may be whole
    if (folder := folder_for(store, grammar, "parts")) is None:
        return _compile(store, grammar)
    return cached_model(folder, lambda: _compile(store, grammar))


def _compile(store: Store, grammar: GrammarRecord) -> Model:
    import polars as pl
    from polars.exceptions import PolarsError

    from phrasal.model.compiler import compile_model
    from phrasal.model.inflections import compile_morphology, stored_inflections
    from phrasal.model.orthography import PURPOSES as OF_TEXT
    from phrasal.store.counts import read_counts

    def cues(purpose: str | None) -> pl.DataFrame:
        fact = "varchar" if purpose in OF_TEXT else f"enum({', '.join(map(literal, FACTS))})"
        owner = grammar.forest if grammar.forest and purpose in OF_TEXT else grammar.name
        return store.query(statement("store/cues").format(fact=fact), grammar=owner, purpose=purpose)

    counts = (read_counts(store, member) for member in members(store, grammar))
    engine = Engine.scratch(_THREADS)
    try:
        with engine.connection:
            engine.rows("compile/spare_memory")
            model = compile_model(
                engine, counts, grammar.word_model, grammar.smoothing, cues, grammar.tag_set
            )
        inflections = stored_inflections(store, grammar.forest or grammar.name)
        return model._replace(morphology=compile_morphology(store, inflections))
    except (PolarsError, duckdb.ConversionException, ValueError, KeyError) as error:
        raise PhrasalError(f"the grammar {grammar.name!r} is damaged ({error}); learn it again") from None
