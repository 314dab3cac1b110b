import csv
import re

import duckdb
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.measures.complexity import COLUMNS, COUNTS

# Model-labelled trees, each with what Lu's definitions give besides one sentence.
COUNTED = {
    # A relative clause, and a complement whose "that" is empty.
    """(S (NP-SBJ (NP (NNS Bees)) (SBAR (WHNP-1 (WDT that)) (S (NP-SBJ (-NONE- *T*-1)) (VP (VBP sting)))))
    (VP (VBP know) (SBAR (-NONE- 0) (S (NP-SBJ=2 (PRP it)) (VP (VBZ hurts))))) (. .))""":
        "W6 VP3 C3 T1 DC2 CT1 CP0 CN2",
    "(S (S (NP (PRP I)) (VP (VBD came))) (CC and) (S (NP (PRP she)) (VP (VBD left))))":
        "W5 VP2 C2 T2 DC0 CT0 CP0 CN0",
    "(S (NP (PRP I)) (VP (VP (VBD came)) (CC and) (VP (VBD saw))))": "W4 VP1 C1 T1 DC0 CT0 CP1 CN0",
    "(S-IMP (NP-SBJ (-NONE- *PRO*)) (VP (VB Go)) (. !))": "W1 VP1 C1 T1 DC0 CT0 CP0 CN0",
    "(SQ (VBZ Is) (NP (PRP it)) (NP-PRD (JJ good) (NN honey)) (. ?))": "W4 VP1 C1 T1 DC0 CT0 CP0 CN1",
    "(FRAG (NP (NP (NNP Bo)) (, ,) (NP (DT a) (NN bee))))": "W3 VP0 C1 T1 DC0 CT0 CP0 CN1",
    "(NP (NP (NNS bees)) (CC and) (NP (NNS ants)))": "W3 VP0 C0 T0 DC0 CT0 CP1 CN0",
    "(S (S-NOM-SBJ (NP-SBJ (-NONE- *PRO*)) (VP (VBG Flying))) (VP (VBZ helps)))":
        "W2 VP2 C1 T1 DC0 CT0 CP0 CN1",
}  # fmt: skip
TREES = "\n".join(COUNTED)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("counted")
    for number, tree in enumerate(COUNTED):
        (folder / ("odd" if number % 2 else "even")).mkdir(exist_ok=True)
        (folder / ("odd" if number % 2 else "even") / f"{number}.mrg").write_text(tree)
    with phrasal.connect(folder / "g.duckdb") as db:
        db.load(sorted(folder.glob("*/*.mrg"), key=lambda file: file.name, reverse=True))
    return folder / "g.duckdb"


@pytest.fixture
def db(path):
    with phrasal.connect(path, read_only=True) as db:
        yield db


def test_each_count_follows_its_definition(db):
    table = db.complexity().reverse()
    assert table.columns == ["file", "corpus", *COLUMNS]
    assert table["S"].to_list() == [1] * len(COUNTED)
    for row, wanted in zip(table.to_dicts(), COUNTED.values(), strict=True):
        assert " ".join(f"{name}{row[name]}" for name in COUNTS if name != "S") == wanted
    assert table["MLT"].to_list()[5:] == [3, None, 2]


RAINED = "(SBAR (IN Because) (S (NP (PRP it)) (VP (VBD rained)))"


@pytest.mark.parametrize(
    ("tree", "counts"),
    [
        ("(NP (DT A) (ADJP (RB very) (JJ good)) (NN idea) (. .))", "C1 T1 DC0 CT0"),
        ("(NP (`` “) (NN Rain) (. !) ('' ”) (-RRB- -RRB-))", "C1 T1 DC0 CT0"),
        ("(PP (IN In) (NP (DT the) (NNP U.S.)))", "C1 T1 DC0 CT0"),
        ("(ROOT (INTJ (UH Oh)) (, ,) (NP (DT the) (NN rain)) (: ...))", "C1 T1 DC0 CT0"),
        ("(S (VP (VBG Walking) (NP (NN home))) (. .))", "C1 T1 DC0 CT0"),
        (f"{RAINED} (. .))", "C1 T1 DC1 CT0"),
        (f"(FRAG {RAINED}) (. .))", "C1 T1 DC1 CT0"),
        (f"(SBAR (IN If) (S (NP (PRP we)) (VP (VBD left) {RAINED}))) (. ?))", "C2 T1 DC2 CT1"),
        ("(NP (NNP Dr.) (NNP Bo) (, ,))", "C0 T0 DC0 CT0"),
        ("(FRAG (-LRB- -LRB-) (: ...) (-RRB- -RRB-))", "C0 T0 DC0 CT0"),
    ],
)
def test_what_is_punctuated_as_a_sentence_is_a_t_unit_and_a_clause(load_trees, tree, counts):
    (row,) = load_trees(tree).complexity().to_dicts()
    assert " ".join(f"{name}{row[name]}" for name in ("C", "T", "DC", "CT")) == counts


