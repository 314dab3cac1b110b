"""A pattern once it is read: nodes, each with a description and a condition."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from phrasal.search.expression import Expression
from phrasal.search.relations import Relation

# The marks that end a category in sql/search/labels.sql. The colon of a prefix such as r: is none.
_BEFORE_TAG = re.compile(r"(?<=.)(?:[-=|#^~_[]|(?<!^[rT]):)")


@dataclass(frozen=True)
class Description:
    """What a node must be by itself. With nothing set, it is any node."""

    labels: tuple[str, ...] = ()
    regex: Expression | None = None
    lemmas: tuple[str, ...] = ()  # in lower case
    is_root: bool = False
    same_as: str | None = None  # =name
    labelled_as: str | None = None  # ~name
    is_negated: bool = False
    is_basic: bool = False  # @, which looks at the category in place of the label
    groups: tuple[tuple[int, str], ...] = ()  # each group of the regex that has a variable
    name: str | None = None
    at: int = 0  # the place of its @ in the pattern, or where that would go

    def among(self, values: Collection[str]) -> list[str]:
        """Those that its labels or its regex fit."""
        return list(self.regex.matches(values)) if self.regex else [v for v in values if v in self.labels]

    @property
    def tagged(self) -> list[list[str]]:
        """The parts of each of its labels that has a function tag or a subtype."""
        return [parts for parts in map(_BEFORE_TAG.split, self.labels) if len(parts) > 1]

    def with_further_tags(self, values: Collection[str]) -> list[str]:
        """Those that have the category and all the tags of one of the `tagged`, which is what @ asks."""
        return [
            value
            for category, *tags in self.tagged
            for value in values
            if value.startswith(category)
            and (parts := _BEFORE_TAG.split(value))[0] == category
            and set(tags) <= set(parts[1:])
        ]


@dataclass(frozen=True)
class All:
    parts: tuple[Condition, ...] = ()


@dataclass(frozen=True)
class Either:
    parts: tuple[Condition, ...]


@dataclass(frozen=True)
class Not:
    part: Condition


@dataclass(frozen=True)
class Maybe:
    part: Condition


@dataclass(frozen=True)
class Node:
    description: Description
    condition: All = All()


@dataclass(frozen=True)
class Related:
    relation: Relation
    target: Node
    through: Description = Description()  # the nodes that a chain may pass


Condition = All | Either | Not | Maybe | Related


@dataclass(frozen=True)
class Pattern:
    alternatives: tuple[Node, ...]
    names: tuple[str, ...]
    text: str


def parts_of(whole: Node | Condition) -> Iterator[Node | Condition]:
    """Itself, and all that is in it."""
    yield whole
    match whole:
        case Node(_, part) | Related(_, part) | Not(part) | Maybe(part):
            yield from parts_of(part)
        case All(parts) | Either(parts):
            for each in parts:
                yield from parts_of(each)


def descriptions_in(pattern: Pattern) -> Iterator[Description]:
    for part in (part for node in pattern.alternatives for part in parts_of(node)):
        if isinstance(part, Node | Related):
            yield part.description if isinstance(part, Node) else part.through
