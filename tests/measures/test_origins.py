"""Every listing ends with the document and the metadata of its sentences."""

import duckdb
import polars as pl
import pytest

import phrasal

USUAL = "(S (NP (DT The) (NN bee)) (VP (VBD slept) (PP (IN in) (NP (DT a) (NN hive)))) (. .))\n"
SLIP = USUAL.replace("(PP", "(NP")
METADATA = {"level": ["A2", "B1"], "Text": [1, 2], "text_": [3, 4], "confidence": [5, 6], "^a$": [7, None]}
LISTINGS = {
    "search": lambda db, **more: db.search("NN=names $ DT=place", **more),
    "kwic": lambda db, **more: db.search("NN|DT", kwic=True, sort="match", sample=240, **more),
    "hits": lambda db, **more: db.complexity(hits="T", **more),
    "suspects": lambda db: db.suspects(),
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("origins")
    (folder / "a.mrg").write_text(USUAL * 60)
    (folder / "b.mrg").write_text(SLIP)
    with phrasal.connect(folder / "g.duckdb") as db:
        db.load(folder / "*.mrg", metadata=pl.DataFrame({"file": ["a", "b"], **METADATA}))
    return folder / "g.duckdb"


@pytest.fixture
def db(path):
    with phrasal.connect(path, read_only=True) as db:
        yield db


@pytest.mark.parametrize("listing", LISTINGS)
def test_each_row_has_its_documents_metadata(db, listing):
    documents = {row[1]: row[5:] for row in db.sql("from documents").rows()}
    rows = LISTINGS[listing](db).rows()
    assert rows and [row[-6:] for row in rows] == [(row[1], *documents[row[1]]) for row in rows]


def test_a_name_that_is_taken_gives_way(db):
    assert db.search("NN=document").columns[-8:] == [
        *("document", "confidence", "document_", "level", "Text__", "text_", "confidence_", "^a$")
    ]
    assert db.search("XP").columns[-1] == "^a$"


@pytest.mark.parametrize("listing", ["search", "kwic", "hits"])
def test_a_printed_query_gives_the_same(db, path, listing):
    frame = LISTINGS[listing](db)
    with duckdb.connect(path, read_only=True) as client:
        printed = client.sql(LISTINGS[listing](db, sql=True))
        assert (printed.columns, printed.fetchall()) == (frame.columns, frame.rows())


@pytest.mark.parametrize(
    "command",
    [
        ("search", "NP < IN"),
        ("search", "IN", "--format", "kwic"),
        ("complexity", "--hits", "T"),
        ("suspects",),
    ],
)
def test_text_has_them_on_the_line_of_the_hit(run, path, command):
    (line,) = (each for each in run(command[0], path, *command[1:]).stdout.splitlines() if "b.mrg" in each)
    assert "  {level: B1, Text" in line and line.endswith(": 6}")


def test_a_speakers_label_comes_before_the_metadata(tmp_path, learned_file):
    (tmp_path / "a.vtt").write_text("WEBVTT\n\n00:01.000 --> 00:02.000\n<v Ann>The dog saw a cat.\n")
    (tmp_path / "b.txt").write_text("The cat saw a dog.\n")
    with phrasal.connect() as db:
        metadata = pl.DataFrame({"file": ["a", "b"], "speaker": ["both", "Bo"]})
        db.load([tmp_path / "a.vtt", tmp_path / "b.txt"], parse_with=learned_file, metadata=metadata)
        for frame in (db.search("_ROOT_"), db.suspects().sort("sentence")):
            assert frame["speaker", "speaker_"].rows() == [("Ann", "both"), ("Bo", "Bo")]
