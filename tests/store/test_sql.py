import math

import duckdb
import polars as pl
import pytest

import phrasal

MACROS = [
    "select category_entropy('learned', 'ROOT')",
    "from features_by_label('learned')",
    "from corpus_differences('train', 'dev')",
]


def test_everything_public_has_a_comment(learned):
    where = "where not internal and schema_name = 'main' and database_name = current_database()"
    for listing in ("duckdb_views()", "duckdb_columns()", "duckdb_functions()"):
        found = learned.sql(f"select comment from {listing} {where}")["comment"]
        assert len(found) > 5
        assert not found.has_nulls()


def test_a_file_attached_read_only(learned_file):
    with duckdb.connect() as client:
        client.execute(f"create table rules (n integer); attach '{learned_file}' as g (read_only)")
        views = "select view_name from duckdb_views() where database_name = 'g' and schema_name = 'main'"
        for (view,) in client.sql(views).fetchall():
            client.sql(f"from g.{view} limit 1").fetchall()
        assert client.sql("select count(*) from g.rules").fetchall()[0][0] > 100
        client.execute("use g")
        for query in MACROS:
            assert client.sql(query).fetchall()[0][0]


@pytest.fixture
def two(load_trees):
    db = load_trees(
        "(S (NP (P it)) (VP (V saw) (NP (P it))))\n(S (NP (P it)) (VP (V saw) (NP (D a) (N dog))))"
    )
    load_trees("(S (NP (D a) (N dog)) (VP (V saw)))", db, corpus="other")
    db.learn.annotate("first", vertical=2)
    db.learn.annotate("second", vertical=2, corpus="other")
    return db


def test_entropy_and_divergence(two):
    def value(call):
        return two.sql(f"select {call}").item()

    assert (value("category_entropy('first', 'NP^VP')"), value("category_entropy('first', 'NP^S')")) == (1, 0)
    wanted = (math.log2(4 / 3) + math.log2(2 / 3) / 2 + 1 / 2) / 2
    assert value("category_divergence('first', 'NP^S', 'NP^VP')") == pytest.approx(wanted)
    assert [value(f"category_divergence('first', 'P', '{other}')") for other in "PV"] == [0, 1]


def test_differences_and_examples(two):
    differing = two.sql("from grammar_differences('first', 'second') where lhs = 'NP^S'")
    differing = differing.select("rhs", "first_probability", "second_probability")
    assert differing.rows() == [(["P"], 1, 0), (["D", "N"], 0, 1)]
    row = two.sql("from corpus_differences('train', 'other') where children = ['P']").row(0)
    assert row == ("NP", ["P"], 3, 0, 0.75, 0, pytest.approx(6 * math.log(5 / 4)))
    assert two.sql("select sentence, text from rule_examples('first', 'NP^VP', ['D', 'N'])").rows() == [
        (2, "a dog")
    ]
    assert two.sql("select sentence, text from rule_examples('first', 'NP^VP', ['P'])").rows() == [(1, "it")]


def test_a_parser_is_a_function_of_the_callers_connection(learned):
    parser, connection = learned.grammar().parser(), duckdb.connect()
    connection.execute("create table reviews as from (values ('The dog slept .'), (null), ('')) as t(text)")
    parser.register(connection)
    wanted = [str(parser.parse("The dog slept .")), None, ""]
    assert [tree for (tree,) in connection.sql("select parse(text) from reviews").fetchall()] == wanted
    texts = pl.Series("text", ["The dog slept .", None, ""])
    assert parser.parse_column(texts).to_list() == wanted
    assert parser.parse_column(texts[:2].str.split(" ")).to_list() == wanted[:2]


def test_a_database_registers_its_grammars(own_file):
    with phrasal.connect(own_file) as db:
        db.register()
        db.register(max_length=1)
        assert db.sql("select parse('The dog')").item() == "(ROOT (DT The) (NN dog))"


def test_results_that_polars_has_no_type_for_and_errors_that_come_late(learned):
    assert learned.sql("select interval 1 day, '101'::bit, 1 as n, 2 as n").row(0) == ("1 day", "101", 1, 2)
    with pytest.raises(phrasal.PhrasalError, match="convert"):
        learned.sql("select if(range < 300000, '1', 'x')::integer from range(400000)")


def test_other_connections_of_the_same_process(own_file):
    with duckdb.connect(own_file), phrasal.connect(own_file) as db:
        score = db.test()
    with duckdb.connect(own_file, read_only=True) as client, phrasal.connect(client) as db:
        assert db.test() == score
        with pytest.raises(phrasal.PhrasalError, match="read-only"):
            db.learn.kgram()
