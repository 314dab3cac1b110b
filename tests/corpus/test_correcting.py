"""`correct`."""

import gzip
import re
import shlex
import sys
import warnings
from pathlib import Path

import pytest
from alike import contents, learned_counts

import phrasal
from phrasal import PhrasalError, Tree

TEXT = "The dog slept. A cat (a friend)\nsaw the dog. The dog slept."
FLAT = "(S (DT The) (NN dog) (VBD slept) (. .))"
PLACES = "select * exclude (tree, status, confidence) from sentences order by sentence"
SENTENCES = "from sentences order by sentence"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.delenv("VISUAL", raising=False)


@pytest.fixture
def parsed(learned):
    Path("a.txt").write_text(TEXT)
    with phrasal.connect("e.duckdb") as db:
        db.load("a.txt", parse_with=learned.grammar())
        yield db


def edit(path, old, new):
    text = Path(path).read_text("utf-8")
    assert old in text
    Path(path).write_text(text.replace(old, new), "utf-8")


def editor(old, new):
    code = "import sys, pathlib; p = pathlib.Path(sys.argv[1]); "
    code += f"p.write_text(p.read_text().replace({old!r}, {new!r}))"
    return shlex.join([sys.executable, "-c", code])


def test_the_corpus_is_that_of_a_fresh_load_and_grammars_keep_their_examples(own_file):
    chosen = [1, 2, 50, 51, 200, 315]
    examples = f"from node_categories where sentence not in {tuple(chosen)} order by all"
    with phrasal.connect(own_file) as db, phrasal.connect() as fresh:
        before, original = db.sql(examples).rows(), contents(db)
        db.search("@NP < DT", corpus="train")
        db.correct(corpus="train", sentence=chosen, output="out.mrg")
        edit("out.mrg", "(VP", "(PP")
        assert db.correct("out.mrg") == chosen
        assert db.sql(examples).rows() == before
        trees = db.sql("select tree from sentences where corpus = 'train' order by sentence")["tree"]
        Path("all.mrg").write_text("\n".join(trees))
        fresh.load("all.mrg")
        assert contents(db) == contents(fresh) != original
        assert len(db.search("PP < /^V/", corpus="train")) == len(fresh.search("PP < /^V/")) > 0
        assert learned_counts(db) == learned_counts(fresh)
        db.correct(corpus="train", corrected=True, undo=True)
        assert contents(db) == original


def test_all_but_the_tree_stays_and_each_correction_is_undone(parsed):
    before, places = parsed.sql(SENTENCES), parsed.sql(PLACES)
    traced = FLAT.replace("(DT", "(NP (-NONE- *)) (DT")
    for text in (FLAT, traced):
        assert parsed.correct(Tree.from_string(text), sentence=3) == [3]
    versions = [before["tree"][2], f"(ROOT {FLAT})", f"(ROOT {traced})"]
    assert parsed.sql("select tree from corrections order by version")["tree"].to_list() == versions
    assert parsed.sql(SENTENCES).select("tree", "status", "confidence").row(2) == (
        versions[2],
        "corrected",
        None,
    )
    assert parsed.sql(PLACES).equals(places)
    assert sorted(parsed.correct(least_confident=9, output="out.mrg")) == [1, 2]
    parsed.correct(sentence=3, undo=True)
    assert parsed.sql(SENTENCES).select("tree", "status").row(2) == (versions[1], "corrected")
    parsed.correct(sentence=3, undo=True)
    assert parsed.sql(SENTENCES).equals(before)
    assert parsed.sql("from corrections").is_empty()
    with pytest.raises(PhrasalError, match="no correction to undo in sentence 3"):
        parsed.correct(sentence=3, undo=True)


def test_an_unchanged_tree_is_marked_only_if_checked(parsed):
    words = parsed.sql("from words order by all")
    parsed.correct(sentence=[2, 1], output="out.mrg")
    with pytest.warns(UserWarning, match="2 trees are unchanged"):
        assert parsed.correct("out.mrg") == []
    assert parsed.correct("out.mrg", checked=True) == [1, 2]
    assert parsed.correct("out.mrg", checked=True) == []
    assert parsed.sql("from words order by all").equals(words)
    assert "(" in words["word"]
    assert parsed.load("out.mrg").sentences == 2


