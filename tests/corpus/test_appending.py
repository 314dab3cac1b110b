"""`load --append`."""

import shutil

import polars as pl
import pytest
from alike import contents, learned_counts

import phrasal
from phrasal import PhrasalError

TREE = "(S (NP (NNS mice)) (VP (VBD {})))\n"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(folder, **texts):
    for name, text in texts.items():
        (path := folder / name.replace("_", "/")).parent.mkdir(exist_ok=True)
        path.write_text(text)


def test_the_corpus_is_that_of_one_load_and_grammars_keep_their_examples(own_file, demo_folder):
    examples = ["from node_categories order by all", "select category, summary from categories order by all"]
    with phrasal.connect(own_file) as db, phrasal.connect() as fresh:
        before, shown = [db.sql(query).rows() for query in examples], db.show("NP").rows()
        db.search("@NP < DT", corpus="train")
        assert db.load(demo_folder / "test.mrg", append=True).sentences == 40
        assert [db.sql(query).rows() for query in examples] == before
        assert db.show("NP").rows() == shown
        fresh.load([demo_folder / "train.mrg", demo_folder / "test.mrg"])
        assert contents(db) == contents(fresh)
        assert db.search("@NP < DT", corpus="train").equals(fresh.search("@NP < DT"))
        assert db.sql("from documents where corpus = 'train'").equals(fresh.sql("from documents"))
        assert learned_counts(db) == learned_counts(fresh)


def test_no_file_is_doubled(tmp_path):
    write(tmp_path, a=TREE.format("ran"), b=TREE.format("hid"))
    db = phrasal.connect()
    db.load("a", append=True)
    shutil.copy("a", "copy")
    with pytest.warns(UserWarning, match=r"left out 2 files that 'train' has already: a, copy \(as a\);"):
        assert db.load(["a", "./a", "copy", "b", "b"], append=True).sentences == 1
    write(tmp_path, a=TREE.format("ate"))
    with pytest.warns(UserWarning, match="left out a, since 'train' has another text under that name"):
        assert db.load("a", append=True).sentences == 0
    assert db.sql("select sentence, file from sentences order by all").rows() == [(1, "a"), (2, "b")]


def test_all_or_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr("phrasal.corpus.writer._BATCH", 1)
    write(tmp_path, a=TREE.format("ran"), b=TREE.format("hid") * 5, c="(S (NP (NN it))")
    db = phrasal.connect()
    db.load("a")
    before = contents(db)
    with pytest.raises(PhrasalError, match="c:1: the tree that starts here lacks"):
        db.load(["b", "c"], append=True)
    assert (contents(db), db.sql("select file from documents").rows()) == (before, [("a",)])


def test_what_does_not_go_with_the_corpus(tmp_path, learned):
    write(tmp_path, a=TREE.format("ran"), b=TREE.format("hid"))
    db = phrasal.connect()
    db.load("a", verbs="NNS")
    for options, message in [
        ({"replace": True}, "`replace` does not go with `append`"),
        ({"verbs": "VBD"}, "`verbs` is not what 'train' was loaded with"),
        ({"parse_with": learned.grammar(), "corpus": "train"}, "'train' is a treebank"),
    ]:
        with pytest.raises(PhrasalError, match=message):
            db.load("b", append=True, **options)
    db.load("b", append=True)
    assert db.sql("select sentence from nodes where label = 'NP' and dominates_verb").height == 2
    with pytest.warns(UserWarning, match="no corpus named 'trian'"):
        db.load("b", append=True, corpus="trian")


def test_text_with_its_folders_and_metadata(tmp_path, learned):
    write(tmp_path, may_a="The dog slept.", june_b="A cat slept. It saw the dog.")
    table = pl.DataFrame({"file": ["a", "b"], "level": [1, 2], "topic": [None, "cats"]})
    db, options = phrasal.connect(), {"parse_with": learned.grammar()}
    db.load("may", metadata=table[:1, :2], **options)
    with pytest.warns(UserWarning, match="has already: may/a"):
        assert db.load(["may", "june"], metadata=table, append=True, **options).sentences == 2
    assert db.sql("select document, folder, level, topic from documents").rows() == [
        ("may/a", "may", 1, None),
        ("june/b", "june", 2, "cats"),
    ]
    assert db.sql("select sentence, char_start from sentences where confidence >= 0 order by all").rows() == [
        (1, 0),
        (2, 0),
        (3, 13),
    ]
    assert db.sql("select parsed_with from corpora").item().count("learned in") == 1


