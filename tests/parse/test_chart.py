"""The C parser against enumeration."""

import math
import random
from collections import defaultdict

import polars as pl
import pytest
from inner import parser_of
from parse.brute_force import WORDS, compiled, random_counts, root_score, trees

import phrasal
from phrasal.parse.plans import BRACKET_COST, RULE_WEIGHT

pytestmark = pytest.mark.native

SEEDS = range(8)
# Both ways to the graph: the grammar's own dense chart, and its projection's with nearly nothing dropped.
SEARCHES = [{"exact": True}, {"prune": 1e-12}]


def parsable(counts, seed, smoothing=0, lengths=(1, 2, 3, 4)):
    choose = random.Random(seed)
    sentences = [choose.choices(WORDS, k=length) for length in lengths]
    found = [(words, every) for words in sentences if (every := trees(counts, words, smoothing))]
    assert found
    return found


def bracket_posteriors(every):
    posteriors, total = defaultdict(float), sum(probability for probability, _, _ in every.values())
    for probability, _, brackets in every.values():
        for bracket in brackets:
            posteriors[bracket] += probability / total
    return posteriors, total


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("seed", SEEDS)
def test_viterbi_k_best_are_the_best_distinct_trees(seed, search):
    counts = random_counts(seed)
    parser = parser_of(compiled(counts), "viterbi", **search)
    for words, every in parsable(counts, seed):
        best = parser.analyze(words, kbest=12)
        found = [best, *best.alternatives]
        wanted = sorted((math.log(derivation) for _, derivation, _ in every.values()), reverse=True)[:12]
        assert best.status == "parsed"
        assert [each.logprob for each in found] == pytest.approx(wanted, abs=1e-4)
        assert len({each.tree for each in found}) == len(found)
        for each in found:
            assert each.logprob == pytest.approx(math.log(every[str(each.tree)][1]), abs=1e-4)
        assert parser.analyze(words).logprob == pytest.approx(wanted[0], abs=1e-4)


