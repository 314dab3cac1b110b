"""Real processes, killed, interrupted and starved."""

import resource
import signal
import subprocess
import sys
import time

import pytest

import phrasal

# Runs a command, and sends itself a signal after a number of writes, or just after the commit.
SABOTEUR = """
import contextlib, os, sys
from phrasal.cli import main
from phrasal.store.connection import Store

number, left = int(sys.argv.pop(1)), int(sys.argv.pop(1))
execute, transaction = Store.execute, Store.transaction

def counting(self, text, /, **arguments):
    global left
    rows = execute(self, text, **arguments)
    left -= text.startswith(("insert", "delete"))
    if left == 0:
        left = -1
        os.kill(os.getpid(), number)
    return rows

@contextlib.contextmanager
def committing(self):
    with transaction(self):
        yield
    os.kill(os.getpid(), number)

Store.execute, Store.transaction = counting, committing
main()
"""
WRITERS = {
    "load": "load DB TREES --replace",
    "learn": "learn kgram DB",
    "import": "import DB PCFG",
    "drop": "drop DB learned",
}


def state(path):
    with phrasal.connect(path, read_only=True) as db:
        tables = db.sql("select table_name from duckdb_tables()")["table_name"]
        return {
            name: db.sql(f"select count(*), sum(hash(t)) from phrasal_store.{name} t").row(0)
            for name in tables
        }


@pytest.fixture
def words(own_file, demo_folder):
    (pcfg := own_file.with_name("toy.pcfg")).write_text("S -> 'a' [1]")
    places = {"DB": own_file, "TREES": demo_folder / "test.mrg", "PCFG": pcfg}
    return lambda command: [str(places.get(word, word)) for word in WRITERS[command].split()]


@pytest.mark.parametrize("command", WRITERS)
@pytest.mark.slow
def test_a_killed_writer_leaves_all_or_nothing(own_file, words, run, command):
    def sabotage(number, writes):
        script = [sys.executable, "-c", SABOTEUR, str(number.value), str(writes)]
        result = subprocess.run([*script, *words(command)], capture_output=True, text=True)
        assert result.returncode in (-signal.SIGKILL, 130)
        assert "Traceback" not in result.stderr
        return state(own_file)

    before, original = state(own_file), own_file.read_bytes()
    assert sabotage(signal.SIGKILL, 3) == sabotage(signal.SIGINT, 2) == before
    committed = sabotage(signal.SIGKILL, 10**6)
    own_file.with_suffix(".duckdb.wal").unlink(missing_ok=True)
    own_file.write_bytes(original)
    assert run(*words(command)).returncode == 0
    assert committed.keys() == before.keys()
    assert [count for count, _ in committed.values()] == [count for count, _ in state(own_file).values()]
    assert committed != before


@pytest.mark.slow
@pytest.mark.parametrize("command", ["load", "learn"])
def test_a_full_disk(own_file, words, program, command):
    before = state(own_file)
    result = subprocess.run(
        [program, *words(command)],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
    )
    assert "could not be written" in result.stderr
    assert "Traceback" not in result.stderr
    assert (result.returncode, state(own_file)) == (1, before)


def test_a_file_that_a_full_disk_left_uneven_still_opens(own_file):
    before = state(own_file)
    own_file.write_bytes(own_file.read_bytes() + bytes(100))
    assert state(own_file) == before


def test_ctrl_c_stops_a_parse_inside_a_sentence(learned_file, program):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [program, "parse", learned_file, "--exact", "--max-length", "9000", "--memory-limit", "20000"]
    with subprocess.Popen(command, text=True, **pipes) as parser:
        print("The dog slept .", file=parser.stdin, flush=True)
        parser.stdout.readline()
        print("the dog and " * 1500, file=parser.stdin, flush=True)  # hours of work
        time.sleep(0.5)
        parser.send_signal(signal.SIGINT)
        assert parser.communicate(timeout=60) == ("", "")
    assert parser.returncode == 130


@pytest.mark.slow
def test_ctrl_c_in_a_search_keeps_the_best_partition(own_file, run):
    script = """
import os, signal
from phrasal.cli import main
from phrasal.learn.partition.candidates import Scorer

scores, calls = Scorer.scores, []

def interrupting(self, partitions):
    calls.append(None)
    if len(calls) == 4:
        os.kill(os.getpid(), signal.SIGINT)
    return scores(self, partitions)

Scorer.scores = interrupting
main()
"""
    run("learn", "annotate", own_file, "--preset", "pn")
    result = subprocess.run(
        [sys.executable, "-c", script, "learn", "partition", own_file], capture_output=True, text=True
    )
    assert (result.returncode, "is kept as 'partition'" in result.stderr) == (130, True)
    with phrasal.connect(own_file) as db:
        first, _, last = db.sql("select categories from search_iterations order by iteration")["categories"]
        assert db.info().grammars["categories"][-1] == last < first
        assert db.test().f1 > 85


def test_readers_share_a_file_and_a_writer_is_told(own_file, run):
    with phrasal.connect(own_file, read_only=True):
        assert run("parse", own_file, stdin="The dog slept .").stdout.startswith("(ROOT")
        assert "locked by another process" in run("drop", own_file, "learned").stderr


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_failed_allocation_is_an_exception(learned_file):
    script = """
import resource, sys, phrasal
parser = phrasal.connect(sys.argv[1], read_only=True).grammar().parser(max_length=9000, memory_limit=10**6)
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + (30 << 20),) * 2)
try:
    parser.parse("the dog and " * 2500)
except MemoryError:
    print(parser.parse("The dog slept ."))
"""
    assert subprocess.check_output([sys.executable, "-c", script, learned_file], text=True).startswith(
        "(ROOT"
    )


@pytest.mark.parametrize(
    "edit",
    [
        "update phrasal_store.counts set rhs1 = 99999 where rhs2 is not null",
        "update phrasal_store.counts set count = -count where word is not null",
        "update phrasal_store.counts set count = 'nan'",
        "update phrasal_store.grammars set start = 99999",
        "update phrasal_store.grammars set word_model = 'other'",
        "update phrasal_store.cues set facts = ['other']",
        "delete from phrasal_store.categories where label = 'NP'",
        "delete from phrasal_store.counts",
    ],
)
def test_a_database_edited_by_hand(own_file, edit):
    with phrasal.connect(own_file) as db:
        db.sql(edit)
        db.sql("update phrasal_store.compiled set bytes = bytes[2:]")
        with pytest.raises(phrasal.PhrasalError, match="damaged"):
            db.grammar().parser().parse("The dog slept .")


@pytest.mark.parametrize("part", range(1, 9))
@pytest.mark.native
def test_a_cache_edited_by_hand(own_file, part):
    with phrasal.connect(own_file) as db:
        db.sql(
            "update phrasal_store.compiled set bytes = repeat($byte, octet_length(bytes)) where part = $n",
            byte=b"\xff",
            n=part,
        )
        with pytest.raises(phrasal.PhrasalError, match="damaged"):
            db.grammar().parser().parse("The dog slept .")
