import math
import random
from collections import Counter
from itertools import accumulate

import numpy as np
import polars as pl
import pytest

import phrasal
from phrasal.learn.cluster.definitions import Split, describe
from phrasal.learn.cluster.recipes import DEFAULT
from phrasal.learn.cluster.selection import Rule
from phrasal.learn.cluster.splitter import Criterion, Splitter
from phrasal.learn.cluster.training import as_arrays, encode
from phrasal.learn.corpora import Corpora
from phrasal.learn.tuning import tuning_set
from phrasal.native.learning import LearningWorkspace as Workspace
from phrasal.store import catalog
from phrasal.store.counts import before_split, induce, read_counts
from phrasal.store.engine import Engine

# The paper's Figure 1. Its rule NP -> NP CC NP keeps its CC out of sight, as CC is never split.
SYMBOLS = {
    "S": "S",
    "VP": "VP",
    "NP[S]": "NP",
    "NP[VP]": "NP",
    "NP[NP]": "NP",
    "VBD": "T1",
    "NN": "T2",
    "NNP": "T3",
}
RULES = [
    ("S", "NP[S]", "VP", 1),
    ("VP", "VBD", "NP[VP]", 1),
    ("NP[S]", "NP[NP]", "NP[NP]", 1),
    ("NP[VP]", "NN", None, 1),
    ("NP[NP]", "NNP", None, 2),
]


@pytest.fixture
def figure_1():
    number = {name: at for at, name in enumerate(SYMBOLS)} | {None: None}
    rows = [(*map(number.get, rule), None, count) for *rule, count in RULES]
    columns = {"lhs": pl.Int32, "rhs1": pl.Int32, "rhs2": pl.Int32, "word": pl.String, "count": pl.Float64}
    productions = pl.DataFrame(rows, columns, orient="row")
    initial = -encode(pl.Series(SYMBOLS.values())).numbers
    parent = encode(pl.Series("parent", [name[3:-1] for name in SYMBOLS]))
    return productions, initial, parent


def likelihood(productions, categories):
    engine = Engine.scratch()
    partition = pl.DataFrame({"category": categories}).with_row_index("symbol")
    return math.exp(engine.rows("grammar/fit", productions=induce(engine, productions, partition))[0][0])


@pytest.mark.native
def test_figure_1_likelihoods_in_sql_and_in_c(figure_1):
    productions, initial, parent = figure_1
    splitter = Splitter(as_arrays(productions), initial, {0: [parent]}, Criterion(), 0)
    for left_bucket, wanted in ((["S", "VP"], 1 / 4), (["S"], 4 / 27)):
        sides = np.isin(parent.values, left_bucket).astype(np.uint8)
        assert likelihood(productions, initial + sides[parent.numbers]) == pytest.approx(wanted)
        ((_, evidence),) = splitter.partition.evidence([0])
        gain = Workspace().score_split(evidence, parent.native, sides).gain
        assert likelihood(productions, initial) * math.exp(gain) == pytest.approx(wanted)


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.native
def test_figure_1_swap_is_rejected(figure_1, seed):
    productions, initial, parent = figure_1
    splitter = Splitter(as_arrays(productions), initial, {0: [parent]}, Criterion(), seed)
    first = next(iter(splitter))
    assert (first.left_values, sorted(first.right_values)) == (["NP"], ["S", "VP"])


@pytest.mark.native
def test_each_gain_is_the_change_in_likelihood(demo_folder):
    with phrasal.connect() as db:
        db.load(demo_folder / "train.mrg")
        db.learn.cluster("paper", paper=True, splits=40)
        counts = read_counts(db._store, catalog.find_grammar(db._store, "paper"))
        fits = [
            db._store.rows("grammar/fit", productions=before_split(db._store, counts, step).productions)[0]
            for step in range(1, 42)
        ]
        splits = db.sql("select gain, bic_gain from splits order by step")
        assert splits["gain"].to_list() == pytest.approx(np.diff([fit[0] for fit in fits]), abs=1e-3)
        assert splits["bic_gain"].to_list() == pytest.approx(-np.diff([fit[1] for fit in fits]), abs=1e-3)
        assert db.sql("select log_likelihood, bic from grammars").row(0) == pytest.approx(fits[-1])
        assert db.sql("select distinct label from categories where intermediate").rows() == [("@",)]


