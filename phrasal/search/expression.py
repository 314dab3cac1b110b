"""Matching a regular expression against many labels, in a limited time."""

from collections.abc import Collection
from dataclasses import dataclass
from time import monotonic

import regex

from phrasal.limits import SEARCH_LIMITS
from phrasal.search.scanning import Scanner
from phrasal.trees.relations import INNER_SPACE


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
                timeout = max(0, min(seconds, deadline - monotonic()))
                match = search(label, timeout=timeout)
                if not match and INNER_SPACE in label:  # which is typed as a plain one
                    match = search(label.replace(INNER_SPACE, " "), timeout=timeout)
                if match:
                    found[label] = match
            except (TimeoutError, MemoryError):
                raise Scanner(self.pattern).fault(
                    f"this regular expression is past its limit of {seconds:g} seconds, at {label[:40]!r}; "
                    "let it match a text in fewer ways, as [a-z]* does in place of ([a-z]+)*",
                    self.at,
                ) from None
        return found
