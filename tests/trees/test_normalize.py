import pytest

from phrasal.formats.treebanks.reader import read_trees
from phrasal.io.files import File
from phrasal.trees.brackets import parse_tree
from phrasal.trees.labels import split_label
from phrasal.trees.normalize import normalize, prune


@pytest.mark.parametrize(
    ("label", "parts"),
    [
        ("NP-SBJ-1", ("NP", "SBJ")),
        ("PP-LOC-PRD=2", ("PP", "LOC-PRD")),
        ("NP=1", ("NP", "")),
        ("NP-OB1", ("NP", "OB1")),
        ("S-1-GAPPED", ("S", "GAPPED")),
        ("-LRB-", ("-LRB-", "")),
        ("", ("", "")),
    ],
)
def test_split_label(label, parts):
    assert split_label(label) == parts


@pytest.mark.parametrize("root", ["( {})", "(TOP {})", "(ROOT {})", "( (ROOT {}))"])
def test_one_root_that_keeps_its_branches(root):
    body = "(INTJ (UH Oh)) (. !)"
    assert str(prune(parse_tree(root.format(body)))) == f"(ROOT {body})"


def test_a_lone_word_gets_a_root():
    assert str(normalize(parse_tree("(NS-D mönnum)"))) == "(ROOT (NS-D mönnum))"


def test_only_a_lost_subject_marks_its_phrase():
    text = "( (S-NOM=2 (NP-SBJ-1 (NP (-NONE- *))) (VP (VB go) (NP (-NONE- *T*)) (PP-DIR (RP up)))))"
    tree = parse_tree(text)
    pruned = prune(tree)
    assert str(pruned) == "(ROOT (S-NOM=2-GAPPED (VP (VB go) (PP-DIR (RP up)))))"
    assert prune(pruned) == pruned
    assert str(normalize(tree)) == "(ROOT (S (VP (VB go) (PP (RP up)))))"
    assert str(tree) == text


def test_the_root_is_never_marked():
    assert str(prune(parse_tree("( (NP-SBJ (-NONE- *)) (VB go))"))) == "(ROOT (VB go))"


def test_unchanged_subtrees_are_shared():
    tree = parse_tree("(S (NP-SBJ (NN a)) (VP (VB b) (-NONE- *)))")
    assert prune(tree).children[0].children[0] is tree.children[0]


@pytest.mark.parametrize("text", ["(())", "( (S (NP (-NONE- *))))", "(-NONE- *)"])
def test_no_words_no_tree(text):
    assert prune(parse_tree(text)) is None


def test_craft_dev_gives_the_peers_gold_file(shared):
    trees = [normalize(entry.tree) for entry in read_trees(shared / "treebanks/craft/dev")]
    short = [str(tree) for tree in trees if len(tree.words()) <= 40]
    assert short == File.at(shared / "peers/dev40.gold").read_lines()
