"""What a compiled grammar keeps of how its treebank's text is written."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class Orthography(NamedTuple):
    habits: bytes  # `Habits`, as JSON
    trie: bytes  # phrasal_branch
    token: bytes  # phrasal_packed_cue, as the others; see `LAYOUTS`
    sentence: bytes
    words: bytes


class Habits(NamedTuple):
    scripts: list[str]
    has_multiwords: bool  # if not, words that are written as one are still tokens of their own
    facts: dict[str, list[str]]  # those that the cues of each purpose know by their places
    seen: Sequence[Any]  # `Seen`
