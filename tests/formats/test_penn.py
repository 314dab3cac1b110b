import pytest
from inner import read_text

from phrasal.formats.treebanks.reader import read_trees
from phrasal.formats.treebanks.tally import Tally


def read(text):
    return [str(entry.tree) for entry in read_text(text, "t")]


def test_markup_is_no_word_but_brackets_are():
    text = """( (CODE <begin_1>))
( (S (CODE <bracket>) (NP (CODE {TEXT:im}) (PRP I)) (X (CODE >>)) (CODE -LRB-) (VP (VBP am)) (CODE -RRB-)))"""
    assert read(text) == ["( (S (-LRB- [) (NP (PRP I)) (-LRB- -LRB-) (VP (VBP am)) (-RRB- -RRB-)))"]


@pytest.mark.parametrize(
    ("words", "tags"),
    [
        ('" Go , " he said', "`` ''"),
        ('go home , " he said', "''"),
        ('he said , " Go', "``"),
        ('home , " he said , " now "', "'' `` ''"),
    ],
)
def test_quotes_open_and_close(words, tags):
    leaves = " ".join(f"({word if word in ',' + chr(34) else 'NN'} {word})" for word in words.split())
    (tree,) = (each.tree for each in read_text(f"( (S {leaves}))", "t"))
    assert [tag for tag in tree.tags() if tag not in ("NN", ",")] == tags.split()


def test_a_stray_suffix_makes_no_tag():
    assert read("( (S (CC-1 and) (RB=2 so) (RB-TMP now) (NN-SB Haus)))") == [
        "( (S (CC and) (RB so) (RB now) (NN-SB Haus)))"
    ]


def test_no_break_spaces_indent_but_stay_in_words():
    assert read("( (S\n\xa0\xa0(NP (CD 1\xa0000))\xa0\n\xa0 (SYM \xa0)))") == [
        "( (S (NP (CD 1\xa0000)) (SYM \xa0)))"
    ]


@pytest.mark.slow
def test_masc_has_one_broken_tree_and_no_markup(shared):
    faults = []
    trees = [
        entry.tree
        for entry in read_trees(shared / "treebanks/masc/train", Tally(skipped=faults), skip_bad=True)
    ]
    assert len(faults) == 1 and len(trees) > 26_000
    assert not {"CODE", '"', "CC-1", "RB=2"} & {node.label for tree in trees for node in tree.subtrees()}
