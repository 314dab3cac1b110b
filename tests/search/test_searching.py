import csv
import gzip
import json
from pathlib import Path

import duckdb
import pytest

import phrasal
from phrasal import PhrasalError

TREES = """( (S (NP-SBJ-1 (DT The) (NNS mice)) (VP (VBD were) (VP (VBN fed) (NP (-NONE- *-1)))) (. .)) )
(S (NP-SBJ (PRP It)) (VP (VBZ 's) (NP-PRD (-LRB- -LRB-) (NN main.corpora))))
"""
PSD = """( (IP-MAT (CODE <p 1>) (NP-SBJ *pro*) (VBDI fór-fara) (NP-OB1 (N-A heim-heimur))) (ID SAGA.1))"""
PRINTED = [
    "@VP=v <<# (/^VB/ < /^(?!f)/) ?<-1 @NP=object",
    "@NP <+(!S) (/^(.)/#1%x < /(?i)^(.)/#1%y)",
    "@NP|S",
]


def test_a_match_has_its_place_its_words_and_its_named_nodes(load_trees, tmp_path):
    (row,) = load_trees(TREES).search("@VP < VBN=text < @NP=gap ?< PP=Gap").to_dicts()
    assert row == {
        "corpus": "train",
        "file": str(tmp_path / "trees.mrg"),
        "line": 1,
        "sentence": 1,
        "node": 14,
        "span_start": 3,
        "span_end": 4,
        "label": "VP",
        "text": "fed",
        "marked": "The mice were [[fed]] .",
        "tree": "(VP (VBN fed) (NP (-NONE- *-1)))",
        "text_": "fed",
        "gap": "(NP (-NONE- *-1))",
        "Gap_": None,
        "confidence": None,
        "document": str(tmp_path / "trees.mrg"),
    }


@pytest.mark.parametrize(
    ("pattern", "labels"),
    [
        ("_ROOT_", ["", "S"]),
        ("/^$/ < S", [""]),
        ("@-NONE-|-LRB- < __", ["-NONE-", "-LRB-"]),
        ("@*", ["*-1"]),
        ("'s", ["'s"]),
        (r"/main.corpora|'\);--/", ["main.corpora"]),
        ("DT | PRP > @NP | __ < The", ["DT", "PRP"]),
        ("/^(none)$/#1%x", []),
    ],
)
def test_descriptions(pattern, labels, load_trees):
    assert load_trees(TREES).search(pattern)["label"].to_list() == labels


def test_a_dialect_is_searched_as_its_file_has_it(load_trees):
    db = load_trees(PSD, dialect="icepahc")
    assert db.search("/-fara$/ . (@NP < N-A)")["marked"].to_list() == ["[[fór]] heim"]
    assert db.search(r"NP-SBJ < /^\*pro/")["marked"].to_list() == ["[[(NP-SBJ *pro*)]] fór heim"]
    assert db.search("ID|CODE")["tree"].to_list() == ["(CODE <p_1>)", "(ID SAGA.1)"]


def test_heads_are_collins_unless_the_corpus_has_its_own(load_trees, tmp_path):
    trees = "(S (NP (NN a) (NML (JJ b) (NN c))) (PRN (, ,) (NP (NN d) (CC and) (NN-X e))))"
    db = load_trees(trees)
    assert db.search("__ ># @NP|PRN|NML")["text"].to_list() == ["a", "c", ",", "d"]
    (tmp_path / "own.rules").write_text("* right")
    load_trees(trees, db, head_rules=tmp_path / "own.rules", replace=True)
    assert db.search("__ ># @NP|PRN|NML")["text"].to_list() == ["b c", "c", "d and e", "d"]


def test_results_follow_changes_to_the_database(load_trees, tmp_path):
    db = load_trees(TREES, phrasal.connect(tmp_path / "g.duckdb"))
    assert db.search("@NP", count=True) == 4
    load_trees(TREES.replace("(NP ", "(XP "), db, replace=True)
    assert db.search("@NP", count=True) == 3
    load_trees(TREES, db, corpus="other")
    db.compact()
    assert db.search("@NP", count=True)["matches"].sum() == len(db.search("@NP")) == 7
    assert db.search("@NP", by="corpus").rows() == [("other", 2, 9, 4), ("train", 2, 9, 3)]
    db.drop("train")
    assert db.search("@NP", count=True) == 4
    with pytest.raises(PhrasalError, match="no corpus named 'train'"):
        db.search("@NP", corpus="train")
    db.close()


def test_lemmas_are_the_same_in_every_run(load_trees, monkeypatch):
    monkeypatch.setattr("phrasal.store.runs._RUN", 2)
    verbs = ["VBZ is", "VBD went", "VBD was", "VBD ate", "VBZ goes"]
    db = load_trees("".join(f"(S (NP (PRP it)) (VP ({verb})))" for verb in verbs))
    assert db.search("{be|eat}")["sentence"].to_list() == [1, 3, 4]
    assert db.search("!{be|it} > /^(VB|PRP)/")["text"].to_list() == ["went", "ate", "goes"]
    assert db.search("/^VB/=v", by="v.lemma")["v.lemma", "matches"].rows() == [
        ("be", 2),
        ("go", 2),
        ("eat", 1),
    ]


