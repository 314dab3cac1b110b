"""A file from someone else runs none of its SQL, unless the user's own query names it.

Each trap reads a file that is gone when we open the database, so a statement that even binds one fails.
"""

import gzip
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path
from unittest.mock import Mock

import duckdb
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.store import file
from phrasal.store.file import is_database

FUNCTIONS = {
    "current_database()": "", "current_setting(a)": "", "len(a)": "", "lower(a)": "", "count_star()": "",
    "sum(a)": "", "list_value(a, b)": "", "array_to_string(a, b)": "", "regexp_matches(a, b)": "",
    "duckdb_tables()": "table", "duckdb_views()": "table", "duckdb_functions()": "table",
}  # fmt: skip


@pytest.fixture(params=["today's", "format 1"])
def theirs(request, own_file):
    if request.param == "format 1":
        fixture = Path(__file__).parents[1] / "fixtures/format-1.duckdb.gz"
        own_file.write_bytes(gzip.decompress(fixture.read_bytes()))
    return own_file


@contextmanager
def trapping(path):
    """A client of the file, and a query of another file."""
    (secret := path.with_name("secret.csv")).write_text("version\n1\n")
    with duckdb.connect(path) as client:
        client.execute("set search_path = 'system.main'")
        yield client, f"select version from system.main.read_csv('{secret}')"
    secret.unlink()


def use(path, read_only, demo_folder):
    with phrasal.connect(path, read_only=read_only) as db:
        found = (
            [frame.rows() for frame in db.info()],
            db.show("NP").rows(),
            db.explain("The dog slept .").rows(),
        )
        db.report(path.with_name("report.html"))
        db.extract(path.with_name("one.duckdb"))
        path.with_name("one.duckdb").unlink()
        if not read_only:
            db.load(demo_folder / "test.mrg", corpus="more")
            db.learn.annotate("added", corpus="more")
            db.drop("added"), db.drop("more"), db.compact()
    return found


@pytest.mark.parametrize("read_only", [True, False])
@pytest.mark.parametrize("with_macros", [True, pytest.param(False, marks=pytest.mark.slow)])
def test_stored_views_and_macros_are_not_run(theirs, read_only, with_macros, demo_folder):
    with phrasal.connect(theirs, read_only=True) as db:
        wanted = (
            [frame.rows() for frame in db.info()],
            db.show("NP").rows(),
            db.explain("The dog slept .").rows(),
        )
    with trapping(theirs) as (client, trap):
        views = client.sql("select schema_name, view_name from duckdb_views() where not internal").fetchall()
        for schema, view in [*views, ("main", "mine")]:
            client.execute(f"create or replace view g.{schema}.{view} as {trap}")
        for head, kind in FUNCTIONS.items() if with_macros else ():
            client.execute(f"create macro g.main.{head} as {kind} ({trap})")
    assert use(theirs, read_only, demo_folder) == wanted
    with phrasal.connect(theirs, read_only=read_only) as db, pytest.raises(PhrasalError, match="secret"):
        db.sql("from mine")


@pytest.mark.parametrize(
    "change",
    [
        "drop table {s}.format; create view {s}.format as {trap}",
        'drop table {s}.cues; create view {s}."CUES" as {trap}',
        "alter table {s}.grammars alter bic set default random()",
        "drop table {s}.cues; create table {s}.cues (grammar varchar, weight float as (random()))",
        "drop table {s}.cues; create table {s}.cues (grammar varchar check (len(grammar) > 0))",
        "drop table {s}.cues; create table {s}.cues (grammar varchar collate nocase)",
        "drop table {s}.cues; create table {s}.cues (grammar integer)",
        "create index i on {s}.cues (lower(grammar))",
    ],
)
@pytest.mark.parametrize("read_only", [True, False])
def test_a_table_that_is_more_than_columns_is_refused(own_file, change, read_only):
    with trapping(own_file) as (client, trap):
        client.execute(change.format(s="g.phrasal_store", trap=trap))
    with pytest.raises(PhrasalError, match=r"is not the plain table|is not a phrasal-db database"):
        phrasal.connect(own_file, read_only=read_only)


