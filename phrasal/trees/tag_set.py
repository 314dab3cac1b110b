"""What a treebank's labels mean, as far as learning and parsing care. Each corpus and grammar keeps one."""

import re
from functools import lru_cache
from typing import NamedTuple

PUNCTUATION = frozenset({",", ":", ".", "``", "''"})  # the tags that Collins leaves out of scores
# The names that most treebanks give verbs, and those of the historical corpora's be, do, have and become.
VERBS = ("BE*", "DO*", "HV*", "MD*", "RD*", "V*")
ROUND_BRACKETS = ("-LRB-", "-RRB-")
UNIVERSAL_TAGS = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()  # noqa: SIM905
)

# Stored grammars have been learned by these, so they cannot change.
# Tags made of marks alone, except Penn's two for currencies, and the names that treebanks give the rest.
_MARK = re.compile(r"(?![$#]$)\W+|-[LR][RSC]B-|PU|PUNCT?|PONCT")
_JOINERS = ("HYPH", "NFP")  # marks that divide no phrases


class TagSet(NamedTuple):
    """Saved spaCy documents hold the fields by place."""

    punctuation: tuple[str, ...] = tuple(sorted(PUNCTUATION))  # what scores leave out
    verbs: tuple[str, ...] = VERBS  # as `label_pattern` reads them
    head_rules: str | None = None  # the text of a file, if they are not Collins'
    has_dependencies: bool = False  # whether its trees are those of `dependencies.py`

    def is_mark(self, tag: str) -> bool:
        """Any punctuation that can divide phrases, whether or not scores leave it out."""
        return tag in self.punctuation or _MARK.fullmatch(tag) is not None

    def can_head(self, label: str) -> bool:
        return not self.is_mark(label) and label not in _JOINERS

    def is_verb(self, tag: str) -> bool:
        return label_pattern("|".join(self.verbs)).fullmatch(tag) is not None


USUAL = TagSet()
# With the tags of Universal Dependencies beside the usual ones, which CoNLL-X may have.
OF_DEPENDENCIES = TagSet(tuple(sorted({*PUNCTUATION, "PUNCT"})), ("AUX", *VERBS), has_dependencies=True)


@lru_cache(maxsize=1 << 10)
def label_pattern(alternatives: str) -> re.Pattern[str]:
    """For labels apart by |. A * at the end of one stands for anything."""
    labels = alternatives.split("|")
    return re.compile("|".join(re.escape(x[:-1]) + ".*" if x.endswith("*") else re.escape(x) for x in labels))
