import pytest

from phrasal.errors import PhrasalError
from phrasal.score.brackets import Counts, Score, score_sentence, score_trees
from phrasal.trees.brackets import parse_tree


def pair(gold, test):
    return parse_tree(f"(ROOT {gold})"), parse_tree(f"(ROOT {test})")


def test_brackets_are_a_multiset():
    counts = score_sentence(*pair("(NP (NP (N a)))", "(NP (NP (NP (N a))))"))
    assert counts == Counts(matched=2, gold=2, test=3, crossing=0, words=1, correct_tags=1)


def test_a_particle_is_an_adverb_phrase():
    assert score_sentence(*pair("(PRT (RP up))", "(ADVP (RB up))")) == Counts(1, 1, 1, 0, 1, 0)


def test_gold_tags_decide_what_is_punctuation():
    trees = pair("(NP (N a)) (X (, ,)) (VP (V b))", "(NP (N a) (N ,)) (VP (. b))")
    assert score_sentence(*trees) == Counts(2, 2, 2, 0, 2, 1)
    assert score_sentence(*trees, punctuation=()) == Counts(1, 3, 2, 0, 3, 1)


def test_trees_of_different_lengths_are_refused():
    with pytest.raises(PhrasalError, match="2 words and the gold tree 1"):
        score_sentence(*pair("(N a)", "(N a) (N b)"))


def test_totals():
    gold = "(S (A (N a) (N b)) (N c))"
    tests = [gold, "(S (N a) (A (N b) (V c)))", "(S (A (B (N a)) (N b)) (N c))", ""]
    assert score_trees(pair(gold, test) for test in tests) == Score(
        sentences=4,
        precision=500 / 7,
        recall=62.5,
        f1=1000 / 15,
        exact_match=25,
        full_recall=50,
        crossing=0.25,
        zero_crossing=75,
        tagging=800 / 12,
    )


def test_nothing_scores_zero():
    assert score_trees([]) == Score(0, 0, 0, 0, 0, 0, 0, 0, 0)
