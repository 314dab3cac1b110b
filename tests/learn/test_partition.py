import math
import random
from itertools import product

import numpy as np
import polars as pl
import pytest
from inner import parser_of
from parse.brute_force import ENGINE, WORDS, compiled, random_counts

import phrasal
from phrasal import PhrasalError
from phrasal.learn.partition.candidates import Scorer
from phrasal.learn.partition.proposals import Proposer
from phrasal.model.vocabulary import Vocabulary
from phrasal.native.parsing import Workspace
from phrasal.store.counts import merge
from phrasal.trees.tag_set import TagSet

BELZ = """
S -> NP-SUBJ VP [1.0]
NP-SUBJ -> NNS [0.5] | DET NN [0.5]
VP -> VBD NP-OBJ [1.0]
NP-OBJ -> NNS [0.75] | DET JJ NNS [0.25]
NNS -> 'nns' [1]
DET -> 'det' [1]
NN -> 'nn' [1]
VBD -> 'vbd' [1]
JJ -> 'jj' [1]
"""


def np_rules(db, name):
    return db.sql("from rules where label = 'NP' order by probability desc").filter(grammar=name)[
        "probability"
    ]


def test_the_papers_example(tmp_path):
    (tmp_path / "g.pcfg").write_text(BELZ)
    with phrasal.connect() as db:
        sentence = "det jj nns vbd det jj nns"
        assert db.import_(tmp_path / "g.pcfg").parser().analyze(sentence).status == "partial"
        merged = db.learn.merge(["NP-SUBJ,NP-OBJ"], average=True)
        assert np_rules(db, merged.name).to_list() == [0.625, 0.25, 0.125]
        assert math.exp(merged.parser().analyze(sentence).logprob) == pytest.approx(0.125**2)


def test_counts_weigh_unless_the_average_is_asked_for(load_trees):
    db = load_trees("(S (NP-SBJ (A a)) (V v))\n" * 3 + "(S (V v) (NP-OBJ (B b)))")
    db.learn.annotate("bare", preset="bare")
    for average, wanted in {False: [0.75, 0.25], True: [0.5, 0.5]}.items():
        db.learn.merge([["NP-OBJ", "NP-SBJ"]], str(average), from_="bare", average=average)
        assert np_rules(db, str(average)).to_list() == wanted
    merged = db.sql("select category, definition from categories where grammar = 'False' and label = 'NP'")
    assert merged.rows() == [("NP-SBJ+1", "(FUNCTION is SBJ) or (FUNCTION is OBJ)")]


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ("NP^S,NP^SS", "no category named 'NP.SS'; did you mean NP.S"),
        ("NP^S VP^S", "NP.S has the label NP and VP.S has VP"),
        (",^S,NP^S", ",.S has the label ,"),
        ("NP^S", "a group of one"),
        ("NP^S,NP^S", "given twice"),
    ],
)
def test_bad_merges(load_trees, group, message):
    db = load_trees("(S (NP (A a)) (, ,) (VP (V v) (NP (A a))))")
    db.learn.sql("label || '^' || parent")
    with pytest.raises(PhrasalError, match=message):
        db.learn.merge([group])
    assert len(db.info().grammars) == 1


def random_merge(counts, seed):
    (partition, *_) = Proposer(counts, seed).cheap_merges(
        np.arange(len(counts.categories), dtype=np.int32), 1
    )
    return next(Proposer(counts, seed).random_merges(partition, 1), partition)


@pytest.mark.parametrize("seed", range(8))
def test_what_a_grammar_parses_its_merges_parse(seed):
    counts = random_counts(seed, cycles=True)
    merged = merge(ENGINE, counts, pl.lit(pl.Series(random_merge(counts, seed))))
    before, after = (parser_of(compiled(each), exact=True) for each in (counts, merged))
    sentences = [words for length in range(1, 5) for words in product(WORDS, repeat=length)]
    parsed = [words for words in sentences if before.analyze(words).status == "parsed"]
    assert len(parsed) > 20
    assert {after.analyze(words).status for words in parsed} == {"parsed"}


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.native
def test_ties_score_as_the_merged_grammar_does(seed, monkeypatch):
    monkeypatch.setattr("phrasal.learn.partition.candidates.THRESHOLD", 1e-12)
    monkeypatch.setattr("phrasal.learn.partition.candidates.COARSE_THRESHOLD", 1e-12)
    counts = random_counts(seed)
    partition, model = random_merge(counts, seed), compiled(counts)
    merged = parser_of(compiled(merge(ENGINE, counts, pl.lit(pl.Series(partition)))), "brackets", exact=True)
    parses = (merged.analyze(random.Random(n).choices(WORDS, k=4)) for n in range(20))
    trees = [parse.tree for parse in parses if parse.status == "parsed"]
    totals = ENGINE.frame("compile/totals", productions=counts.productions)["count"]
    scorer = Scorer(model, counts.categories["name"], totals, lambda tree: tree, TagSet(()), 1)
    assert scorer.read(trees) == len(trees) > 5
    tied, untied = scorer.scores([partition, np.arange(len(partition))])
    assert untied < tied == 100


@pytest.mark.native
def test_a_damaged_saved_graph_is_refused():
    counts = random_counts(0)
    model = compiled(counts)
    scorer = Scorer(model, counts.categories["name"], [1] * 11, lambda tree: tree, TagSet(()), 1)
    sentence = Vocabulary(model).sentence(["a", "b"])
    for numbers in ([], [5], [1, model.coarse.start, 0, 9, 0], [1, model.coarse.start, 0, 2, 1, 0, 0, -1]):
        sentence.keep(np.array(numbers, np.int32).tobytes())
        with pytest.raises(PhrasalError, match="damaged"):
            Workspace().parse(scorer._fallback, sentence)


@pytest.mark.parametrize("task", ["parse", "np-chunk", "np-identify"])
def test_the_search_halves_a_grammar(own_file, task):
    with phrasal.connect(own_file) as db:
        db.learn.annotate("pn", preset="PN")
        db.learn.partition("small", task=task)
        sizes = dict(db.sql("select grammar, categories from grammars").rows())
        assert sizes["small"] <= sizes["pn"] / 2
        course = db.sql("from search_iterations order by iteration")
        assert (course["categories"][0], course["categories"][-1]) == (sizes["pn"], sizes["small"])
        assert db.test(grammar="small", task=task).f1 > db.test(grammar="pn", task=task).f1 - 3


@pytest.mark.slow
def test_the_papers_search_is_seeded_and_tries_no_partition_twice(own_file, monkeypatch):
    tried, scores = [], Scorer.scores
    monkeypatch.setattr(
        Scorer, "scores", lambda self, new: tried.extend(map(bytes, new)) or scores(self, new)
    )
    with phrasal.connect(own_file) as db:
        db.learn.annotate("bare", preset="bare")
        db.learn.partition("one", from_="bare", paper=True)
        assert (
            len(set(tried))
            == len(tried)
            == db.sql("select sum(candidates) from search_iterations").item()
            > 25
        )
        assert db.sql("select max(candidates) from search_iterations").item() <= 25
        assert db.sql("from search_iterations order by iteration")["score"].is_sorted()
        db.learn.partition("two", from_="bare", paper=True)
        one, two = (
            db.sql("from categories order by all").filter(grammar=g)["category"] for g in ("one", "two")
        )
        assert one.equals(two)


def test_a_clustered_grammar_can_be_the_max_grammar(own_file):
    with phrasal.connect(own_file) as db:
        db.learn.partition("small", from_="learned", tune="dev")
        before, after = db.sql("select categories from grammars")["categories"]
        assert after < before
        assert db.test().f1 > 90
