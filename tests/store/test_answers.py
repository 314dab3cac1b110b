"""Queries that the user types."""

import inspect
import os
import signal
import subprocess
import sys
import time
from datetime import date

import duckdb
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.adapters import sql_functions
from phrasal.cli import tables
from phrasal.formats.options import Writing
from phrasal.formats.table import WRITERS
from phrasal.store.answers import is_stopping

EVERY_TYPE = """select *, 1::variant, (1, 'a'), null, [interval 1 day], '{}'::json, 'POINT (1 2)'::geometry,
                       now(), 'infinity'::timestamp_ns, {'on': 'infinity'::date}, map {1: 'a'::blob}
                from test_all_types()"""
ENDLESS = "select sum(hash(range)) from range(1e15::bigint)"


@pytest.mark.parametrize("format", WRITERS)
@pytest.mark.parametrize("query", [EVERY_TYPE, f"{EVERY_TYPE} limit 0", "from duckdb_settings()"])
def test_every_type_can_be_written(learned, tmp_path, format, query):
    frame = learned.sql(query)
    if format == "xlsx":  # which refuses a control character
        frame = frame.with_columns(pl.col(pl.String).str.replace_all("\0", ""))
    tables.write(frame, Writing(format, str(tmp_path / "out")))
    has_no_lines = format == "jsonl" and frame.is_empty()
    assert ((tmp_path / "out").stat().st_size == 0) == has_no_lines
    assert repr(frame)


def test_only_what_polars_cannot_hold_becomes_text(learned):
    row = learned.sql(
        """select date '2020-01-02', '-infinity'::date, interval 2 month, 'POINT (1 2)'::geometry, 7::variant,
                  {'BIT': 1}, sum(2), (2 ** 126)::hugeint - 1 + (2 ** 126)::hugeint, time '24:00:00'"""
    ).row(0)
    wanted = date(2020, 1, 2), "-infinity", "2 months", "POINT (1 2)", "7", {"BIT": 1}, 2
    assert row == (*wanted, str(2**127 - 1), "24:00:00")


def test_rows_keep_their_order(learned):
    frame = learned.sql("select range as n, interval 1 day from range(400000) order by n desc")
    assert frame["n"].is_sorted(descending=True)


def test_a_function_in_a_long_query_with_a_parameter():
    """DuckDB 1.5 could hang here, once the result outgrew its buffer."""
    with duckdb.connect() as client, phrasal.connect(client) as db:
        client.create_function("same", lambda text: text, ["varchar"], "varchar")
        db.sql("create table t as select range as i, repeat('a', 200) as text from range(500000)")
        assert len(db.sql("select same(text) from t where i > $x and i % 25 = 1", x=0)) == 20_000


@pytest.mark.parametrize("query", [ENDLESS, f"create table t as {ENDLESS}"])
def test_ctrl_c_stops_a_query(query):
    script = f"""import duckdb, phrasal
client = duckdb.connect()
client.create_function("begun", lambda n: print(flush=True) or n, ["bigint"], "bigint")
db = phrasal.connect(client)
try:
    db.sql("{query} where case when range = 5 then begun(range) > 0 else true end")
except KeyboardInterrupt:
    print(db.sql("select 7").item())"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        try:
            child.stdout.readline()
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == b"7\n"
        finally:
            child.kill()


def test_ctrl_c_need_not_wait_for_a_whole_vector_of_parses(learned, monkeypatch):
    parsed = []

    def interrupting(tree):
        if not parsed:
            os.kill(os.getpid(), signal.SIGINT)
            while not is_stopping(learned._store.for_users.connection):
                time.sleep(0.01)
        parsed.append(tree)
        return ""

    monkeypatch.setattr(sql_functions, "bracketed", interrupting)
    learned.register("slow")
    with pytest.raises(KeyboardInterrupt):
        learned.sql("select slow('The dog ' || range) from range(2000)")
    assert len(parsed) == 1


@pytest.mark.parametrize("is_callers", [False, True])
def test_every_method_of_a_closed_database_says_so(own_file, is_callers):
    with duckdb.connect(own_file) as client:
        db = phrasal.connect(client if is_callers else own_file)
        grammar = db.grammar()
        db.close(), db.close()
        methods = [
            method
            for owner in (db, db.learn, grammar)
            for name, method in inspect.getmembers(owner, inspect.ismethod)
            if name[0] != "_" and name != "close"
        ]
        assert len(methods) > 25
        for method in methods:
            required = (p for p in inspect.signature(method).parameters.values() if p.default is p.empty)
            arguments = [p.name for p in required if p.kind is p.POSITIONAL_OR_KEYWORD]
            with pytest.raises(PhrasalError, match="is closed"):
                named = {"encoder": "any"} if method == db.learn.neural else {}
                method(*arguments or ["train"] * (method == db.drop), **named)


def test_a_caller_who_closes_their_connection():
    db = phrasal.connect(client := duckdb.connect())
    client.close()
    for call in (db.info, lambda: db.sql("from t", t=pl.DataFrame({"n": [1]}))):
        with pytest.raises(PhrasalError, match="is closed"):
            call()
