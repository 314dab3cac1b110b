"""Loading in batches, of treebanks and of raw text."""

import gzip
import random

import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.corpus import writer as writing

TEXT = "The dog slept. A cat\nsaw the “café” dog.\n\n\nThe 😀 man (a friend) slept.\nA dog saw a cat."
SENTENCES = [
    (1, "The dog slept."),
    (1, "A cat\nsaw the “café” dog."),
    (5, "The 😀 man (a friend) slept."),
    (6, "A dog saw a cat."),
]


@pytest.fixture
def small_batches(monkeypatch):
    for module, name in [(writing, "_BATCH"), (writing, "_ROW_GROUP"), (writing, "_SYMBOLS_AT_ONCE")]:
        monkeypatch.setattr(module, name, 300)


@pytest.fixture
def essays(tmp_path):
    (tmp_path / "essays").mkdir()
    (tmp_path / "essays/a.txt").write_text(TEXT, "utf-8")
    return tmp_path / "essays"


def test_batches_give_the_corpus_that_one_batch_does(demo_folder, request):
    queries = [
        "from sentences order by sentence",
        "select * exclude (node, parent_node) from nodes order by all",
        "select * exclude (node, parent_node) from phrases order by all",
        "select list(sentence order by sentence) from phrasal_store.nodes group by symbol order by all",
        "select count(*), count(distinct symbol), max(symbol) from phrasal_store.own_features",
        "select word, count from phrasal_store.productions order by all",
        "select count, word from lexicon order by all",
        "select lhs, rhs, count from rules order by all",
    ]

    def contents():
        with phrasal.connect() as db:
            db.load(demo_folder / "test.mrg")
            db.learn.annotate(preset="klein-manning")
            return [db.sql(query).rows() for query in queries]

    whole = contents()
    request.getfixturevalue("small_batches")
    assert contents() == whole


def test_a_late_fault_undoes_the_batches_before_it(own_file, demo_folder, tmp_path, small_batches):
    (tmp_path / "bad.mrg").write_text("(NP (NN x)")
    with phrasal.connect(own_file) as db:
        state = "select corpus, count(*) from phrasal_store.nodes group by all order by all"
        before = db.sql(state).rows()
        with pytest.raises(PhrasalError, match=r"bad\.mrg:1"):
            db.load([demo_folder / "test.mrg", tmp_path / "bad.mrg"], replace=True)
        assert db.sql(state).rows() == before
        assert db.sql("select corpus from grammars").item() == "train"


def test_a_fault_in_the_background_is_not_lost(demo_folder, monkeypatch):
    def fail(*arguments):
        raise MemoryError

    monkeypatch.setattr(writing.Writer, "add", fail)
    with phrasal.connect() as db:
        with pytest.raises(MemoryError):
            db.load(demo_folder / "test.mrg")
        assert db.sql("from phrasal_store.corpora").is_empty()


@pytest.mark.parametrize("chunk", [5, 1 << 20])
@pytest.mark.parametrize(
    ("end", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-8-sig"), ("\r", "utf-8"), ("\r\n", "utf-16")]
)
def test_offsets_slice_the_file(learned, tmp_path, monkeypatch, end, encoding, chunk):
    monkeypatch.setattr("phrasal.io.files._CHUNK", chunk)
    path, text = tmp_path / "a.txt", TEXT.replace("\n", end)
    path.write_bytes(text.encode(encoding))
    with phrasal.connect() as db:
        db.load(path, parse_with=learned.grammar())
        rows = db.sql("select line, original_text, char_start, char_end from sentences order by sentence")
    assert [row[:2] for row in rows.rows()] == [(line, s.replace("\n", end)) for line, s in SENTENCES]
    assert all(text[start:stop] == original for _, original, start, stop in rows.rows())


def test_a_database_parses_with_its_own_grammar(own_file, essays):
    (essays / "b.txt.gz").write_bytes(gzip.compress(b"The cat slept."))
    (essays / "empty.txt").touch()
    (essays / "README").write_text("These are essays.")
    with phrasal.connect(own_file) as db:
        with pytest.warns(UserWarning, match="left out .*README"):
            assert db.load(essays, parse_with=own_file, grammar="learned", threads=2) == (5, [])
        assert db.info().corpora.select("corpus", "files", "parsed_with").rows()[1:] == [
            ("parsed", 2, f"learned in {own_file}"),
            ("train", 1, None),
        ]
        last = db.sql("select char_start, status, tree from sentences where file like '%.gz'").row(0)
        assert last == (0, "parsed", str(db.grammar().parser(functions=True).parse("The cat slept .")))


def test_the_command_reads_standard_input_and_a_folder_that_holds_the_database(learned_file, essays, run):
    database = essays / "new.duckdb"
    result = run("load", database, essays, "-", "--parse-with", learned_file, stdin="The cat slept.")
    assert (result.returncode, result.stdout) == (0, "parsed: 5 trees\n")
    assert "<stdin>" in run("sql", database, "select file from sentences where sentence = 5").stdout


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"%PDF-1.7\n1 0 obj", "z: is application/pdf"),
        (b"PK\x03\x04\x14\x00", "z: is application/zip"),
        (b"\x89PNG\r\n\x1a\n", "z: is image/png"),
        (random.Random(0).randbytes(3000), "z:1: found a byte that belongs in no text"),
        (b"( (S\n    (NP (DT The) (NN dog))\n    (VP (VBD slept))))", "z: holds trees"),
    ],
    ids=["pdf", "docx", "png", "random", "trees"],
)
def test_a_file_that_is_not_text_is_named(learned, essays, content, message):
    (essays / "z").write_bytes(content)
    with phrasal.connect() as db:
        with pytest.raises(PhrasalError, match=message):
            db.load(essays, parse_with=learned.grammar())
        assert db.info().corpora.is_empty()


def test_mistaken_requests(learned_file, essays, tmp_path):
    (tmp_path / "none").mkdir()
    (tmp_path / "blank.txt").write_text(" \n")
    (tmp_path / "remark.txt").write_text("(This is a remark.)\n")
    parsing = {"parse_with": learned_file}
    with phrasal.connect() as db:
        for source, options, message in [
            (tmp_path / "none", parsing, "none: holds no files"),
            (tmp_path / "blank.txt", parsing, "blank.txt: found no words"),
            (essays, {**parsing, "sections": "02"}, "`sections` is for treebanks"),
            (essays, {**parsing, "grammar": "other"}, "no grammar named 'other'"),
            (essays, {"threads": 2}, "`threads` needs `parse_with`"),
            (essays, {}, 'parse_with=":english:"'),
            (essays / "a.txt", {}, 'parse_with=":english:"'),
            (tmp_path / "remark.txt", {}, 'parse_with=":english:"'),
        ]:
            with pytest.raises(PhrasalError, match=message):
                db.load(source, **options)
