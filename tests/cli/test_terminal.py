import os
import re
import subprocess
from importlib.metadata import version

import pytest
from rich.cells import cell_len

from phrasal.report.fitting import fitted_outline, fitted_table, wrapped
from phrasal.trees.drawing import outline

QUERY = "select category, count, summary, definition from categories where label = 'NP' order by all"


@pytest.fixture
def in_terminal(program):
    pty, termios = pytest.importorskip("pty"), pytest.importorskip("termios")

    def in_terminal(width, *arguments):
        ours, theirs = pty.openpty()
        termios.tcsetwinsize(theirs, (24, width))
        environment = {name: value for name, value in os.environ.items() if name != "COLUMNS"}
        with subprocess.Popen([program, *arguments], stdout=theirs, env=environment) as process:
            os.close(theirs)
            pieces = []
            with open(ours, "rb", 0) as screen:
                try:
                    while piece := screen.read(4096):
                        pieces.append(piece)
                except OSError:  # which is how Linux ends it
                    pass
        assert process.returncode == 0
        return b"".join(pieces).decode().replace("\r\n", "\n")

    return in_terminal


@pytest.mark.slow
@pytest.mark.parametrize(
    ("width", "command"),
    [
        (50, ["info"]),
        (80, ["sql", QUERY]),
        (50, ["sql", QUERY]),
        (50, ["show", "NP"]),
        (80, ["explain", "The dog slept in the park near the old house ."]),
        (50, ["features"]),
        (50, ["compare", "learned", "learned", "--samples", "100"]),
    ],
)
def test_output_fits_and_loses_no_word(in_terminal, run, learned_file, width, command):
    command = [command[0], learned_file, *command[1:]]
    shown, piped = in_terminal(width, *command), run(*command).stdout
    assert max(map(cell_len, shown.splitlines())) <= width < max(map(len, piped.splitlines()))
    assert set(re.findall(r"\w+", piped)) <= set(re.findall(r"\w+", shown))
    has_names = command[0] in ("show", "explain")
    assert ("In these names" in shown, "In these names" in piped) == (has_names, False)


def test_pipes_files_and_csv_are_left_whole(in_terminal, run, learned_file, tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    query, long = "select 1 as n, repeat('word ', 20) || 'end' as text", "word " * 20 + "end"
    whole = f"n  text\n-  {'-' * len(long)}\n1  {long}\n"
    assert run("sql", learned_file, query).stdout == whole
    in_terminal(30, "sql", learned_file, query, "--output", tmp_path / "out.txt")
    assert (tmp_path / "out.txt").read_text() == whole
    assert long in in_terminal(30, "sql", learned_file, query, "--format", "csv")


def test_surprisal_stays_a_table_in_80_columns(in_terminal, learned_file, tmp_path):
    (file := tmp_path / "a.txt").write_text("The dog slept uncomplainingly.")
    lines = in_terminal(80, "surprisal", learned_file, file, "--input", "text", "--by", "word").splitlines()
    assert [line.split()[2] for line in lines[2:]] == ["The", "dog", "slept", "uncomplainingly.", "</s>"]
    assert max(map(len, lines)) <= 80


def test_a_table_wraps_its_cells_and_then_lists_its_rows():
    columns = [["n", "12"], ["text", "one two three four five six seven"]]
    assert fitted_table(columns, [True, False], 24).split("\n") == [
        *(" n  text", "--  " + "-" * 20, "12  one two three four", "    five six seven")
    ]
    assert fitted_table(columns, [True, False], 20).split("\n") == [
        *("n     12", "text  one two three", "      four five six", "      seven")
    ]
    assert fitted_table([["a" * 15], ["b" * 15]], [False, False], 20).split() == [
        *("no", "rows", "of", "a" * 15 + ",", "b" * 15)
    ]


def test_wide_characters_count_twice_and_only_a_word_too_long_is_broken():
    assert wrapped("漢字漢字 漢字 abcdefghijkl", 10) == ["漢字漢字", "漢字", "abcdefghij", "kl"]


def test_a_deep_tree_goes_on_below():
    top = node = outline("top")
    for depth in range(60):
        node = node.add(f"node{depth}")
    text = fitted_outline(top, 40)
    assert max(map(len, text.split("\n"))) <= 40
    assert re.findall(r"node(\d+)", text) == [str(depth) for depth in range(60)]
    assert re.findall(r"goes on at (\[\d+\])", text) == re.findall(r"(?m)^\[\d+\]$", text) != []


def test_version(run):
    assert run("--version").stdout == f"phrasal-db {version('phrasal-db')}\n"
