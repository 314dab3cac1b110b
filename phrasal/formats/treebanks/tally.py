"""What reading for a corpus counts, and its limits."""

from collections import Counter
from dataclasses import dataclass, field

from phrasal.errors import PhrasalError
from phrasal.formats.options import Reading
from phrasal.interfaces import option
from phrasal.records import Document
from phrasal.trees.tree import Tree


@dataclass
class Tally:
    """What reading for a corpus did besides finding trees. Only such reading has limits."""

    dialects: Counter[str] = field(default_factory=Counter)  # of files
    dropped: Counter[str] = field(default_factory=Counter)
    without_trees: list[Document] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # the place and the fault of each broken tree


def check_words(trees: list[Tree], limits: Reading) -> None:
    for words in map(Tree.words, trees):
        if len(words) > (most := limits.max_length):
            raise PhrasalError(
                f"the tree has {len(words):,} tokens, over {most:,}; raise {option('max_length')}"
            )
        if (size := max(map(len, words), default=0)) > (most := limits.max_token_size):
            raise PhrasalError(
                f"a token has {size:,} characters, over {most:,}; raise {option('max_token_size')}"
            )
