"""A study that grows loses nothing and doubles nothing."""

import gzip
import shutil
import warnings
from pathlib import Path

import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError, Tree

FLAT = Tree.from_string("(S (DT The) (NN dog) (VBD slept) (. .))")
JOINED = "from sentences join documents using (corpus, document, file) order by sentence"
pytestmark = pytest.mark.filterwarnings("ignore:left out")


@pytest.fixture
def load(learned, tmp_path, monkeypatch):
    """Parses into s.duckdb from a folder, and gives the values of some columns for each sentence."""
    monkeypatch.chdir(tmp_path)

    def load(source, shown="original_text", inside=".", database="s.duckdb", **options):
        with phrasal.connect(tmp_path / database) as db, monkeypatch.context() as patch:
            patch.chdir(tmp_path / inside)
            db.load(source, parse_with=learned.grammar(), **options)
            return db.sql(f"select {shown} {JOINED}").rows()

    return load


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")


def year(name, *texts, levels="AB"):
    write({f"{name}/0{number}.txt": text for number, text in enumerate(texts, 1)})
    write({f"{name}/m.csv": "file,level\n" + "".join(f"0{n}.txt,{x}\n" for n, x in enumerate(levels, 1))})


@pytest.mark.parametrize("levels", ["AB", "CD"])
@pytest.mark.parametrize("is_archived", [False, True])
def test_two_years_with_the_same_file_names_and_one_same_answer(load, levels, is_archived):
    year("2024", "It slept.", "The dog slept.")
    year("2025", "A cat slept.", "The dog slept.", levels=levels)
    load(".", inside="2024", metadata="m.csv")
    if is_archived and levels == "CD":
        shutil.rmtree("2024")
    wanted = [("2024", "A", "./01.txt"), ("2024", "B", "./02.txt")]
    wanted += [("2025", levels[0], "2025/01.txt"), ("2025", levels[1], "2025/02.txt")]
    for _ in range(2):
        assert load(".", "folder, level, file", inside="2025", metadata="m.csv", append=True) == wanted


def test_a_copy_is_left_out_until_it_has_a_row_of_its_own(load):
    write({"2024/02.txt": "It slept.", "2025/02.txt": "It slept."})
    load("2024")
    with pytest.warns(UserWarning, match=r"2025/02.txt \(as 2024/02.txt\); .* give it a row in `metadata`"):
        assert load("2025", "folder", append=True) == [("",)]
    table = pl.DataFrame({"file": ["02.txt"], "level": ["B"]})
    assert load("2025", "folder, level", append=True, metadata=table) == [("2024", None), ("2025", "B")]


def test_one_table_tells_two_equal_files_apart_by_their_folders(load):
    write({"2024/02.txt": "It slept.", "2025/02.txt": "It slept."})
    table = pl.DataFrame({"file": ["2024/02.txt", "2025/02.txt"], "level": ["B", "B"]})
    load("2024", metadata=table[:1])
    assert len(load("2025", append=True, metadata=table)) == 2


@pytest.mark.parametrize("change", [shutil.copytree, shutil.move])
def test_a_folder_that_is_copied_or_moved_is_the_same(load, change):
    year("a", "It slept.", "The dog slept.", "A cat slept.", levels="ABC")
    load("a", metadata="a/m.csv")
    change("a", "b")
    year("b", "It slept.", "The dog slept.", "A cat slept.", "It saw.", levels="ABXD")
    assert load("b", "level", metadata="b/m.csv", append=True) == [("A",), ("B",), ("X",), ("D",)]


@pytest.mark.parametrize("moved", ["study", "study/s.duckdb"])
def test_a_study_or_its_database_is_moved(load, moved):
    write(
        {"study/t/low/a.txt": "It slept.", "study/t/high/b.txt": "It saw.", "study/m.csv": "file,n\na,1\nb,2"}
    )
    load("t", inside="study", database="study/s.duckdb", metadata="m.csv")
    with phrasal.connect("study/s.duckdb") as db:
        assert db.sql("select path from phrasal_store.inputs order by all")["path"].to_list() == [
            "m.csv",
            "t/high/b.txt",
            "t/low/a.txt",
        ]
    shutil.move(moved, "new" if moved == "study" else "s.duckdb")
    inside, database = ("new", "new/s.duckdb") if moved == "study" else ("study", "s.duckdb")
    write({f"{inside}/t/low/c.txt": "A cat slept."})
    found = load("t/low/c.txt", "folder", inside=inside, database=database, append=True)
    assert found == [("high",), ("low",), ("low",)]
    with phrasal.connect(database) as db, pytest.raises(PhrasalError, match="was loaded from this file"):
        db.suspects(output=f"{inside}/m.csv")


