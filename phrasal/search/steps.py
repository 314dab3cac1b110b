"""A pattern as named steps of SQL.

A step's rows are partial matches. They hold the nodes that the rest of the pattern hangs from (`n1_node`,
`n1_parent` and so on), and what names and variables stand for, but only while something still needs it. A
part of the pattern that needs nothing from outside is found by itself, and only filters the rows. So most
patterns never hold a pair of nodes.
"""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from phrasal.limits import SEARCH_LIMITS
from phrasal.search import relations
from phrasal.search.labels import Labels, compared_column
from phrasal.search.pattern import (
    All,
    Condition,
    Description,
    Either,
    Maybe,
    Node,
    Not,
    Pattern,
    Related,
    parts_of,
)
from phrasal.store.engine import statement

Columns = frozenset[str]


class Rows(NamedTuple):
    table: str
    columns: Columns  # besides sentence


def node_columns(pattern: Pattern) -> list[str]:
    """What the pattern's relations need to know of a node."""
    found = {"node"}
    for part in (part for node in pattern.alternatives for part in parts_of(node)):
        if isinstance(part, Related):
            found |= relations.columns(part.relation)
        elif isinstance(part, Node) and part.description.labelled_as:
            found.add(compared_column(part.description))
    return sorted(found)


class Steps:
    """`steps` read the table `nodes`. The query `found` reads them, and has a row for each matching node:
    sentence, match_node, and then shown_0 and so on for the nodes that are named in `shown`.
    Unless `for_users`, they also read `sizes`, and fail when they hold too many partial matches."""

    def __init__(self, pattern: Pattern, shown: Iterable[str], labels: Labels, for_users: bool) -> None:
        self.steps: dict[str, str] = {}
        self._labels, self._for_users, self._node_columns = labels, for_users, node_columns(pattern)
        self._shown = {name: f"shown_{number}" for number, name in enumerate(shown)}
        self._slots: dict[str, int] = {}  # so that no name of the user's is a name in SQL
        self._prefixes = (f"n{number}" for number in count(1))
        keep = frozenset({"match_node", *self._shown.values()})
        found = self._union([self._find(node, "match", keep) for node in pattern.alternatives], keep)
        self.found = f"select {_listed(keep)} from {found.table}"

    def _find(self, node: Node, prefix: str, keep: Columns) -> Rows:
        """All the matches of a node that needs nothing from outside."""
        rows = self._described(node.description, prefix, keep | self._read(node))
        return self._meet(node.condition, rows, prefix, keep | self._of(prefix))

    def _described(self, described: Description, prefix: str, wanted: Columns) -> Rows:
        values = {f"{prefix}_{column}": column for column in self._node_columns}
        values |= {column: value for column, value in self._named(described).items() if column in wanted}
        if not described.groups:
            source = f"nodes where {self._labels.condition(described)}"
            return self._step(_select(values, source), values)
        groups, agreements = [f"group_{number}" for number in range(len(described.groups))], ["true"]
        for group, variable in zip(groups, self._variables(described), strict=True):
            if variable in values:
                agreements.append(_agrees(values[variable], group))
                group = f"coalesce({values[variable]}, {group})"
            values[variable] = group
        source = f"nodes {self._labels.captures(described, groups)} where {' and '.join(agreements)}"
        return self._step(_select(values, source), values)

    def _meet(self, condition: Condition, rows: Rows, prefix: str, keep: Columns) -> Rows:
        """The rows whose node `prefix` meets the condition, with those of their columns that are kept."""
        match condition:
            case All(parts):
                for number, part in enumerate(parts, 1):
                    later = self._read(All(parts[number:])) | self._of(prefix) if parts[number:] else set()
                    rows = self._meet(part, rows, prefix, keep | later)
                return self._narrowed(rows, keep)
            case Either(parts):
                return self._union([self._meet(part, rows, prefix, keep) for part in parts], keep)
            case Maybe(part):
                matters = keep & self._written(part)
                return self._meet(Either((part, Not(part))) if matters else All(), rows, prefix, keep)
            case Not(part):
                return self._narrowed(self._without(part, rows, prefix), keep)
            case Related():
                return self._narrowed(self._related(condition, rows, prefix, keep), keep)

    def _without(self, part: Condition, rows: Rows, prefix: str) -> Rows:
        # The part may bind a variable that was free, so the rows are known again by copies.
        keys = {f"{next(self._prefixes)}_key": key for key in sorted(rows.columns & self._read(part))}
        copied = {column: column for column in rows.columns} | keys
        start = self._step(_select(copied, rows.table), copied) if keys else rows
        met = self._meet(part, start, prefix, frozenset(keys) | self._of(prefix))
        same = [f"a.{prefix}_node = b.{prefix}_node", *(f"a.{k} is not distinct from b.{k}" for k in keys)]
        return self._step(f"select a.* from {_joined(start, 'anti join', met, same)}", start.columns)

    def _related(self, related: Related, rows: Rows, prefix: str, keep: Columns) -> Rows:
        target, inner = related.target, next(self._prefixes)
        if rows.columns.isdisjoint(self._read(target)):
            wanted, rest = keep, All()
            others = self._find(target, inner, keep)
        else:
            wanted, rest = keep | self._read(target) | self._of(inner), target.condition
            others = self._described(target.description, inner, wanted)
        end = next(self._prefixes) if related.relation.is_chain else inner
        if related.relation.is_chain:
            others = self._chained(related, others, inner, end, others.columns & wanted)
        shared = sorted(rows.columns & others.columns)  # variables
        tests = [
            relations.between(related.relation, prefix, end),
            *self._references(target.description, inner),
            *(_agrees(f"a.{variable}", f"b.{variable}") for variable in shared),
        ]
        if not (gained := others.columns & (wanted if rest.parts else keep)):
            # In some old versions of DuckDB, a semi join with an inequality can give wrong rows.
            select, join = ("select distinct", "join") if self._for_users else ("select", "semi join")
            return self._step(f"{select} a.* from {_joined(rows, join, others, tests)}", rows.columns)
        values = {c: f"a.{c}" for c in rows.columns} | {c: f"b.{c}" for c in gained}
        values |= {variable: f"coalesce(a.{variable}, b.{variable})" for variable in shared}
        pairs = self._step(_select(values, _joined(rows, "join", others, tests), "a.sentence"), values)
        pairs = self._limited(pairs)
        return self._meet(rest, pairs, inner, keep) if rest.parts else self._union([pairs], keep)

    def _chained(self, related: Related, targets: Rows, prefix: str, end: str, carried: Columns) -> Rows:
        """Each target, and then each node from which the chain leads to it, as the node `end`."""
        passed = self._described(related.through, end, frozenset())
        chain = Rows(f"step_{len(self.steps) + 1}", carried | self._of(end))
        first = {c: c for c in carried} | {f"{end}_{c}": f"{prefix}_{c}" for c in self._node_columns}
        further = {c: f"{'b' if c in carried else 'a'}.{c}" for c in chain.columns}
        one_step = _joined(passed, "join", chain, [relations.between(related.relation, end, end)])
        query = f"{_select(first, targets.table)}\nunion\n{_select(further, one_step, 'a.sentence')}"
        reached = self._step(query, chain.columns)
        return self._limited(reached) if carried else reached

    def _limited(self, rows: Rows) -> Rows:
        """Only steps that pair nodes can have more rows than the corpus has nodes."""
        if self._for_users:
            return rows
        limits = {"most": SEARCH_LIMITS.partial_matches, "usual": SEARCH_LIMITS.usual_tree}
        return self._step(statement("search/limit_pairs").format(rows=rows.table, **limits), rows.columns)

    def _narrowed(self, rows: Rows, keep: Columns) -> Rows:
        return rows if rows.columns <= keep else self._union([rows], keep)

    def _union(self, several: list[Rows], keep: Columns) -> Rows:
        """Of the rows that differ only in nodes to show, the one whose nodes come first."""
        columns = keep & frozenset().union(*(rows.columns for rows in several))
        source = " union all by name ".join(f"from {rows.table}" for rows in several)
        if shown := [column for column in self._shown.values() if column in columns]:
            keys, order = _listed(columns.difference(shown)), " nulls last, ".join([*shown, "sentence"])
            query = f"select distinct on ({keys}) {_listed(columns)} from ({source}) order by {order}"
            return self._step(query, columns)
        return self._step(f"select distinct {_listed(columns)} from ({source})", columns)

    def _step(self, query: str, columns: Iterable[str]) -> Rows:
        self.steps[name := f"step_{len(self.steps) + 1}"] = query
        return Rows(name, frozenset(columns))

    def _of(self, prefix: str) -> Columns:
        return frozenset(f"{prefix}_{column}" for column in self._node_columns)

    def _slot(self, name: str, column: str) -> str:
        return f"{column}_of_{self._slots.setdefault(name, len(self._slots))}"

    def _variables(self, described: Description) -> list[str]:
        return [self._slot(variable, "value") for _, variable in described.groups]

    def _named(self, described: Description) -> dict[str, str]:
        """The columns that a node's name fills, each from a column of the node."""
        if (name := described.name) is None:
            return {}
        filled = {self._slot(name, column): column for column in ("node", "plain", "category")}
        return filled | ({self._shown[name]: "node"} if name in self._shown else {})

    def _referred(self, described: Description) -> dict[str, str]:
        """The column of an earlier name that must equal a column of this node."""
        column = "node" if described.same_as else compared_column(described)
        name = described.same_as or described.labelled_as
        return {self._slot(name, column): column} if name else {}

    def _references(self, described: Description, prefix: str) -> list[str]:
        return [f"a.{slot} = b.{prefix}_{column}" for slot, column in self._referred(described).items()]

    def _read(self, whole: Node | Condition) -> Columns:
        return frozenset(
            c for each in _within(whole) for c in (*self._referred(each), *self._variables(each))
        )

    def _written(self, whole: Condition) -> Columns:
        return frozenset(c for each in _within(whole) for c in (*self._named(each), *self._variables(each)))


def _within(whole: Node | Condition) -> Iterator[Description]:
    return (part.description for part in parts_of(whole) if isinstance(part, Node))


def _agrees(bound: str, value: str) -> str:
    return f"({bound} is null or {bound} = {value})"


def _listed(columns: Iterable[str]) -> str:
    return ", ".join(["sentence", *sorted(columns)])


def _select(values: dict[str, str], source: str, sentence: str = "sentence") -> str:
    columns = (name if value == name else f"{value} as {name}" for name, value in sorted(values.items()))
    return f"select {', '.join([sentence, *columns])}\nfrom {source}"


def _joined(a: Rows, join: str, b: Rows, tests: Iterable[str]) -> str:
    return f"{a.table} as a {join} {b.table} as b on {' and '.join(['a.sentence = b.sentence', *tests])}"
