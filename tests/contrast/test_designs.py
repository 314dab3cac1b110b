"""Who is compared, what is refused, and what comes out."""

import polars as pl
import pytest
import studies

import phrasal
from phrasal import PhrasalError
from phrasal.errors import Note


def with_column(texts, values):
    folder, metadata = texts
    return studies.load(folder, metadata.with_columns(own=pl.Series(values)))


@pytest.mark.parametrize(
    ("by", "options", "message"),
    [
        ("levle", {}, "no column named 'levle'"),
        ("file", {}, "too few texts for a test: each file needs 3"),
        ("corpus", {}, "only the corpus train"),
        ("level", {"unit": "level"}, "each level would be one observation"),
        ("half", {"unit": "writer"}, r"16 writers with more than one half.*w0 \(x and y\)"),
        ("level", {"group": ["A", "C"]}, "no level named 'C'"),
        ("level", {"group": ["A"]}, "only the level A"),
        ("age", {"group": 14}, "only the age 14"),
        ("level", {"of": "rule"}, "did you mean rules"),
        ("level", {"of": "rules", "patterns": {"a": "NP"}}, "does not go with"),
        ("folder", {}, "no text has one folder.*the metadata has level"),
        ("level", {"per": 1000}, "no node has the label '1000'"),
        ("level", {"grammar": "g"}, 'needs of="categories"'),
        (["level", "age"], {}, "one column"),
        ("day", {"unit": "class"}, "4 have a value of day, and a correlation needs 10"),
    ],
)
def test_what_cannot_be_tested_is_refused(study, by, options, message):
    with pytest.raises(PhrasalError, match=message):
        study.contrast(by, **options)


def test_texts_with_no_group_or_a_tiny_one_are_left_out_with_a_warning(texts):
    db = with_column(texts, ["a"] * 22 + ["b"] * 22 + ["B", "B", None, None])
    with pytest.warns(UserWarning) as said:
        found = db.contrast("own", of="tags")
    assert [str(each.message).split(":")[0] for each in said] == [
        "left out 2 texts with no own",
        "left out each own with fewer than 3 texts",
    ]
    assert found["n_a", "n_b"].row(0) == (22, 22)


def test_a_text_with_no_group_is_not_pooled_into_that_of_its_writer(texts):
    db = with_column(texts, [None] + ["a"] * 23 + ["b"] * 24)
    with pytest.warns(UserWarning, match="1 writer with no own for some of their texts: w0"):
        assert db.contrast("own", of="tags", unit="writer")["n_a", "n_b"].row(0) == (7, 8)


def test_a_text_with_nothing_to_measure_is_named(tmp_path):
    for number, text in enumerate(["# Only a title", *(f"We saw {n} dogs." for n in range(6))]):
        (folder := tmp_path / "ab"[number % 2]).mkdir(exist_ok=True)
        (folder / f"{number}.md").write_text(text)
    db = phrasal.connect()
    db.load(tmp_path, parse_with=":english:")
    with pytest.warns(UserWarning, match="1 text with no parsed prose: .*0.md"):
        assert db.contrast("folder", of="tags")["n_a"][0] == 3


def test_speakers_who_are_pooled_get_advice_that_works(tmp_path):
    for number in range(6):
        (folder := tmp_path / "ab"[number % 2]).mkdir(exist_ok=True)
        (folder / f"{number}.txt").write_text(f"INT: What did you see?\nP{number}: We saw dogs.\n" * 4)
    db = phrasal.connect()
    db.load(tmp_path, parse_with=":english:")
    with pytest.warns(UserWarning, match='as one in 6 texts.*unit="speaker"'):
        assert "what" in db.contrast("folder", of="words")["measure"]
    with pytest.warns(UserWarning, match="1 speaker with more than one folder.*INT"):
        assert set(db.contrast("folder", of="words", unit="speaker")["measure"]) == {"we", "saw", "dogs"}


def test_dates_that_are_text_are_correlated(texts):
    db = with_column(texts, texts[1]["day"].cast(pl.String))
    assert db.contrast("own", of="tags")["effect"].to_list() == pytest.approx(
        db.contrast("day", of="tags")["effect"].to_list()
    )


