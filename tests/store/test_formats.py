"""Older files: migrated when they may be written, and shown as new ones when they may not."""

import gzip
from pathlib import Path

import duckdb
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.store import schema
from phrasal.store.engine import statement

COLUMNS = """select table_name, column_name, data_type, comment from duckdb_columns()
             where database_name = current_database() and not internal
             and table_name <> 'mine' order by all"""
MACROS = [
    "select category_entropy('cluster', 'ROOT')",
    "from features_by_label('cluster')",
    "from corpus_differences('train', 'train')",
    "from rule_examples('small', 'ROOT', ['S-V+1'])",
]


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "an 'old\", one.duckdb"
    path.write_bytes(
        gzip.decompress((Path(__file__).parents[1] / "fixtures/format-1.duckdb.gz").read_bytes())
    )
    with duckdb.connect(path) as client:
        client.execute("create table mine as select 7 as n")
    return path


@pytest.fixture
def grown(monkeypatch):
    """As if `sql/schema` had gained a table, two views and a macro."""
    added = """create table phrasal_store.notes (grammar varchar not null, note varchar);
create view main.notes as
select note, credits from phrasal_store.grammars left join phrasal_store.notes using (grammar);
create view main.mine as select note from phrasal_store.notes;
create macro main.note_count() as (select count(*) from phrasal_store.notes);"""
    last = schema.statements_in("schema")[-1]
    monkeypatch.setattr(schema, "statement", lambda name: statement(name) + added * (name == last))
    monkeypatch.setattr(schema, "checksum", lambda: 1)


def check_is_new(db):
    assert db.grammar("cluster").parser().parse("The dog slept .").words()[1] == "dog"
    assert db.sql("select distinct char_start, original_text, status from sentences").rows() == [(None,) * 3]
    assert db.sql("select corpus, parsed_with from main.corpora").rows() == [("train", None)]
    assert (db.credits(), db.info().corpora["parsed_with"].item()) == ([], None)
    assert db.sql("select n from mine").item() == 7
    in_documents = "select count(*) from sentences join documents using (corpus, document)"
    assert db.sql(in_documents).item() == db.info().corpora["sentences"].item()
    for query in MACROS:
        db.sql(query)


@pytest.mark.parametrize("read_only", [True, False])
def test_an_older_grammars_gains_lead_to_its_likelihood(old, read_only):
    with phrasal.connect(old, read_only=read_only) as db:
        before = """select log_likelihood - sum(gain) from grammars join splits using (grammar)
                    where grammar like 'forest/%' group by grammar, log_likelihood"""
        first, second = db.sql(before).to_series()
        assert first == pytest.approx(second)
        with pytest.raises(PhrasalError, match="there is no corpus 'dev'"):
            db.sql("from corpus_differences('train', 'dev')")


def test_a_migrated_file_is_as_a_new_one(old):
    with phrasal.connect(old) as db, phrasal.connect() as new:
        check_is_new(db)
        assert db.sql(COLUMNS).rows() == new.sql(COLUMNS).rows()
    with duckdb.connect(old, read_only=True) as client:
        assert client.sql("from phrasal_store.format").fetchall() == [
            (schema.FORMAT_VERSION, schema.checksum())
        ]


def test_a_migration_that_is_interrupted_leaves_nothing(old, monkeypatch):
    with duckdb.connect(old) as client:
        before = client.sql(COLUMNS).fetchall()

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(schema, "_finish", interrupt)
    with pytest.raises(KeyboardInterrupt):
        phrasal.connect(old)
    with duckdb.connect(old) as client:
        assert client.sql(COLUMNS).fetchall() == before


def test_read_only_leaves_the_file_alone(old):
    before = old.read_bytes()
    with phrasal.connect(old, read_only=True) as db, phrasal.connect(old, read_only=True) as other:
        check_is_new(db)
        db.close()
        check_is_new(other)
        with pytest.raises(PhrasalError, match="read-only"):
            other.sql("create table lost as select 1")
    assert old.read_bytes() == before


def test_a_callers_read_only_connection_is_left_as_it_was(old):
    state = """select current_setting('search_path'), (select count(*) from duckdb_databases()),
               (select count(*) from duckdb_views()), (select count(*) from duckdb_functions())"""
    with duckdb.connect(old, read_only=True) as client:
        client.execute("create temp view cues as select 8 as n")
        before = client.sql(state).fetchall()
        with phrasal.connect(client) as db:
            check_is_new(db)
            assert client.sql("select count(status), max(n) from sentences, cues").fetchall() == [(0, 8)]
        assert client.sql(state).fetchall() == before


@pytest.mark.parametrize("read_only", [True, False])
def test_an_edit_to_the_schema_is_enough_and_spares_the_users_names(old, request, read_only):
    phrasal.connect(old).close()
    request.getfixturevalue("grown")
    with phrasal.connect(old, read_only=read_only) as db:
        assert db.sql("select distinct note, credits, note_count() from notes").rows() == [(None, None, 0)]
        check_is_new(db)


def test_info_ends_with_the_credits(own_file, run):
    with phrasal.connect(own_file) as db:
        db.sql("update phrasal_store.grammars set credits = 'From a toy treebank.'")
        assert db.sql("select credits from grammars").item() == "From a toy treebank."
    assert run("info", own_file).stdout.endswith("\n\nFrom a toy treebank.\n")


def test_questions_about_a_read_only_file(old, tmp_path):
    with phrasal.connect(old, read_only=True) as db:
        assert db.sql("from nodes", nodes=pl.DataFrame({"n": [7]})).item() == 7
        assert db.sql("select count(*) from nodes").item() > 7
        assert "dog" in db.explain("The dog slept .")["rhs"]
        assert len(db.show("NP")) > 0
        assert db.test(corpus="train", max_length=6).f1 > 90
        db.report(tmp_path / "report.html", corpus="train", max_length=6)
    assert "NP" in (tmp_path / "report.html").read_text("utf-8")
