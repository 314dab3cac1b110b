"""Matching a regular expression against many labels, in a limited time."""

from collections.abc import Collection
from dataclasses import dataclass
from time import monotonic

import regex

from phrasal.limits import SEARCH_LIMITS
from phrasal.search.scanning import Scanner


@dataclass(frozen=True)
class Expression:
    compiled: regex.Pattern[str]
    pattern: str  # the whole, and this expression's place in it
    at: int

    def matches(self, labels: Collection[str]) -> dict[str, regex.Match[str]]:
        """Backtracking cannot be counted from outside, so this one limit is a time."""
        seconds = SEARCH_LIMITS.regex_seconds
        found, search, deadline = {}, self.compiled.search, monotonic() + seconds
        for label in labels:
            deadline += SEARCH_LIMITS.regex_seconds_per_label
            try:
                if match := search(label, timeout=max(0, min(seconds, deadline - monotonic()))):
                    found[label] = match
            except (TimeoutError, MemoryError):
                raise Scanner(self.pattern).fault(
                    f"this regular expression is past its limit of {seconds:g} seconds, at {label[:40]!r}; "
                    "let it match a text in fewer ways, as [a-z]* does in place of ([a-z]+)*",
                    self.at,
                ) from None
        return found
