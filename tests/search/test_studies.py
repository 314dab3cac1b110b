"""Lemmas, rates, concordances and samples."""

import duckdb
import pytest

import phrasal
from phrasal import PhrasalError

TEXTS = {
    "low/a.mrg": """(S (NP (DT The) (NN zoo)) (VP (VBD Gave) (NP (-NONE- *)) (NP (NNS ants))) (. .))
(S (NP (DT A) (JJ well) (HYPH -) (VBN known) (NN bee)) (VP (VBZ gives) (NP (NN wax))) (. .))""",
    "high/b.mrg": "(S (NP (DT The) (NN saw)) (VP (VBD saw) (S (VP (VBG giving)))))",
    "high/c.mrg": "(X (. !))",
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("studies")
    for name, text in TEXTS.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    with phrasal.connect(folder / "g.duckdb") as db:
        db.load([folder / name for name in TEXTS])
    return folder / "g.duckdb"


@pytest.mark.parametrize(
    ("pattern", "found"),
    [
        ("/^VB/ < {give}", ["Gave", "gives", "giving"]),
        ("__ < { See | ant }", ["ants", "saw"]),
        ("/^VB/ < !{give}", ["known", "saw"]),
        ("VP <<<1 {see}", ["saw giving"]),
        ("NN <... {{saw}}", ["saw"]),
        ("NN <... {saw}", ["saw"]),
        ("{it's}", []),
    ],
)
def test_a_lemma_stands_for_its_forms(db, pattern, found):
    assert db.search(pattern)["text"].to_list() == found


def test_a_treebanks_own_lemmas_are_searched(load_trees, recwarn):
    db = load_trees(
        "( (IP (CODE <p>) (NP *pro*) (VBDI fór-fara) (N heim-heimur)) (ID a,1))", dialect="icepahc"
    )
    assert db.search("{fara}")["marked"].to_list() == ["[[fór]] heim"]
    nested = "( (IP (D (ORTHO a)) (N (ORTHO mice) (META (LEMMA mouse)))))"
    load_trees(nested, db, dialect="deep", corpus="deep")
    assert db.search("{mouse}")["marked"].to_list() == ["a [[mice]]"]
    load_trees("(IP (N barn))", db, corpus="none")
    with pytest.raises(PhrasalError, match="none: has no lemmas"):
        db.search("{barn}")


def test_rates_go_by_real_words(db):
    assert db.search("{give}", by="folder", per=100).to_dict(as_series=False) == {
        "folder": ["high", "low"],
        "corpus": ["train", "train"],
        "sentences": [2, 2],
        "words": [5, 13],
        "W": [4, 9],
        "matches": [1, 2],
        "matches_per_100": [25, 200 / 9],
        "fallbacks": [0, 0],
    }
    table = db.search(patterns={"W": "NN"}, by=["folder", "file"], per=1)
    assert table["W_", "W", "W_per_1"].rows() == [(9, 3, 1 / 3), (4, 1, 1 / 4), (0, 0, None)]
    assert db.search("NN", count=True, per=13)["matches_per_13"].item() == 4


def test_a_concordance_is_sorted_outwards_from_the_match(db):
    def matches(sort):
        return db.search("{give}", kwic=True, sort=sort)["match"].to_list()

    assert db.search("{ant}=left", kwic=True).row(0)[5:10] == ("The zoo Gave", "ants", ".", "ants", None)
    assert matches("left") == ["gives", "giving", "Gave"]
    assert matches("right") == ["giving", "Gave", "gives"]
    assert matches("match") == matches(None) == ["Gave", "gives", "giving"]


def test_a_sample_repeats_and_is_drawn_from_all_corpora(learned):
    def places(**options):
        return learned.search("@NP", **options).select("corpus", "sentence", "node").rows()

    everything, sample = places(), places(sample=60)
    assert len(sample) == 60
    assert sample == [each for each in everything if each in sample] == places(sample=60, seed=0)
    assert {corpus for corpus, *_ in sample} == {"train", "dev"}
    assert set(places(sample=9)) < set(sample) != set(places(sample=60, seed=1))
    assert places(sample=10**12) == everything


@pytest.mark.parametrize(
    "options", [{"by": "folder"}, {"kwic": True, "sort": "left", "sample": 2, "seed": 5}]
)
def test_printed_queries_give_the_same(db, path, options):
    with duckdb.connect(path, read_only=True) as client:
        printed = client.sql(db.search("{give}", sql=True, **options)).fetchall()
    assert printed == db.search("{give}", **options).rows()


@pytest.mark.parametrize(
    ("pattern", "options", "message"),
    [
        ("VB < {give", {}, "character 6 .* a lemma in braces"),
        ("VB < {give up}", {}, "'give up' has several words"),
        ("NP", {"per": 0}, "`per` is 0"),
        ("NP", {"sample": 0}, "at least 1"),
        ("NP", {"sample": 2, "seed": "a"}, "`seed` is 'a'"),
        ("NP", {"seed": 1}, "`seed` needs `sample`"),
        ("NP", {"sort": "left"}, "`sort` needs"),
        ("NP", {"sort": "up", "kwic": True}, "no order named 'up'"),
        ("NP", {"sample": 2, "by": "file"}, "do not go with counts"),
    ],
)
def test_bad_requests(db, pattern, options, message):
    with pytest.raises(PhrasalError, match=message):
        db.search(pattern, **options)


def test_the_commands_concordance_is_aligned_or_a_table(run, path, tmp_path):
    lines = run("search", path, "{give}", "--format", "kwic", "--sort", "left").stdout.splitlines()
    assert [line[48:66] for line in lines] == [
        "ee  gives   wax . ",
        "aw  giving        ",
        "oo  Gave    ants .",
    ]
    run("search", path, "{give}", "--format", "kwic", "--output", tmp_path / "k.csv")
    header = (tmp_path / "k.csv").read_text().splitlines()[0]
    assert header == "corpus,file,line,sentence,node,left,match,right,confidence,document,folder"
