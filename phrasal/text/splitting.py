"""The two ways from lines to sentences have this in common."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from phrasal.limits import MAX_LENGTH

# Text without stops must end somewhere, and after so many words it may. No piece has more tokens than the
# parser takes, with room for a stop that is added.
LONG, LONGEST = 200, MAX_LENGTH - 1


class Written(Protocol):
    """A stretch of the text: what stands between two spaces, or a part of that."""

    @property
    def start(self) -> int: ...

    @property
    def written(self) -> str: ...


class Split(NamedTuple):
    """A sentence, as in `Sentence`."""

    tokens: list[str]
    offsets: list[tuple[int, int]]
    placed: Sequence[Written]


class Splitter(Protocol):
    """One text on its way through."""

    def read_line(self, text: str, origin: int) -> Iterator[Split]:
        """The sentences that are now sure to be complete. A blank line ends a paragraph."""

    def finish(self) -> Iterator[Split]:
        """The rest. What is read next begins a paragraph."""