@pytest.mark.parametrize("name", ["export.csv", "export (2).csv"])
@pytest.mark.parametrize(
    ("before", "after", "added"),
    [
        ("id,text\n1,Yes.\n2,No.", "id,text\n3,Yes.\n2,No.\n1,Yes.", ["Yes."]),
        ("text\nYes.\nNo.\nYes.", "text\nYes.\nYes.\nGo.\nYes.\nNo.", ["Go.", "Yes."]),
        ("n,text\n9,Yes.\n1,No.", "Text;N;new\nGo.;2,5;a\nNo.;1;b\nYes.;9;c", ["Go."]),
        (",id,text\n0,a,Yes.\n1,b,No.", ",id,text\n0,c,Go.\n1,b,No.\n2,a,Yes.", ["Go."]),
        ("id,n,text\na,1,Yes.\nb,1,No.", "id,n,text\na,1,Yes.\nb,2,No.", []),
        ("id,text\na,Yes.\nb,Noo.\nc,Go.", "id,n,text\na,1,Yes.\nb,1,No.\nc,1,Go.", []),
        ("id,n,text\na,,Yes.\nb,,No.", "id,n,text\na,1,Yes.\nb,2,No.", []),
        ("id,wave,text\na,1,Yes.\nb,1,No.", "id,wave,text\na,2,Yes.\nb,2,No.", ["Yes.", "No."]),
    ],
    ids=[
        "reordered",
        "no id",
        "retyped",
        "row numbers",
        "mended cell",
        "mended text",
        "filled in",
        "second wave",
    ],
)
def test_a_table_that_has_grown(load, name, before, after, added):
    write({"export.csv": before})
    first = load("export.csv", column="text")
    write({name: after})
    for _ in range(2):
        with warnings.catch_warnings(action="ignore"):
            assert load(name, column="text", append=True) == first + [(text,) for text in added]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("id,text\n1,It slept.\n2,\n3,Yes.", "id,text\n1,It saw.\n2,\n3,Yes."),
        ("text\nIt slept.\nGo.\nYes.", "text\nIt saw.\nNo.\nYes."),
    ],
)
def test_another_table_with_one_same_answer_is_added_whole(load, before, after):
    write({"pre.csv": before, "post.csv": after})
    first = load("pre.csv", column="text")
    with warnings.catch_warnings(action="ignore"):
        for _ in range(2):
            found = load("post.csv", column="text", append=True)
            assert (len(found), found[-1]) == (2 * len(first), ("Yes.",))


def test_a_second_column_is_other_texts(load):
    write({"e.csv": "id,q1,q2\n1,Yes.,Go.\n2,No.,No."})
    load("e.csv", column="q1")
    with warnings.catch_warnings(action="ignore"):
        for column in ("q2", "q2", "q1"):
            assert len(load("e.csv", column=column, append=True)) == 4


def test_several_exports_are_appended_at_once(load):
    texts = ["id,text", "1,Yes.", "2,No.", "3,Go.", "4,It saw."]
    write({f"e{count}.csv": "\n".join(texts[: count + 1]) for count in (2, 3, 4)})
    load("e2.csv", column="text")
    assert load(["e3.csv", "e2.csv", "e4.csv"], "id", column="text", append=True) == [(1,), (2,), (3,), (4,)]


def test_writers_of_one_level_give_the_same_answers(load):
    year("2024", "It slept.", "Yes.", "No.", levels="ABB")
    year("2025", "It saw.", "Yes.", "No.", levels="CBB")
    load("2024", metadata="2024/m.csv")
    assert len(load("2025/02.txt", metadata=pl.DataFrame({"file": ["02"], "level": ["B"]}), append=True)) == 4
    assert len(load("2025", metadata="2025/m.csv", append=True)) == 6


