"""Saying in one line what was set aside."""

from collections import Counter

from phrasal.errors import Note, warn
from phrasal.interfaces import option
from phrasal.records import FOREIGN


def tell_of_asides(kinds: Counter[str], where: str = "") -> None:
    """`Tokenizer.tell_of_foreign` says more of those in a foreign script."""
    if kinds := kinds - Counter({FOREIGN: kinds[FOREIGN]}):
        counts = ", ".join(f"{kind} ({count:,})" for kind, count in kinds.most_common())
        example = option("keep", next(iter(kinds)) if len(kinds) == 1 else "all")
        warn(f"set aside as not prose: {counts}{where}; to parse it too, add {example}", Note)
