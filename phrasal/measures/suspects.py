"""Finding the trees of a treebank that one small edit would make much likelier.

A tree's chance is that of a Markov grammar (Collins, 1997) which is counted from all the other trees.
The statements of `sql/suspects` fill temporary tables, each named as its file, and each from those before it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from phrasal.progress import progress
from phrasal.store.answers import UsersEngine
from phrasal.store.catalog import find_corpus
from phrasal.store.connection import Store
from phrasal.store.engine import statement

if TYPE_CHECKING:
    import polars as pl

_LEVELS = (1, 2, 3, 4)  # of contexts, as in events.sql
_FIRST_CHANCE = 0.01  # of any outcome, before any context
_LEANING = 4  # how many events' weight each different outcome gives to the broader contexts
_DOUBTS = {"odd_ratio": 0.02, "steps_a_tree": 2}
_PROPOSALS = {"labels_tried": 3, "longest_run": 8}


def likeliest_slips(store: Store, corpus: str, top: int, show_progress: bool) -> pl.DataFrame:
    tables = _tables(corpus, top, find_corpus(store, corpus).tag_set.has_dependencies)
    # The tables go with the cursor.
    with store.second_cursor() as cursor, progress(show_progress, "counting", len(tables)) as report:
        engine = UsersEngine(cursor.connection)  # which stops at Ctrl-C
        for done, (name, (query, arguments)) in enumerate(tables.items()):
            report(done, "")
            engine.query(f"create temp table {name} as {store.layout.spelled_out(query)}", **arguments)
        listing = _sql("listing", sides=_sql("sides", edits="best"), productions=_sql("productions"))
        return engine.query(store.layout.spelled_out(listing), corpus=corpus)


def _tables(corpus: str, top: int, has_dependencies: bool) -> dict[str, tuple[str, dict[str, Any]]]:
    changed_steps = _sql("steps", families=_sql("changed_families"))
    changed_events = _sql("events", steps="changes", kept="edit, sign")
    return {
        "nodes": (_sql("nodes"), {"corpus": corpus}),
        "families": (_sql("families"), {}),
        "rules": (_sql("rules", productions=_sql("productions")), {}),
        "steps": (_sql("steps", families="select sentence, node, label, children from families"), {}),
        "events": (_sql("events", steps="steps", kept="node, child, sister"), {}),
        **{name: (_sql(name), {}) for name in ("own_pairs", "pairs", "own_contexts", "contexts")},
        "doubted": (_sql("doubted", chances=_with_chances("from events")), _DOUBTS),
        "edits": (_sql("edits"), _PROPOSALS | {"has_dependencies": has_dependencies}),
        "changes": (_sql("changes", sides=_sql("sides", edits="edits"), steps=changed_steps), {}),
        "best": (_sql("best", chances=_with_chances(changed_events)), {"top": top}),
    }


def _with_chances(events: str) -> str:
    query = f"select *, {_FIRST_CHANCE}::double as chance from ({events})"
    for level in _LEVELS:
        query = _sql("back_off", events=query, level=level, leaning=_LEANING)
    return query


def _sql(name: str, **parts: object) -> str:
    return statement(f"suspects/{name}").format(**parts)