def test_gains_are_of_all_the_trees_with_their_own_words(demo_folder):
    """The learner itself sees neither the sentences that are held out nor rare words."""
    with phrasal.connect() as db:
        db.load(demo_folder / "train.mrg")
        db.learn.cluster("g", cues=False)
        rules = db.sql("select list_prepend(lhs, rhs), null, count from rules").rows()
        rules += db.sql("select [category], word, count from lexicon").rows()
        splits = db.sql("select label, category, left_category, right_category, gain from splits").rows()
        tags = set(db.sql("select label from lexicon").to_series())
        by_label = dict(db.sql("select label, sum(gain) from feature_use group by label").rows())

    def log_likelihood():
        counts, totals = Counter(), Counter()
        for names, word, count in rules:
            counts[*names, word] += count
            totals[names[0]] += count
        return sum(count * math.log(count / totals[rule[0]]) for rule, count in counts.items())

    assert {label in tags for label, *_ in splits} == {True, False}
    for label, category, *halves, gain in reversed(splits):
        after = log_likelihood()
        rules = [([category if each in halves else each for each in names], *rest) for names, *rest in rules]
        assert gain == pytest.approx(after - log_likelihood(), abs=1e-6)
        by_label[label] -= gain
    assert max(map(abs, by_label.values())) < 1e-6


@pytest.mark.parametrize("paper", [False, True])
def test_a_planted_distinction_is_recovered(load_trees, paper):
    choose = random.Random(0)

    def phrase(pronoun_share):
        return "(NP (PRP it))" if choose.random() < pronoun_share else "(NP (DT the) (NN dog))"

    trees = (f"(S {phrase(0.9)} (VP (VB saw) {phrase(0.1)}))" for _ in range(300))
    db = load_trees("\n".join(trees))

    def odds(splits):
        parser = db.learn.cluster(str(splits), paper=paper, splits=splits).parser()
        usual, reversed_ = (parser.analyze(words).logprob for words in ("it saw the dog", "the dog saw it"))
        return math.exp(usual - reversed_)

    assert odds(0) == pytest.approx(1, abs=1e-3)
    assert 30 < odds(1) < 200  # planted: 81
    assert db.sql("select label from splits").rows() == [("NP",)]


@pytest.mark.slow
def test_the_seed_decides_the_grammar(own_file):
    with phrasal.connect(own_file) as db:
        db.learn.cluster("again", tune="dev")
        db.learn.cluster("other", tune="dev", seed=1)
        rules = "select lhs, rhs, count from rules where grammar = $name order by all"
        assert db.sql(rules, name="again").equals(db.sql(rules, name="learned"))
        assert not db.sql(rules, name="other").equals(db.sql(rules, name="learned"))


@pytest.mark.slow
def test_the_chosen_checkpoint_is_what_is_kept(demo_folder):
    with phrasal.connect() as db:
        db.load(demo_folder / "train.mrg")
        db.load(demo_folder / "test.mrg", corpus="dev")
        db.learn.cluster(tune="dev", paper=True)
        curve = db.sql("select splits, f1, chosen from checkpoints order by splits")
        assert curve["splits"].to_list()[:3] == [0, 50, 100]
        ((splits, f1, _),) = curve.filter("chosen").rows()
        assert f1 == curve["f1"].max()
        assert db.sql("select count(*) from splits").item() == splits


def test_held_out_sentences_choose_no_split_but_are_counted(load_trees):
    db = load_trees("(S (NP (N a)) (VP (V b)))\n" * 40 + "(S (NP (N a)) (VP (V b) (NP (P c))))\n" * 10)
    db.learn.cluster()
    assert db.sql("select count(*) from splits").item() == 0
    assert db.sql("select count from lexicon where word = 'c'").item() == 10


