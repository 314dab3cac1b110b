"""Tags that the grammar cannot follow, and trees whose binarizations were pruned."""

import math

import pytest

import phrasal

TREES = (
    "(S (NP (D the) (N dog)) (VP (V saw) (NP (D a) (N cat))))" * 20
    + "(S (NP (N cats)) (VP (V sleep) (A well)))" * 5
)


@pytest.mark.native
@pytest.mark.parametrize("decoder", ["brackets", "viterbi"])
def test_one_odd_tag_is_kept_and_does_not_break_the_tree(load_trees, decoder):
    parser = load_trees(TREES).learn.kgram(k=2).parser(decoder=decoder)
    parse = parser.analyze(list(zip(["the", "dog", "saw", "a", "cat"], "DAVDN", strict=True)), kbest=3)
    assert str(parse.tree) == "(ROOT (S (NP (D the) (A dog)) (VP (V saw) (NP (D a) (N cat)))))"
    assert parse.status in ("guessed", "coarse") and parse.logprob is None
    assert all(each.tree.tags() == list("DAVDN") for each in parse.alternatives)


@pytest.mark.slow
def test_gold_tags_help_on_icelandic(shared):
    _, mamma, ofsi = sorted((shared / "treebanks/icepahc").glob("*.psd"))
    with phrasal.connect() as db:
        db.load(mamma)
        db.load(ofsi, corpus="dev")
        db.learn.cluster(splits=150)
        assert db.test(max_length=25, gold_tags=True).f1 > db.test(max_length=25).f1


@pytest.mark.parametrize("options", [{}, {"fast": True}, {"decoder": "viterbi"}])
def test_no_trees_are_likelier_than_their_sentence(options):
    with phrasal.connect(":english:") as db:
        parser = db.grammar().parser(**options)
    for kbest in (1, 4):
        parse = parser.analyze("JEFFERY CLARK What kind of accident ?", kbest)
        shares = (math.exp(each.logprob - parse.sentence_logprob) for each in (parse, *parse.alternatives))
        assert 0.01 < sum(shares) <= 1 + 1e-9