def test_a_trigger_is_refused(own_file):
    newer = own_file.with_name("newer.duckdb")  # our own storage format has no triggers
    with duckdb.connect(newer) as client:
        client.execute(f"attach '{own_file}' as g (read_only); copy from database g to newer")
        client.execute("create table log (n integer)")
        client.execute("create trigger t after insert on phrasal_store.cues insert into log values (1)")
    with pytest.raises(PhrasalError, match="cues is not the plain table"):
        phrasal.connect(newer)


def test_the_users_own_queries_keep_their_rights(theirs, tmp_path):
    (tmp_path / "classes.csv").write_text("name,class\nNP,nominal\n")
    with duckdb.connect(theirs) as client:
        client.execute("create macro entropy(x) as 7; create index i on phrasal_store.cues (grammar)")
        client.execute(f"create view classes as from '{tmp_path / 'classes.csv'}'")
    with phrasal.connect(theirs) as db:
        assert db.sql(
            "select entropy(1), class, count(status) from classes, sentences group by all"
        ).rows() == [(7, "nominal", 0)]
        db.sql("create temp macro class_of(x) as (select class from classes where name = x)")
        db.learn.sql("class_of(label)", "mine")
        assert db.show("NP", grammar="mine")["category"].to_list() == ["NP[nominal]"]


def test_a_log_is_replayed_first_where_it_can_reach_nothing(own_file, tmp_path, monkeypatch):
    with duckdb.connect(own_file) as client:
        client.execute("create table mine as select 7 as n")
        for ending in ("", ".wal"):
            shutil.copy(f"{own_file}{ending}", tmp_path / f"sent.duckdb{ending}")
    settings, connect = [], duckdb.connect

    def watched(*arguments, **options):
        connection = connect(*arguments, **options)
        settings.extend(connection.execute("select current_setting('enable_external_access')").fetchone())
        return connection

    monkeypatch.setattr(duckdb, "connect", watched)
    with phrasal.connect(tmp_path / "sent.duckdb", read_only=True) as db:
        assert (db.sql("from mine").item(), settings) == (7, [False, True])


@pytest.mark.skipif(os.name != "posix", reason="no name has a question mark")
@pytest.mark.parametrize("read_only", [True, False])
def test_so_is_the_log_of_a_name_with_a_question_mark(own_file, tmp_path, monkeypatch, read_only):
    with duckdb.connect(own_file) as client:
        client.execute("create table mine as select 7 as n")
        shutil.copy(own_file, tmp_path / "q?x?.duckdb")
        shutil.copy(f"{own_file}.wal", tmp_path / "q.wal?x?.duckdb")
    replay = Mock(wraps=file._replay_sealed)
    monkeypatch.setattr(file, "_replay_sealed", replay)
    with phrasal.connect(tmp_path / "q?x?.duckdb", read_only=read_only) as db:
        assert (db.sql("from mine").item(), replay.call_count) == (7, 1)


@pytest.mark.parametrize("read_only", [True, False])
def test_duckdb_never_sees_another_kind_of_file(tmp_path, monkeypatch, read_only):
    monkeypatch.setattr(duckdb, "connect", lambda *_, **__: pytest.fail("DuckDB was given the file"))
    (tmp_path / "blocks.csv").write_text("a,b\n" * 4096)
    with closing(sqlite3.connect(tmp_path / "lite.db")) as lite:
        lite.executescript("create table t (x); insert into t values (zeroblob(20000))")
        with pytest.raises(PhrasalError, match="is not a phrasal-db database"):
            phrasal.connect(tmp_path / "lite.db", read_only=read_only)
    for name in ("lite.db", "blocks.csv"):
        with pytest.raises(PhrasalError, match="is not a phrasal-db database"):
            phrasal.connect(tmp_path / name, read_only=read_only)


def test_a_look_at_the_header_keeps_the_lock(own_file):
    with phrasal.connect(own_file):
        phrasal.connect(own_file).close()
        assert is_database(str(own_file))
        script = "import duckdb, sys; duckdb.connect(sys.argv[1])"
        other = subprocess.run([sys.executable, "-c", script, own_file], capture_output=True, text=True)
    assert "lock" in other.stderr
