"""What differs between systems. Each wheel is tested with this file, which needs only pytest and no shell."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import phrasal
from phrasal import interfaces

IS_WINDOWS = sys.platform == "win32"
QUESTION = "(ROOT (SQ (MD Can) (NP (PRP you)) (VP (VB help) (NP (PRP me))) (. ?)))"
# On Windows too, Ctrl-C arrives on a thread of its own.
INTERRUPTED = """
import signal, sys, threading
from phrasal.cli import main

def interrupt_in_a_second(frame, event, argument):
    if frame.f_code.co_name == sys.argv[0]:
        sys.setprofile(None)
        threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.argv.pop(0)
sys.setprofile(interrupt_in_a_second)
main()
"""


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for level, name, text in [("A2", "bo.txt", "I keep bees."), ("B2", "Zoë þ.txt", "The café was shut.")]:
        Path("my essays", level).mkdir(parents=True)
        Path("my essays", level, name).write_text(text, "utf-8")


@pytest.fixture
def command(program):
    def command(*arguments, stdin="", **variables):
        words, environment = [program, *map(str, arguments)], os.environ | variables
        result = subprocess.run(words, input=stdin.encode(), capture_output=True, env=environment)
        return result.returncode, result.stdout.decode(), result.stderr.decode()

    return command


def test_the_demo_parses_and_learns(command):
    status, printed, _ = command("demo")
    assert status == 0 and QUESTION in printed


def test_pipes_carry_utf_8_and_plain_line_ends_whatever_the_locale(command):
    text = "Zoë saw 東京.\r\n"
    _, printed, _ = command("parse", ":english:", "--input", "text", stdin=text, PYTHONIOENCODING="cp1252")
    assert printed.endswith(")\n") and phrasal.Tree.from_string(printed).words() == [
        "Zoë",
        "saw",
        "東京",
        ".",
    ]


def test_we_expand_globs_in_paths_and_nowhere_else(command):
    assert (
        command("load", "e.duckdb", os.path.join("my essays", "*", "*.txt"), "--parse-with", ":english:")[0]
        == 0
    )
    query = "select folder, file, '$PATH %PATH%' as kept from documents"
    assert command("sql", "e.duckdb", query, "--format", "tsv")[1].splitlines()[1:] == [
        "A2\tmy essays/A2/bo.txt\t$PATH %PATH%",
        "B2\tmy essays/B2/Zoë þ.txt\t$PATH %PATH%",
    ]


def test_english_is_a_name_and_no_path(command):
    assert command("parse", ":english:", "my essays", "--input", "text", "--output", "trees.csv")[0] == 0
    assert command("draw", ":english:", "We left .", "--output", "tree.svg")[0] == 0
    assert "cannot be changed" in command("load", ":english:", "my essays")[2]
    assert sorted(os.listdir()) == ["my essays", "tree.svg", "trees.csv"]
    assert Path("trees.csv").read_text("utf-8").count("(ROOT") == 2


def test_one_process_connects_twice(own_file):
    with phrasal.connect(own_file) as first, phrasal.connect(own_file) as second:
        first.drop(corpus="dev")
        assert second.info().corpora["corpus"].to_list() == ["train"]
        with pytest.raises(phrasal.PhrasalError, match="open in this process with other settings"):
            phrasal.connect(own_file, read_only=True)
        with pytest.raises(phrasal.PhrasalError, match="another connection"):
            first.compact()


def test_a_lock_is_explained(own_file, command):
    with phrasal.connect(own_file):
        assert "is locked by another process" in command("info", own_file)[2]
    with phrasal.connect(own_file, read_only=True):
        assert command("info", own_file)[0] == 0
        assert "is locked by another process" in command("drop", own_file, "dev")[2]


def test_compact_replaces_the_file_and_extract_makes_one(own_file):
    with phrasal.connect(own_file) as db:
        db.drop(corpus="train")
        before, after = db.compact()
        assert after == own_file.stat().st_size < before
        db.extract("small.duckdb")
    with phrasal.connect("small.duckdb") as db:
        assert db.grammar().parser().parse("We left .").words() == ["We", "left", "."]
    assert sorted(os.listdir()) == ["g.duckdb", "my essays", "small.duckdb"]


@pytest.mark.parametrize(
    "arguments",
    [
        ["query", "sql", ":english:", "select sum(hash(range)) from range(1000000000000)"],
        ["map_chunks", "parse", ":english:", "long.txt", "--exact"],
    ],
    ids=["sql", "parse"],
)
def test_ctrl_c_stops_endless_work(arguments, command):
    assert command("parse", ":english:", stdin="Go .")[0] == 0  # unpacks it
    Path("long.txt").write_text(("the old man and " * 60 + "the sea\n") * 64)
    result = subprocess.run([sys.executable, "-c", INTERRUPTED, *arguments], capture_output=True, timeout=120)
    assert (result.returncode, result.stderr) == (130, b"")


def test_a_reader_that_leaves_early_gets_no_complaint(program, learned_file):
    Path("many.txt").write_text("We left .\n" * 20_000)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([program, "parse", learned_file, "many.txt"], **streams) as process:
        assert process.stdout.readline().startswith(b"(ROOT")
        process.stdout.close()
        assert process.stderr.read() == b""


def test_an_editor_is_found_by_its_path(own_file, command):
    Path("my editor.py").write_text(
        "import sys, pathlib; p = pathlib.Path(sys.argv[1]);"
        "p.write_text(p.read_text().replace('(NP', '(X', 1))"
    )
    editor = " ".join(map(interfaces.quoted, [sys.executable, os.path.abspath("my editor.py")]))
    status, _, said = command("correct", own_file, "--corpus", "dev", "--sentence", 1, VISUAL=editor)
    assert status == 0, said
    assert command("search", own_file, "@X", "--corpus", "dev", "--count")[1] == "1\n"


@pytest.mark.parametrize("word", ["plain.txt", "my essays\\", "@NP < DT $+ /^,/", 'say "it\'s"', "a&b|c"])
def test_advice_is_quoted_for_the_shell(word):
    line = " ".join(map(interfaces.quoted, [sys.executable, "-c", "import sys; print(sys.argv[1])", word]))
    assert subprocess.check_output(line, shell=True, text=True).strip() == word


def test_single_quotes_that_a_shell_kept_are_noticed(learned_file, command):
    assert interfaces.has_single_quotes(["'NP'"]) and interfaces.has_single_quotes(
        ["'NP", "$+", "VP'", "--count"]
    )
    assert not any(interfaces.has_single_quotes([each]) for each in ("'s", "''", "'Yes,' he said 'no'", "NP"))
    assert ("double quotes" in command("search", learned_file, "'NP'", "--count")[2]) == IS_WINDOWS


@pytest.mark.skipif(not IS_WINDOWS, reason="only Windows refuses to replace an open file")
def test_an_output_that_is_open_elsewhere_is_kept(learned_file, command):
    Path("counts.csv").write_text("earlier")
    with open("counts.csv") as file:
        assert "close it" in command("sql", learned_file, "select 1", "--output", "counts.csv")[2]
        assert file.read() == "earlier"
