import pytest

from phrasal.errors import PhrasalError
from phrasal.score.files import evaluate

A = "( (S (NP-SBJ (N a)) (VP (V b) (NP (-NONE- *))) (. .)))"
B = "(TOP (NP (-LRB- -LRB-) (N f-LRB-x-RRB-)))"


@pytest.fixture
def score(tmp_path):
    def score(gold, test, **options):
        (tmp_path / "gold").write_text("\n".join(gold))
        (tmp_path / "test").write_text("\n".join(test))
        return evaluate(tmp_path / "gold", tmp_path / "test", **options)

    return score


@pytest.mark.slow
@pytest.mark.parametrize(("peer", "f1"), [("berkeley", 84.81), ("stanford", 81.72)])
def test_peers(shared, peer, f1):
    score = evaluate(shared / "peers/dev40.gold", shared / f"peers/dev40.{peer}")
    assert (score.sentences, round(score.f1, 2)) == (2401, f1)


def test_roots_traces_and_spellings_do_not_matter(score):
    tests = ["(S (NP (N a)) (VP (V b)) (. .))", "(ROOT (NP (-LRB- () (N f-LRB-x-RRB-)))"]
    assert score([A, B], tests).exact_match == 100


@pytest.mark.parametrize("failure", ["(())", "()", "(ROOT)"])
def test_a_failed_parse_costs_recall(score, failure):
    result = score([A, B], [failure, B])
    assert (result.sentences, result.precision, result.recall) == (2, 100, 25)


def test_max_length_counts_punctuation(score):
    assert [score([A, B], [A, B], max_length=length).sentences for length in (2, 3)] == [1, 2]
    with pytest.raises(PhrasalError, match="raise `max_length`"):
        score([A], [A], max_length=2)


@pytest.mark.parametrize(
    ("gold", "test", "message"),
    [
        ([A, B], [A], r"gold:2: .*gold has 2 trees but .*test has 1"),
        ([A], [A, B], r"test:2: this tree has no partner"),
        ([A, B], [B], r"test:1: word 1 .*has 2 trees"),
        ([B, A], [B, "", A.replace("V b", "V c")], r"test:3: word 2 is 'c' here but 'b' in .*gold:2"),
        ([A], [A.replace("(. .)", "")], "word 3 is missing here"),
        ([A], [], "test: holds no trees"),
        (["(())"], ["(())"], "no tree has any words"),
    ],
)
def test_files_that_do_not_match(score, gold, test, message):
    with pytest.raises(PhrasalError, match=message):
        score(gold, test)
