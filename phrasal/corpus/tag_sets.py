"""The tag set that a new corpus of trees has, where the user has not named one."""

from collections import Counter
from collections.abc import Collection
from itertools import chain, islice

from phrasal.errors import Note, warn
from phrasal.interfaces import option
from phrasal.records import Document
from phrasal.store.catalog import CorpusRecord, corpora
from phrasal.store.connection import Store
from phrasal.trees.normalize import normalize
from phrasal.trees.tag_set import OF_DEPENDENCIES, USUAL, TagSet

_SAMPLE = 200  # trees
_LEAST_SHARE = 0.8  # of their tags, and of their phrases, whose labels a corpus of the same treebank has

_Labels = dict[str, Counter[str]]  # for each kind of node


def inherited(
    store: Store, corpus: str, documents: list[Document], has_dependencies: bool, named: Collection[str]
) -> TagSet:
    """That of a corpus with the same labels, or else the usual one. The fields `named` are given."""
    if own := next((each.tag_set for each in documents if each.tag_set not in (None, USUAL)), None):
        return own
    usual = OF_DEPENDENCIES if has_dependencies else USUAL
    others = [each for each in corpora(store).values() if each.tag_set.has_dependencies == has_dependencies]
    if all(each.tag_set == usual for each in others):
        return usual
    sizes, sample = dict(store.rows("corpus/sizes")), _sampled_labels(documents)

    def rank(other: CorpusRecord) -> tuple[int, bool, int]:
        """A corpus that is replaced keeps options of its own, but one that had none takes the others'."""
        if other.name == corpus:
            return (3 if other.tag_set == usual else 0), False, 0
        return 1 + other.is_parsed, other.name != "train", -sizes.get(other.name, 0)

    for other in sorted(others, key=rank):
        if _has_most(store, other.name, sample):
            if taken := [name for name in differences(other.tag_set, usual) if name not in named]:
                warn(
                    f"these trees have the labels of {other.name!r}, and so get its "
                    f"{', '.join(map(option, taken))}",
                    Note,
                )
            return other.tag_set
    return usual


def differences(one: TagSet, other: TagSet) -> list[str]:
    return [name for name in TagSet._fields if getattr(one, name) != getattr(other, name)]


def _sampled_labels(documents: list[Document]) -> _Labels:
    """The first trees are read, and put back."""
    labels, left = {"tag": Counter[str](), "phrase": Counter[str]()}, _SAMPLE
    for document in documents:
        rest = iter(document.sentences or ())
        first = list(islice(rest, left))
        document.sentences, left = chain(first, rest), left - len(first)
        for tree in filter(None, (normalize(each.tree) for each in first)):
            for node in islice(tree.subtrees(), 1, None):
                labels["phrase" if node.children else "tag"][node.label] += 1
    return labels


def _has_most(store: Store, corpus: str, sample: _Labels) -> bool:
    known = set(store.rows("corpus/labels", corpus=corpus))
    return all(
        sum(count for label, count in counts.items() if (kind, label) in known)
        >= _LEAST_SHARE * counts.total()
        for kind, counts in sample.items()
    )
