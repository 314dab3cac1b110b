"""Finding the child that heads a phrase."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.trees.labels import split_tokens
from phrasal.trees.relations import is_relation
from phrasal.trees.tag_set import TagSet, label_pattern

_ANY_PHRASE = "*"


class HeadRule(NamedTuple):
    """One line of a rules file: the side to start from, and the labels sought, best first."""

    from_right: bool
    sought: tuple[re.Pattern[str], ...]


class HeadRules:
    """The rules for each phrase label. `heir(label, children)` is the index of the head child."""

    def __init__(self, rules: Mapping[str, Sequence[HeadRule]], tag_set: TagSet) -> None:
        self._rules, self.tag_set = rules, tag_set
        self._default = rules.get(_ANY_PHRASE, [HeadRule(False, ())])
        self.heir = lru_cache(maxsize=1 << 17)(self._find_heir)

    @classmethod
    def from_lines(cls, lines: Sequence[str], name: str, tag_set: TagSet) -> HeadRules:
        rules: dict[str, list[HeadRule]] = {}
        for number, line in enumerate(lines, 1):
            fields = split_tokens(line)
            if not fields or fields[0].startswith("#"):
                continue
            side = fields[1].lower() if len(fields) > 1 else ""
            if side not in ("left", "right"):
                raise PhrasalError(
                    f"{name}:{number}: expected left or right after {fields[0]}; "
                    "write a rule such as: VP left VBD VBZ VP"
                )
            rule = HeadRule(side == "right", tuple(map(label_pattern, fields[2:])))
            for label in fields[0].split("|"):
                rules.setdefault(label, []).append(rule)
        if not rules:
            raise PhrasalError(f"{name}: holds no head rules; write one such as: VP left VBD VBZ VP")
        return cls(rules, tag_set)

    def unknown(self, labels: Iterable[str], children: Collection[str]) -> list[str]:
        """The labels with no line of their own, or whose lines seek none of `children`."""
        if set(self._rules) == {_ANY_PHRASE} or self.tag_set.has_dependencies:
            return []  # one line for all is a choice, and no oversight

        def fits(rule: HeadRule) -> bool:
            return not rule.sought or any(x.fullmatch(child) for x in rule.sought for child in children)

        return [label for label in labels if not any(map(fits, self._rules.get(label, ())))]

    def sought(self, label: str, children: tuple[str, ...]) -> int:
        """The child that the lines alone choose, whatever punctuation or conjunction there is."""
        return _first_match(self._rules.get(label, self._default), children, [])

    def _find_heir(self, label: str, children: tuple[str, ...]) -> int:
        if self.tag_set.has_dependencies:
            return _own_word(children)
        content = [index for index, child in enumerate(children) if self.tag_set.can_head(child)]
        head = _first_match(self._rules.get(label, self._default), children, content)
        # Collins gives a coordination to the conjunct before the conjunction.
        if head >= 2 and children[head - 1] == "CC":
            return max((index for index in content if index < head - 1), default=head)
        return head


@lru_cache(maxsize=8)
def head_rules_of(tag_set: TagSet) -> HeadRules:
    """Its own, or else Collins' (1999), with a default for the labels that he does not have."""
    if tag_set.head_rules:
        return HeadRules.from_lines(tag_set.head_rules.split("\n"), "the stored head rules", tag_set)
    collins = Path(__file__).with_name("collins.rules")
    return HeadRules.from_lines(collins.read_text("utf-8").split("\n"), collins.name, tag_set)


def _own_word(children: tuple[str, ...]) -> int:
    """The child that is a tag. A parser's phrase may have several, or none."""
    ranks = [(is_relation(child), child != "root", child.lower() == "punct") for child in children]
    return ranks.index(min(ranks))


def _first_match(rules: Sequence[HeadRule], children: tuple[str, ...], content: list[int]) -> int:
    indices = range(len(children))
    for from_right, sought in rules:
        for pattern in sought:
            for index in reversed(indices) if from_right else indices:
                if pattern.fullmatch(children[index]):
                    return index
    return (content or indices)[-1 if rules[-1].from_right else 0]
