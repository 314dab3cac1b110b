"""`load --parse-with`, stopped by real signals."""

import re
import shlex
import signal
import subprocess
import sys

import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.corpus import resuming

# Saves after every sentence, and sends itself a signal just after the nth insertion into a table.
SIGNALLED = """
import os, sys
from phrasal.cli import main
from phrasal.corpus import resuming
from phrasal.store import connection
number, table, left = int(sys.argv.pop(1)), sys.argv.pop(1), int(sys.argv.pop(1))
resuming._SECONDS_BETWEEN_SAVES, insert = 0, connection.Store.insert
def insert_and_signal(self, name, *rest, **constants):
    global left
    insert(self, name, *rest, **constants)
    if name == table and not (left := left - 1):
        os.kill(os.getpid(), number)
connection.Store.insert = insert_and_signal
main()
"""
CONTENTS = [
    f"from {name} where corpus = 'parsed' order by all" for name in ("sentences", "nodes", "documents")
]


@pytest.fixture
def essays(tmp_path):
    (folder := tmp_path / "my essays").mkdir()
    for name in "abc":
        (folder / f"{name}.txt").write_text(f"The dog ({name}) slept. A cat\r\nsaw the dog. It slept :)")
    return folder


def signalled(number, table, count, *arguments):
    words = [sys.executable, "-c", SIGNALLED, int(number), table, count, "load", *arguments]
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=300)


def contents(db):
    return [db.sql(query).rows() for query in CONTENTS]


def unbroken(learned, sources, **options):
    with phrasal.connect() as db:
        db.load(sources, parse_with=learned.grammar(), **options)
        return contents(db)


@pytest.fixture
def stop(monkeypatch):
    """Calls `load`, and interrupts it after two sentences."""
    add, added = resuming.Journal.add, []

    def two(journal, sentence):
        added.append(sentence)
        if len(added) % 3 == 0:
            raise KeyboardInterrupt
        add(journal, sentence)

    def stop(db, *sources, **options):
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt, match="only half loaded"):
            patch.setattr(resuming, "_SECONDS_BETWEEN_SAVES", 0)
            patch.setattr(resuming.Journal, "add", two)
            db.load(*sources, **options)

    return stop


def test_kills_while_parsing_and_while_storing(learned, own_file, essays, run):
    """The database parses with its own grammar, lies among the texts, and has a corpus to replace."""
    path = own_file.rename(essays / "g.duckdb")
    with phrasal.connect(path) as db:
        db.load(essays / "a.txt", parse_with=path)
    arguments = [path, essays, "--parse-with", path, "--replace"]
    for table, count, saved in [("unfinished_sentences", 5, 4), ("nodes", 1, 9)]:
        assert signalled(signal.SIGKILL, table, count, *arguments).returncode == -signal.SIGKILL
        told = run(
            "sql", path, "select count(*) as n from sentences where corpus = 'parsed'", "--format", "csv"
        )
        assert told.stdout.split() == ["n", "3"]
        assert f"half loaded ({saved} sentences" in told.stderr
    resumed = run("load", *arguments)
    assert (resumed.stdout, "after the 9 sentences" in resumed.stderr) == ("parsed: 9 trees\n", True)
    with phrasal.connect(path) as db:
        assert contents(db) == unbroken(learned, sorted(essays.glob("*.txt")))
        assert db.sql("from phrasal_store.unfinished_sentences").is_empty()


def test_ctrl_c_keeps_a_new_database_and_says_what_to_run(learned, learned_file, essays, tmp_path, run):
    path, options = (
        tmp_path / "new.duckdb",
        ["--parse-with", learned_file, "--verbs", "V* MD", "--threads", 1],
    )
    stopped = signalled(signal.SIGINT, "unfinished_sentences", 3, path, essays, *options)
    assert stopped.returncode == 130
    for asked in (["info"], ["learn", "kgram", "--corpus", "parsed"], ["search", "NP"]):
        place = 1 + (asked[0] == "learn")
        told = run(*asked[:place], path, *asked[place:])
        assert (told.returncode, "only half loaded" in told.stderr) == (int(asked != ["info"]), True)
    again, _ = re.findall("`phrasal-db (.*?)`", stopped.stderr)
    assert run(*shlex.split(again)).stdout == "parsed: 9 trees\n"
    with phrasal.connect(path) as db:
        assert contents(db) == unbroken(learned, essays, verbs="V* MD")


def test_another_parser_is_noticed(own_file, learned, essays, demo_folder, stop):
    with phrasal.connect(own_file) as db:
        same = {"parse_with": own_file, "grammar": "learned"}
        stop(db, essays, **same)
        db.learn.annotate("other")
        for source, options, message in [
            (essays, {"parse_with": own_file}, "the grammar has changed"),
            (essays, {**same, "lines": True}, "`lines` has changed"),
            (essays, {**same, "fast": True, "replace": True}, "`fast` has changed"),
            (demo_folder / "test.mrg", {"corpus": "parsed"}, "only half loaded"),
        ]:
            with pytest.raises(PhrasalError, match=message):
                db.load(source, **options)
        db.compact()
        db.load(essays, **same, threads=1)
        assert contents(db) == unbroken(learned, essays)


def test_files_may_change_while_a_load_is_stopped(learned, essays, stop):
    with phrasal.connect() as db:
        stop(db, essays, parse_with=learned.grammar())
        (essays / "a.txt").write_text("It saw. A man slept. The dog saw the cat. It slept.")
        (essays / "0.txt").write_bytes((essays / "c.txt").read_bytes())
        stop(db, essays, parse_with=learned.grammar())
        (essays / "b.txt").unlink()
        db.load(essays, parse_with=learned.grammar())
        assert contents(db) == unbroken(learned, essays)


def test_dropping_the_half_spares_the_whole(learned, essays, stop):
    with phrasal.connect() as db:
        db.load(essays / "a.txt", parse_with=learned.grammar())
        before = contents(db)
        stop(db, essays, parse_with=learned.grammar(), replace=True)
        db.drop("parsed")
        assert contents(db) == before
        assert db.load(essays, parse_with=learned.grammar(), replace=True, lines=True).sentences == 6


def test_a_frame_goes_on_within_a_row(learned, stop):
    frame = pl.DataFrame({"text": ["It slept. The dog slept. A cat slept.", None, "It saw."], "n": [1, 2, 3]})
    with phrasal.connect() as db:
        stop(db, frame, column="text", parse_with=learned.grammar())
        db.load(frame, column="text", parse_with=learned.grammar())
        assert contents(db) == unbroken(learned, frame, column="text")


def test_adding_goes_on_too(learned, essays, stop):
    db, options = phrasal.connect(), {"parse_with": learned.grammar(), "append": True}
    db.load(essays / "a.txt", **options)
    added = [essays / "b.txt", essays / "c.txt"]
    stop(db, added, **options)
    assert db.sql("select count(*) from sentences").item() == 3
    assert db.load(added, **options).sentences == 6
    assert contents(db)[::2] == unbroken(learned, essays)[::2]  # nodes are numbered by batches
    assert db.sql("from phrasal_store.unfinished_sentences").is_empty()
