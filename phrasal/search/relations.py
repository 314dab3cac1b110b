"""What each relation of the pattern language asks of two nodes, `a` and `b`, of one sentence.

The columns are those of `sql/search/written.sql`. A node's number is above that of any node over it or to its
left, and its edges count words, empty elements included.
"""

import re
from typing import NamedTuple


class Relation(NamedTuple):
    condition: str
    is_chain: bool = False  # whether the condition is one step of several


_CHILD = "b.parent = a.node"
_SISTER = "b.parent = a.parent"
_BELOW = "b.node > a.node and b.right_edge <= a.right_edge"
_LEAF = "b.is_word and b.node >= a.node and b.right_edge <= a.right_edge"  # a word is its own only leaf
_SAME_LEFT, _SAME_RIGHT = "b.left_edge = a.left_edge", "b.right_edge = a.right_edge"
_NEXT = "b.left_edge = a.right_edge"

# Each with its spellings, and those of the same relation from b to a.
_TABLE = (
    ("<", ">", Relation(_CHILD)),
    ("<<", ">>", Relation(_BELOW)),
    ("<<<", ">>>", Relation(f"{_BELOW} and b.is_word")),
    ("<,", ">,", Relation(f"{_CHILD} and {_SAME_LEFT}")),
    ("<- <`", ">- >`", Relation(f"{_CHILD} and {_SAME_RIGHT}")),
    ("<:", ">:", Relation(f"{_CHILD} and {_SAME_LEFT} and {_SAME_RIGHT}")),
    ("<<,", ">>,", Relation(f"b.node > a.node and {_SAME_LEFT}")),
    ("<<- <<`", ">>- >>`", Relation(f"b.node > a.node and {_SAME_RIGHT}")),
    ("<<:", ">>:", Relation(f"b.node > a.node and {_SAME_LEFT} and {_SAME_RIGHT}")),
    ("<+", ">+", Relation(_CHILD, is_chain=True)),
    ("<#", ">#", Relation(f"{_CHILD} and b.is_head")),
    ("<<#", ">>#", Relation(f"{_CHILD} and b.is_head", is_chain=True)),
    (".", ",", Relation(_NEXT)),
    ("..", ",,", Relation("b.left_edge >= a.right_edge")),
    (".+", ",+", Relation(_NEXT, is_chain=True)),
    ("$", "", Relation(f"{_SISTER} and b.node <> a.node")),
    ("$+ $.", "$- $,", Relation(f"{_SISTER} and {_NEXT}")),
    ("$++ $..", "$-- $,,", Relation(f"{_SISTER} and b.node > a.node")),
    ("==", "", Relation("b.node = a.node")),
    ("<=", "", Relation(f"(b.node = a.node or {_CHILD})")),
    (":", "", Relation("true")),
)
_NUMBERED = {
    "<": _CHILD + " and b.place = {}",
    "<-": _CHILD + " and b.place_from_end = {}",
    "<<<": _LEAF + " and b.right_edge = a.left_edge + {}",
    "<<<-": _LEAF + " and b.left_edge = a.right_edge - {}",
}
_COLUMN = re.compile(r"\b([ab])\.(\w+)")


def _reversed(relation: Relation) -> Relation:
    swapped = _COLUMN.sub(lambda m: f"{'b' if m[1] == 'a' else 'a'}.{m[2]}", relation.condition)
    return relation._replace(condition=swapped)


RELATIONS = {
    spelling: meaning
    for forward, backward, relation in _TABLE
    for spellings, meaning in ((forward, relation), (backward, _reversed(relation)))
    for spelling in spellings.split()
}


def numbered(symbol: str, number: int) -> Relation:
    """Such as `<2`, `>-1` or `<<<3`."""
    relation = Relation(_NUMBERED[symbol.replace(">", "<")].format(number))
    return _reversed(relation) if ">" in symbol else relation


def columns(relation: Relation) -> set[str]:
    return {column for _, column in _COLUMN.findall(relation.condition)}


def between(relation: Relation, a: str, b: str) -> str:
    """The condition for two tables whose columns have these prefixes."""
    prefixes = {"a": a, "b": b}
    return _COLUMN.sub(lambda m: f"{m[1]}.{prefixes[m[1]]}_{m[2]}", relation.condition)
