"""`correct` parses lines of plain words, and sets a sentence's part."""

import re
import shutil
from pathlib import Path

import pytest

import phrasal
from phrasal import PhrasalError, Tree

pytestmark = pytest.mark.filterwarnings("ignore:split or joined")

TEXT = "My dog.\n\nThe dog didn’t sleep the cat (a friend) said “no”. It slept."
PIECES = ["The dog didn’t sleep", "the cat (a friend) said “no”."]
SENTENCES = "from sentences order by sentence"


@pytest.fixture
def db(learned_file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(learned_file, "g.duckdb")
    Path("a.txt").write_text(TEXT, encoding="utf-8")
    Path("b.txt").write_text("My dog.\n\nA cat slept.")
    db = phrasal.connect()
    load(db)
    return db


def load(db, parse_with="g.duckdb"):
    db.load(["a.txt", "b.txt"], parse_with=parse_with, replace=True)


def column(db, name):
    return db.sql(SENTENCES)[name].to_list()


def test_lines_in_a_file_are_parsed_and_undone(db, learned):
    before = db.sql(SENTENCES)
    db.correct(sentence=[2, 3], output="out.mrg")
    text = Path("out.mrg").read_text(encoding="utf-8")
    text = re.sub(r"(?ms)^\(ROOT.*?\n\n", "\n".join(PIECES) + "\n\n", text, count=1)
    Path("out.mrg").write_text(text, encoding="utf-8")
    with pytest.raises(PhrasalError, match="perhaps your edits"):
        db.correct(sentence=1, output="out.mrg")
    assert db.correct("out.mrg", checked=True) == [2, 3, 4]
    assert column(db, "original_text")[1:3] == PIECES
    assert db.correct(corrected=True, output="mine.mrg") == [4]
    for row in db.sql(SENTENCES)[1:3].iter_rows(named=True):
        assert row["tree"] == str(learned.grammar().parser(functions=True).parse(row["tokens"]))
        assert row["status"] != "corrected"
        assert 0 < row["confidence"] <= 1
    assert db.correct("out.mrg", checked=True) == []
    db.correct(sentence=[3, 4], undo=True)
    assert db.sql(SENTENCES).equals(before)


def test_a_line_joins_however_it_is_spaced_and_quoted(db):
    assert db.correct(
        ["The dog did n't sleep", 'the cat ( a friend ) said "no". It slept.'], sentence=[2, 3]
    ) == [2, 3]
    assert column(db, "original_text")[1:4] == [PIECES[0], f"{PIECES[1]} It slept.", "My dog."]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["The dog didn’t sleep", "the rat"], "<tree>:2: .* the line has 'rat' where sentence 2 has 'cat'"),
        (["The dog didn’t sleep"], "give the rest as the next line"),
    ],
)
def test_other_words_are_refused(db, lines, message):
    with pytest.raises(PhrasalError, match=message):
        db.correct(lines, sentence=2)
    assert db.sql("from corrections").is_empty()


def test_a_treebank_needs_trees(own_file):
    with phrasal.connect(own_file) as db, pytest.raises(PhrasalError, match="is a treebank"):
        db.correct(["The dog"], sentence=1, corpus="dev")


def test_a_grammar_that_has_moved_can_be_named(db):
    Path("g.duckdb").rename("moved.duckdb")
    with pytest.raises(PhrasalError, match=r'learned in g.duckdb.*`parse_with` and add grammar="learned"'):
        db.correct(PIECES, sentence=2)
    assert db.correct(PIECES, sentence=2, parse_with="moved.duckdb", grammar="learned") == [2, 3]


def test_a_new_load_keeps_only_what_a_person_gave(db, demo_folder):
    db.correct(PIECES, sentence=2)
    db.correct(sentence=[1, 2], part="heading")
    db.correct(
        own := Tree("ROOT", [Tree("NP", [Tree("NN", word=each) for each in ("My", "dog", ".")])]), sentence=1
    )
    with phrasal.connect() as other:
        Path("odd.mrg").write_text((demo_folder / "train.mrg").read_text().replace("(NP", "(NX"))
        other.load("odd.mrg")
        other.learn.annotate("odd", preset="klein-manning")
        load(db, other.grammar())
    assert column(db, "part")[:4] == ["heading", "heading", "body", "body"]
    assert column(db, "original_text")[1:3] == PIECES
    assert column(db, "tree")[0] == str(own)
    assert all("(NX" in tree for tree in column(db, "tree")[1:3])


def test_headings_are_left_out_outlive_a_load_and_are_undone(db):
    before = db.sql(SENTENCES)
    titles = db.sql("select sentence from sentences where original_text = 'My dog.'")["sentence"]
    counted = db.complexity()["S"].sum()
    assert db.correct(sentence=titles, part="heading") == [1, 4]
    for _ in range(2):
        assert column(db, "part") == ["heading", "body", "body", "heading", "body"]
        assert db.sql(SENTENCES).drop("part").equals(before.drop("part"))
        assert db.complexity()["S"].sum() == counted - 2
        load(db)
    assert db.correct(sentence=titles, undo=True) == [1, 4]
    assert db.sql(SENTENCES).equals(before)
    with pytest.raises(PhrasalError, match="heading"):
        db.correct(sentence=1, part="headings")


def test_a_false_heading_is_joined_to_its_sentence_for_good(db):
    Path("a.md").write_text("# The dog\n\nslept.")
    db.load("a.md", parse_with="g.duckdb", replace=True)
    db.correct(sentence=1, part="body")
    db.correct(["The dog slept."], sentence=[1, 2])
    db.load("a.md", parse_with="g.duckdb", replace=True)
    assert db.sql("select length, part from sentences").rows() == [(4, "body")]
    for _ in range(2):
        db.correct(sentence=1, undo=True)
    assert column(db, "part") == ["heading", "body"]


def test_dependencies_are_parsed_too(db):
    rows = "1\tdogs\t_\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tbark\t_\tVERB\t_\t_\t0\troot\t_\t_\n\n"
    Path("ud.conllu").write_text(rows * 20)
    Path("c.txt").write_text("dogs bark\n\ndogs bark")
    db.load("ud.conllu", corpus="ud")
    db.learn.cluster("arcs", corpus="ud")
    db.load("c.txt", parse_with=db.grammar("arcs"), corpus="barks")
    assert db.correct(["dogs bark dogs bark"], sentence=[1, 2], corpus="barks") == [1]
    Path("cut.txt").write_text("# sent_id = barks:1\ndogs bark\ndogs bark\n")
    with pytest.raises(PhrasalError, match="has dependencies, and the grammar"):
        db.correct("cut.txt", parse_with="g.duckdb")
    assert db.correct("cut.txt") == [1, 2]
    found = db.sql("select relation from dependencies where corpus = 'barks' order by sentence, position")
    assert found["relation"].to_list() == ["nsubj", "root"] * 2
