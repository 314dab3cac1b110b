"""What is written stays private, stays text, and is what its name says."""

import csv
import io

import polars as pl
import pytest

from phrasal.formats.options import Writing
from phrasal.formats.tables.separated import write

FORMULAS = ["=1+1", "@SUM(A1)", "+cmd|' /C calc'!A0", "-2+3", " =A1", "\t=A1", "-LRB-", "- an item", "=\n1"]
HARMLESS = ["-", "--", "=", "+", "@", "-1.5", "+3", "-1e-5", "-5%", "-1,200.5", "a=1", "", "'=1"]


@pytest.mark.parametrize(("format", "delimiter"), [("csv", ","), ("tsv", "\t")])
@pytest.mark.parametrize("kind", [pl.String, pl.Categorical])
def test_text_that_a_spreadsheet_would_run_is_guarded(format, delimiter, kind):
    frame = pl.DataFrame({"=name": pl.Series(FORMULAS + HARMLESS, dtype=kind)}).with_columns(n=-2)

    def cells(guard):
        return list(csv.reader(io.StringIO(write(frame, Writing(format, guard=guard))), delimiter=delimiter))

    assert cells(False) == [["=name", "n"], *([text, "-2"] for text in FORMULAS + HARMLESS)]
    assert [text for text, _ in cells(True)] == [f"'{text}" for text in ["=name", *FORMULAS]] + HARMLESS
    assert {number for _, number in cells(True)[1:]} == {"-2"}


def test_a_file_keeps_its_mode(run, learned_file, tmp_path):
    (output := tmp_path / "private.CSV").touch(0o600)
    run("sql", learned_file, "select 1 as a, 2 as b", "--output", output)
    assert (output.read_text(), output.stat().st_mode & 0o777) == ("a,b\n1,2\n", 0o600)


@pytest.mark.parametrize("command", [("sql", "select 1"), ("search", "NP"), ("export",)])
def test_an_ending_that_cannot_be_written(run, learned_file, tmp_path, command):
    def write(name):
        return run(command[0], learned_file, *command[1:], "--output", tmp_path / name).stderr, (
            tmp_path / name
        ).exists()

    for name in ("a.docx", "a.csv.gz"):
        said, exists = write(name)
        assert "cannot be written as" in said and not exists
    said, exists = write("a.odd")
    assert ".odd names none of" in said and exists
    assert "names none" not in write("a.txt")[0]


def test_each_command_guards_its_cells_unless_told_not_to(run, cases, tmp_path):
    text, database = cases / "writing/formula.txt", tmp_path / "e.duckdb"
    run("load", database, "-", stdin="(S (X =1+1) (X y))")
    for command in (
        ("surprisal", ":english:", text, "--input", "text", "--by", "word"),
        ("sql", database, "select tokens[1] from sentences"),
        ("search", database, "X"),
    ):
        guarded, plain = (run(*command, "--format", "csv", *more).stdout for more in ([], ["--no-guard"]))
        assert "'=" in guarded and "'=" not in plain and "=" in plain
