"""How the relations, tags and words of a dependency tree are spelled in a phrase tree.

A label shows by itself which it is: a relation starts with a small letter, and a tag does not. Those of
Universal Dependencies are so already. Others get a prefix, and what brackets cannot hold is escaped.
"""

import re
from functools import lru_cache
from urllib.parse import unquote

from phrasal.trees.tag_set import ROUND_BRACKETS

INNER_SPACE = "\xa0"  # in a word, since a plain space would end it

MARKERS = ("case", "mark")  # the relations of adpositions and subordinating conjunctions

_RELATION, _TAG = "r:", "T:"
_UNFIT_IN_RELATION, _UNFIT_IN_TAG = re.compile(r"[-=%()\s]"), re.compile(r"[%()\s]")
_TAKEN = re.compile(rf"[a-z@]|{_TAG}|(?:ROOT|TOP|-NONE-)$")
_SPACES = re.compile("[ \t\r\n]")


def is_relation(label: str) -> bool:
    return "a" <= label[:1] <= "z"


@lru_cache(maxsize=1 << 12)
def relation_label(relation: str) -> str:
    prefix = _RELATION * (not is_relation(relation) or relation.startswith(_RELATION))
    return prefix + _UNFIT_IN_RELATION.sub(_escaped, relation)


@lru_cache(maxsize=1 << 12)
def tag_label(tag: str) -> str:
    if tag in ("(", ")"):
        return ROUND_BRACKETS[tag == ")"]
    return _TAG * bool(_TAKEN.match(tag)) + _UNFIT_IN_TAG.sub(_escaped, tag)


def without_subtype(label: str) -> str:
    """`obl` of `obl:agent`, which is all that scores look at."""
    return _RELATION * label.startswith(_RELATION) + label.removeprefix(_RELATION).partition(":")[0]


def relation_of(label: str) -> str:
    return unquote(label.removeprefix(_RELATION))


def tag_of(label: str) -> str:
    return unquote(label.removeprefix(_TAG))


def as_token(form: str) -> str:
    return _SPACES.sub(INNER_SPACE, form)


def as_form(token: str) -> str:
    """As a text would have it."""
    return token.replace(INNER_SPACE, " ").replace(ROUND_BRACKETS[0], "(").replace(ROUND_BRACKETS[1], ")")


def _escaped(character: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in character[0].encode())