def test_a_correction_outlives_parsing_again(parsed, learned):
    def corrected_after(text):
        Path("a.txt").write_text(text)
        parsed.load("a.txt", parse_with=learned.grammar(), replace=True)
        return parsed.sql("select sentence, tree from sentences where status = 'corrected'").rows()

    parsed.correct(Tree.from_string(FLAT), sentence=3)
    assert corrected_after(f"It slept. {TEXT}") == [(4, f"(ROOT {FLAT})")]
    with pytest.warns(UserWarning, match="1 of the 1 corrections to 'parsed' fit no sentence"):
        assert corrected_after("It slept.") == []
    assert parsed.sql("select sentence, tree from corrections").rows() == [(None, f"(ROOT {FLAT})")]
    assert corrected_after("The dog slept.") == [(1, f"(ROOT {FLAT})")]
    parsed.correct(sentence=1, undo=True)
    assert parsed.sql("select status from sentences").item() == "parsed"


def test_a_treebank_that_was_edited_since_knows_better(load_trees):
    first, fixed, edited = (f"(S (NP (NN it)) ({label} (VBD ran)))" for label in ("NP", "S", "VP"))
    db = load_trees(first)
    db.correct(Tree.from_string(fixed), sentence=1)
    assert load_trees(first, db, replace=True).sql("select tree from sentences").item() == fixed
    with pytest.warns(UserWarning, match="fit no sentence"):
        assert load_trees(edited, db, replace=True).sql("select tree from sentences").item() == edited


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("cat)", "rat)", r"after 'A', the tree has 'rat' where sentence 2 has 'cat'"),
        ("cat)", "cat", "lacks 1 closing bracket"),
        ("cat)", "cat))", "1 closing bracket too many"),
        ("cat)", "big cat)", r"several words; write each word as \(TAG word\)$"),
        ("parsed:2", "parsed:9", "has no sentence 9"),
        ("parsed:2", "parsed:1", "sentence 1 has a tree at line 4 too"),
        ("# sent_id = parsed:2", "#", "names no sentence of 'parsed'"),
    ],
)
def test_a_bad_tree_is_refused_with_its_place_and_so_are_the_rest(parsed, old, new, message):
    parsed.correct(sentence=[1, 2, 3], output="out.mrg")
    line = Path("out.mrg").read_text().split("\n").index("# sent_id = parsed:2") + 4
    edit("out.mrg", old, new)
    with pytest.raises(PhrasalError, match=f"^out.mrg:{line}: .*{message}"):
        parsed.correct("out.mrg", checked=True)
    assert parsed.sql("from corrections").is_empty()


def test_only_a_label_that_the_parser_lacks_too_gets_a_warning(parsed):
    with pytest.warns(UserWarning, match="<tree>:1: the tag NNN is unknown") as caught:
        parsed.correct(Tree.from_string("(S (PP (JJ The) (NNN dog)) (VBD slept) (. .))"), sentence=1)
    assert len(caught) == 1


def test_edits_are_not_written_over(parsed):
    parsed.correct(sentence=1, output="out.mrg")
    edit("out.mrg", "(NN dog)", "(JJ dog)")
    with pytest.raises(PhrasalError, match="perhaps your edits"):
        parsed.correct(sentence=2, output="out.mrg")
    parsed.correct("out.mrg")
    assert parsed.correct(sentence=2, output="out.mrg") == [2]


def test_the_editor_and_the_advice_that_saves_an_edit(parsed, run, monkeypatch):
    parsed.close()
    monkeypatch.setenv("EDITOR", editor("(NN dog)", "(JJ dog)"))
    assert run("correct", "e.duckdb", "--sentence", "1-2").stdout == "corrected 2 trees\n"
    assert not list(Path().glob("*.mrg"))
    monkeypatch.setenv("EDITOR", editor("(NN dog)", "(JJ dog"))
    refused = run("correct", "e.duckdb", "--sentence", "3")
    assert refused.returncode == 1
    _, *arguments = shlex.split(re.search("Your edit is kept.*`(.*)`", refused.stderr)[1])
    edit(arguments[-1], "(JJ dog", "(JJ dog)")
    assert run(*arguments).stdout == "corrected 1 tree\n"


