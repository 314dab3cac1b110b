import gzip
from pathlib import Path

import duckdb
import pytest

import phrasal
from phrasal.formats.treebanks.reader import read_trees

FIXTURES = Path(__file__).parents[1] / "fixtures"
IN_ORDER = "from words order by sentence, position"


def tagged(text):
    leaves = (each.rsplit("/", 1) for each in text.split())
    return f"(S {' '.join(f'({tag} {word})' for word, tag in leaves)})"


def test_the_tag_chooses_the_lemma(load_trees):
    wanted = {
        "saw/VBD": "see", "saw/VB": "saw", "saw/NN": "saw", "Lives/NNS": "life", "lives/VBZ": "live",
        "found/VBN": "find", "found/VB": "found", "are/VBP": "be", "’s/VBZ": "be", "'s/POS": "'s",
        "n't/RB": "not", "wo/MD": "will", "mice/NNS": "mouse", "better/JJR": "good", "The/DT": "the",
        "States/NNPS": "States", "species/NNS": "species", "co-workers/NNS": "co-worker", "./.": ".",
        "I/PRP": "I", "i/PRP": "I", "i/FW": "I", "nt/RB": "not", "m/VBP": "be", "s/VBZ": "be",
        "ve/VBP": "have", "'re/VBP": "be", "re/IN": "re", "d/MD": "would", "’d/VBD": "have", "m/NN": "m",
        "'em/PRP": "them", "u/PRP": "you", "it's/PRP$": "its", "s/PRP": "us", "ll/MD": "will",
        # The dictionary has none of these.
        "glorbs/NNS": "glorb", "snarches/VBZ": "snarch", "blickified/VBD": "blickify",
        "wugging/VBG": "wug", "zorbilized/VBN": "zorbilize", "daxed/VBD": "dax",
    }  # fmt: skip
    words = load_trees(tagged(" ".join(wanted))).sql(IN_ORDER)
    assert dict(zip(wanted, words["lemma"], strict=True)) == wanted


def test_either_spelling_of_i_finds_both(load_trees):
    db = load_trees(tagged("I/PRP and/CC i/PRP"))
    assert db.search("{I}", count=True) == db.search("{i}", count=True) == 2
    assert db.search("PRP=who", by="who.lemma")["who.lemma", "matches"].rows() == [("I", 2)]


def test_words_are_counted_as_people_count_them(load_trees):
    text = "A/DT well/RB -/HYPH known/VBN -LRB-/-LRB- US$/$ 5/CD -RRB-/-RRB- up-to-date/JJ -/: fee/NN ./."
    words = load_trees(tagged(text)).sql(IN_ORDER)
    assert words.filter("is_word")["word"].to_list() == ["A", "well", "5", "up-to-date", "fee"]


def test_raw_text_shows_which_hyphens_join(tmp_path):
    (path := tmp_path / "a.txt").write_text("The well-known dog slept - the cat ran.")
    with phrasal.connect() as db:
        db.load(path, parse_with=":english:")
        assert db.sql("select count(*), count(*) filter (is_word) from words").row(0) == (11, 7)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("icepahc", "( (IP (CODE <p>) (NP *pro*) (VBDI fór-fara) (N a-b-a-c) (N x) (. .-.)) (ID a,1))"),
        ("word-lemma", "(S (NP *) (N cats cat) (V gave give up))"),
        ("spmrl", "(S (N##lem=chat|n=p## chats) (V##_## x) (V##m=i|lemma=aller## vont))"),
        ("floresta", "(STA:fcl (H:n:gato:M_P: gatos) (P:v:ir:PR: vão))"),
        ("deep", "( (IP (N (ORTHO cats) (META (LEMMA cat))) (D (ORTHO a)) (V (ORTHO ran) (LEMMA run))))"),
    ],
)
def test_a_treebanks_own_lemmas_are_those_that_its_reader_finds(dialect, text, load_trees, tmp_path, recwarn):
    db = load_trees(text, dialect=dialect)
    (entry,) = read_trees(tmp_path / "trees.mrg", dialect=dialect)
    assert tuple(db.sql(IN_ORDER)["lemma"]) == entry.lemmas


def test_other_languages_get_no_english_lemmas(load_trees, recwarn):
    db = load_trees("(S (NP (ART die) (NN Kinder)) (VVFIN sang) (ADV was))")
    assert db.sql("select count(*), count(lemma) from words").row(0) == (4, 0)


@pytest.mark.parametrize("read_only", [True, False])
@pytest.mark.parametrize("version", [1, 2])
def test_older_files_have_lemmas(version, read_only, tmp_path):
    path = tmp_path / "old.duckdb"
    path.write_bytes(gzip.decompress((FIXTURES / f"format-{version}.duckdb.gz").read_bytes()))
    query = "select distinct lemma from words where word in ('saw', 'was') and tag = 'VBD'"
    with phrasal.connect(path, read_only=read_only) as db:
        lemmas = set(db.sql(query).rows())
    assert lemmas and lemmas <= {("see",), ("be",)}
    if not read_only:
        with duckdb.connect(path, read_only=True) as client:
            assert set(client.sql(query).fetchall()) == lemmas


def test_a_users_own_words_stay_theirs(load_trees):
    with duckdb.connect(config={"enable_external_access": False}) as client:
        client.execute("create table words as select 7 as n")
        db = load_trees("(S (NP (NNS mice)) (VP (VBD ran)))", phrasal.connect(client))
        assert db.sql("from words").item() == 7
        assert db.sql("select count(*) from phrasal_store.lemmas where lemma = 'mouse'").item() == 1
