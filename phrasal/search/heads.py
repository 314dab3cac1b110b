"""The heads that `<#` and its like mean."""

from collections.abc import Sequence

from phrasal.trees.heads import head_rules_of
from phrasal.trees.tag_set import ROUND_BRACKETS, TagSet

# Our collins.rules goes beyond Collins' table, which is what patterns are written for.
_HIS_PHRASES = frozenset(
    "ADJP ADVP CONJP FRAG INTJ LST NAC NP NX PP PRN PRT QP RRC S SBAR SBARQ SINV SQ UCP VP "  # noqa: SIM905
    "WHADJP WHADVP WHNP WHPP X EDITED TYPO".split()
)
_RULED_LIKE = {"NX": "INTJ", "EDITED": "INTJ", "TYPO": "INTJ", "X": "FRAG"}  # by the first child, or the last
_NOT_HIS = frozenset({"NML", "N", "NS", "NPR", "NPRS", "PRO", "P"})
_EMPTY = ")"


def heir(rule: str, tag_set: TagSet) -> int:
    """The index of the head child, for a rule of `sql/search/families.sql`."""
    phrase, *children = rule.split("(")
    names = [child.removesuffix(_EMPTY) for child in children]
    if tag_set.head_rules is None and phrase in _HIS_PHRASES:
        return _collins(
            phrase, tag_set, [name if name.startswith("-") else name.split("-")[0] for name in names]
        )
    places = [place for place, child in enumerate(children) if not child.endswith(_EMPTY)] or [0]
    return places[head_rules_of(tag_set).heir(phrase, tuple(names[place] for place in places))]


def _collins(phrase: str, tag_set: TagSet, children: Sequence[str]) -> int:
    """Punctuation and empty elements are children like any other."""
    known = tuple("" if child in _NOT_HIS else child for child in children)
    # No line seeks the child that is added, so it is chosen only by default, and then no conjunction counts.
    head = head_rules_of(tag_set).sought(_RULED_LIKE.get(phrase, phrase), (*known, ""))
    if head == len(known):
        return head - 1
    is_conjunct = (
        head >= 2
        and children[head - 1] in ("CC", "CONJP")
        and children[head - 2] not in (*tag_set.punctuation, *ROUND_BRACKETS)
    )
    return head - 2 if is_conjunct else head
