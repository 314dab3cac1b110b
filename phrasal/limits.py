"""The default limits. An option changes each, but for those of `search`."""

from typing import NamedTuple

# Past one of the parser's, a sentence gets a flagged fallback.
MAX_LENGTH = 500  # tokens; time grows with the cube of this
MEMORY_LIMIT = 700  # megabytes for each thread
MAX_TOKEN_SIZE = 10_000  # characters

SAMPLE_LENGTH = 100  # tokens; a longer draw is made again


def in_bytes(megabytes: int) -> int:
    return min(megabytes, 1 << 40) << 20


class PatternLimits(NamedTuple):
    """Past one of these, which no option changes, `search` refuses a pattern."""

    characters: int = 10_000
    nodes: int = 100
    depth: int = 30  # brackets and negations inside each other
    regex_pieces: int = 20_000  # of one regular expression, with its counts such as {3} written out


PATTERN_LIMITS = PatternLimits()


class SearchLimits(NamedTuple):
    """Past one of these, `search` stops. A corpus may be of any size, so they hold for a run of trees."""

    trees: int = 250
    partial_matches: int = 2_000_000  # of one relation
    usual_tree: int = 1_000  # characters; a partial match in a longer tree counts in proportion
    listed: int = 200_000_000  # characters, of the whole tree of each match
    regex_seconds: float = 2
    regex_seconds_per_label: float = 0.0001  # further time, for each distinct label and word


SEARCH_LIMITS = SearchLimits()
