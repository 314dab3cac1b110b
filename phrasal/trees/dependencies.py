"""A dependency tree is a phrase tree in which each word heads one phrase.

That phrase is labelled with the word's relation. Its children are the word's tag and the phrases of its
dependents, in order.
"""

from collections.abc import Sequence
from typing import NamedTuple

from phrasal.trees.heads import head_rules_of
from phrasal.trees.labels import split_label
from phrasal.trees.normalize import prune
from phrasal.trees.relations import as_token, is_relation, relation_label, relation_of, tag_label, tag_of
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import ROOT, Tree

BLANK = "_"
ROOT_RELATION, ANY_RELATION, ANY_TAG = "root", "dep", "X"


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
    for position, (word, head) in enumerate(
        zip(words, lifted([each.head for each in words]), strict=True), 1
    ):
        relation = word.relation if word.relation != BLANK else ANY_RELATION if head else ROOT_RELATION
        children[position].append(Tree(tag_label(word.any_tag), (), as_token(word.form)))
        children[head].append(Tree(relation_label(relation), children[position]))
    return Tree(ROOT, children[0])


def lifted(heads: Sequence[int]) -> list[int]:
    """The shortest arc that crosses goes to its head's head, until none does (Nivre and Nilsson, 2005)."""
    above = [0, *heads]
    while crossing := _crossing(above):
        word = min(crossing, key=lambda each: abs(above[each] - each))
        above[word] = above[above[word]]
    return above[1:]


def _crossing(above: list[int]) -> list[int]:
    """The words that lie apart from their heads: a word between the two is not below the head."""
    below: list[list[int]] = [[] for _ in above]
    for word in range(1, len(above)):
        below[above[word]].append(word)
    # What lies below a word follows it in this order, with no gap.
    order, pending = [], [0]
    while pending:
        order.append(word := pending.pop())
        pending += below[word]
    rank, size = [0] * len(above), [1] * len(above)
    for place in range(len(order) - 1, 0, -1):
        rank[word := order[place]] = place
        size[above[word]] += size[word]
    return [
        word
        for word, head in enumerate(above)
        if head
        and (between := rank[min(word, head) + 1 : max(word, head)])
        and not rank[head] < min(between) <= max(between) < rank[head] + size[head]
    ]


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
        tags, relations = [tag_of(leaf.label) for leaf in leaves], map(_own_relation, highest, heads)
    else:
        tags, relations = [leaf.label for leaf in leaves], map(_relation_by_label, highest, heads)
    return [
        Word(leaf.word or "", tag=tag, head=head, relation=relation)
        for leaf, tag, head, relation in zip(leaves, tags, heads, relations, strict=True)
    ]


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
    return functions.removesuffix("GAPPED").removesuffix("-") or label
