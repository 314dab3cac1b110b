import gzip
from pathlib import Path

import pytest

import phrasal
from phrasal.trees.dependencies import words_of
from phrasal.trees.tag_set import USUAL

# Model-labelled. The arc from "vin" to "en" crosses another.
FRENCH = """\
# text = Elle en boit du vin, dit-on.
1 Elle il PRON _ Gender=Fem|Number=Sing 3 nsubj _ _
2 en en PRON _ _ 6 nmod _ _
3 boit boire VERB _ Mood=Ind 0 root _ _
3.1 boit boire VERB _ _ _ _ 3:conj _
4-5 du _ _ _ _ _ _ _ _
4 de de ADP _ _ 6 case _ _
5 le le DET _ _ 6 det _ _
6 vin vin NOUN _ _ 3 obl:arg _ SpaceAfter=No
7 , , PUNCT _ _ 8 punct _ _
8 dit _ VERB _ _ 3 parataxis _ SpaceAfter=No
9 -on on PRON _ _ 8 nsubj _ SpaceAfter=No
10 . . PUNCT _ _ 3 punct _ _
"""
LEFT = "(S (INTJ (UH Yes)) (, ,) (NP-SBJ-1 (PRP she)) (VP (VBD left) (NP (-NONE- *-1))) (. .))"
IN_ORDER = "from dependencies order by corpus, sentence, position"


@pytest.fixture(scope="module")
def french(tmp_path_factory):
    comment, rows = FRENCH.split("\n", 1)
    path = tmp_path_factory.mktemp("french") / "fr.conllu"
    path.write_text(comment + "\n" + rows.replace(" ", "\t") + "\n", "utf-8")
    with phrasal.connect() as db:
        db.load(path)
        yield db


def test_a_treebank_has_its_own_arcs(french):
    found = french.sql(IN_ORDER)
    assert found.row(0, named=True) == {
        "corpus": "train",
        "sentence": 1,
        "position": 0,
        "word": "Elle",
        "lemma": "il",
        "tag": "PRON",
        "features": "Gender=Fem|Number=Sing",
        "relation": "nsubj",
        "head_position": 2,
        "head_word": "boit",
        "head_lemma": "boire",
        "distance": 2,
    }
    assert found["head_position"].to_list() == [2, 5, None, 5, 5, 2, 7, 2, 7, 2]
    assert found.row(2)[-5:] == ("root", None, None, None, None)
    assert found.row(8)[-3:] == ("dit", None, 1) and found["relation"][5] == "obl:arg"
    shared = ("position", "word", "lemma", "tag")
    assert french.sql("from words order by position").select(shared).equals(found.select(shared))


@pytest.mark.filterwarnings("ignore:.*are empty")
def test_mean_distance_leaves_out_punctuation_and_the_root(french, load_trees):
    row = french.complexity().row(0, named=True)
    assert (row["W"], row["C"], row["MDD"]) == (8, None, pytest.approx((2 + 4 + 2 + 1 + 3 + 4 + 1) / 7))
    assert load_trees(LEFT).complexity()["MDD"].item() == 1.5


def test_a_bracketed_tree_has_arcs_by_its_head_rules(load_trees, tmp_path):
    assert load_trees(LEFT).sql(IN_ORDER)["word", "relation", "head_lemma", "distance"].rows() == [
        ("Yes", "INTJ", "leave", 3),
        (",", ",", "leave", 2),
        ("she", "SBJ", "leave", 1),
        ("left", "root", None, None),
        (".", ".", "leave", 1),
    ]
    (rules := tmp_path / "own.rules").write_text("* left NP")
    assert load_trees(LEFT, head_rules=rules).sql(IN_ORDER)["head_position"].to_list() == [2, 2, None, 2, 2]


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_sql_and_python_find_the_same_arcs_in_files_of_every_format(tmp_path, version):
    packed = Path(__file__).parents[1] / f"fixtures/format-{version}.duckdb.gz"
    (path := tmp_path / "old.duckdb").write_bytes(gzip.decompress(packed.read_bytes()))
    with phrasal.connect(path, read_only=True) as db:
        trees = db.sql("select tree from sentences order by corpus, sentence")["tree"]
        wanted = [
            (word.form, word.tag, word.relation, word.head - 1 if word.head else None)
            for tree in trees
            for word in words_of(phrasal.Tree.from_string(tree), USUAL)
        ]
        assert wanted and db.sql(IN_ORDER)["word", "tag", "relation", "head_position"].rows() == wanted
