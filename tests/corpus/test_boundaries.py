"""`correct` splits and joins sentences."""

import random
import shutil
from pathlib import Path

import pytest
from alike import contents

import phrasal
from phrasal import PhrasalError, Tree

pytestmark = pytest.mark.filterwarnings("ignore:split or joined")

TEXT = "The dog slept\r\nthe cat (a friend) ran.\t It slept.\r\n\r\nThe dog saw it. We ran."
SENTENCES = "from sentences order by sentence"
PLACES = "select line, char_start, char_end, original_text from sentences order by sentence"


@pytest.fixture
def db(learned, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_bytes(TEXT.encode())
    Path("b.txt").write_text("A cat slept.")
    db = phrasal.connect()
    db.load(["a.txt", "b.txt"], parse_with=learned.grammar(), corpus="train")
    return db


def flat(words, label="S"):
    words = words.split() if isinstance(words, str) else words
    return Tree("ROOT", [Tree(label, [Tree("NN", word=each) for each in words])])


def tokens(db):
    return db.sql(SENTENCES)["tokens"].to_list()


def test_a_split_and_a_join_keep_their_places_and_are_undone(db):
    before = db.sql(SENTENCES), contents(db)
    assert db.correct([flat("The dog slept"), flat("the cat ( a friend ) ran .")], sentence=1) == [1, 2]
    assert db.correct(flat("the cat ( a friend ) ran . It slept ."), sentence=[2, 3]) == [2]
    assert db.sql(PLACES).rows()[:3] == [
        (1, 0, 13, "The dog slept"),
        (2, 15, 49, "the cat (a friend) ran.\t It slept."),
        (4, 53, 68, "The dog saw it."),
    ]
    assert db.sql("select sentence, version, position, length from corrections order by all").rows() == [
        (1, 0, 0, 11),
        (1, 1, 0, 3),
        (2, 0, 8, 3),
        (2, 1, 0, 8),
        (2, 2, 0, 11),
    ]
    with pytest.raises(PhrasalError, match="with sentence 2, which has been corrected since"):
        db.correct(sentence=1, undo=True)
    assert db.correct(sentence=2, undo=True) == [2, 3]
    assert db.correct(sentence=2, undo=True) == [1]
    assert db.sql(SENTENCES).equals(before[0])
    assert contents(db) == before[1]
    assert db.sql("from corrections").is_empty()


def test_any_boundaries_outlive_a_new_parse_and_equal_a_fresh_load(db, learned):
    draw, before = random.Random(1), db.sql(SENTENCES)
    for _ in range(7):
        own = tokens(db)[:-1]
        first = draw.randrange(len(own))
        words = [word for each in own[first : first + draw.choice([1, 2])] for word in each]
        cut = draw.randrange(len(words))
        db.correct([flat(each) for each in (words[:cut], words[cut:]) if each], sentence=first + 1)
    places, versions = db.sql(PLACES).rows(), db.sql("from corrections order by all")
    for line, start, end, text in places[:-1]:
        assert (line, text) == (TEXT[:start].count("\n") + 1, TEXT[start:end])
    fresh = phrasal.connect()
    fresh.load(db.trees())
    assert db.sql("select count(*) from nodes").item() == fresh.sql("select count(*) from nodes").item()
    assert db.sql("select max(sentence) from words").item() == len(places) != len(before)
    with pytest.warns(UserWarning, match="fit no sentence"):
        db.load("b.txt", parse_with=learned.grammar(), corpus="train", replace=True)
    for _ in range(2):
        db.load(["a.txt", "b.txt"], parse_with=learned.grammar(), corpus="train", replace=True)
        assert db.sql(PLACES).rows() == places
        assert db.sql("from corrections order by all").equals(versions)
    while len(left := db.sql("select sentence from corrections order by version desc")):
        db.correct(sentence=left.item(0, 0), undo=True)
    assert db.sql(SENTENCES).equals(before)


def test_files_that_went_out_before_a_split_still_find_their_sentences(db):
    for name in ("first", "old"):
        db.correct(sentence=[1, 2], output=f"{name}.mrg")
    db.correct(sentence=4, output="later.mrg")
    header = "".join(Path("first.mrg").read_text().splitlines(True)[:3])
    Path("first.mrg").write_text(f"{header}{flat('The dog slept')}\n{flat('the cat ( a friend ) ran .')}\n")
    assert db.correct("first.mrg") == [1, 2]
    assert db.correct("first.mrg") == []
    with pytest.warns(UserWarning, match="left sentence 1, 2 as corrected|unchanged"):
        assert db.correct("old.mrg") == []
    assert db.correct("later.mrg", checked=True) == [5]


def test_what_makes_no_sense_is_refused(db, learned):
    with pytest.raises(PhrasalError, match="4 and 5 cannot be joined, since they are in different documents"):
        db.correct(flat("We ran . A cat slept ."), sentence=[4, 5])
    with pytest.raises(PhrasalError, match="To split the sentence, give the rest"):
        db.correct(flat("We ran"), sentence=4)
    Path("c.md").write_text("# Cats\n\nIt slept.")
    Path("d.vtt").write_text(
        "WEBVTT\n\n00:01.000 --> 00:02.000\n<v A>Yes.\n\n00:02.000 --> 00:03.000\n<v B>No.\n"
    )
    db.load(["c.md", "d.vtt"], parse_with=learned.grammar(), corpus="train", append=True)
    for number, words, reason in [(6, "Cats It slept .", "parts"), (8, "Yes . No .", "speakers")]:
        with pytest.raises(PhrasalError, match=f"different {reason}"):
            db.correct(flat(words), sentence=number)


def test_a_grammar_keeps_its_examples_under_their_new_numbers(own_file):
    examples = (
        "select sentence + $n, node, category from node_categories where sentence > $after order by all"
    )
    with phrasal.connect(own_file) as db:
        before = db.sql(examples, n=-1, after=2).rows()
        db.correct(Tree("ROOT", db.trees("train", sentence=[1, 2])), corpus="train", sentence=[1, 2])
        assert db.sql(examples, n=0, after=0).rows() == before
        assert contents(db)


def test_dependencies_are_split_as_rows(french_file, tmp_path):
    with phrasal.connect(shutil.copy(french_file, tmp_path)) as db:
        query = "from dependencies where corpus = 'dev' order by all"
        before = db.sql(query)
        forms = before.filter(sentence=1)["word"].to_list()
        rows = [
            "".join(f"{at}\t{form}\t_\tNOUN\t_\t_\t{at - 1}\tdet\t_\t_\n" for at, form in enumerate(part, 1))
            for part in (forms[:2], forms[2:])
        ]
        (path := tmp_path / "two.conllu").write_text("\n".join(rows), "utf-8")
        assert db.correct(path, corpus="dev", sentence=1) == [1, 2]
        assert db.sql(query)["word"].equals(before["word"])
        db.export(path, corpus="dev")
        assert f"# text = {' '.join(forms[2:])}\n" in path.read_text("utf-8")
        db.correct(corpus="dev", sentence=2, undo=True)
        assert db.sql(query).equals(before)
