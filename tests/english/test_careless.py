from collections import Counter
from random import Random

import pytest

import phrasal
from phrasal.english.careless.damage import Damage, write_damaged
from phrasal.english.careless.misspelling import misspell
from phrasal.english.careless.run_ons import can_run_on, loosen, run_on
from phrasal.model.slips import Slips
from phrasal.trees.tree import Tree

LIKE = "(S (NP-SBJ (PRP I)) (VP (VBP like) (NP (DT the) (NNS classes))) (. .))"
EASY = "(S (NP-SBJ (PRP They)) (VP (VBP are) (ADJP (JJ easy))) (. .))"
BUT = "(S (CC But) (NP-SBJ (NNP Ann)) (VP (VBZ likes) (NP (PRP$ their) (NN class))) (. .))"
BOTH = "(S (S (NP (PRP they)) (VP (VBD came))) (, ,) (CC but) (S (NP (PRP we)) (VP (VB like))) (. .))"
RARE = "(S (NP-SBJ (NNS Axolotls)) (VP (VBP regrow) (NP (NNS limbs))) (. .))"


def joined(seed, *texts):
    return run_on(list(map(Tree.from_string, texts)), Random(seed))


def test_clauses_that_run_on_are_sisters():
    trees = [joined(seed, LIKE, EASY) for seed in range(40)]
    texts = {" ".join(tree.words()) for tree in trees}
    assert {"I like the classes they are easy .", "I like the classes , they are easy ."} <= texts
    for tree in trees:
        assert [child.words()[1] for child in tree.children if child.label == "S"] == ["like", "are"]


def test_a_conjunction_stands_between_the_clauses_and_a_name_keeps_its_capital():
    for seed in range(20):
        tree = joined(seed, LIKE, BUT, BOTH)
        clauses = [child.words()[0].lower() for child in tree.children if child.label == "S"]
        assert clauses == ["i", "ann", "they", "we"]
        assert "Ann" in tree.words()


def test_a_joint_can_be_taken_out():
    tree = Tree.from_string(BOTH)
    loosen(tree, Random(0))
    assert tree.words() == ["they", "came", "we", "like", "."]


@pytest.mark.parametrize(
    "text",
    [
        "(NP (DT A) (JJ good) (NN idea) (. .))",
        "(S (VP (VBG Walking) (NP (DT the) (NN dog))) (. .))",
        "(S (`` ``) (NP (PRP I)) (VP (VBD left)) (. .) ('' ''))",
    ],
)
def test_only_main_clauses_run_on(text):
    assert not can_run_on(Tree.from_string(text))


def test_misspellings_keep_the_capital_and_spare_other_tokens():
    chance = Random(0)
    written = {misspell("Necessary", chance) for _ in range(200)}
    assert "Necesary" in written and len(written) > 50
    assert all(word.istitle() for word in written)
    assert [misspell(word, chance) for word in ("cat", "1,000", "NASA", "naïve")] == [
        "cat",
        "1,000",
        "NASA",
        "naïve",
    ]


def damaged_words(tmp_path, damage, name="damaged"):
    clean = tmp_path / "clean.mrg"
    clean.write_text("".join(f"( {tree})\n" for tree in [LIKE, EASY, BUT, BOTH] * 60 + [RARE, LIKE]))
    (damaged,) = write_damaged([clean], tmp_path / name, damage)
    with phrasal.connect() as db:
        db.load(damaged)  # every tree is whole
    return [
        Counter(word for line in file.read_text().splitlines() for word in Tree.from_string(line).words())
        for file in (clean, damaged)
    ]


def test_without_misspellings_no_word_enters_the_lexicon_or_leaves_it(tmp_path):
    clean, damaged = damaged_words(tmp_path, Damage(run_ons=0.5, slips=0.8))
    assert damaged["."] < 0.7 * clean["."] and damaged["class"] != clean["class"]
    assert set(damaged) - {"*", "and", "so"} == set(clean)  # a trace, and joints that any real text has
    assert [damaged[word] for word in ("Axolotls", "regrow", "limbs")] == [1, 1, 1]


def test_damage_is_seeded(tmp_path):
    clean, first = damaged_words(tmp_path, Damage(0.5, 0.5, 0.5))
    assert len(first) > len(clean) + 10
    assert damaged_words(tmp_path, Damage(0.5, 0.5, 0.5), "again")[1] == first


COUNTS = {
    "because": 5000,
    "Because": 200,
    "necessary": 300,
    "comet": 3,
    "comes": 100,
    "said": 9000,
    "cat": 40,
}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *[(word, "because") for word in ("becuase", "becase", "beccause", "becouse", "becaus")],
        ("Becuase", "Because"),
        ("nesesary", "necessary"),
        ("comets", None),  # a new form of a known word
        ("Saad", None),  # a name
        ("cot", None),
        ("axolotl", None),
        ("b3cause", None),
    ],
)
def test_an_unknown_word_borrows_only_from_a_likely_one(written, meant):
    assert Slips(COUNTS).word_meant(written) == meant
