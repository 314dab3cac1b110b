import json
from dataclasses import replace
from importlib.resources import files

import polars as pl
import pytest

import phrasal
from phrasal.learn.cluster.learning import Options, learn_clustered
from phrasal.learn.cluster.recipes import DEFAULT
from phrasal.learn.corpora import Corpora
from phrasal.learn.cues.learning import CueRecipe
from phrasal.learn.tuning import tuning_set

TREES = (files("phrasal.demo") / "train.mrg").read_text("utf-8")
SMALL = "(S (NP-SBJ (N dogs)) (VP (V bark)))\n"


@pytest.fixture(scope="module")
def halves(tmp_path_factory):
    """The demo's trees as the corpus `whole`, and again as `first` and `second`."""
    folder = tmp_path_factory.mktemp("halves")
    (folder / "whole.mrg").write_text(TREES, "utf-8")
    with phrasal.connect() as db:
        db.load(folder / "whole.mrg", corpus="whole")
        trees = db.sql("select tree from sentences order by sentence")["tree"].to_list()
        for name, part in {"first": trees[:100], "second": trees[100:]}.items():
            (folder / name).write_text("\n".join(part), "utf-8")
            db.load(folder / name, corpus=name)
        yield db


def counts_of(db, grammar):
    rules = (
        db.sql("from rules").filter(grammar=grammar.name).select("lhs", pl.col("rhs").list.join(" "), "count")
    )
    words = db.sql("from lexicon").filter(grammar=grammar.name).select("category", "word", "count")
    return sorted(rules.rows() + words.rows())


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("annotate", {"preset": "klein-manning"}),
        ("kgram", {"k": 3}),
        ("sql", {"expression": "label || '^' || parent"}),
        ("cluster", {"splits": 0, "cues": False}),
    ],
)
def test_two_corpora_teach_what_their_sum_does(halves, method, options):
    learn = getattr(halves.learn, method)
    one = learn(name=f"{method} of one", corpus="whole", **options)
    two = learn(name=f"{method} of two", corpus=["first", "second"], **options)
    assert counts_of(halves, one) == counts_of(halves, two)


def test_a_grammar_records_them_and_has_examples_from_the_first(halves):
    grammar = halves.learn.cluster("both", corpus=["first", "second"], splits=20)
    record = halves.sql("from grammars").filter(grammar="both").row(0, named=True)
    assert (record["corpus"], json.loads(record["options"])["corpora"]) == ("first", ["first", "second"])
    nodes = halves.sql("from node_categories join nodes using (corpus, node) where grammar = 'both'")
    assert len(nodes) == len(halves.sql("from nodes where corpus = 'first'"))
    assert all(category.startswith(label) for category, label in nodes.select("category", "label").rows())
    with pytest.raises(phrasal.PhrasalError, match="learned from several corpora"):
        halves.learn.mixture(from_=grammar.name)


@pytest.fixture
def taught(load_trees, tmp_path):
    db = load_trees(SMALL * 50)
    (tmp_path / "raw.txt").write_text("cats sleep\n" * 30)
    db.load(tmp_path / "raw.txt", parse_with=db.learn.kgram(k=2), corpus="taught", lines=True)
    return db


def test_tuning_sentences_are_gold_whatever_the_order(taught):
    trees, held_out = tuning_set(Corpora(taught._store, ["taught", "train"]), None)
    assert {tuple(tree.words()) for tree in trees} == {("dogs", "bark")} and held_out == range(41, 51)


def test_to_tune_on_parsed_text_gives_a_warning(taught):
    with pytest.warns(UserWarning, match="are a parser's"):
        tuning_set(Corpora(taught._store, "taught"), None)


def test_a_corpus_without_function_tags_teaches_none(taught):
    grammar = taught.learn.cluster(corpus=["train", "taught"], splits=0)
    assert "NP-SBJ" in str(grammar.parser(functions=True).parse("cats sleep"))


def test_corpora_that_do_not_go_together_are_refused(load_trees, tmp_path):
    db = load_trees(SMALL)
    (tmp_path / "other.mrg").write_text(SMALL)
    db.load(tmp_path / "other.mrg", corpus="other", verbs=["V"])
    for corpus, complaint in [
        (["train", "other"], "different `verbs`"),
        (["train"] * 2, "twice"),
        ([], "empty"),
    ]:
        with pytest.raises(phrasal.PhrasalError, match=complaint):
            db.learn.kgram(corpus=corpus)


def test_the_command_takes_it_repeated(run, tmp_path):
    database = tmp_path / "g.duckdb"
    for name, word in {"a": "dogs", "b": "cats"}.items():
        (tmp_path / name).write_text(SMALL.replace("dogs", word))
        run("load", database, tmp_path / name, "--corpus", name)
    run("learn", "kgram", database, "--corpus", "a", "--corpus", "b")
    assert {"cats", "dogs"} <= set(run("sql", database, "select word from lexicon").stdout.split())
    assert "the last --corpus" in run("search", database, "N", "--corpus", "a", "--corpus", "b").stderr


def test_a_revision_moves_the_cues_towards_the_first_corpus(load_trees, tmp_path):
    nested, flat = "(NP (NML (N a) (N b)) (N {}))\n", "(NP (N a) (N b) (N {}))\n"
    db = load_trees((nested.format("c") + flat.format("d")) * 30)
    (tmp_path / "taught").write_text((flat.format("c") + nested.format("d")) * 30)
    db.load(tmp_path / "taught", corpus="taught")
    corpora, weights = Corpora(db._store, ["train", "taught"]), []
    for revises in (False, True):
        recipe = replace(DEFAULT, cues=CueRecipe(revises=revises))
        learn_clustered(corpora, f"g{revises}", "cluster", Options(splits=0), False, recipe)
        query = (
            f"select sum(weight) from cues where grammar = 'g{revises}' and label = 'NML' and 'c' in values"
        )
        weights.append(db.sql(query).item() or 0)
    assert weights[1] > weights[0] + 0.5
