"""The nodes of a parsed sentence, as stretches of the text that it came from."""

from collections.abc import Callable, Iterable
from typing import Any

from phrasal.errors import PhrasalError, unknown
from phrasal.model.model import Model
from phrasal.parse.texts import Fields
from phrasal.records import Sentence
from phrasal.trees.labels import split_label
from phrasal.trees.tree import Tree

NODE_FIELDS: Fields = {
    "start": int,
    "end": int,
    "label": str,
    "function": str,
    "text": str,
    "head": str,
    "head_tag": str,
    "head_start": int,
    "head_end": int,
}


class Nodes:
    """They are numbered as `Tree.subtrees` gives them."""

    def __init__(self, found: Sentence) -> None:
        self._found, self.spans = found, found.tree.spans()
        self._tokens = {id(node): start for node, start, _ in self.spans if node.word is not None}

    def fields(self, number: int) -> tuple[Any, ...]:
        """Those of `NODE_FIELDS`."""
        (node, first, after), source, offsets = (
            self.spans[number],
            str(self._found.document.text),
            self._found.offsets,
        )
        start, end, head = offsets[first][0], offsets[after - 1][1], node.head()
        head_start, head_end = offsets[self._tokens[id(head)]]
        head_word = source[head_start:head_end]
        return start, end, *_named(node), source[start:end], head_word, head.label, head_start, head_end


def chooser(labels: str | Iterable[str] | None, model: Model, functions: set[str]) -> Callable[[Tree], bool]:
    """NP takes all noun phrases, and NP-SBJ those that have that tag among theirs."""
    if labels is None:
        return lambda node: node.word is None
    listed = [labels] if isinstance(labels, str) or not isinstance(labels, Iterable) else list(labels)
    if not listed or not all(isinstance(label, str) for label in listed):
        raise PhrasalError(f"labels is {labels!r:.60}; give a list such as ['NP', 'PP-LOC'], or leave it out")
    known = [label for label, hidden in zip(model.labels, model.hidden, strict=True) if not hidden]
    wanted = []
    for label in (each.removeprefix("@") for each in listed):  # as patterns write it
        bare, function = (label, "") if label in known else split_label(label)
        if bare not in known and bare in functions:
            raise PhrasalError(f"{bare} is a function tag; put a label before it, as in NP-{bare}")
        if bare not in known:
            raise unknown("label", bare, known)
        tags = set(filter(None, function.split("-")))
        for tag in tags - functions:  # the nearest in spelling would mean something else
            given = ", ".join(sorted(functions)) or "none"
            raise PhrasalError(f"there is no function tag named {tag!r}; this grammar gives {given}")
        wanted.append((bare, tags))

    def is_chosen(node: Tree) -> bool:
        label, function = _named(node)
        return any(label == bare and tags.issubset(function.split("-")) for bare, tags in wanted)

    return is_chosen


def _named(node: Tree) -> tuple[str, str]:
    return split_label(node.label) if node.word is None else (node.label, "")