def test_a_writer_who_is_spelled_in_two_ways_gets_a_warning(texts):
    db = with_column(texts, [f"{'wW'[number == 0]}{number // 3}" for number in range(48)])
    with pytest.warns(UserWarning, match="each spelling counts as another own: W0, w0"):
        db.contrast("level", of="tags", unit="own")


def test_groups_are_chosen_and_ordered(study):
    usual, turned = (study.contrast("level", of="tags", group=list(order)) for order in ("AB", "BA"))
    assert turned["effect"].to_list() == pytest.approx((-usual["effect"]).to_list())
    assert turned["log_ratio"].to_list() == pytest.approx((-usual["log_ratio"]).to_list())
    assert "n_q" not in study.contrast("class", of="tags", group=["p", "r"]).columns
    assert "n_14" in study.contrast("age", of="tags", group=[14, 15]).columns


@pytest.mark.parametrize("values", [(0, 1), (False, True), ("a", "A"), ("it's {x}", '"; drop'), ("^a$", "*")])
def test_any_two_values_are_groups(texts, values):
    found = with_column(texts, [values[0]] * 30 + [values[1]] * 18).contrast("own", of="tags", top=1)
    assert sorted([found[0, 1], found[0, 6]]) == [18, 30] and found["p_adjusted"][0] < 0.001


def test_examples_come_from_the_group_that_has_the_item(study):
    row = study.contrast("level", of="rules").filter(measure="VP → VBN").row(0, named=True)
    assert (
        row["highest"] == "B"
        and row["examples"].count("was [[seen]] .") == len(row["examples"].split(" ‖ ")) > 1
    )
    documents = set(row["example_documents"].split(" ‖ "))
    assert len(documents) > 1 and all(int(each[-6:-4]) >= 30 for each in documents)


def test_corpora_are_compared_and_never_counted_twice(texts):
    folder, metadata = texts
    db = studies.load(folder, metadata)
    db.load(folder, corpus="again", metadata=metadata)
    assert db.contrast("corpus", of="tags")["effect"].abs().max() == pytest.approx(0)
    with pytest.raises(PhrasalError, match="share texts"):
        db.contrast("level")
    with pytest.raises(PhrasalError, match="'w0' is in several of the corpora"):
        db.contrast("level", unit="writer")
    assert db.contrast("level", of="tags", corpus="again")["n_A"][0] == 30


def test_categories_are_those_of_a_grammar_that_learned_from_the_texts(texts):
    db = studies.load(*texts)
    with pytest.warns(Note, match="the labels of phrases"):
        assert set(db.contrast("level", of="categories")["measure"]) == {"S", "NP", "VP", "SBAR"}
    db.learn.sql("label || '^' || parent", "parents")
    with pytest.warns(Note, match="grammar parents"):
        found = db.contrast("level", of="categories")
    assert "VP^VP" in found["measure"] and not any("@" in each for each in found["measure"])
    assert "verb" in found.filter(measure="VP^VP")["summary"].item()


def test_dependencies_are_compared_without_penns_measures(tmp_path):
    import french

    for number in range(8):
        (tmp_path / "ab"[number % 2]).mkdir(exist_ok=True)
        (tmp_path / "ab"[number % 2] / f"{number}.conllu").write_text(french.treebank(6, number), "utf-8")
    db = phrasal.connect()
    db.load(tmp_path)
    with pytest.warns(Note, match="left out the constructions"):
        assert db.contrast("folder")["measure"].to_list() == ["MLS", "depth", "MDD"]
    assert {"nsubj", "nmod"} <= set(db.contrast("folder", of="dependencies")["measure"])
    assert "chat" in db.contrast("folder", of="lemmas")["measure"]


def test_the_command_prints_a_summary_and_writes_the_whole_table(texts, run, tmp_path):
    folder, metadata = texts
    with phrasal.connect(path := tmp_path / "s.duckdb") as db:
        db.load(folder, metadata=metadata)
    printed = run("contrast", path, "--by", "level", "--of", "lemmas", "--top", "2")
    assert "A (30 texts), B (18 texts)" in printed.stdout and "[[old]]" in printed.stdout
    assert "these are 2 of" in printed.stderr
    run("contrast", path, "--by", "level", "--of", "lemmas", "--output", tmp_path / "all.csv")
    assert pl.read_csv(tmp_path / "all.csv").filter(measure="old")["p_adjusted"].item() < 0.001
