"""The cases of tests/cases/prose, from the file to the views."""

import warnings
from pathlib import Path

import pytest

import phrasal
from phrasal.errors import Note

CASES = Path(__file__).parents[1] / "cases" / "prose"
pytestmark = pytest.mark.filterwarnings("ignore::phrasal.errors.Note")


@pytest.fixture(scope="module")
def english():
    with phrasal.connect(":english:") as db:
        yield db


@pytest.fixture
def db():
    with phrasal.connect(":memory:") as db:
        yield db


@pytest.mark.parametrize(
    ("name", "column", "count", "kinds"),
    [
        ("reference-list.docx", None, 2, ["references"]),
        ("survey-header-rows.csv", "Q4", 2, ["header"]),
        ("speaker-labels.txt", None, 3, ["time-stamp"]),
        ("tei-header.xml", None, 2, ["header"]),
        ("ebook-licence.txt", None, 2, ["licence"]),
        ("corpus-codes.txt", None, 2, ["code"]),
        ("line-numbers.pdf", None, 2, ["line-number"]),
        ("backslash-escapes.csv", "review", 3, []),
        ("initials.txt", None, 2, []),
    ],
)
def test_only_prose_is_parsed_unless_more_is_kept(english, db, name, column, count, kinds):
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        assert db.load(CASES / name, parse_with=english.grammar(), column=column).sentences == count
    assert [each.category for each in told] == [Note] * bool(kinds)
    assert db.sql("select distinct kind from asides")["kind"].to_list() == kinds
    assert len(list(english.parse(CASES / name, column=column))) == count
    tokens = "select sum(length) from sentences"
    before = db.sql(tokens).item()
    db.load(CASES / name, parse_with=english.grammar(), column=column, keep="all", replace=True)
    assert db.sql("from asides").is_empty() and (db.sql(tokens).item() > before) == bool(kinds)


def test_appending_adds_asides_once_and_speakers_are_stored(english, db):
    for name in ("speaker-labels.txt", "ebook-licence.txt"):
        db.load(CASES / name, parse_with=english.grammar(), append=True)
    with pytest.warns(UserWarning, match="left out 1 file"):
        db.load(CASES / "speaker-labels.txt", parse_with=english.grammar(), append=True)
    assert db.sql("from asides")["kind"].to_list() == ["time-stamp"] * 3 + ["licence"] * 2
    speakers = db.sql("from sentences order by sentence")["speaker"].to_list()
    assert speakers == ["Speaker 1", "Speaker 2", "Speaker 1", None, None]


def test_an_unknown_kind_is_refused(english):
    with pytest.raises(phrasal.PhrasalError, match="did you mean references"):
        english.parse("We left.", keep="reference")


def test_fallbacks_are_told(english, db, tmp_path):
    (tmp_path / "a.txt").write_text(f"We left.\n\nIt is {'x' * 20_000}.")
    with pytest.warns(Note, match="1 of 2 sentences fell back: 1 flat"):
        db.load(tmp_path / "a.txt", parse_with=english.grammar())