def test_a_folder_that_is_used_again_holds_other_writers(load):
    year("inbox", "It slept.", "Yes.")
    load("inbox", metadata="inbox/m.csv")
    shutil.move("inbox", "2024")
    year("inbox", "It saw.", "No.", levels="CD")
    with pytest.warns(UserWarning, match="2 files have the names of earlier ones"):
        load("inbox", metadata="inbox/m.csv", append=True)
    assert load("inbox", "level", metadata="inbox/m.csv", append=True) == [("A",), ("B",), ("C",), ("D",)]
    assert load(["inbox", "2024"], "level", replace=True) == [("C",), ("D",), ("A",), ("B",)]


ESSAYS = ["The dog saw a cat.", "A cat saw the dog.", "The big dog slept."]


def test_edited_files_with_new_metadata_are_the_same_documents(load):
    year("a", *(f"My dog\n\n{each}" for each in ESSAYS[:2]), ESSAYS[2], levels="ABC")
    before = load("a", "document, original_text", metadata="a/m.csv")
    year("a", *ESSAYS, levels="XYC")
    with pytest.warns(UserWarning, match="metadata of 2 documents up to date: a/01.txt"):
        assert load("a", "document, original_text", metadata="a/m.csv", append=True) == before
    with warnings.catch_warnings(record=True, action="always") as said:
        assert set(load("a", "level", metadata="a/m.csv", append=True)) == {("X",), ("Y",), ("C",)}
    assert not any("up to date" in str(each.message) for each in said)


def test_edited_trees_with_new_metadata_are_the_same_documents(tmp_path):
    with phrasal.connect() as db, warnings.catch_warnings(action="ignore"):
        for label in ("S", "FRAG"):
            write({tmp_path / f"{name}.mrg": str(Tree(label, FLAT.children)) for name in "ab"})
            db.load(tmp_path, metadata=pl.DataFrame({"file": ["a", "b"], "n": [label] * 2}), append=True)
        assert db.sql("select n from documents").rows() == [("FRAG",)] * 2


def test_a_column_that_becomes_numbers_is_the_same_metadata(load):
    year("a", *ESSAYS)
    write({"m.csv": "file;score\n01;13,5\n02;11,5\n03;absent"})
    with pytest.warns(UserWarning, match="is no number"):
        load("a", metadata="m.csv")
    year("a", "It slept.", "It saw.")
    write({"m.csv": "file;score\n01;13,5\n02;11,5\n03;"})
    assert len(load("a", metadata="m.csv", append=True)) == 3


@pytest.mark.parametrize("are_new", [False, True])
def test_files_that_may_be_edited_or_new_are_refused_with_both_remedies(load, are_new):
    year("a", "It slept.", "Yes.")
    load("a", metadata="a/m.csv")
    year("a", "It saw.", "Yes.", levels="CD")
    with pytest.raises(PhrasalError, match=r"edited or new.*a/02.txt.*replace=True.*folder of their own"):
        load("a", metadata="a/m.csv", append=True)
    folder = shutil.move("a", "b") if are_new else "a"
    found = load(folder, "level", metadata=f"{folder}/m.csv", append=are_new, replace=not are_new)
    assert [level for (level,) in found] == list("ABCD" if are_new else "CD")


def test_two_renamed_folders_keep_the_metadata_of_equal_answers(load):
    year("2024", "It slept.", "Yes.")
    year("2025", "It saw.", "Yes.", levels="CD")
    for name in ("2024", "2025"):
        load(name, metadata=f"{name}/m.csv", append=True)
        shutil.move(name, f"year {name}")
    assert load(["year 2025", "year 2024"], "level", replace=True) == [("C",), ("D",), ("A",), ("B",)]
    write({"year 2024/m.csv": "file,level\n01,X\n02,Y"})
    shutil.move("year 2024", "old")
    assert load("old", "level", metadata="old/m.csv", append=True) == [("C",), ("D",), ("X",), ("Y",)]


