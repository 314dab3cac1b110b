"""Which sentences are measured, and which rows they fall in."""

import duckdb
import pytest

import phrasal

SHORT = "(S (NP (PRP I)) (VP (VBD left)))"
LONG = "(S (NP (DT The) (NNS bees)) (VP (VBD stung) (NP (PRP her))))"
# A tree, and its status, part and speaker.
SENTENCES = [
    (LONG, "parsed", "heading", None),
    (SHORT, "parsed", "body", "Ann"),
    (LONG, "corrected", "note", "Bo"),
    (LONG, "flat", "body", "Bo"),
    (SHORT, "partial", "body", "Cy"),
]


@pytest.fixture
def talk(load_trees, tmp_path):
    def talk(metadata="file,level\ntrees.mrg,high\n", name="g.duckdb"):
        (table := tmp_path / "about.csv").write_text(metadata)
        trees = "\n".join(tree for tree, *_ in SENTENCES)
        db = load_trees(trees, phrasal.connect(tmp_path / name), metadata=table)
        for number, (_, status, part, speaker) in enumerate(SENTENCES, 1):
            db.sql(
                "update phrasal_store.sentences set status = $a, part = $b, speaker = $c where sentence = $n",
                a=status,
                b=part,
                c=speaker,
                n=number,
            )
        return db

    return talk


def test_measures_are_those_of_the_real_trees_of_the_text(talk, load_trees):
    found, wanted = talk().complexity(by="corpus"), load_trees(SHORT + LONG).complexity(by="corpus")
    assert found.drop("fallbacks").equals(wanted.drop("fallbacks")) and found["fallbacks"].item() == 2


def test_hits_and_the_printed_query_agree_with_the_table(talk):
    db = talk()
    assert db.complexity(hits="W")["sentence"].to_list() == [2, 2, 3, 3, 3, 3]
    by = ["speaker", "part"]
    assert db.sql(db.complexity(by=by, sql=True)).equals(db.complexity(by=by))


def test_rates_leave_them_out_but_a_search_finds_them(talk):
    db = talk()
    assert db.search("VBD", per=6).row(0) == ("train", 2, 6, 6, 2, 2.0, 2)
    assert db.search("VBD", count=True) == db.search("VBD", by="file")["matches"].item() == 5


def test_by_speaker_and_part(talk):
    db = talk()
    assert db.complexity(by=["level", "Speaker"])[
        "level", "speaker", "W", "S", "MLT", "fallbacks"
    ].rows() == [
        ("high", "Ann", 2, 1, 2, 0),
        ("high", "Bo", 4, 1, 4, 1),
        ("high", "Cy", 0, 0, None, 1),
        ("high", None, 0, 0, None, 0),
    ]
    assert db.search("DT", by="speaker", per=4)["matches_per_4"].to_list() == [0, 1, None, None]
    for table in (db.complexity(by="part"), db.search("DT", by="part", per=4)):
        assert table["part", "W"].rows() == [("body", 2), ("heading", 4), ("note", 4)]


def test_metadata_of_those_names(talk, tmp_path):
    with talk("file,Speaker,part\ntrees.mrg,7,2\n") as db:
        assert db.search("VBD", by="speaker")["Speaker"].to_list() == ["7", "Ann", "Bo", "Cy"]
        assert db.complexity(by="part")["part", "S"].rows() == [(2, 2)]
        assert db.complexity(by="part_")["part_"].to_list() == ["body", "heading", "note"]
    with duckdb.connect(tmp_path / "g.duckdb") as client:
        for column in ("speaker", "part"):
            client.execute(f"alter table phrasal_store.sentences drop column {column}")
    with phrasal.connect(tmp_path / "g.duckdb", read_only=True) as older:
        assert older.complexity(by=["speaker", "part"]).row(0)[:2] == (7, 2)


def test_corpora_that_share_a_text_are_not_added_up(load_trees, tmp_path, run):
    with phrasal.connect(path := tmp_path / "g.duckdb") as db:
        load_trees(SHORT, db)
        load_trees(LONG, db, corpus="other")
        assert db.search("NP", count=True) == 3
        load_trees(LONG.replace("(NP (PRP her))", "(PRP her)"), db, corpus="again")
        table = db.search("NP", count=True)
        assert dict(table["corpus", "matches"].rows()) == {"train": 1, "other": 2, "again": 1}
        assert db.sql(db.search("NP", count=True, sql=True)).sort("corpus").equals(table.sort("corpus"))
        assert db.search("NP", count=True, corpus="other") == 2
    assert ["other", "1", "4", "2"] in map(
        str.split, run("search", path, "NP", "--count").stdout.splitlines()
    )
