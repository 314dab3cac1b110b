import random

import pytest

import phrasal


@pytest.fixture
def planted(load_trees):
    """The word after a pair of nouns tells whether they form an NML. With no splits, no rule can know."""
    choose = random.Random(0)
    shapes = ["(NP (NML (N a) (N b)) (N nested))", "(NP (N a) (N b) (N flat))"]
    db = load_trees("\n".join(choose.choice(shapes) for _ in range(200)))
    db.learn.cluster(splits=0)
    return db


@pytest.mark.native
def test_cues_see_what_the_grammar_cannot(planted):
    def has_nml(decoder):
        parser = planted.grammar().parser(decoder=decoder)
        return ["NML" in str(parser.parse(f"a b {word}")) for word in ("nested", "flat")]

    assert has_nml(None) == has_nml("cues") == [True, False]
    assert len(set(has_nml("brackets"))) == 1


def test_cues_read_as_words(planted):
    query = "select values[1], sign(weight) from cues where label = 'NML' and facts = ['word_after']"
    assert dict(planted.sql(query).rows()) == {"nested": 1, "flat": -1}


def test_cues_leave_probabilities_alone(planted):
    cued, plain = (planted.grammar().parser(decoder=d).analyze("a b nested") for d in ("cues", "brackets"))
    assert cued.sentence_logprob == plain.sentence_logprob
    assert 0.3 < next(node.posterior for node in cued.brackets if node.label == "NML") < 0.7


def test_a_grammar_without_cues_says_so(planted):
    with pytest.raises(phrasal.PhrasalError, match="has no cues"):
        planted.learn.cluster("plain", splits=0, cues=False).parser(decoder="cues")


@pytest.mark.slow
@pytest.mark.parametrize("trees", ["(N a)", "(NP (N a))", "(NP (N a) (N b))\n" * 3])
def test_the_smallest_treebanks_are_learned(load_trees, trees):
    db = load_trees(trees)
    for grammar in (db.learn.cluster(), db.learn.forest(size=2)):
        assert grammar.parser().parse("a").words() == ["a"]