def test_selection_stops_only_well_after_the_peak():
    rising, sizes = [70 + step for step in range(10)], range(0, 5000, 50)
    assert not Rule().has_peaked(sizes[:17], [*rising, *[75] * 7])
    assert Rule().has_peaked(sizes[:18], [*rising, *[75] * 8])
    late = list(range(31))
    assert not Rule().has_peaked(sizes[:40], [*late, *[0] * 9])
    assert Rule().has_peaked(sizes[:41], [*late, *[0] * 10])


def test_checkpoints_grow_apart_until_one_setback_is_enough():
    rule = DEFAULT.selection
    sizes = list(accumulate(map(rule.gap_after, range(6)), initial=0))
    assert sizes == [0, 50, 150, 300, 500, 750, 1050]
    assert not rule.has_peaked(sizes[:4], [70, 75, 80, 79])
    assert rule.has_peaked(sizes, [70, 75, 80, 81, 82, 83, 83])
    assert rule.choose(sizes, [70, 75, 80, 81, 82, 83, 83.05]) == 5
    assert rule.choose(sizes, [70, 75, 80, 81, 82, 83, 83.1]) == 6


@pytest.mark.parametrize(("size", "most", "held_out"), [(4, 0, 4), (4, 7, 7), (4, 50, 10), (50, 60, 20)])
def test_a_larger_corpus_holds_more_out(load_trees, size, most, held_out):
    corpora = Corpora(load_trees("(S (N a) (V b))\n" * 100)._store, "train")
    trees, numbers = tuning_set(corpora, None, size, most)
    assert (len(trees), numbers) == (held_out, range(101 - held_out, 101))


@pytest.mark.parametrize("value_count", [2, 128, 129, 40_000])
def test_features_of_every_width_are_read_alike(value_count):
    feature = encode(pl.Series("number", range(value_count)))
    assert feature.numbers.tolist() == list(range(value_count))
    symbols, nowhere = np.array([0, value_count - 1], np.int32), np.full(2, -1, np.int32)
    evidence = {"rule": np.arange(2), "lhs": symbols, "rhs1": nowhere, "rhs2": nowhere}
    (found,) = Workspace().search_splits({**evidence, "count": np.ones(2, np.int32)}, [feature.native], 0)
    assert found.values == symbols.tobytes()
    assert found.gain == pytest.approx(2 * math.log(2))


def test_definitions_fold_conditions_on_one_feature():
    splits = [
        Split(0, 1, "parent", ["S", "SINV", ","], ["VP"], 1, 1),
        Split(1, 3, "parent", [","], ["S", "SINV"], 1, 1),
        Split(4, 5, "base", ["false"], ["true"], 1, 1),
    ]
    categories, _ = describe({0: ("NP", False)}, splits)
    assert dict(categories.select("name", "definition").iter_rows()) == {
        "NP_2": 'parent not in (S, SINV, ",")',
        "NP_3": 'parent is ","',
        "NP_5": "parent in (S, SINV) and not base",
        "NP_6": "parent in (S, SINV) and base",
    }


def test_a_forest_is_members_that_sql_can_inspect(own_file):
    with phrasal.connect(own_file) as db:
        forest = db.learn.forest("best", size=3, splits=60)
        members = db.sql("select grammar, rules from grammars where forest = 'best'")
        assert members["grammar"].to_list() == ["best/1", "best/2", "best/3"]
        assert db.sql("select rules from grammars where grammar = 'best'").item() == members["rules"].sum()
        assert db.sql("select list(feature order by step) from splits group by grammar").n_unique() == 4
        assert db.grammar().name == forest.name
        assert db.test().f1 > 95
        assert db.test(grammar="best/2").f1 > 85
        with pytest.raises(phrasal.PhrasalError, match="member of the forest"):
            db.drop("best/2")
        db.drop("best")
        assert db.sql("select distinct grammar from rules").rows() == [("learned",)]
