"""What the parser returns."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from phrasal.trees.arc_drawing import draw_arcs
from phrasal.trees.dependencies import Word, words_of
from phrasal.trees.tree import Tree, tag_set_of

FULL = ("parsed", "widened")  # the statuses of a tree that the grammar itself gives

Span = tuple[int, int]  # the first character, and the one after the last


class Node(NamedTuple):
    """A node of the binarized derivation. `category` is None where the grammar cannot name one."""

    label: str
    category: str | None
    start: int
    end: int
    child_count: int
    intermediate: bool
    posterior: float


@dataclass(frozen=True)
class Parse:
    """A tree, and what the parser knows of it. Probabilities are natural logarithms, or None if unknown.

    `status` is `parsed`, or how the parser fell back: `widened`, `guessed`, `coarse`, `partial` or `flat`.
    A sentence with no tokens is `empty`. `confidence` is the F1 that the tree is expected to have,
    from 0 to 1. It is 0 for a fallback.
    """

    tree: Tree
    status: str
    logprob: float | None = None  # of this tree
    sentence_logprob: float | None = None  # of all the trees that pruning left
    score: float | None = None  # what the decoder maximized
    nodes: list[Node] = field(default_factory=list)  # each before its children
    alternatives: list["Parse"] = field(default_factory=list)  # the next best trees, with `kbest`
    confidence: float = 0.0
    # What `Database.parse` knows of where the sentence came from.
    file: str | None = field(default=None, compare=False)
    offsets: Sequence[Span] = field(default=(), compare=False)  # of each token of raw text
    row: int | None = field(default=None, compare=False)  # of its text in a list or a table, from 0
    metadata: Mapping[str, Any] = field(default_factory=dict, compare=False)  # the rest of that row
    id: str | None = field(default=None, compare=False)
    lemmas: tuple[str | None, ...] | None = field(default=None, compare=False)
    dialect: str | None = field(default=None, compare=False)
    part: str | None = field(default=None, compare=False)  # of raw text, such as body or heading
    speaker: str | None = field(default=None, compare=False)
    text: str | None = field(default=None, compare=False)  # of raw text, from its first offset to its last
    runs_on: bool = field(default=False, compare=False)  # whether more follows that text without a space
    given_conllu: str | None = field(default=None, compare=False, repr=False)  # what its words were read from
    _analyse: Callable[[], list[Word]] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def words(self) -> list[Word]:
        """Each token with its `tag`, its `head` (from 1, or 0 for the root) and its `relation`.

        A grammar of dependencies also gives its `lemma` and `features`. What is not known is `_`.
        """
        return self._analyse() if self._analyse else words_of(self.tree, tag_set_of(self.tree))

    def __getstate__(self) -> dict[str, Any]:
        """With its words, and without the grammar that finds them."""
        return vars(self) | {"words": self.words, "_analyse": None} if self._analyse else vars(self)

    @property
    def brackets(self) -> list[Node]:
        """The phrases of the tree below its root, each with its posterior."""
        return [node for node in self.nodes[1:] if node.child_count and not node.intermediate]

    def draw(self, format: str = "text") -> str:
        """A picture, as `text` or `svg`: of its arcs if the grammar has dependencies, or else of its tree."""
        if tag_set_of(self.tree).has_dependencies:
            return draw_arcs(self.words, format)
        return self.tree.draw(format)

    def _repr_svg_(self) -> str:
        return self.draw("svg")


def bracketed(tree: Tree) -> str:
    """A sentence with no tokens has no brackets."""
    return str(tree) if tree.children else ""


def fallbacks_in_words(statuses: Counter[str]) -> str | None:
    fallbacks = {status: count for status, count in statuses.items() if status not in ("parsed", "empty")}
    counts = ", ".join(f"{count} {status}" for status, count in fallbacks.items())
    return (
        f"{sum(fallbacks.values())} of {statuses.total()} sentences fell back: {counts}" if counts else None
    )
