"""The attributes of spans and tokens, which behave as those of benepar (Kitaev and Klein 2018) do.

A constituent is a stretch of tokens, with the labels of all the phrases that cover just that. White space at
the ends of a span does not count.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from textwrap import shorten
from typing import Any

from spacy.tokens import Span, Token

from phrasal.adapters.spacy import benepar
from phrasal.adapters.spacy.keeping import NAME, sentence_at
from phrasal.errors import PhrasalError
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import Tree, canonical, with_tag_set


@dataclass(eq=False)
class _Constituent:
    first: int  # counting the words of the tree
    after: int
    top: Tree
    parent: "_Constituent | None"
    labels: tuple[str, ...] = ()
    children: list["_Constituent"] = field(default_factory=list)


@lru_cache(maxsize=256)
def _constituents_of(written: str, tag_set: TagSet) -> dict[tuple[int, int], _Constituent]:
    """Each before its children. The root is left out, unless it is all that holds the sentence together."""
    root = with_tag_set(Tree.from_string(written), tag_set)
    found: dict[tuple[int, int], _Constituent] = {}
    last: _Constituent | None = None
    for node, first, after in (root.children[0] if len(root.children) == 1 else root).spans():
        if last is None or (first, after) != (last.first, last.after):
            while last and last.after < after:
                last = last.parent
            found[first, after] = last = _Constituent(first, after, node, last)
            if last.parent:
                last.parent.children.append(last)
        if node.children:
            last.labels += (node.label,)
    return found


class _Place:
    """A span or a token in its sentence's tree."""

    def __init__(self, given: Span | Token) -> None:
        self.span = span = given.doc[given.i : given.i + 1] if isinstance(given, Token) else given
        self.sentence, tag_set = sentence_at(span.doc, span.start)
        self._all = _constituents_of(self.sentence.tree, tag_set)
        self._first, self._after = (bisect_left(self.sentence.positions, at) for at in (span.start, span.end))
        if span.end > self.sentence.end:
            raise _no_constituent(span, "it runs over several sentences, which `doc.sents` lists")

    def constituent(self) -> _Constituent | None:
        """None for white space, or no tokens."""
        if self._first == self._after:
            return None
        if (found := self._all.get((self._first, self._after))) is None:
            raise _no_constituent(self.span, "`sentence._.constituents` lists those")
        return found

    def around(self) -> _Constituent | None:
        """The smallest constituent that holds it and more."""
        if found := self.constituent():
            return found.parent
        holders = (each for each in reversed(self._all.values()) if each.first < self._first < each.after)
        return next(holders, next(iter(self._all.values()))) if self.sentence.positions else None

    def span_of(self, constituent: _Constituent) -> Span:
        doc, (start, end, positions, *_) = self.span.doc, self.sentence
        if constituent.parent is None:
            return doc[start:end]
        return doc[positions[constituent.first] : positions[constituent.after - 1] + 1]


def _labels(place: _Place) -> tuple[str, ...]:
    return found.labels if (found := place.constituent()) else ()


def _parse_string(place: _Place) -> str:
    """With the words as they were written, but for brackets of any shape, which have their names."""
    if not (found := place.constituent()):
        return ""
    tree, doc = Tree.from_string(str(found.top)), place.span.doc
    leaves = (node for node in tree.subtrees() if node.word is not None)
    for leaf, position in zip(leaves, place.sentence.positions[found.first : found.after], strict=True):
        leaf.word = canonical("_".join(doc[position].text.split()))
    return str(tree)


def _parent(place: _Place) -> Span | None:
    return place.span_of(found) if (found := place.around()) else None


def _children(place: _Place) -> Iterator[Span]:
    return map(place.span_of, found.children if (found := place.constituent()) else ())


def _constituents(place: _Place) -> Iterator[Span]:
    pending = [found] if (found := place.constituent()) else []
    while pending:
        yield place.span_of(found := pending.pop())
        pending.extend(reversed(found.children))


def _head(place: _Place) -> Token | None:
    if not (found := place.constituent()):
        return None
    head = found.top.head()
    first = next(first for node, first, _ in found.top.spans() if node is head)
    return place.span.doc[place.sentence.positions[found.first + first]]


def _confidence(place: _Place) -> float:
    return place.sentence.confidence


def _no_constituent(span: Span, advice: str) -> PhrasalError:
    """Code that was written for benepar may catch its error."""
    theirs = benepar.error_class()
    kind: type[PhrasalError] = type("PhrasalError", (PhrasalError, theirs), {}) if theirs else PhrasalError
    if any((each.start, each.end) == (span.start, span.end) for each in span.doc.sents):
        advice = (
            f"the sentences have changed since they were parsed, so put {NAME!r} after whatever sets them"
        )
    return kind(f"{shorten(span.text, 60, placeholder=' …')!r} is no constituent; {advice}")


def _get(name: str, attribute: Callable[[_Place], Any], given: Span | Token) -> Any:
    if NAME not in given.doc.spans and (theirs := benepar.getter_for(given, name)):
        return theirs(given)
    return attribute(_Place(given))


def register() -> None:
    """Those that benepar has too serve the documents of both. Our two others give way to a user's."""
    benepar.share_names(register)
    for attribute in (_labels, _parse_string, _parent, _children, _constituents, _head, _confidence):
        name = attribute.__name__.lstrip("_")
        getter = partial(_get, name, attribute)
        if attribute not in (_head, _confidence) or not Span.has_extension(name):
            Span.set_extension(name, getter=getter, force=True)
        if attribute in (_labels, _parse_string, _parent):
            Token.set_extension(name, getter=getter, force=True)
