import subprocess
import sys

import duckdb
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.trees.features import ALIGNED_FEATURES, FEATURES

CONTRACT = {
    "sentences": "corpus sentence file line length tokens tree",
    "nodes": "corpus sentence node label span_start span_end "
    + " ".join(f.name for f in FEATURES + ALIGNED_FEATURES),
    "grammars": "grammar method corpus options categories rules log_likelihood bic",
    "categories": "grammar category label count definition",
    "rules": "grammar label lhs rhs count probability",
    "lexicon": "grammar label category word count probability",
    "splits": "grammar step label category feature left_values right_values gain",
    "scores": "grammar corpus task precision recall f1",
    "feature_use": "grammar label feature splits",
}


def test_a_plain_client_reads_the_views(own_file):
    with phrasal.connect(own_file) as db:
        db.test()
    with duckdb.connect(own_file, read_only=True) as client:
        for view, columns in CONTRACT.items():
            assert client.sql(f"select {', '.join(columns.split())} from {view}").fetchall()


def test_each_categorys_probabilities_sum_to_one(learned):
    sums = learned.sql(
        """select sum(probability) as total
           from (select lhs, probability from rules union all select category, probability from lexicon)
           group by lhs"""
    )["total"]
    assert sums.to_list() == pytest.approx([1] * learned.sql("select categories from grammars").item())


def test_counts_are_those_of_the_nodes(learned):
    nodes = "select label, count(*)::double from nodes where corpus = 'train' group by all order by all"
    categories = "select label, sum(count) from categories group by all order by all"
    assert learned.sql(nodes).rows() == learned.sql(categories).rows()


def test_loading_keeps_the_original_and_drops_empty_elements(load_trees):
    tree = "( (S (NP-SBJ (-NONE- *)) (VP (VB Mix) (NP (CD 1\u200a000)))))"
    row = load_trees(f"\n\n{tree}").sql("select line, length, tokens, tree from sentences").row(0)
    assert row == (3, 2, ["Mix", "1\u200a000"], tree)


def test_a_score_replaces_the_one_with_the_same_options(own_file):
    with phrasal.connect(own_file) as db:
        db.test(), db.test(max_length=7)
        score = db.test()
        assert db.sql("select f1 from scores where options = '{}'").rows() == [(score.f1,)]
        assert db.sql("select count(*) from scores").item() == 2


def test_a_grammar_outlives_its_corpus(own_file, load_trees):
    with phrasal.connect(own_file) as db:
        before = db.test()
        load_trees("(NP (NN x))", db, replace=True)
        assert db.test() == before
        assert db.sql("select corpus from grammars").item() is None
        db.drop("train")
        assert db.sql("select distinct corpus from nodes").rows() == [("dev",)]


def test_names_and_words_stay_data(load_trees):
    name = "it's\"; drop table x; -- 100% $1 {}"
    db = load_trees("(S (N'\" o'x;%) (V {0}))", corpus=name)
    grammar = db.learn.cluster(name, corpus=name)
    assert str(grammar.parser().parse("o'x;% {0}")) == "(ROOT (S (N'\" o'x;%) (V {0})))"
    with pytest.raises(PhrasalError, match="both a corpus and a grammar"):
        db.drop(name)
    db.drop(grammar=name)
    assert (db.info().corpora["corpus"].to_list(), len(db.info().grammars)) == ([name], 0)


def test_the_callers_connection_stays_theirs(demo_folder):
    connection = duckdb.connect()
    connection.execute("create table productions as select 7 as n; create temp table added as select 8 as n")
    with phrasal.connect(connection) as db:
        db.load(demo_folder / "test.mrg")
        db.learn.cluster(splits=3)
        assert db.sql("select n from added").item() == 8
    assert connection.sql("select (select n from productions), count(*) from sentences").fetchall() == [
        (7, 40)
    ]


def test_a_newer_format_is_refused(own_file):
    with duckdb.connect(own_file) as client:
        client.execute("update phrasal_store.format set version = 99")
    with pytest.raises(PhrasalError, match="format version 99, but this phrasal-db reads version 4"):
        phrasal.connect(own_file)


def test_a_failed_write_leaves_nothing(own_file, monkeypatch):
    with phrasal.connect(own_file) as db:
        insert = db._store.insert

        def fail_last(table, *arguments, **constants):
            if table == "compiled":
                raise KeyboardInterrupt
            insert(table, *arguments, **constants)

        monkeypatch.setattr(db._store, "insert", fail_last)
        with pytest.raises(KeyboardInterrupt):
            db.learn.cluster("half", splits=5)
        assert db.sql("select distinct grammar from phrasal_store.counts").rows() == [("learned",)]


def test_a_locked_database(own_file, run):
    script = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, own_file], **pipes) as holder:
        holder.stdout.readline()
        result = run("info", own_file)
        holder.communicate(b"\n")
    assert result.returncode == 1
    assert "locked by another process" in result.stderr
