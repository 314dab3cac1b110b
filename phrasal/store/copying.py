"""Smaller copies of a database: all of it without its unused space, or one grammar without its corpus."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from tempfile import TemporaryDirectory

import duckdb

from phrasal.errors import PhrasalError
from phrasal.io.writing import DRAFT_ENDING
from phrasal.store.catalog import GrammarRecord, members
from phrasal.store.connection import Store
from phrasal.store.engine import Engine, identifier, literal, statement
from phrasal.store.file import has_log, is_held, logs_of, open_file

_DRAFT = "draft.duckdb"
_OF_A_CORPUS = ("partitions", "assignments", "scores")  # these have a grammar's name, but mean nothing alone
_COUNTED_IN_TREES = {"whole_counts": "counted_rules"}  # the copy could not count them again


def compact(store: Store) -> tuple[int, int]:
    """The file's size before and after. The store is closed meanwhile, and then opened again."""
    store.require_writable()
    if (path := store.path) is None:
        raise PhrasalError(
            f"{store.name}: is no file that phrasal-db opened; connect to a path to compact it"
        )
    ((version,),) = store.rows("copy/storage_version", database=store.layout.database)
    store.close()
    try:
        if is_held(path):
            raise PhrasalError(f"{store.name}: has another connection in this process; close that first")
        before = os.path.getsize(path)
        with _draft_of(path, f"{store.name}: could not be compacted, and is as it was") as draft:
            _replace_with_copy(path, draft, version)
        return before, os.path.getsize(path)
    finally:
        store.start(open_file(path, read_only=False))


def extract(store: Store, grammar: GrammarRecord, output: str) -> None:
    import polars as pl

    for taken in filter(os.path.lexists, [output, *logs_of(output)]):
        raise PhrasalError(f"{taken}: exists already; remove that, or give a new path")
    if grammar.forest is not None:
        raise PhrasalError(
            f"{grammar.name!r} is a member of the forest {grammar.forest!r}; name that instead"
        )
    names = [each.name for each in (grammar, *members(store, grammar))]
    with _draft_of(output, f"{output}: could not be written") as draft:
        with closing(Store(draft)) as copy, copy.transaction():
            for table, columns in store.layout.declared.items():
                if "grammar" in columns and table not in _OF_A_CORPUS:
                    source = _COUNTED_IN_TREES.get(table, table)
                    rows = store.query(statement("copy/grammar_rows").format(table=source), grammars=names)
                    copy.insert(table, rows.select(pl.exclude("corpus")))
        if has_log(draft):  # closing does not say that it failed
            raise OSError("the disk may be full")
        os.replace(draft, output)


@contextmanager
def _draft_of(path: str, failure: str) -> Iterator[str]:
    """A new path on the same disk, in a folder that goes whatever happens."""
    folder, name = os.path.split(os.path.abspath(path))
    try:
        # With a question mark, DuckDB would look for the draft's log in another folder.
        with TemporaryDirectory(DRAFT_ENDING, f"{name.replace('?', '_')}.", folder) as drafts:
            yield os.path.join(drafts, _DRAFT)
    except (OSError, duckdb.Error, PhrasalError) as error:
        # The draft is gone, and its name is nothing to the user. The cause follows its last mention.
        cause = re.sub(rf"(?s).*{re.escape(_DRAFT)}\S*: ", "", str(getattr(error, "strerror", None) or error))
        raise PhrasalError(f"{failure}: {cause}") from None


def _replace_with_copy(path: str, draft: str, version: str) -> None:
    with duckdb.connect(config={"autoload_known_extensions": False}) as connection:
        engine = Engine(connection).quietened()
        places = {"original": path, "draft": draft, "spill": f"{draft}.tmp", "version": version}
        engine.execute(statement("copy/attach").format_map({k: literal(v) for k, v in places.items()}))
        engine.execute("copy from database original to draft; checkpoint draft")
        if lost := _contents(engine, "original") - _contents(engine, "draft"):
            kind, _, name, *_ = lost.pop()
            raise duckdb.Error(f"DuckDB did not copy the {kind} {name!r} whole")
        shutil.copymode(path, draft)
        engine.execute("detach draft")
        if sys.platform == "win32":  # which replaces no open file, be it ours or anyone's who came since
            engine.execute("detach original")
        os.replace(draft, path)  # elsewhere under our lock, so that nobody's writes go to the old file


def _contents(engine: Engine, database: str) -> set[tuple[object, ...]]:
    def size(*names: str) -> object:
        return engine.execute(f"select count(*) from {'.'.join(map(identifier, names))}")[0]

    return {
        (kind, schema, name, *rest, size(database, schema, name) if kind == "table" else None)
        for kind, schema, name, *rest in engine.rows("copy/objects", database=database)
    }
