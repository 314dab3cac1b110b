"""A dependency tree is a phrase tree in which each word heads one phrase.

That phrase is labelled with the word's relation. Its children are the word's tag and the phrases of its
dependents, in order. An arc that crosses another is lifted, and a function tag names the relation of its
true head, as in `acl-of:nsubj`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from phrasal.trees.heads import head_rules_of
from phrasal.trees.labels import split_label
from phrasal.trees.lifting import lifted, lowered
from phrasal.trees.normalize import GAPPED, prune
from phrasal.trees.relations import (
    as_token,
    is_relation,
    relation_label,
    relation_of,
    tag_label,
    tag_of,
    without_subtype,
)
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import ROOT, Tree

BLANK = "_"
ROOT_RELATION, ANY_RELATION, ANY_TAG = "root", "dep", "X"
_LIFTED = "of:"


class Word(NamedTuple):
    """A word of a dependency tree, with the columns of CoNLL-U. What is not known is `_`."""

    form: str
    lemma: str = BLANK
    tag: str = BLANK
    own_tag: str = BLANK  # the treebank's finer one, XPOS
    features: str = BLANK
    head: int = 0  # its position, from 1; 0 for the root
    relation: str = BLANK
    enhanced: str = BLANK
    notes: str = BLANK  # MISC

    @property
    def any_tag(self) -> str:
        return next((tag for tag in (self.tag, self.own_tag) if tag != BLANK), ANY_TAG)


def tree_of(words: Sequence[Word]) -> Tree:
    """The heads must have no cycle."""
    children: list[list[Tree]] = [[] for _ in range(len(words) + 1)]
    labels, heads = list(map(_label_of, words)), lifted([word.head for word in words])
    for position, (word, label, head) in enumerate(zip(words, labels, heads, strict=True), 1):
        if head != word.head:
            label += f"-{_LIFTED}{without_subtype(labels[word.head - 1])}"
        children[position].append(Tree(tag_label(word.any_tag), (), as_token(word.form)))
        children[head].append(Tree(label, children[position]))
    return Tree(ROOT, children[0])


def _label_of(word: Word) -> str:
    unnamed = ANY_RELATION if word.head else ROOT_RELATION
    return relation_label(unnamed if word.relation == BLANK else word.relation)


def words_of(tree: Tree, tag_set: TagSet) -> list[Word]:
    """The forms, tags, heads and relations of any tree. Exactly one word is the root.

    A word's relation comes from the highest node that it heads. In a bracketed tree, that is the node's
    function tags or else its label.
    """
    if not (pruned := prune(tree)):
        return []
    heir, nodes = head_rules_of(tag_set).heir, list(pruned.subtrees())
    leaves = [node for node in nodes if node.word is not None]
    position = {id(leaf): place for place, leaf in enumerate(leaves, 1)}  # of each node's head word
    highest, heads = list(leaves), [0] * len(leaves)
    for node in reversed(nodes):
        if node.children:
            child = node.children[heir(_bare(node), tuple(map(_bare, node.children)))]
            position[id(node)] = head = position[id(child)]
            if node is not pruned:
                highest[head - 1] = node
            for other in node.children:
                if other is not child:
                    heads[position[id(other)] - 1] = head
    if tag_set.has_dependencies:
        heads = _with_crossing_arcs(heads, highest)
        tags, relations = [tag_of(leaf.label) for leaf in leaves], map(_own_relation, highest, heads)
    else:
        tags, relations = [leaf.label for leaf in leaves], map(_relation_by_label, highest, heads)
    return [
        Word(leaf.word or "", tag=tag, head=head, relation=relation)
        for leaf, tag, head, relation in zip(leaves, tags, heads, relations, strict=True)
    ]


def _with_crossing_arcs(heads: list[int], phrases: list[Tree]) -> list[int]:
    sought = {
        position: tag.removeprefix(_LIFTED)
        for position, phrase in enumerate(phrases, 1)
        if _LIFTED in phrase.label and heads[position - 1]
        for tag in split_label(phrase.label)[1].split("-")
        if tag.startswith(_LIFTED)
    }
    return lowered(heads, [without_subtype(_bare(each)) for each in phrases], sought) if sought else heads


def _bare(node: Tree) -> str:
    return split_label(node.label)[0] if node.children else node.label


def _own_relation(node: Tree, head: int) -> str:
    """A fallback may leave a word without a phrase, or have several roots or none."""
    named = relation_of(_bare(node)) if node.children and is_relation(node.label) else ""
    if not head:
        return named if named and not is_relation(named) else ROOT_RELATION  # CoNLL-X has other names for it
    if named and named.lower().partition(":")[0] != ROOT_RELATION:
        return named
    return "punct" if node.label == "PUNCT" else ANY_RELATION


def _relation_by_label(node: Tree, head: int) -> str:
    if not head:
        return ROOT_RELATION
    label, functions = split_label(node.label) if node.children else (node.label, "")
    return functions.removesuffix(GAPPED).removesuffix("-") or label
