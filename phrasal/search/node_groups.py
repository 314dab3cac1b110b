"""Counting matches by what their named nodes are, as in `verb.lemma`, and by metadata besides."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from phrasal.errors import PhrasalError
from phrasal.interfaces import option, quoted
from phrasal.measures.groups import Groups, groupings, listed_columns, plainly_named, unused
from phrasal.search.pattern import Pattern
from phrasal.search.showing import words_or_tree
from phrasal.store.connection import Store
from phrasal.store.engine import identifier, literal, statement

if TYPE_CHECKING:
    import polars as pl

_ATTRIBUTES = ("lemma", "word", "label", "text")
_LEMMA_JOIN = "\nleft join lemmas on lemmas.token = (n.sentence::bigint << 32) + h.head"


class Attribute(NamedTuple):
    node: str
    kind: str

    def __str__(self) -> str:
        return f"{self.node}.{self.kind}"


class NodeGroups:
    """A row for each combination of values that some match has, from the commonest."""

    def __init__(self, groups: Groups, attributes: Mapping[Attribute, int]) -> None:
        """Each attribute comes with the place of its column."""
        self.groups, self._attributes = groups, list(attributes)
        self._values = [f"g.value_{number}" for number in range(len(groups.names))]
        self._columns = list(zip(self._values, groups.names, strict=True))
        for number, (each, place) in enumerate(attributes.items()):
            name = unused(str(each), [name for _, name in self._columns])
            self._columns.insert(place, (f"named_{number}.{each.kind}", name))
        self.names = [name for _, name in self._columns]
        self.has_lemmas = any(each.kind == "lemma" for each in attributes)

    def statement(
        self, corpus: str, names: Sequence[str], spelled: Callable[[str], str]
    ) -> tuple[dict[str, str], str]:
        """The steps that follow `matches`, which shows the nodes of these `names`, and the last query."""
        shown = [f"shown_{names.index(each.node)}" for each in self._attributes]
        steps = {
            "groups": spelled(self.groups.fields(corpus)["groups"]),
            "named_nodes": statement("search/named_nodes").format(shown=", ".join(shown)),
            "reaches": spelled(statement("search/reaches").format(corpus=literal(corpus))),
            "attributes": statement("search/attributes").format(
                text=words_or_tree("n"),
                lemma="lemmas.as_written" if self.has_lemmas else "null",
                joins=_LEMMA_JOIN * self.has_lemmas,
            ),
        }
        columns = (f"{value} as {identifier(name)}" for value, name in self._columns)
        return steps, statement("search/by_node").format(
            columns=", ".join([*columns, f"{literal(corpus)} as corpus"]),
            keys=", ".join(["left_out", *(value.removeprefix("g.") for value in self._values)]),
            lengths=spelled(statement("search/lengths").format(corpus=literal(corpus)).strip()),
            joins="".join(
                f"\nleft join attributes as named_{at} on named_{at}.sentence = m.sentence "
                f"and named_{at}.node = m.{column}"
                for at, column in enumerate(shown)
            ),
            order=", ".join(["count(*) desc", *(f"{value} nulls last" for value, _ in self._columns)]),
        )

    def side_by_side(self, tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
        """One corpus's table with a column for each pattern, from theirs, which have rows for each run."""
        import polars as pl

        wholes = list(tables.values())
        *keys, matches = plainly_named(wholes[0]).columns
        counts = [f"count_{number}" for number in range(len(wholes))]
        apart = (
            plainly_named(each).rename({matches: name}) for each, name in zip(wholes, counts, strict=True)
        )
        table = pl.concat(apart, how="diagonal").group_by(keys).sum()
        table = table.sort(-pl.sum_horizontal(counts), *keys, nulls_last=True)
        return pl.DataFrame(dict(zip([*wholes[0].columns[:-1], *tables], table, strict=True)))


def groups_of(
    store: Store,
    by: str | Sequence[str],
    patterns: Mapping[str, Pattern],
    corpus: str | None,
    taken: Sequence[str],
    measures: bool,
) -> Groups | NodeGroups:
    """A name with a dot means a node's attribute, unless a column has that name."""
    columns = {name.lower(): name for name in groupings(store, corpus)}
    wanted = dict.fromkeys(
        columns.get(each.lower()) or _attribute(each, patterns, columns.values()) or each
        for each in listed_columns(by)
    )
    wanted.pop("corpus", None)
    attributes = {each: place for place, each in enumerate(wanted) if isinstance(each, Attribute)}
    groups = Groups(store, [each for each in wanted if isinstance(each, str)], corpus, taken, measures)
    return NodeGroups(groups, attributes) if attributes else groups


def _attribute(by: str, patterns: Mapping[str, Pattern], columns: Iterable[str]) -> Attribute | None:
    """None if `by` has no dot and no node's name, and so was meant as a column."""
    node, dot, kind = by.rpartition(".")
    if not dot:
        if not any(by in pattern.names for pattern in patterns.values()):
            return None
        node, kind = by, ""
    for name, pattern in patterns.items():
        if node not in pattern.names:
            whose = "the pattern" if name == "matches" else f"the pattern {name!r}"
            remedy = (
                f"it names {', '.join(pattern.names)}"
                if pattern.names
                else f"name one, as in {quoted('@VP < /^VB/=verb')} with {option('by', 'verb.lemma')}"
            )
            raise PhrasalError(
                f"there is no column named {by!r} to group by, and {whose} has no node named {node!r}; "
                f"{remedy}, and the columns are {', '.join(columns)}"
            )
    if kind.lower() not in _ATTRIBUTES:
        choices = ", ".join(f"{node}.{each}" for each in _ATTRIBUTES)
        raise PhrasalError(f"there is no {by!r} to group by; for the node {node!r}, choose from {choices}")
    return Attribute(node, kind.lower())
