import random

import polars as pl
import pytest

from phrasal import Tree
from phrasal.formats.treebanks.reader import read_trees
from phrasal.trees.annotate import annotate
from phrasal.trees.brackets import parse_tree
from phrasal.trees.normalize import normalize
from phrasal.trees.tag_set import USUAL
from phrasal.trees.unbinarize import unbinarize

SENTENCE = """( (S (NP-TMP (JJ Last) (NN week)) (NP-SBJ-1 (PRP we))
  (VP (VBD tried) (S (NP-SBJ (-NONE- *-1)) (VP (TO to) (VP (VB sleep))))) (. .)) )"""


def test_the_papers_figure_2(load_trees, tmp_path):
    (tmp_path / "rules").write_text("A left D\n")
    tree = "(A (B (PB b)) (C (PC c)) (D (PD d)) (E (PE e)) (F (PF f)))"
    db = load_trees(tree, head_rules=tmp_path / "rules")
    vectors = db.sql(
        """select parent, heir, next1, next1_head_tag, next2, next2_head_tag, next3, next3_head_tag,
                  next4, next4_head_tag, next1_inside_position
           from nodes where kind = 'intermediate' order by node"""
    )
    assert vectors.rows() == [
        ("A", "D", "C", "PC", "F", "PF", "E", "PE", "D", "PD", "left"),
        ("A", "D", "F", "PF", "E", "PE", "D", "PD", None, None, "right"),
        ("A", "D", "E", "PE", "D", "PD", None, None, None, None, "right"),
    ]


@pytest.mark.parametrize(
    ("where", "wanted"),
    [
        (
            "label = 'NP' and span_start = 0",
            {"parent": "S", "grandparent": "ROOT", "head": "week", "head_tag": "NN", "width": 2, "span": 3}
            | {"base": True, "inside_position": "left", "outside_position": "first", "leftmost": "JJ"}
            | {"rightmost": "NN", "ends_sentence": False, "temporal": True, "function": "TMP"}
            | {"parent_width": 0, "left_sibling": "", "right_sibling": "NP", "dominates_verb": False},
        ),
        ("word = 'week'", {"temporal": True, "parent_width": 2, "width": 0, "base": False}),
        ("word = 'Last'", {"temporal": False, "inside_position": "left"}),
        (
            "word = 'we'",
            {"outside_position": "only", "inside_position": "heir", "span_start": 2, "span_end": 3},
        ),
        (
            "label = 'VP' and head = 'tried'",
            {"ends_sentence": True, "base": False, "outside_position": "middle", "inside_position": "heir"}
            | {"first_tag": "VBD", "last_tag": "VB", "dominates_verb": True, "heir": "VBD", "gapped": False},
        ),
        ("label = 'S' and parent = 'VP'", {"gapped": True, "function": "", "width": 1}),
        ("label = '@S' and width = 2", {"left_sibling": "NP", "next1": ".", "span_start": 3, "span_end": 7}),
        ("label = 'ROOT'", {"span": 10, "parent": "", "head": "tried"}),
    ],
)
def test_features(load_trees, where, wanted):
    db = load_trees("(NP (NN First))\n" + SENTENCE)
    (node,) = db.sql(f"select * from nodes where sentence = 2 and {where}").to_dicts()
    assert {name: node[name] for name in wanted} == wanted


def round_trip(trees):
    annotated = annotate(trees, USUAL)
    labels = dict(
        annotated.symbols.filter(pl.col("kind") != "intermediate").select("symbol", "label").iter_rows()
    )
    nodes = annotated.nodes.select("symbol", "left_node", "right_node", "word", "parent_node").rows()
    for root in (number for number, node in enumerate(nodes) if node[4] is None):
        pending, derivation, words = [root], [], []
        while pending:
            symbol, left, right, word, _ = nodes[pending.pop()]
            children = [child for child in (right, left) if child is not None]
            derivation.append((labels.get(symbol), len(children)))
            words += [word] * (word is not None)
            pending += children
        yield unbinarize(derivation, words)


@pytest.mark.slow
def test_binarizing_loses_nothing_of_craft(shared):
    trees = [entry.tree for entry in read_trees(shared / "treebanks/craft")]
    assert len(trees) == 18951 + 2780
    assert list(round_trip(trees)) == list(map(normalize, trees))


@pytest.mark.parametrize(
    "text",
    [SENTENCE, "(NN one)", "(NP " + "(NN a) (, ,) " * 1500 + ")", "(NP " * 500 + "(NN a)" + ")" * 500],
    ids=["ordinary", "one word", "wide", "deep"],
)
def test_binarizing_loses_nothing(text):
    tree = parse_tree(text)
    assert list(round_trip([tree])) == [normalize(tree)]


def random_tree(choose, depth=0):
    if depth and choose.random() < depth / 5:
        return Tree(
            choose.choice(["NN", "VB", "CC", ",", "-NONE-"]),
            (),
            choose.choice(["a", "é", "#", "*", "1\u200a0"]),
        )
    children = [random_tree(choose, depth + 1) for _ in range(choose.choice([1, 1, 2, 3, 7]))]
    return Tree(choose.choice(["NP", "VP-1", "S-TPC=2", "PP", "@NP", "X"]), children)


@pytest.mark.parametrize("seed", range(5))
def test_random_trees_are_read_and_binarized_whole(seed, tmp_path):
    choose = random.Random(seed)
    trees = [tree for _ in range(40) if normalize(tree := Tree("ROOT", [random_tree(choose)]))]
    texts = (
        choose.choice([str, Tree.indented])(tree) + choose.choice(["\n", "\r\n", "\n\n# note\n"])
        for tree in trees
    )
    (tmp_path / "trees").write_bytes("".join(texts).encode(choose.choice(["utf-8", "utf-8-sig", "utf-16"])))
    assert [entry.tree for entry in read_trees(tmp_path / "trees")] == trees
    assert list(round_trip(trees)) == list(map(normalize, trees))