def test_a_groups_indices_are_ratios_of_its_sums(db):
    even, odd = db.complexity(by="FOLDER").to_dicts()
    assert (even["folder"], even["W"], even["MLT"], even["DC/C"]) == ("even", 17, 17 / 3, 2 / 5)
    assert (odd["folder"], odd["C/S"]) == ("odd", 5 / 4)
    means = db.sql("select avg(depth), avg(yngve), avg(frazier) from words where is_word").row(0)
    assert db.complexity(by="corpus").row(0)[-5:-2] == pytest.approx(means)
    assert db.complexity(by=["folder", "file"]).columns[:4] == ["folder", "file", "corpus", "W"]


def test_metadata_sorts_by_its_type_and_keeps_texts_without_any(path, recwarn):
    with phrasal.connect() as db:
        db.load(path.parent / "*/*.mrg", metadata=pl.DataFrame({"file": ["0", "1", "2"], "t": [10, 9, 10]}))
        assert db.complexity(by="t")["t_", "S", "T"].rows() == [(9, 1, 2), (10, 2, 2), (None, 5, 4)]
        assert db.search("VBD", by="t")["t", "matches"].rows() == [(9, 2), (10, 2), (None, 0)]


def test_hits_are_what_was_counted(db):
    (totals,) = db.complexity(by="corpus").to_dicts()
    assert [len(db.complexity(hits=name)) for name in COUNTS] == [totals[name] for name in COUNTS]
    assert db.complexity(hits="dc")["marked"].to_list() == [
        "Bees [[that sting]] know it hurts .",
        "Bees that sting know [[it hurts]] .",
    ]


def test_the_printed_query_gives_the_table(db, path):
    query, table = db.complexity(by="folder", sql=True), db.complexity(by="folder")
    with duckdb.connect(path, read_only=True) as client:
        assert client.sql(query).fetchall() == table.rows()


def test_runs_of_sentences_add_up_to_the_whole(db, monkeypatch):
    whole = db.complexity(by="folder")
    monkeypatch.setattr("phrasal.store.runs._RUN", 3)
    assert db.complexity(by="folder").equals(whole)


def test_other_labels_leave_their_counts_empty(load_trees, recwarn):
    db = load_trees("(IP (NP (N-N barn)) (VBDI svaf))", load_trees(TREES), corpus="ice")
    with pytest.warns(UserWarning, match="ice: the counts of clauses and phrases are empty"):
        ice, train = db.complexity(by="corpus").rows(named=True)
    assert [name for name in COLUMNS if ice[name] is not None] == [
        *("W", "S", "MLS", "depth", "yngve", "frazier", "MDD", "fallbacks")
    ]
    assert (ice["W"], ice["S"], ice["MDD"], train["S"]) == (2, 1, 1, len(COUNTED)) and train["C"]
    assert len(db.complexity(corpus="ice", hits="W")) == 2
    with pytest.raises(PhrasalError, match=r"ice: has labels such as IP, .* `corpus`"):
        db.complexity(hits="DC")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hits": "MLT"}, "no count named 'MLT'"),
        ({"hits": "T", "by": "file"}, "`by` does not go"),
        ({"by": "level"}, "no column named 'level'"),
        ({"by": 3}, "give the name of a column"),
    ],
)
def test_bad_requests(db, options, message):
    with pytest.raises(PhrasalError, match=message):
        db.complexity(**options)


def test_the_command(run, path):
    assert re.search(r"^train +28 +8 +10 .* 3\.50 ", run("complexity", path, "--by", "corpus").stdout, re.M)
    rows = list(csv.DictReader(run("complexity", path, "--format", "csv").stdout.splitlines()))
    assert rows[-1]["DC/T"] == "2.0"
    assert run("complexity", path, "--hits", "CT").stdout.endswith(
        ":1: [[Bees that sting know it hurts .]]\n"
    )


def test_masc_is_counted_as_tregex_counts_it_but_for_fragments(shared, recwarn):
    """Tregex 3.9.2 ran L2SCA's patterns on these trees, without their function tags and empty elements."""
    with phrasal.connect() as db:
        db.load(shared / "treebanks/masc/dev")
        counts = db.complexity(by="corpus").select(COUNTS[1:]).row(0)
    tregex, of_fragments = (1465, 3235, 2480, 1591, 845, 664, 599, 3173), (0, 0, 65, 50, 0, 2, 0, 0)
    assert counts == tuple(map(sum, zip(tregex, of_fragments, strict=True)))
