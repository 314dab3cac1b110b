"""Which corpora share a tag set, and the heads of the trees that come back."""

import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.errors import Note

TREES = "( (setning (lidur (no a) (no b)) (so c) (merki stop)))\n" * 3
HEADS = "select head from phrases where corpus = $corpus and sentence = 1 order by node"
OPTIONS = "select punctuation, verbs, head_rules from phrasal_store.corpora where corpus = $corpus"


@pytest.fixture
def db(load_trees, tmp_path):
    (tmp_path / "rules").write_text("setning left so\nlidur right no\n")
    return load_trees(TREES, head_rules=tmp_path / "rules", punctuation=["merki"], verbs=["so"])


def options(db, corpus):
    return db.sql(OPTIONS, corpus=corpus).row(0)


def test_a_corpus_of_the_same_treebank_inherits_what_is_not_given(db, load_trees):
    own = options(db, "train")
    with pytest.warns(Note, match="labels of 'train'"):
        load_trees(TREES, db, corpus="dev")
        load_trees(TREES, db, corpus="other", verbs=["no"], head_rules=":collins:")
        load_trees(TREES, db, corpus="other", replace=True)
        load_trees(TREES, db, replace=True)
    assert options(db, "dev") == options(db, "train") == own
    assert options(db, "other") == (["merki"], ["no"], None)
    assert db.sql(HEADS, corpus="dev")["head"].to_list() == ["c", "c", "b"]


def test_another_treebank_or_grammar_inherits_nothing(db, load_trees, learned, tmp_path):
    load_trees("(S (NP (no a)) (VP (VBD b)))", db, corpus="penn")
    (tmp_path / "a.txt").write_text("The dog slept.")
    db.load(tmp_path / "a.txt", parse_with=learned.grammar())
    assert options(db, "penn") == options(db, "parsed") == options(learned, "train")


def test_parses_and_stored_trees_find_the_heads_of_the_views(db, tmp_path):
    grammar = db.learn.annotate("plain")
    (tmp_path / "a.txt").write_text("a b c stop")
    db.load(tmp_path / "a.txt", parse_with=grammar)
    fresh = phrasal.connect()
    fresh.load(db.trees("train"))
    assert options(db, "parsed") == options(fresh, "train") == options(db, "train")
    for tree in (*db.trees("train", sentence=2), *db.trees("parsed"), *db.sample(1)):
        heads = [node.head().word for node in tree.subtrees() if node.children]
        assert heads[:2] == ["c", "c"]
        assert heads[2] == tree.words()[1]
    assert db.sql(HEADS, corpus="parsed")["head"].to_list() == ["c", "c", "b"]
    with pytest.raises(PhrasalError, match="has no sentence 4"):
        db.trees("train", sentence=4)
