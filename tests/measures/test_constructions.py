import pytest

import phrasal
from phrasal import PhrasalError, Tree
from phrasal.trees.normalize import normalize

# Model-labelled.
TREES = """
(S (NP-SBJ-1 (PRP She)) (VP (VBD was) (VP (VP (VBN stung) (NP (-NONE- *-1)) (PP (IN by) (NP-LGS (NNS bees))))
  (CC and) (VP (VBN nursed) (NP (-NONE- *-1))))))
(S (NP-SBJ (PRP He)) (VP (VBZ 's) (VP (VBN kept) (NP (NP (NNS bees)) (VP (VBN bred) (NP (-NONE- *)))))))
(S (NP-SBJ (EX There)) (VP (VBP are) (NP-PRD (NP (NNS bees))
  (SBAR (WHNP-1 (WDT that)) (S (NP-SBJ (-NONE- *T*-1)) (VP (VBP sting))))
  (SBAR (WHNP-2 (WDT which)) (S (NP-SBJ (PRP I)) (VP (VBP fear) (NP (-NONE- *T*-2)))))
  (SBAR (WHNP-3 (-NONE- 0)) (S (NP-SBJ (PRP you)) (VP (VBP like) (NP (-NONE- *T*-3))))))))
(SQ (VBZ Is) (NP-SBJ (PRP she)) (VP (VBG giving) (NP (PRP us)) (NP (NN honey))))
(SBARQ (WHNP-1 (WP Who)) (SQ (NP-SBJ (-NONE- *T*-1)) (VP (VBD said) (SBAR (-NONE- 0) (S (NP-SBJ (PRP we))
  (VP (VBD sent) (NP (NN wax)) (PP-DTV (IN to) (NP (PRP her)))))))))
(S (NP-SBJ (NP (PRP It)) (S (-NONE- *EXP*-1))) (VP (VBZ is) (ADJP-PRD (JJ hard)) (S-1 (NP-SBJ (-NONE- *PRO*))
  (VP (TO to) (VP (VB admit) (SBAR (IN that) (S (NP-SBJ (PRP I)) (VP (VBD gave) (PRT (RP up))))))))))
"""
FOUND = {
    "passive": ["stung", "nursed"],
    "passive-with-agent": ["stung"],
    "passive-without-agent": ["nursed"],
    "reduced-passive": ["bred"],
    "subject-relative": ["that sting"],
    "object-relative": ["which I fear"],
    "zero-relative": ["you like"],
    "double-object": ["giving"],
    "prepositional-dative": ["sent"],
    "that-complement": ["that I gave up"],
    "zero-complement": ["we sent wax to her"],
    "yes-no-question": ["Is she giving us honey"],
    "wh-question": ["Who said we sent wax to her"],
    "existential-there": ["There"],
    "extraposition": ["It"],
    "phrasal-verb": ["gave"],
    "progressive": ["giving"],
    "perfect": ["kept"],
}


@pytest.mark.parametrize("is_bare", [False, True])
def test_each_finds_its_own_with_or_without_empty_elements_and_function_tags(is_bare, load_trees, recwarn):
    bare = "\n".join(str(normalize(tree)) for tree in Tree.from_string(f"(X {TREES})").children)
    db = load_trees(bare if is_bare else TREES)
    assert {
        name: db.search(construction=name)["text"].to_list() for name in db.constructions()["name"]
    } == FOUND
    assert not recwarn


def test_a_short_has_makes_no_passive_and_a_predicate_no_second_object(load_trees):
    phrases = ["(VBN arrived)", "(VBN tried) (S (VP (TO to)))", "(VBN stung)"]
    trees = [f"(S (NP (PRP She)) (VP (VBZ 's) (VP {each})))" for each in phrases]
    db = load_trees("\n".join([*trees, "(VP (VBD made) (NP (PRP her)) (NP-PRD (NN queen)))"]))
    found = [
        db.search(construction=name)["text"].to_list() for name in ("perfect", "passive", "double-object")
    ]
    assert found == [["arrived", "tried"], ["stung"], []]


def test_they_can_be_printed_and_used_as_patterns(run, load_trees, tmp_path):
    with phrasal.connect(path := tmp_path / "g.duckdb") as db:
        load_trees(TREES, db)
    pattern = run("constructions", "zero-relative").stdout
    assert (
        run("search", path, pattern).stdout
        == run("search", path, "--construction", "zero-relative").stdout
        != ""
    )
    run("constructions", "--output", tmp_path / "mine.csv")
    with phrasal.connect(path) as db:
        counts = db.search(patterns=tmp_path / "mine.csv").row(0, named=True)
        assert {name: counts[name] for name in FOUND} == {name: len(each) for name, each in FOUND.items()}
        assert db.search(construction=["perfect", "passive"]).row(0)[-2:] == (1, 2)


def test_refusals(load_trees, recwarn):
    db = load_trees("(IP (NP (N-N barn)) (VBDI svaf))")
    with pytest.raises(PhrasalError, match="a construction needs those of the Penn"):
        db.search(construction="passive")
    with pytest.raises(PhrasalError, match="did you mean passive"):
        db.search(construction="passives")
    with pytest.raises(PhrasalError, match="give a pattern"):
        db.search("NP", construction="passive")