def test_trees_come_back_in_their_own_dialect(cases):
    db, names = phrasal.connect(), ["faroese-punct.psd", "marked-traces.psd", "spmrl.ptb", "switchboard.mrg"]
    names += [
        "word-lemma.tbf",
        "vietnamese.prd",
        "bare-punctuation.ptb",
        "tiger-dollar-bracket.mrg",
    ]
    with warnings.catch_warnings(action="ignore"):
        count = db.load([cases / "trees" / name for name in names]).sentences
    stored = """select tree, coalesce(written_tree, tree), coalesce(non_tokens, [])
                from phrasal_store.sentences order by sentence"""
    before, words = db.sql(stored), db.sql("from words order by all")
    db.correct(sentence=range(1, count + 1), output="out.mrg")
    edit("out.mrg", "(NP", "(XP")
    with pytest.warns(UserWarning, match="unknown|unchanged"):
        assert db.correct("out.mrg")
    assert db.sql(stored).rows() == [
        (tree.replace("(NP", "(XP"), written.replace("(NP", "(XP"), rest)
        for tree, written, rest in before.rows()
    ]
    assert db.sql("from words order by all")["lemma"].equals(words["lemma"])


def test_an_older_file_is_corrected_and_added_to(demo_folder):
    packed = Path(__file__).parents[1] / "fixtures/format-1.duckdb.gz"
    Path("old.duckdb").write_bytes(gzip.decompress(packed.read_bytes()))
    with phrasal.connect("old.duckdb", read_only=True) as db:
        db.correct(corpus="train", sentence=2, output="out.mrg")
    with phrasal.connect("old.duckdb") as db:
        before, files = contents(db), db.sql("select file from documents where corpus = 'train'").rows()
        assert db.correct("out.mrg", checked=True) == [2]
        assert contents(db) == before
        db.load("out.mrg", append=True)
        assert db.sql("select file from documents where corpus = 'train'").rows() == [*files, ("out.mrg",)]


def test_a_file_from_before_a_correction_does_not_take_it_back(parsed):
    parsed.correct(sentence=3, output="old.mrg")
    parsed.correct(Tree.from_string(FLAT), sentence=3)
    with pytest.warns(UserWarning, match="left sentence 3 as corrected"):
        assert parsed.correct("old.mrg") == []
    assert parsed.sql(SENTENCES)["tree"][2] == f"(ROOT {FLAT})"


def test_an_unedited_file_from_before_a_new_parse_changes_nothing(parsed):
    parsed.correct(sentence=[2, 3], output="old.mrg")
    parsed.correct(Tree.from_string(FLAT), sentence=3)
    parsed.load("a.txt", parse_with=":english:", replace=True)
    before = parsed.sql(SENTENCES)
    assert " ".join(Path("old.mrg").read_text().split()).count(before["tree"][1]) == 0
    with pytest.warns(UserWarning, match="left sentence 3 as corrected|1 tree is unchanged"):
        assert parsed.correct("old.mrg") == []
    assert parsed.sql(SENTENCES).equals(before)
    with pytest.warns(UserWarning, match="left sentence 3 as corrected"):
        assert parsed.correct("old.mrg", checked=True) == [2]


def test_corrections_that_went_out_come_into_a_fresh_corpus(parsed, learned):
    parsed.correct(Tree.from_string(FLAT), sentence=3)
    parsed.correct(corrected=True, output="mine.mrg")
    fresh = phrasal.connect()
    fresh.load("a.txt", parse_with=learned.grammar())
    assert fresh.correct("mine.mrg") == [3]


def test_a_file_from_before_a_renumbering_is_refused_with_advice_that_works(parsed, learned):
    parsed.correct(sentence=1, output="old.mrg")
    edit("old.mrg", "(NN dog)", "(JJ dog)")
    Path("0.txt").write_text("The dog slept.")
    parsed.load(["0.txt", "a.txt"], parse_with=learned.grammar(), replace=True)
    with pytest.raises(PhrasalError, match=r"is from a\.txt, but sentence 1 is from 0\.txt"):
        parsed.correct("old.mrg")
    edit("old.mrg", "parsed:1", "parsed:2")
    assert parsed.correct("old.mrg") == [2]


def test_an_editor_that_does_not_wait_marks_nothing(parsed, monkeypatch):
    monkeypatch.setattr("phrasal.io.editor._LEAST_SECONDS", float("inf"))
    monkeypatch.setenv("EDITOR", editor("", ""))
    with pytest.raises(PhrasalError, match="came back at once"):
        parsed.correct(sentence=1, checked=True)