def test_each_frame_is_another(learned):
    db = phrasal.connect()
    for text in ("The dog slept.", "A cat slept."):
        db.load(pl.DataFrame({"text": [text]}), column="text", parse_with=learned.grammar(), append=True)
    assert db.sql("select document from sentences order by sentence").rows() == [
        ("<frame>#0",),
        ("<frame> 2#0",),
    ]


def test_methods_that_start_from_an_earlier_grammar(own_file, demo_folder):
    with phrasal.connect(own_file) as db:
        db.learn.sql("parent", "old")
        db.load(demo_folder / "test.mrg", append=True)
        for method in (db.learn.mixture, db.learn.partition):
            with pytest.raises(PhrasalError, match="'train' has been corrected or added to since 'old'"):
                method(from_="old")
        db.learn.partition(from_="old", tune="dev", beam=1, children=1, sentences=5)
        names = db.sql("select category from categories where grammar = 'old' and label = 'NP' limit 2")
        db.learn.merge([names["category"].to_list()], name="merged", from_="old")
        sizes = dict(db.sql("select grammar, count(*) from node_categories group by all").rows())
        assert sizes["merged"] == sizes["partition"] == sizes["old"]


def test_copies_among_the_new_files_and_with_other_line_ends_are_left_out(tmp_path):
    write(tmp_path, a=TREE.format("ran") * 2, b=TREE.format("hid"), c=TREE.format("hid"))
    (tmp_path / "windows").write_bytes((TREE.format("ran") * 2).replace("\n", "\r\n").encode())
    db = phrasal.connect()
    db.load("a")
    with pytest.warns(UserWarning, match=r"c \(as b\), windows \(as a\)"):
        assert db.load(["b", "c", "windows"], append=True).sentences == 1


def test_metadata_comes_later_is_mended_and_outlives_a_new_parse(tmp_path, learned):
    write(tmp_path, texts_a="The dog slept.", texts_b="A cat slept.")
    db, options = phrasal.connect(), {"parse_with": learned.grammar()}
    db.load("texts", **options)
    for columns in ({"level": ["A", "B"], "score": ["9", "oops"]}, {"score": [9, None]}):
        with pytest.warns(UserWarning, match="has already"):
            db.load("texts", metadata=pl.DataFrame({"file": ["a", "b"], **columns}), append=True, **options)
    query, expected = "select level, score from documents order by file", [("A", 9), ("B", None)]
    assert db.sql(query).rows() == expected
    db.load("texts", replace=True, **options)
    assert db.sql(query).rows() == expected
    write(tmp_path, texts_c="It slept.")
    with pytest.warns(UserWarning, match="had the columns level, score, but not for texts/c"):
        db.load("texts", replace=True, **options)
    assert db.sql(query).rows() == [*expected, (None, None)]


def test_a_table_for_new_files_leaves_their_namesakes_alone(tmp_path):
    write(tmp_path, low_1=TREE.format("ran"), high_1=TREE.format("hid"))
    db = phrasal.connect()
    for level in ("low", "high"):
        db.load(level, metadata=pl.DataFrame({"file": ["1"], "level": [level]}), append=True)
    assert db.sql("select file, level from documents").rows() == [("low/1", "low"), ("high/1", "high")]


def test_two_writers_may_give_the_same_answer(tmp_path, learned):
    write(tmp_path, a="The dog slept.", b="The dog slept.")
    table = pl.DataFrame({"file": ["a", "b"], "level": [1, 2]})
    db, options = phrasal.connect(), {"parse_with": learned.grammar(), "append": True}
    db.load("a", metadata=table[:1], **options)
    assert db.load("b", metadata=table, **options).sentences == 1
    assert db.sql("select file, level from documents").rows() == [("a", 1), ("b", 2)]


def test_a_text_without_words_and_a_table_named_as_text_are_reported(tmp_path, learned):
    write(tmp_path, **{"texts_a": "The dog slept.", "texts_b": " \n", "texts_metadata.txt": "file\tlevel\n"})
    with pytest.warns(UserWarning) as said:
        assert phrasal.connect().load("texts", parse_with=learned.grammar()).sentences == 1
    assert [str(each.message).split(";")[0] for each in said] == [
        "left out as tables among texts: texts/metadata.txt",
        "found no text in texts/b",
    ]
