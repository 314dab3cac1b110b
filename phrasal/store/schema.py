"""What `sql/schema` declares, and bringing a database up to it.

The files are run in the order of their names. A new table, nullable column, view or macro needs only an edit
there: a database records the checksum of the files that made it, and one that differs is compared with them.
"""

import re
from collections.abc import Collection, Mapping
from functools import cache
from importlib import import_module
from typing import NamedTuple
from zlib import crc32

from phrasal.store import metadata
from phrasal.store.engine import Engine, identifier, literal, statement, statements_in

FORMAT_VERSION = 4
PRIVATE = "phrasal_store"

Columns = dict[str, str]  # the type of each

_LATER_NAMES = {"asides", "corrections", "dependencies", "documents", "words"}
_HEAD = re.compile(r"(create|comment on) (table|view|macro table|macro|column) (\w+)\.(\w+)")
_TABLE = re.compile(rf'create table {PRIVATE}\."?\w+"?\s*\((.*)\);?', re.DOTALL)
_COLUMN = re.compile(
    r'\s*"?(\w+)"? ((?:varchar|blob|boolean|tinyint|smallint|integer|bigint|float|double)(?:\[\])*)'
    r"(?: not null)?\s*"
)


class Declaration(NamedTuple):
    """One statement. `kind` is table, view, macro or comment."""

    kind: str
    schema: str
    name: str
    text: str


@cache
def checksum() -> int:
    return crc32("".join(map(statement, statements_in("schema"))).encode())


def declarations(*kinds: str) -> list[Declaration]:
    """A statement ends with its line. Comments on lines of their own are left out."""
    text = "\n".join(map(statement, statements_in("schema"))) + "\n"
    found = []
    for each in filter(None, map(str.strip, re.sub(r"(?m)^\s*--.*", "", text).split(";\n"))):
        head = _HEAD.match(each)
        assert head, f"sql/schema may only create or comment on tables, views and macros: {each}"
        if (kind := head[2] if head[1] == "create" else "comment") == "table":
            each = re.sub("--.*", "", each)
            assert columns_of(each), f"a table may only have columns of the types in _COLUMN: {each}"
        found.append(Declaration(kind, head[3], head[4], each))
    return [each for each in found if each.kind in kinds]


def columns_of(definition: str) -> Columns | None:
    """None unless it is a table of plain columns, with no default, check, collation or expression."""
    table = _TABLE.fullmatch(definition.lower())
    columns = [_COLUMN.fullmatch(part) for part in table[1].split(",")] if table else [None]
    return {column[1]: column[2] for column in columns if column} if all(columns) else None


def users_names(engine: Engine, database: str, also_in: str | None = None) -> set[str]:
    """Of their tables, views and macros. These may be older than one of ours that has the same name."""
    return {
        name
        for kind in ("names", "macros")
        for (name,) in engine.rows(f"store/users_{kind}", database=database, also=also_in)
    }


def sparing(taken: Collection[str], *kinds: str) -> list[Declaration]:
    """The declarations that need none of the user's names. To make a view is to open whatever it reads."""
    left_out, kept = {("main", name) for name in taken}, []
    for each in declarations(*kinds):
        mentioned = [] if each.kind == "comment" else re.findall(rf"\b(main|{PRIVATE})\.(\w+)", each.text)
        if left_out.isdisjoint([(each.schema, each.name), *mentioned]):
            kept.append(each)
        else:
            left_out.add((each.schema, each.name))
    return kept


def with_metadata(declared: list[Declaration], columns: Collection[metadata.Column]) -> list[Declaration]:
    """The view `documents` alone differs from one database to the next."""
    return [each._replace(text=metadata.written_into(each.text, columns)) for each in declared]


def create(engine: Engine, taken: Collection[str]) -> None:
    """Within a transaction. A user's name that an earlier release allowed is spared."""
    from concurrent.futures import ThreadPoolExecutor

    declared = sparing(_LATER_NAMES & set(taken), "table", "view", "macro", "comment")
    with ThreadPoolExecutor(1) as thread:  # the features need polars, whose import takes as long as this
        thread.submit(import_module, "phrasal.trees.features")
        engine.execute("\n;".join([f"create schema {PRIVATE}", *(each.text for each in declared)]))
    _comment_on_features(engine)
    _finish(engine, checksum())


def upgrade(
    engine: Engine,
    lacking: Mapping[str, Columns],
    taken: Collection[str] | None,
    columns: Collection[metadata.Column],
    stored: Mapping[str, Columns],
) -> None:
    """Within a transaction. Tables gain what they lack, and our views and macros are made again, unless
    `taken` is None. The checksum then stays unset, so that the next opening tries again."""
    for each in declarations("table"):
        engine.execute(each.text.replace("create table", "create table if not exists", 1))
        for column, kind in lacking[each.name].items():
            engine.execute(f"alter table {PRIVATE}.{each.name} add if not exists {identifier(column)} {kind}")
    if "own_features" in stored:
        _code_features(engine, stored["own_features"])
    if taken is not None:
        _make_again(engine, sparing(taken, "view", "macro", "comment"), columns)
        if "nodes" not in taken:
            _comment_on_features(engine)
    _finish(engine, None if taken is None else checksum())


def _code_features(engine: Engine, before: Columns) -> None:
    (table,), (view,) = (
        [each for each in declarations("table", "view") if each.name == name]
        for name in ("coded_features", "own_features")
    )
    coded = [
        identifier(name)
        for name, kind in (columns_of(table.text) or {}).items()
        if before.get(name, kind) != kind
    ]
    as_codes = ", ".join(f"system.main.list_position(texts, {each}) as {each}" for each in coded)
    engine.execute(statement("store/code_features").format(columns=", ".join(coded), as_codes=as_codes))
    engine.execute(view.text)


def show_metadata(
    engine: Engine, taken: Collection[str] | None, columns: Collection[metadata.Column]
) -> None:
    """As `upgrade`, for the view `documents` alone."""
    if taken is None:
        _finish(engine, None)
    else:
        declared = sparing(taken, "view", "comment")
        _make_again(engine, [each for each in declared if each.name == "documents"], columns)


def _make_again(engine: Engine, declared: list[Declaration], columns: Collection[metadata.Column]) -> None:
    for each in with_metadata(declared, columns):
        engine.execute(re.sub("^create", "create or replace", each.text))
    # Each comment keeps a copy of the whole view until the transaction ends.
    if len(columns) <= 100 and any(each.name == "documents" for each in declared):
        for column in columns:
            engine.execute(statement("store/metadata_comment").format(column=identifier(column.name)))


def _comment_on_features(engine: Engine) -> None:
    from phrasal.trees.features import ALIGNED_FEATURES, ALL_FEATURES

    comments = (
        statement("store/feature_comment").format(column=identifier(name), text=literal(description))
        for name, description, _ in ALL_FEATURES + ALIGNED_FEATURES
    )
    engine.execute("".join(comments))


def _finish(engine: Engine, of_files: int | None) -> None:
    engine.rows("store/forget_version")
    engine.rows("store/set_version", version=FORMAT_VERSION, checksum=of_files)
