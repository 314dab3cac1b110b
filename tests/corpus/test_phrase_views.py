"""The heads and parents of `phrases`, and the view `empty_elements`."""

import gzip
from pathlib import Path

import pytest
from traces import found_and_walked

import phrasal
from phrasal import Tree

TRACED = """
( (S (NP-SBJ-1 (NNS Mice)) (VP (VBD wanted) (S (NP-SBJ-2 (-NONE- *PRO*-1))
    (VP (TO to) (VP (VB be) (VP (VBN fed) (NP (-NONE- *-2)))))))))
(NP (NP (NNS cats)) (SBAR (WHNP-1 (-NONE- 0)) (S (NP-SBJ=3 (PRP we)) (VP (VBD fed) (NP (-NONE- *T*-1))))))
(ROOT (S (S-TPC-1 (VP (VB Go))) (NP (PRP he)) (VP (VBD said) (SBAR (-NONE- 0) (S (-NONE- *T*-1))))))
(TOP ( (S (NP-1 (-NONE- *-2)) (NP-2 (-NONE- *-1)) (NN ring) (-NONE- *U*) (NP (-NONE- *-7)))))
(S (NP-SBJ-1 (NNS Rats)) (VP (VBD were) (VP (VBN seen) (NP-1 (-NONE- *)))))
(S (NP (NN nothing)))
"""
HEADS = """
select
    count(*), count(*) filter (head = word and head_tag = tag and head_lemma is not distinct from lemma)
from phrases as p
left join words as w on w.corpus = p.corpus and w.sentence = p.sentence and w.position = p.head_position
"""


def test_a_phrase_has_its_heads_lemma_and_position_and_its_parent(load_trees):
    db = load_trees("(S (NP (NNS dogs)) (VP (VBD ran)))", corpus="before")
    load_trees("(S (NP (NP (NNS mice) (NNS mice)) (PP (IN of) (NP (NNS mice)))) (VP (VBD were)))", db)
    query = (
        "select label, head_lemma, head_position, parent from phrases where corpus = 'train' order by node"
    )
    assert db.sql(query).rows() == [
        ("ROOT", "be", 4, None),
        ("S", "be", 4, "ROOT"),
        ("NP", "mouse", 1, "S"),
        ("NP", "mouse", 1, "NP"),
        ("PP", "of", 2, "NP"),
        ("NP", "mouse", 3, "PP"),
        ("VP", "be", 4, "S"),
    ]


def test_heads_are_words_in_dependencies_too(french_file):
    with phrasal.connect(french_file, read_only=True) as db:
        count, right = db.sql(HEADS).row(0)
    assert count == right > 0


def test_a_head_keeps_the_space_in_its_word(tmp_path):
    (tmp_path / "a.conllu").write_text("1\t125 000\t125 000\tNUM\t_\t_\t0\troot\t_\t_\n\n")
    with phrasal.connect() as db:
        db.load(tmp_path / "a.conllu")
        assert db.sql("select distinct head, head_lemma, text from phrases").rows() == [("125 000",) * 3]


def test_elements_have_their_antecedents_and_the_ends_of_their_chains(load_trees):
    db = load_trees(TRACED)
    assert db.sql(
        """select sentence, position, type, index, label, function, parent, antecedent_label,
            antecedent_element, overt_text
        from empty_elements where sentence <> 4 order by sentence, element"""
    ).rows() == [
        (1, 2, "*PRO*", 1, "NP", "SBJ", "S", "NP", None, "Mice"),
        (1, 5, "*", 2, "NP", "", "VP", "NP", 1, "Mice"),
        (2, 1, "0", 1, "WHNP", "", "SBAR", None, None, None),
        (2, 3, "*T*", 1, "NP", "", "VP", "WHNP", 1, None),
        (3, 3, "0", None, "SBAR", "", "VP", None, None, None),
        (3, 3, "*T*", 1, "S", "", "SBAR", "S", None, "Go"),
        (5, 3, "*", 1, "NP", "", "VP", "NP", None, "Rats"),
    ]
    db.correct(Tree.from_string("(S (NP-4 (NNS Rats)) (VBD were) (VBN seen) (NP (-NONE- *-4)))"), sentence=5)
    found, walked = found_and_walked(db, "train")
    assert found == walked


@pytest.mark.parametrize("version", [1, 2, 3])
def test_older_files_have_both(version, tmp_path):
    packed = Path(__file__).parents[1] / f"fixtures/format-{version}.duckdb.gz"
    (path := tmp_path / "old.duckdb").write_bytes(gzip.decompress(packed.read_bytes()))
    with phrasal.connect(path, read_only=True) as db:
        (found, walked), (count, right) = found_and_walked(db, "train"), db.sql(HEADS).row(0)
    assert found == walked != []
    assert count == right > 0


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("treebank", ["craft/dev", "masc/dev", "icepahc"])
def test_real_treebanks_agree_with_a_walk(shared, treebank):
    db = phrasal.connect()
    db.load(shared / "treebanks" / treebank, skip_bad=True)
    found, walked = found_and_walked(db, "train")
    assert found == walked != []
