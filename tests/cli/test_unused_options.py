"""An option that does nothing gets a warning, and the command still does its work."""

import polars as pl
import pytest

import phrasal


def test_a_column_of_a_text_file(run, learned_file, tmp_path):
    (source := tmp_path / "reviews.txt").write_text("the dog slept .\n")
    result = run("parse", learned_file, source, "--column", "review", "--output", tmp_path / "out")
    assert result.returncode == 0
    assert "--column picks a column only of tables" in result.stderr
    assert "warning" not in run("parse", learned_file, source, "--output", tmp_path / "other").stderr


def test_an_encoding_where_nothing_is_decoded(learned, tmp_path):
    pl.DataFrame({"text": ["the dog"]}).write_parquet(source := tmp_path / "a.parquet")
    with pytest.warns(UserWarning, match="`encoding` has no effect on Parquet"):
        assert learned.parse_shards(source, tmp_path / "out", encoding="cp1252").parsed == 1
    with pytest.warns(UserWarning, match="`encoding` has no effect") as caught:
        learned.parse("the dog", encoding="cp1252")
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("command", "rest", "option"),
    [
        ("learn cluster", "--paper --splits 2", "--cues"),
        ("learn interpolate", "learned learned --weight 0.5", "--max-length 40"),
        ("learn interpolate", "learned learned --weight 0.5", "--tags"),
    ],
)
def test_commands(run, own_file, command, rest, option):
    result = run(*command.split(), own_file, *rest.split(), *option.split())
    assert result.returncode == 0, result.stderr
    assert result.stderr.count("has no effect") == 1
    assert f"{option.split()[0]} has no effect" in result.stderr


def test_a_report_without_scores(own_file, tmp_path):
    with phrasal.connect(own_file) as db:
        db.drop("dev")
        with pytest.warns(UserWarning, match="`fast` has no effect without a corpus"):
            db.report(tmp_path / "page.html", fast=True)
