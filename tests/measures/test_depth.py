from phrasal import Tree
from phrasal.formats.treebanks.reader import read_trees
from phrasal.measures.depth import DEPTHS, depths
from phrasal.trees.normalize import normalize

COOK = """(ROOT (S (NP-SBJ (PRP She)) (VP (VBD was) (NP (NP (DT a) (NN cook)) (NP (-NONE- *))
    (PP (IN in) (NP (DT a) (NN school) (NN cafeteria)))))))"""


def by_walking(node, depth=0, waiting=0):
    """The depth and Yngve's depth of each word, from the definitions."""
    if node.word is not None:
        yield depth - 1, waiting
    for place, child in enumerate(node.children, 1):
        yield from by_walking(child, depth + 1, waiting + len(node.children) - place)


def test_a_sentence_worked_out():
    assert depths([Tree.from_string(COOK)]).select(DEPTHS).to_dict(as_series=False) == {
        "depth": [2, 2, 4, 4, 4, 5, 5, 5],
        "yngve": [1, 1, 2, 1, 1, 2, 1, 0],
        "frazier": [2.5, 1, 2, 0, 1, 1, 0, 0],
        "opens": [2, 1, 2, 0, 1, 1, 0, 0],
        "closes": [1, 0, 0, 1, 0, 0, 0, 5],
    }


def test_clauses_that_open_together_are_one_for_frazier():
    tree = Tree.from_string("(S (NP (PRP I)) (VP (VBP know) (SBAR (S (NP (PRP it)) (VP (VBZ is))))))")
    assert depths([tree])["frazier"].to_list() == [2.5, 1, 2.5, 1]


def test_bare_words_and_no_trees():
    assert depths([Tree.from_string("(ROOT (UH Oh) (. !))")]).rows() == [
        (0, 0, 0, 1, 0, 0, 0),
        (0, 1, 0, 0, 0, 0, 0),
    ]
    assert depths([]).columns == ["sentence", "position", *DEPTHS]


def test_every_tree_of_the_demo_as_the_definitions_have_it(demo_folder, learned):
    trees = [entry.tree for entry in read_trees(demo_folder / "train.mrg")]
    found = depths(trees)
    assert found.select("depth", "yngve").rows() == [
        each for tree in trees for each in by_walking(normalize(tree))
    ]
    stored = learned.sql("from phrasal_store.depths where corpus = 'train' order by sentence, position")
    assert stored.select(DEPTHS).equals(found.select(DEPTHS))