@pytest.mark.parametrize("mode", ["replace", "append"])
def test_replacing_by_another_path_keeps_metadata_and_every_version(load, tmp_path, mode):
    year("a", "The dog slept.", "The dog slept.")
    load("a", metadata="a/m.csv")
    with phrasal.connect("s.duckdb") as db:
        for tree in (FLAT, Tree("NP", FLAT.children)):
            db.correct(tree, sentence=2)
        versions = db.sql("select version, tree from corrections order by version").rows()
    write({"a/00.txt": "The dog slept."})
    with pytest.warns(UserWarning, match="had the columns level, but not for .*00.txt"):
        found = load(tmp_path / "a", "level, status", replace=True)
    assert found == [(None, "parsed"), ("A", "parsed"), ("B", "corrected")]
    write({"b.txt": "It saw."})
    with pytest.warns(UserWarning, match="fit no sentence|had the columns"):
        load("b.txt", replace=True)
    with warnings.catch_warnings(action="ignore"):
        load("a", **{mode: True})
    with phrasal.connect("s.duckdb") as db:
        assert db.sql("select version, tree from corrections order by version").rows() == versions


def test_corrections_are_dropped_only_by_force(load, run):
    write({"a.txt": "The dog slept. The dog slept."})
    load("a.txt")
    with phrasal.connect("s.duckdb") as db:
        for number in (1, 2, 2):
            db.correct(Tree(f"S-{number}", FLAT.children), sentence=number, checked=True)
        with pytest.raises(PhrasalError, match=r"has 2 corrections.*force=True"):
            db.drop("parsed")
    refused = run("drop", "s.duckdb", "parsed")
    assert (refused.returncode, "add --force" in refused.stderr) == (1, True)
    assert run(*refused.stderr.split("`")[1].split()[1:]).stdout == "corrected.mrg: 2 trees\n"
    assert run("drop", "s.duckdb", "parsed", "--force").stdout == "dropped parsed\n"


@pytest.mark.parametrize(
    "command",
    [["complexity"], ["search", "NP"], ["suspects"], ["sql", "select 1"], ["correct", "--sentence", "1"]],
)
def test_no_output_replaces_what_was_loaded(load, run, command):
    year("a", "It slept.", "It saw.")
    load(".", inside="a", metadata="m.csv")
    for name in ("a/m.csv", "a/01.txt"):
        Path(name).write_text(edited := Path(name).read_text() + "\n")
        said = run(command[0], "s.duckdb", *command[1:], "--output", name).stderr
        assert ("was loaded from this file" in said, Path(name).read_text()) == (True, edited)


def test_no_output_replaces_what_a_query_reads(load, run, learned_file):
    write({"w.csv": "a\n1\n"})
    assert "is the input itself" in run("sql", learned_file, "from 'w.csv'", "--output", "w.csv").stderr
    assert run("sql", learned_file, "select 2 as b", "--output", "w.csv").returncode == 0


def test_an_output_with_an_ending_is_a_file(load, run, learned_file):
    write({"a.txt": "The dog slept .\n"})
    printed = run("parse", learned_file, "a.txt").stdout
    for name in ("trees.mrg", "trees.psd", "trees.parquet", "shards"):
        assert run("parse", learned_file, "a.txt", "--output", name).returncode == 0
    assert Path("trees.mrg").read_text() == printed
    assert "(ID a,1)" in Path("trees.psd").read_text()
    for name in ("trees.parquet", "shards/a.txt.parquet"):
        assert pl.read_parquet(name)["tree"].item() == printed.strip()


def test_trees_are_loaded_as_they_are():
    trees = [FLAT, Tree("NP", [Tree("NN", word="0"), Tree("-LRB-", word="(")])]
    db = phrasal.connect()
    assert db.load(iter(trees)).sentences == 2
    assert db.load(Tree("NP", FLAT.children), append=True).sentences == 1
    assert db.sql("select tree from sentences order by sentence")["tree"][:2].to_list() == list(
        map(str, trees)
    )
    for wrong in ([], [FLAT, "a.mrg"], [1]):
        with pytest.raises(PhrasalError, match="give"):
            db.load(wrong, replace=True)


@pytest.mark.parametrize("version", [2, 3])
def test_a_corpus_of_an_older_format_knows_its_texts(load, version):
    packed = Path(__file__).parents[1] / f"fixtures/format-{version}.duckdb.gz"
    Path("s.duckdb").write_bytes(gzip.decompress(packed.read_bytes()))
    write({"moved/essay.txt": "The dog slept. A cat saw the dog.", "moved/new.txt": "It saw."})
    found = load("moved", "corpus, original_text", append=True)
    assert [text for corpus, text in found if corpus == "parsed"] == [
        "The dog slept.",
        "A cat saw the dog.",
        "It saw.",
    ]
