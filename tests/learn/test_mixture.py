import math
import random

import pytest

import phrasal
from phrasal import PhrasalError


@pytest.fixture
def two_languages(load_trees):
    """The first 150 sentences mostly put verbs last, and the other 50 mostly put them first."""
    choose = random.Random(0)

    def clause(verb_last):
        children = ["(V v)", "(N n)"][:: -1 if choose.random() < verb_last else 1]
        return f"(VP {' '.join(children)})"

    def sentence(verb_last):
        return f"(S {' '.join(clause(verb_last) for _ in range(8))})"

    db = load_trees("\n".join(sentence(0.95 if n < 150 else 0.05) for n in range(200)))
    db.learn.annotate("plain", vertical=1, horizontal=0)
    return db


def test_two_planted_grammars_are_recovered(two_languages):
    two_languages.learn.mixture("mix", from_="plain", held_out=0)
    sql = two_languages.sql
    assert sorted(sql("select prior from mixture_components")["prior"]) == pytest.approx(
        [0.25, 0.75], abs=0.01
    )
    groups = sql("select distinct sentence > 150, component from mixture_assignments where probability > 0.5")
    assert len(groups) == groups["component"].n_unique() == 2
    assert sql("select min(probability) from mixture_assignments").item() == pytest.approx(1e-6, rel=0.01)
    verb_last = sql("select probability from rules where grammar = 'mix' and rhs[1] like 'N/%'")[
        "probability"
    ]
    assert sorted(verb_last) == pytest.approx([0.05, 0.95], abs=0.03)


def test_em_raises_the_likelihood_and_stops_on_held_out_sentences(own_file):
    with phrasal.connect(own_file) as db:
        db.learn.annotate("km", preset="klein-manning")
        db.learn.mixture("mix", components=3)
        course = db.sql("from mixture_iterations order by iteration")
        assert 3 < len(course) < 31
        assert course["training_log_likelihood"].diff().min() > 0
        assert (
            course.filter("chosen")["held_out_log_likelihood"].item()
            == course["held_out_log_likelihood"].max()
        )
        assert db.sql("select sum(prior), sum(held_out_use) from mixture_components").row(0) == pytest.approx(
            (1, 1)
        )
        assert min(db.test(decoder=decoder).f1 for decoder in ("viterbi", "max-rule")) > 85


@pytest.mark.parametrize(("first", "tolerance"), [("learned", 0.05), ("k3", 1e-3)])
def test_an_interpolation_mixes_sentence_probabilities(own_file, first, tolerance):
    """Split tags are smoothed afresh within the mixture, which moves their words a little."""
    with phrasal.connect(own_file) as db:
        db.learn.kgram("k3")
        db.learn.kgram("k2", k=2)
        db.learn.interpolate(first, "k2", "mix", weight=0.3)
        one, other, mixed = (
            math.exp(db.grammar(name).parser(exact=True).analyze("The dog slept .").sentence_logprob)
            for name in (first, "k2", "mix")
        )
        assert mixed == pytest.approx(0.3 * one + 0.7 * other, rel=tolerance)


def test_the_weight_is_the_one_that_predicts_best(own_file):
    with phrasal.connect(own_file) as db:
        db.learn.kgram("sparse", k=4)
        db.learn.kgram("k2", k=2)
        db.learn.interpolate("sparse", "k2", "mix", tune="dev", tags=True)
        tried = db.sql("from mixture_weights order by weight")
        assert tried["weight"].to_list() == pytest.approx([step / 20 for step in range(21)])
        chosen = tried.filter("chosen").row(0, named=True)
        assert 0 < chosen["weight"] < 1
        mixed, sparse, plain = (db.perplexity(grammar=name, tags=True) for name in ("mix", "sparse", "k2"))
        assert mixed.bits_per_sentence == pytest.approx(chosen["bits_per_sentence"], abs=1e-3)
        assert mixed.bits_per_sentence < plain.bits_per_sentence
        assert sparse.unparsed > mixed.unparsed
        assert db.test(grammar="mix").f1 > 80


def test_perplexity_sums_over_parses(load_trees):
    # X -> X X with 1/3 and X -> T with 2/3, so three words have two parses of (1/3)^2 (2/3)^3.
    db = load_trees("(X (X (T a)) (X (T a)))")
    db.learn.kgram(k=2)
    load_trees("(X (T a) (T a) (T a))\n(X (U a))", db, corpus="dev")
    found = db.perplexity(tags=True)
    assert (found.sentences, found.unparsed, found.tokens) == (2, 1, 3)
    assert found.bits_per_sentence == pytest.approx(-math.log2(2 * 8 / 243), abs=1e-4)
    assert found.perplexity == pytest.approx((2 * 8 / 243) ** (-1 / 3), rel=1e-4)
    # T was seen twice with its word, and expects one new one: each of the four tokens has 2/3.
    both = 2 * 8 / 243 * 2 / 3 * (2 / 3) ** 4
    assert db.perplexity().bits_per_sentence == pytest.approx(-math.log2(both) / 2, abs=1e-4)


def test_impossible_mixtures(two_languages):
    learn = two_languages.learn
    for attempt, message in [
        (lambda: learn.mixture(components=0), "`components` is 0"),
        (lambda: learn.mixture(components=101), "at most 100"),
        (lambda: learn.interpolate("plain", "plain"), "give either `tune`"),
        (lambda: learn.interpolate("plain", "plain", weight=2), "`weight` is 2"),
    ]:
        with pytest.raises(PhrasalError, match=message):
            attempt()
    assert two_languages.info().grammars["grammar"].to_list() == ["plain"]


@pytest.mark.slow
def test_smoothed_grammars_mix_again_and_again(own_file):
    with phrasal.connect(own_file) as db:
        mixed = db.learn.mixture(from_=db.learn.cluster(splits=140, cues=False), components=5, iterations=1)
        for grammar in (mixed, db.learn.interpolate(mixed, "learned", weight=0.5)):
            assert db.test(grammar=grammar, max_length=8).f1 > 85
