"""Refusing to count by Penn's labels in a corpus that has others, where every count would be 0."""

from collections.abc import Collection

from phrasal.errors import PhrasalError
from phrasal.interfaces import command, option
from phrasal.store.connection import Store

_KINDS = {"tag": "tags", "phrase": "labels"}
_EXAMPLES = 4


def with_other_labels(store: Store, corpora: Collection[str]) -> list[str]:
    return sorted({corpus for corpus, *_ in store.rows("measures/other_labels", corpora=list(corpora))})


def require_penn(store: Store, corpora: Collection[str], what: str) -> None:
    for corpus, kind, others in store.rows("measures/other_labels", corpora=list(corpora)):
        advice = f"choose another with {option('corpus')}, or " * (len(corpora) > 1)
        raise PhrasalError(
            f"{corpus}: has {_KINDS[kind]} such as {', '.join(others[:_EXAMPLES])}, but {what} needs those "
            "of the Penn Treebank; "
            f"{advice}count patterns of your own with {command('search', patterns='FILE')}"
        )