@pytest.mark.parametrize("decoder", ["brackets", "max-rule", "viterbi"])
@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(("seed", "smoothing"), [(0, 0), (1, 0), (2, 0), (3, 0.2), (4, 0.2)])
def test_posteriors_and_sentence_probability(seed, smoothing, search, decoder):
    counts = random_counts(seed)
    parser = parser_of(compiled(counts, smoothing=smoothing), decoder, **search)
    for words, every in parsable(counts, seed, smoothing, (1, 2, 3)):
        posteriors, total = bracket_posteriors(every)
        parse = parser.analyze(words, kbest=5)
        assert parse.sentence_logprob == pytest.approx(math.log(total), abs=1e-4)
        for each in (parse, *parse.alternatives):
            assert each.brackets
            for node in each.brackets:
                assert node.posterior == pytest.approx(posteriors[node.label, node.start, node.end], abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_bracket_decoder_maximizes_expected_brackets(seed):
    counts = random_counts(seed)
    # Smoothed, every tree over the grammar's labels is possible, as the decoder assumes.
    parser = parser_of(compiled(counts, smoothing=0.1), "brackets", exact=True)
    for words, every in parsable(counts, seed, 0.1, (2, 3)):
        posteriors, _ = bracket_posteriors(every)
        worth = {tree: sum(posteriors[b] - BRACKET_COST for b in each[2]) for tree, each in every.items()}
        parse = parser.analyze(words, kbest=6)
        assert worth[str(parse.tree)] >= max(worth.values()) - 15 * RULE_WEIGHT
        scores = [each.score for each in (parse, *parse.alternatives)]
        assert scores == sorted(scores, reverse=True)
        assert len({each.tree for each in (parse, *parse.alternatives)}) == min(6, len(every))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_posterior_decoders_tree_has_its_probability_over_all_categories(seed):
    counts = random_counts(seed)
    parser = parser_of(compiled(counts, smoothing=0.1), "max-rule", exact=True)
    for words, every in parsable(counts, seed, 0.1, (1, 2, 3)):
        parse = parser.analyze(words)
        assert parse.logprob == pytest.approx(math.log(every[str(parse.tree)][0]), abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_unary_cycles_and_sentences_wider_than_a_vector(seed):
    counts = random_counts(seed, cycles=True)
    words = random.Random(seed).choices(WORDS, k=10 if seed < 2 else 4)
    parse = parser_of(compiled(counts), exact=True).analyze(words)
    assert parse.status == "parsed"
    assert parse.logprob == pytest.approx(math.log(root_score(counts, words, max)), abs=1e-4)
    assert parse.sentence_logprob == pytest.approx(math.log(root_score(counts, words, sum)), abs=1e-3)


@pytest.mark.parametrize("decoder", ["brackets", "max-rule"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_trees_probability_is_summed_over_its_binarizations(seed, decoder):
    counts = random_counts(seed)
    # Now @A can stand on either side, so three children can be grouped in two ways.
    mirrored = counts.productions.drop_nulls("rhs2").with_columns(rhs1="rhs2", rhs2="rhs1")
    productions = pl.concat([counts.productions, mirrored]).unique(
        ["lhs", "rhs1", "rhs2", "word"], keep="first"
    )
    counts = counts._replace(productions=productions)
    parser = parser_of(compiled(counts, smoothing=0.1), decoder, exact=True)
    for words, every in parsable(counts, seed, 0.1, (3,)):
        best = parser.analyze(words, kbest=40)
        for each in (best, *best.alternatives):
            assert each.logprob == pytest.approx(math.log(every[str(each.tree)][0]), abs=1e-4)


def test_the_only_tree_has_the_sentences_probability(load_trees):
    db = load_trees("(NP (NN a) (NN a) (JJ c))\n(NP (NN a) (NN a) (NN a))\n(NP (NN a) (JJ c) (JJ c))")
    parser = db.learn.cluster(splits=0).parser(decoder="brackets", exact=True)
    parse = parser.analyze([("a", "NN"), ("a", "NN"), ("c", "JJ")], kbest=2)
    assert not parse.alternatives
    assert parse.logprob == pytest.approx(parse.sentence_logprob, abs=1e-5)


@pytest.mark.parametrize(
    "rules",
    [
        "A -> B [0.5] | 'x' [0.5]\nB -> A [1.0]",
        "A -> A [0.9] | 'x' [0.1]",
        "A -> B [0.9] | 'x' [0.1]\nB -> C [1.0]\nC -> A [1.0]",
    ],
)
def test_no_decoder_goes_round_a_unary_cycle(tmp_path, rules):
    (tmp_path / "g.pcfg").write_text(f"S -> A [1.0]\n{rules}")
    grammar = phrasal.connect().import_(tmp_path / "g.pcfg")
    for decoder in ("brackets", "max-rule", "viterbi"):
        assert str(grammar.parser(decoder=decoder).parse("x")) == "(ROOT (S (A x)))"


def test_a_forest_averages_its_members():
    members = [random_counts(seed, shape_seed=0) for seed in (1, 2, 3)]
    words = ["a", "b", "c"]
    posteriors, totals = zip(*(bracket_posteriors(trees(member, words)) for member in members), strict=True)
    parse = parser_of(compiled(*members), exact=True).analyze(words)
    assert parse.sentence_logprob == pytest.approx(math.log(sum(totals) / 3), abs=1e-4)
    assert parse.brackets
    for node in parse.brackets:
        wanted = sum(each[node.label, node.start, node.end] for each in posteriors) / 3
        assert node.posterior == pytest.approx(wanted, abs=1e-4)


def test_a_long_sentence_does_not_underflow():
    words = random.Random(0).choices(WORDS, k=150)
    parse = parser_of(compiled(random_counts(0)), exact=True).analyze(words)
    assert parse.status == "parsed"
    assert parse.tree.words() == words
    assert -2000 < parse.logprob < math.log(1e-100)
