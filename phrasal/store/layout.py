"""What a database has of our schema, and spelling our statements so that they run no SQL of its own.

A file may come from anyone, and its views, macros, defaults and triggers are code. So our statements see
DuckDB's functions alone, read tables only if they are nothing but columns, and take each view from
`sql/schema`. A name that is not spelled out here is not found at all.
"""

import re
from collections.abc import Collection

from phrasal.store import dictionary
from phrasal.store.engine import Engine, identifier
from phrasal.store.schema import PRIVATE, Columns, columns_of, declarations

_MENTION = re.compile(
    rf"""'[^']*' | "[^"]*" | --.*
    | \b(?P<schema>main|{PRIVATE}) \. "?(?P<name>\w+)"? (?P<alias>\s+as\b)?""",
    re.VERBOSE,
)
_PLAIN_INDEX = re.compile(r'CREATE (UNIQUE )?INDEX \w+ ON [\w.]+\([\w", ]+\);')


class Layout:
    def __init__(self, engine: Engine, database: str) -> None:
        self.database = database
        declared = declarations("table", "view")
        self._views = {(each.schema, each.name): each.text for each in declared if each.kind == "view"}
        self.declared = {each.name: columns_of(each.text) or {} for each in declared if each.kind == "table"}
        self.stored: dict[str, Columns] = {}
        self.altered: set[str] = set()  # the tables that are more than plain columns of the right types
        self.further_rows: dict[str, str] = {}  # a query for rows of a table that lie outside the database
        for name, definition in engine.rows("store/definitions", database=database):
            if _PLAIN_INDEX.fullmatch(definition or ""):
                continue
            columns, wanted = columns_of(definition or ""), self.declared.get(name, {})
            if columns and all(wanted.get(column, kind) == kind for column, kind in columns.items()):
                self.stored[name] = columns
            elif wanted:
                self.altered.add(name)

    def lacking(self, table: str) -> Columns:
        """The columns that an older file does not have."""
        stored = self.stored.get(table, {})
        return {name: kind for name, kind in self._wanted(table).items() if name not in stored}

    def _wanted(self, table: str) -> Columns:
        """Before format 4, `own_features` was the table of features."""
        return self.declared.get("coded_features" if table == "own_features" else table, {})

    def spelled_out(
        self, text: str, schemas: Collection[str] = ("main", PRIVATE), of_one_grammar: bool = False
    ) -> str:
        """With our tables named in full, and our views replaced by their queries.

        `of_one_grammar` leaves each table only the rows of `$grammar`. DuckDB does not carry that condition
        into a step that a query reads twice.
        """

        def spell(mention: re.Match[str]) -> str:
            schema, name, alias = mention.group("schema", "name", "alias")
            if schema not in schemas:
                return mention[0]
            if view := self._query_of(schema, name):
                query = self.spelled_out(view, schemas, of_one_grammar)
            elif of_one_grammar and schema == PRIVATE and "grammar" in self.declared.get(name, ()):
                query = f"from {self.spelled_out(f'{PRIVATE}.{name}')} where grammar = $grammar"
            elif (schema, name) == (PRIVATE, dictionary.TABLE) and name not in self.stored:
                query = self.spelled_out(dictionary.rows(), schemas)
            elif schema == PRIVATE and name in self.further_rows:
                query = f"from {self._table(name)} union all by name ({self.further_rows[name]})"
            elif schema == PRIVATE and self.lacking(name):
                query = self._filled_with_nulls(name)
            elif schema == PRIVATE and name in self.stored:
                return self._table(name) + (alias or "")
            else:
                return mention[0]
            return _in_place_of(mention, query)

        return _MENTION.sub(spell, text)

    def reading_steps(self, text: str, **steps: str) -> str:
        """With our views replaced by their queries, but each that is named here by a step of the statement.
        So its rows are found once, and may be only some. Tables are still to be spelled out."""

        def spell(mention: re.Match[str]) -> str:
            schema, name = mention.group("schema", "name")
            query = f"from {steps[name]}" if name in steps else self._query_of(schema, name)
            return _in_place_of(mention, self.reading_steps(query, **steps)) if query else mention[0]

        return _MENTION.sub(spell, text)

    def _query_of(self, schema: str, name: str) -> str | None:
        view = None if schema == PRIVATE and name in self.stored else self._views.get((schema, name))
        return view and re.split(r"\bas\b", view, maxsplit=1)[1]

    def _table(self, name: str) -> str:
        return f"{identifier(self.database)}.{PRIVATE}.{identifier(name)}"

    def _filled_with_nulls(self, table: str) -> str:
        lacking = self.lacking(table)
        columns = (
            f"null::{kind} as {identifier(name)}" if name in lacking else identifier(name)
            for name, kind in self._wanted(table).items()
        )
        rows = f"from {self._table(table)}" if table in self.stored else "limit 0"
        return f"select {', '.join(columns)} {rows}"


def _in_place_of(mention: re.Match[str], query: str) -> str:
    name, alias = mention.group("name", "alias")
    return f"({query}\n){alias or f' as {identifier(name)}'}"