def test_a_description_may_fit_many_words_that_lie_apart(load_trees):
    db = load_trees("".join(f"(S (NN w{number}))" for number in range(10, 40)))
    assert db.search("/[13579]$/")["text"].to_list() == [f"w{number}" for number in range(11, 40, 2)]
    assert db.search("!/[02468]$/ > NN", count=True) == 15


def test_a_large_corpus_is_read_in_batches(load_trees, monkeypatch):
    monkeypatch.setattr("phrasal.store.runs._RUN", 2)
    assert load_trees(TREES * 2 + "(S (NN a))").search("S")["sentence"].to_list() == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("mode", ["new", "older, read-only", "older, migrated"])
def test_the_printed_query_runs_in_a_plain_client(mode, tmp_path, demo_folder):
    path = tmp_path / "g.duckdb"
    if mode != "new":
        path.write_bytes(
            gzip.decompress((Path(__file__).parents[1] / "fixtures/format-1.duckdb.gz").read_bytes())
        )
    with phrasal.connect(path, read_only="read-only" in mode) as db:
        if mode == "new":
            db.load(demo_folder / "test.mrg")
        found = {db.search(each, sql=True): db.search(each).rows() for each in PRINTED}
        found[db.search("@NP", sql=True, count=True)] = [(db.search("@NP", count=True),)]
        found[db.search("@NP", sql=True, by="file")] = db.search("@NP", by="file").rows()
    with duckdb.connect(path.rename(tmp_path / "renamed.duckdb"), read_only=True) as client:
        for query, rows in found.items():
            assert client.sql(query).fetchall() == rows != []


def test_the_largest_patterns_run(load_trees):
    db = load_trees(TREES)
    assert db.search("@NP" + " < __" * 99, count=True) == 4
    assert db.search("@NP=a" + " == (=a" * 30 + ")" * 30, count=True) == 4


def test_the_command(run, tmp_path):
    for name, text in {
        "a.mrg": TREES,
        "b.mrg": "(S (NN a))",
        "p.tsv": '# mine\nname\tpattern\n"noun phrases"\t"@NP"\n\nS S',
    }.items():
        (tmp_path / name).write_text(text)
    with phrasal.connect(path := tmp_path / "g.duckdb") as db:
        db.load(tmp_path / "*.mrg")
    assert run("search", path, "VBN").stdout == f"{tmp_path}/a.mrg:1: The mice were [[fed]] .\n"
    assert run("search", path, "-NONE-", "--count").stdout == "1\n"
    assert run("search", path, "DT", "--format", "trees").stdout == "(DT The)\n"
    assert json.loads(run("search", path, "DT $ __=noun", "--format", "jsonl").stdout)["noun"] == "mice"
    table = run("search", path, "--patterns", tmp_path / "p.tsv", "--by", "file", "--format", "csv").stdout
    assert list(csv.reader(table.splitlines())) == [
        ["file", "corpus", "sentences", "words", "noun phrases", "S"],
        [f"{tmp_path}/a.mrg", "train", "2", "9", "4", "2"],
        [f"{tmp_path}/b.mrg", "train", "1", "1", "0", "1"],
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\tNP\nb\tNP <", "p.tsv:2: character 5"),
        ("a\tNP\na\tVP", "p.tsv:2: a pattern is named 'a'"),
        ("words\tNP", "p.tsv:1: 'words' cannot name"),
        ("NP", "p.tsv:1: found 'NP' alone"),
        ("My study\na\tNP", "p.tsv:1: has no tab; begin a title with #"),
        ("# none", "holds no patterns"),
    ],
)
def test_a_bad_file_of_patterns_is_pointed_at(text, message, learned, tmp_path):
    (tmp_path / "p.tsv").write_text(text, "cp1252")
    with pytest.raises(PhrasalError, match=message):
        learned.search(patterns=tmp_path / "p.tsv")


@pytest.mark.parametrize("top", ["Name\tPattern", "My study\t\n\nmeasure\tTregex pattern", "# My study"])
def test_a_title_and_a_header_are_no_patterns(top, load_trees, tmp_path):
    (tmp_path / "p.tsv").write_text(f"{top}\nnouns\t@NP")
    assert load_trees(TREES).search(patterns=tmp_path / "p.tsv").columns[4:] == ["nouns"]


@pytest.mark.parametrize(
    ("phrase", "head"),
    [
        ("(PP (IN to) (CC and) (IN from))", "to"),
        ("(PP (PP (IN in)) (CC or) (PP (IN out)))", "out"),
        ("(UCP (JJ old) (CC and) (NN junk))", "junk"),
        ("(EDITED (DT the) (VBD went))", "the"),
    ],
)
def test_a_head_moves_to_the_conjunct_before_only_if_a_rule_found_it(phrase, head, load_trees):
    assert load_trees(f"(S {phrase})").search("PP|UCP|EDITED > S <# __=head")["head"].to_list() == [head]
