from importlib.resources import files

import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError, Tree
from phrasal.measures.complexity import COLUMNS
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


def test_a_relative_pronoun_may_be_labelled_as_a_subject(load_trees):
    db = load_trees("(NP (NP (NNS bees)) (SBAR (NP-SBJ (WDT which)) (S (VP (VBP sting)))))")
    assert db.search(construction="subject-relative")["text"].to_list() == ["which sting"]


def test_their_key_nodes_have_names(load_trees):
    db = load_trees(TREES)
    for name, node, text in [
        ("passive-with-agent", "verb", "stung"),
        ("that-complement", "verb", "admit"),
        ("object-relative", "noun", "bees"),
        ("extraposition", "predicate", "hard"),
        ("phrasal-verb", "particle", "up"),
    ]:
        assert db.search(construction=name)[node].to_list() == [text]
    assert db.search(construction="double-object", by="verb.lemma")["verb.lemma"].to_list() == ["give"]


def test_the_predicate_of_a_question_is_not_its_subject(load_trees):
    db = load_trees(f"(SQ (VBZ Is) (NP (PRP it)) (ADJP (JJ hard)) (S {TO_KEEP}))")
    assert db.search(construction="extraposition")["predicate"].to_list() == ["hard"]


def clause(subject, verb, rest):
    tag, word = verb.split()
    return f"(S (NP {subject}) (VP ({tag} {word}) {rest}))"


def relative(noun, verb, rest=""):
    return f"(NP (NP (NNS {noun})) (SBAR (WHNP (WDT that)) {clause(SHE, verb, rest)}))"


def stung_by(agent):
    return clause(SHE, "VBD was", f"(VP (VBN stung) (PP (IN by) (NP {agent})))")


IT, SHE, US, BEES = "(PRP It)", "(PRP she)", "(NP (PRP us))", "(NP (NNS bees))"
TO_KEEP = f"(VP (TO to) (VP (VB keep) {BEES}))"
# Model-labelled, and in the shapes that the parser gives: true cases, and then what only looks like one.
NEAR_MISSES = {
    "extraposition": (
        [
            clause(IT, "VBZ is", f"(ADJP (JJ hard) (S {TO_KEEP}))"),
            clause(IT, "VBZ is", f"(NP (DT a) (NN pleasure) (S {TO_KEEP}))"),
            clause(IT, "VBZ takes", f"(NP (NN time)) (S-PRP {TO_KEEP})"),
            clause(SHE, "VBZ finds", f"(S (NP {IT}) (ADJP (JJ hard)) (S {TO_KEEP}))"),
        ],
        [
            clause(IT, "VBZ helps", f"(S (NP (NNS people)) {TO_KEEP})"),
            clause(IT, "VBZ makes", f"(NP (NNS people)) (S {TO_KEEP})"),
            clause(IT, "VBZ is", f"(NP (DT a) (NN way)) (S {TO_KEEP})"),
            clause(IT, "VBZ is", f"(ADJP (JJ likely) (S {TO_KEEP}))"),
            clause(IT, "VBZ is", "(ADJP (JJ easy) (S (VP (TO to) (VP (VB use)))))"),
        ],
    ),
    "double-object": (
        [
            clause(SHE, "VBD found", f"{US} {BEES}"),
            clause(SHE, "VBD gave", f"{US} (PRT (RP back)) {BEES}"),
            clause(SHE, "VBD gave", f"{US} (NP-TMP (JJR more) (NN time))"),
            clause(SHE, "VBD wished", f"(S {US} (NP-PRD (NN luck)))"),
        ],
        [
            clause(SHE, "VBD called", f"{US} {BEES}"),
            clause(SHE, "VBD liked", f"{BEES} (NP (DT a) (NN lot))"),
            clause(SHE, "VBD sold", f"{BEES} (CC and) (NP (NN wax))"),
            clause(SHE, "VBD sold", f"{BEES} (NP (PRP herself))"),
            clause(SHE, "VBD took", f"{US} (NP-TMP (JJ last) (NN week))"),
        ],
    ),
    "prepositional-dative": (
        [clause(SHE, "VBD brought", f"{BEES} (PP-DTV (IN to) {US})")],
        [
            clause(SHE, "VBD sent", "(NP (NNS children)) (PP (IN to) (NP (NN school)))"),
            clause(SHE, "VBD gave", "(NP (NN birth)) (PP (IN to) (NP (NNS twins)))"),
            clause(SHE, "VBD sold", f"{BEES} (PP (JJ due) (IN to) (NP (NN debt)))"),
        ],
    ),
    "progressive": (
        [
            clause(SHE, "VBZ is", f"(VP (VBG going) (PP (IN to) (NP (NN town))) (S {TO_KEEP}))"),
            clause(SHE, "VBZ is", f"(VBG keeping) {BEES}"),
        ],
        [
            clause(SHE, "VBZ is", f"(VP (VBG going) (S {TO_KEEP}))"),
            clause("(PRP$ My) (NN hobby)", "VBZ is", f"(VP (VBG keeping) {BEES})"),
        ],
    ),
    "passive-with-agent": (
        [stung_by("(DT a) (NN bee)")],
        [stung_by("(NNP Tuesday)"), stung_by("(CD 1950)"), stung_by("(NN accident)")],
    ),
    "reduced-passive": (
        [f"(NP (NP (NNS insects)) (VP (VBN called) {BEES}))"],
        [f"(NP (NP (NNS people)) (VP (VBN kept) {BEES}))", f"(NP {BEES} (VP (VBN arrived)))"],
    ),
    "object-relative": (
        [
            relative("bees", "VBD gave", US),
            relative("hives", "VBZ keeps", f"{BEES} (PP (IN in))"),
        ],
        [relative("signs", "VBZ keeps", BEES), relative("reasons", "VBD left")],
    ),
    "yes-no-question": (
        [f"(SQ (MD Should) {US} (VP (VB go)) (. ?))", "(SQ (MD Can) (NP (PRP we)) (VP (VB go)))"],
        [clause(SHE, "VBZ helps", "(SQ (MD should) (NP (PRP we)) (VP (VB go)))")],
    ),
}


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_what_only_looks_like_one_is_left_out(name, load_trees):
    true, false = NEAR_MISSES[name]
    found = load_trees("\n".join(true + false)).search(construction=name)
    assert found["sentence"].to_list() == list(range(1, len(true) + 1))


def test_every_measure_has_its_accuracy_for_each_grammar():
    accuracy = pl.read_csv((files("phrasal.measures") / "accuracy.csv").read_bytes())
    for figure, measures in [("bias", set(COLUMNS) - {"fallbacks"}), ("precision", FOUND)]:
        assert set(accuracy.drop_nulls(figure).select("grammar", "measure").rows()) == {
            (grammar, measure) for grammar in ("default", "best", "neural") for measure in measures
        }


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
