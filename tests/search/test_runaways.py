import pytest

from phrasal import PhrasalError
from phrasal.limits import SEARCH_LIMITS


def flat(tokens):
    return f"(S {'(NN a) ' * tokens})\n"


@pytest.mark.parametrize(
    ("pattern", "tokens"),
    [("NN=a : (__=b !== =a : (__ == =b .. =a))", 200), ("NN .+(NN) NN=b", 1_000), ("NN $ NN=b", 1_000)],
)
def test_too_many_partial_matches_are_refused(pattern, tokens, load_trees):
    db = load_trees(flat(tokens))
    with pytest.raises(PhrasalError, match=r"train, sentences 1 to 1: .* 2,000,000 partial matches"):
        db.search(pattern)
    assert db.search("NN .. NN", count=True) == tokens - 1


def test_what_is_too_much_to_list_can_be_counted(load_trees):
    db = load_trees(flat(10_000))
    with pytest.raises(PhrasalError, match="count them, perhaps by file"):
        db.search("NN")
    assert db.search("NN", count=True) == db.search("NN", by="file")["matches"].item() == 10_000
    assert len(db.search("NN >- S")) == 1


def test_a_corpus_is_not_refused_for_its_size(load_trees, monkeypatch):
    db, pattern = load_trees(flat(4) * 21), "NN=a $ (NN=b $ (NN !== =a))"
    wanted = db.search(pattern)
    for module in ("steps", "corpus", "running"):
        limits = SEARCH_LIMITS._replace(trees=2, partial_matches=80, listed=300)
        monkeypatch.setattr(f"phrasal.search.{module}.SEARCH_LIMITS", limits)
    assert db.search(pattern).equals(wanted)
    assert db.search(pattern, count=True) == 84
    assert db.search(pattern, by="corpus").rows() == [("train", 21, 84, 84)]
    load_trees(flat(4) * 20 + flat(9), db, replace=True)
    with pytest.raises(PhrasalError, match="sentences 21 to 21"):
        db.search(pattern)


def test_backtracking_ends(load_trees):
    db = load_trees(f"(S (NN {'a' * 200}) (VBG going))")
    assert db.search("/^([a-z]+)*ing$/")["text"].to_list() == ["going"]
    with pytest.raises(PhrasalError, match=r"character 6 .* past its limit of 2 seconds, at 'aaa"):
        db.search(rf"NN < /^{'(.*)' * 9}\1\2\3\4\5\6\7\8\9\d/")
