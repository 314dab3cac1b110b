import json

import pytest

from phrasal.score.tasks import TASKS, chunk_by_tags
from phrasal.trees.brackets import parse_tree

TREE = parse_tree(
    "(ROOT (S (NP (NP (DT a) (NML (NN b) (NN c))) (PP (IN d) (NP (NP (NN e))))) (VP (VB f) (WHNP (WP g)))))"
)


def test_the_targets():
    inner = "(NP (DT a) (NN b) (NN c)) (IN d) (NP (NN e))"
    assert str(TASKS["np-chunk"](TREE)) == f"(ROOT {inner} (VB f) (NP (WP g)))"
    assert str(TASKS["np-identify"](TREE)) == f"(ROOT (NP {inner}) (VB f) (NP (WP g)))"


def test_the_baseline_chunks_by_tags():
    chunked = chunk_by_tags(TREE, {"DT": "B", "NN": "I", "IN": "O"})
    assert str(chunked) == "(ROOT (NP (DT a) (NN b) (NN c)) (IN d) (NP (NN e)) (VB f) (WP g))"


def test_a_task_is_scored_beside_its_baseline(load_trees):
    db = load_trees("(S (NP (NP (D a) (N b)) (PP (P c) (NP (N d) (N d)))) (V e))")
    db.learn.kgram()
    chunks, nested = (db.test(corpus="train", task=task) for task in ("np-chunk", "np-identify"))
    assert (chunks.f1, chunks.baseline_f1, nested.f1, nested.baseline_f1) == pytest.approx(
        (100, 100, 100, 80)
    )
    assert set(db.sql("select task from scores")["task"]) == {"np-chunk", "np-identify"}


def test_chunk_in_each_form(run, learned_file, learned):
    text = "The roof of the house fell .\n\nShe slept .\n"
    conll = run("chunk", learned_file, stdin=text).stdout.split("\n")
    assert conll[:3] == ["The\tDT\tB-NP", "roof\tNN\tI-NP", "of\tIN\tO"]
    assert conll[7:10] == ["", "", "She\tPRP\tB-NP"]
    assert "the\tDT\tI-NP|B-NP" in run("chunk", learned_file, "--nested", stdin=text).stdout
    records = run("chunk", learned_file, "--format", "jsonl", "--nested", stdin=text).stdout.splitlines()
    frame = learned.chunk(text, nested=True)
    assert frame.rows()[:2] == [(1, 0, 5, 0, "The roof of the house"), (1, 0, 2, 1, "The roof")]
    assert json.loads(records[0])["chunks"] == frame.filter(sentence=1).drop("sentence").to_dicts()
    assert learned.chunk([]).columns == frame.columns
