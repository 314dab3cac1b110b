"""Loading tables and documents, and attaching metadata to files."""

import warnings
from datetime import datetime, timedelta

import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.corpus.file_names import match


@pytest.fixture
def load(learned, tmp_path, monkeypatch):
    """Writes files, and parses a source. Gives the database and the warnings."""
    monkeypatch.chdir(tmp_path)

    def load(files, source="e", **options):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            db = phrasal.connect()
            db.load(source, **{"parse_with": learned.grammar(), **options})
        return db, "\n".join(str(each.message) for each in caught)

    return load


@pytest.mark.parametrize(
    ("files", "names", "wanted"),
    [
        (["e/Ann.txt", "e/bo.txt.gz", "e/c.txt"], [" ann", "BO.docx", None, "e\\C.TXT"], [[0], [1], [3]]),
        (["e/a.txt", "e/b.txt"], ["C:\\mine\\b.txt", "C:\\mine\\a"], [[1], [0]]),
        (["low/a.txt", "high/a.txt", "mid/a.txt"], ["high/a", "low/a.txt"], [[1], [0], None]),
        (["low/a.txt", "low/b.txt"], ["high/a", "low/a", "high/b"], [[1], None]),
        (["low/a.txt", "high/a.txt"], ["a"], [[0], [0]]),
        (["a.txt", "a.pdf", "A.txt"], ["a.pdf", "a.txt", "A.txt"], [[1], [0], [2]]),
        (["007.txt", "1.txt", "01.txt"], ["7", "01", "1"], [[0], [2], [1]]),
        (["a.1.txt", "a.2.txt", "j.doe.txt"], ["a.2", "a", "j.doe", "j"], [None, [0], [2]]),
        (["e\u0301.txt"], ["É"], [[0]]),
    ],
)
def test_names_find_their_files(files, names, wanted):
    assert list(map(match(files, {"file": names})["file"].get, files)) == wanted


def test_a_folder_and_a_spreadsheet(load):
    files = {
        "e/low/Ann.txt": "The dog slept. A cat slept.",
        "e/high/bo.html": "<html><script>no()</script><p>The <b>cat</b> slept.</p>",
        "e/high/cy.md": "A *dog* slept.",
        "e/high/~$bo.docx": "lock",
        "e/metadata.csv": "age;Essay;Folder\n31;ann;x\n9;BO.html;y\n5;dee;z\n",
    }
    db, told = load(files, metadata="e/metadata.csv")
    joined = "sentences join documents using (corpus, document)"
    assert db.sql(
        f"select original_text, folder, age, input_folder from {joined} order by sentence"
    ).rows() == [
        ("The cat slept.", "high", 9, "y"),
        ("A dog slept.", "high", None, None),
        ("The dog slept.", "low", 31, "x"),
        ("A cat slept.", "low", 31, "x"),
    ]
    assert "no row for 1 of the 3 files, whose metadata is left empty: e/high/cy.md" in told
    assert "no file for 1 of its 3 rows: dee (line 4)" in told
    assert "yours is input_Folder" in told
    db, told = load(files)
    assert "left out as tables among texts: e/metadata.csv" in told
    assert db.info().corpora["files"].item() == 3


def test_a_treebank_takes_metadata_too(load):
    files = {"e/a.mrg": "(S (N it))", "e/b.mrg": "(S (N he))", "e/m.csv": "file,genre\nb,(S (N x))\na,news\n"}
    db, told = load(files, metadata="e/m.csv", parse_with=None)
    assert (db.sql("select file, genre from documents").rows(), told) == (
        [("e/a.mrg", "news"), ("e/b.mrg", "(S (N x))")],
        "",
    )


def test_rows_of_tables_are_documents(load):
    files = {
        "e/a.csv": 'Text,stars\n"It slept.\nThe dog slept.",5\n,4\nA cat slept.,3\n',
        "e/b.jsonl": '{"text": "It saw.", "STARS": 1.5, "tags": ["x"]}\n',
    }
    db, _ = load(files, column="text")
    assert db.sql("select document, row, stars, tags from documents").rows() == [
        ("e/a.csv#0", 0, 5, None),
        ("e/a.csv#1", 1, 4, None),
        ("e/a.csv#2", 2, 3, None),
        ("e/b.jsonl#0", 0, 1.5, "['x']"),
    ]
    assert db.sql("select document, line, char_start from sentences order by sentence").rows() == [
        ("e/a.csv#0", 2, 0),
        ("e/a.csv#0", 2, 10),
        ("e/a.csv#2", 5, 0),
        ("e/b.jsonl#0", 1, 0),
    ]


def test_a_frame_keeps_its_types(load):
    kept = {"big": 2**62, "third": 1 / 3, "yes": True, "at": datetime(2020, 1, 2, 3, 4, 5, 6), "^.*$": "007"}
    frame = pl.DataFrame(
        [{"text": "It slept.", **kept, "nan": float("nan"), "took": timedelta(1), "no": None}]
    )
    db, _ = load({}, frame, column="text")
    assert db.sql("from documents").row(0)[5:] == (*kept.values(), None, "1 day, 0:00:00", None)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("text,n\nIt slept.,1\n", {"source": "t/m.csv"}, "column=.* text, n"),
        ("text,n\nIt slept.,1\n", {"source": "t"}, "column=.* text, n"),
        ("text,n\nIt slept.,1\n", {"source": "t", "column": "n", "parse_with": None}, "needs `parse_with`"),
        ("id,age\n8,30\n", {"metadata": "t/m.csv"}, "no column names any of the files.* id, age"),
        ("id,rank\n1,2\n2,1\n", {"metadata": "t/m.csv"}, "by 'id' or by 'rank'"),
        (
            "file,age\n1,30\n2,5\n1.txt,7\n2,6\n",
            {"metadata": "t/m.csv"},
            "m.csv:5: describes e/2.txt, as does",
        ),
        ("", {"source": pl.DataFrame({"a": ["It slept."]})}, 'column="NAME"'),
    ],
)
def test_mistakes(load, table, options, message):
    with pytest.raises(PhrasalError, match=message):
        load({"e/1.txt": "It slept.", "e/2.txt": "It saw.", "t/m.csv": table}, **options)


def test_groups_that_differ_only_in_case_get_a_warning(learned):
    texts = pl.DataFrame({"text": ["Cats sleep.", "Dogs bark."], "level": ["A2", "a2"]})
    with pytest.warns(UserWarning, match="level has values that differ only in case.*A2, a2"):
        phrasal.connect().load(texts, column="text", parse_with=learned.grammar())
