"""Counts by what a named node is."""

import gzip
from collections import Counter
from pathlib import Path

import duckdb
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.search import running

TEXTS = {
    "a": """(S (NP (PRP We)) (VP (VBD Gave) (NP (NNS ants)) (NP (DT some) (NN honey))) (. .))
(S (NP (NNS Bees)) (VP (VBP give) (NP (NP (NN wax)) (PP (IN of) (NP (NN gold))))))""",
    "b": """(S (NP (PRP I)) (VP (VBD saw) (NP-TMP (DT an) (NN ant))))
(S (NP (PRP It)) (VP (VBN given) (NP (-NONE- *))))
(S (NP (PRP It)) (VP (VBD left)))""",
}
VERBS = "VP < /^VB/=verb < @NP=object"
FRENCH = """\
1 Les le DET _ _ 2 det _ _
2 chats chat NOUN _ _ 4 nsubj _ _
3 noirs noir ADJ _ _ 2 amod _ _
4 boivent boire VERB _ _ 0 root _ _
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    folder = tmp_path_factory.mktemp("nodes")
    for name, text in TEXTS.items():
        (folder / f"{name}.mrg").write_text(text)
    with phrasal.connect(folder / "g.duckdb") as db:
        metadata = pl.DataFrame({"file": ["a", "b"], "level": [1, None], "l1.text": ["fr", "de"]})
        db.load(folder / "*.mrg", metadata=metadata)
    return folder / "g.duckdb"


@pytest.mark.parametrize(
    ("by", "counts"),
    [
        ("verb.lemma", [("give", 3), ("see", 1)]),
        ("verb.word", [("Gave", 1), ("give", 1), ("given", 1), ("saw", 1)]),
        ("object.lemma", [("ant", 2), ("wax", 1), (None, 1)]),
        ("object.label", [("NP", 3), ("NP-TMP", 1)]),
        ("object.text", [("(NP (-NONE- *))", 1), ("an ant", 1), ("ants", 1), ("wax of gold", 1)]),
    ],
)
def test_each_match_counts_once_and_the_commonest_come_first(db, by, counts):
    assert db.search(VERBS, by=by)[by, "matches"].rows() == counts
    assert sum(count for _, count in counts) == db.search(VERBS, count=True)


def test_a_match_that_lacks_the_node_counts_under_null(db):
    table = db.search("VP ?< (@NP < DT=article)", by="article.word")
    assert table["article.word", "matches"].rows() == [(None, 3), ("an", 1), ("some", 1)]


def test_rates_go_by_the_words_of_the_metadatas_group(db):
    table = db.search(VERBS, by=["verb.lemma", "LEVEL", "corpus"], per=10)
    assert table.columns == [
        *("verb.lemma", "level", "corpus", "sentences", "words", "W"),
        *("matches", "matches_per_10", "fallbacks"),
    ]
    assert table.rows() == [
        ("give", 1, "train", 2, 11, 10, 2, 2, 0),
        ("give", None, "train", 3, 8, 8, 1, 1.25, 0),
        ("see", None, "train", 3, 8, 8, 1, 1.25, 0),
    ]
    assert db.search("XP=x", by=["x.word", "level"], per=10).shape == (0, 9)


def test_several_patterns_share_the_rows(db):
    table = db.search(patterns={"past": "VBD=verb", "^with object$": VERBS}, by="verb.lemma")
    assert table.columns[-2:] == ["past", "^with object$"]
    assert [(row[0], *row[-2:]) for row in table.rows()] == [("give", 1, 3), ("see", 1, 1), ("leave", 1, 0)]


def test_runs_of_sentences_add_up(db, monkeypatch):
    def one_by_one(corpus, pattern, result):
        for number in range(1, corpus.last_sentence + 1):
            yield corpus.store.query(corpus.query(pattern, result, range(number, number + 1)))

    whole = db.search(VERBS, by=["level", "verb.lemma"])
    monkeypatch.setattr(running, "_frames", one_by_one)
    assert db.search(VERBS, by=["level", "verb.lemma"]).equals(whole)


def test_a_column_may_have_a_dot(db):
    assert db.search("VBD=l1", by="l1.text")["l1.text", "matches"].rows() == [("de", 2), ("fr", 1)]
    assert db.search("VBD=l1", by=["l1.text", "l1.label"]).row(0)[:2] == ("de", "VBD")


def test_the_printed_query_gives_the_table(db, path):
    by = ["object.word", "level", "verb.lemma"]
    with duckdb.connect(path, read_only=True) as client:
        assert client.sql(db.search(VERBS, by=by, sql=True)).fetchall() == db.search(VERBS, by=by).rows()


@pytest.mark.parametrize("version", [1, 4])
def test_heads_are_those_of_the_view_phrases(version, tmp_path):
    packed = Path(__file__).parents[1] / f"fixtures/format-{version}.duckdb.gz"
    (path := tmp_path / "old.duckdb").write_bytes(gzip.decompress(packed.read_bytes()))
    with phrasal.connect(path, read_only=True) as db:
        heads = db.sql("select lower(head) from phrases where label in ('NP', 'S', 'PP')").to_series()
        found = Counter()
        for word, count in db.search("@NP|S|PP=x", by="x.word")["x.word", "matches"].drop_nulls().rows():
            found[word.lower()] += count
    assert found == Counter(heads) != Counter()


def test_a_phrase_of_dependencies_has_its_own_word(tmp_path):
    (tmp_path / "fr.conllu").write_text(FRENCH.replace(" ", "\t") + "\n")
    with phrasal.connect() as db:
        db.load(tmp_path / "fr.conllu")
        table = db.search("root=v < nsubj=s", by=["v.lemma", "s.lemma", "s.word", "s.text"])
    assert table.rows() == [("boire", "chat", "chats", "Les chats noirs", "train", 1, 4, 1)]


@pytest.mark.parametrize(
    ("pattern", "by", "message"),
    [
        (VERBS, "verb.lema", "choose from verb.lemma, verb.word, verb.label, verb.text"),
        (VERBS, "verb", "choose from verb.lemma"),
        (VERBS, "vreb.lemma", "no node named 'vreb'; it names verb, object, and the columns are .* level"),
        ("VP", "verb.lemma", "name one, as in"),
    ],
)
def test_a_misspelling_is_refused_with_the_choices(db, pattern, by, message):
    with pytest.raises(PhrasalError, match=message):
        db.search(pattern, by=by)


def test_a_corpus_without_lemmas_has_words(load_trees, recwarn):
    db = load_trees("(IP (N barn))")
    assert db.search("IP=x", by="x.word")["x.word"].to_list() == ["barn"]
    with pytest.raises(PhrasalError, match="has no lemmas"):
        db.search("IP=x", by="x.lemma")
