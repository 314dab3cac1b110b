"""C's short cuts give what the Python that defines them gives."""

import random

import pytest

from phrasal import PhrasalError
from phrasal.native.reading import Rows, tidied
from phrasal.trees.brackets import lazy_trees, parse_trees
from phrasal.trees.labels import split_label
from phrasal.trees.normalize import GAPPED, prune
from phrasal.trees.tree import Tree

pytestmark = pytest.mark.native

LABELS = ["S", "NP-SBJ-1", "NP=2-SBJ", "SBJ", "-X-SBJ", "-X-Y-SBJ", "É-SBJX", "=", "ROOT", "TOP", "VP-"]
NOISE = [*"()  \n\t\r\f\x1c\0\xa0\u2003é", "", "", "(", ")", "(X y)"]


def random_tree(draw, depth=4):
    if not depth or draw.random() < 0.3:
        return Tree(draw.choice(["-NONE-", "N-SBJ", "S", "ROOT"]), (), draw.choice(["a", "é😀", "*"]))
    return Tree(draw.choice(LABELS), [random_tree(draw, depth - 1) for _ in range(draw.randint(1, 3))])


def outcome(read, text):
    try:
        return [(str(tree), tree.label, tree.words()) for tree in read(text, 3)]
    except PhrasalError as error:
        return str(error)


def test_damaged_trees_are_read_or_refused_alike():
    draw, tidy = random.Random(0), 0
    for _ in range(5000):
        text = draw.choice(["{}", "( {})"]).format(random_tree(draw, 3))
        for _ in range(draw.randrange(3)):
            at = draw.randrange(1, len(text))
            text = text[:at] + draw.choice(NOISE) + text[at + draw.randrange(2) :]
        tidy += tidied(text, 3) is not None
        assert outcome(lazy_trees, text) == outcome(parse_trees, text)
    assert 1000 < tidy < 4000


def described(node):
    label, functions = split_label(node.label) if node.children else (node.label, "")
    return label, functions.endswith(GAPPED), node.word, len(node.children)


def test_rows_are_those_of_the_pruned_trees():
    draw, rows, wanted = random.Random(0), Rows(), []
    for tree in (random_tree(draw) for _ in range(3000)):
        pruned = prune(tree)
        assert rows.add(str(tree)) == (pruned is not None)
        wanted += map(described, pruned.subtrees()) if pruned else []
    labels, words = rows.names("labels"), [*rows.names("words"), None]
    columns = zip(*(rows.column(name) for name in ("label", "gapped", "word", "child_count")), strict=True)
    assert [(labels[label], gapped, words[word], count) for label, gapped, word, count in columns] == wanted
    assert any(gapped for _, gapped, *_ in wanted)


def test_words_can_keep_their_brackets():
    rows = Rows()
    rows.add("(S (X :-RRB-) (-NONE- *) (X -LRB-))", ":) * (")
    assert rows.names("words") == [":)", "("]
