import math

import pytest

import phrasal


@pytest.mark.slow
def test_clustering_helps_on_icelandic(shared):
    first, *others = sorted((shared / "treebanks/icepahc").glob("*.psd"))
    with phrasal.connect() as db:
        db.load(others)
        db.load(first, corpus="dev")
        db.learn.kgram("plain", k=2)
        db.learn.cluster("learned", splits=200, cues=False)
        plain, learned = (db.test(grammar=name, max_length=12).f1 for name in ("plain", "learned"))
        assert learned > plain + 5


@pytest.mark.slow
def test_the_longest_sentence_of_craft_does_not_underflow(shared):
    files = (shared / "treebanks/craft/train").iterdir()
    with phrasal.connect() as db:
        db.load(max(files, key=lambda file: max(map(len, file.read_bytes().splitlines()))))
        tokens = db.sql("select tokens from sentences order by length desc")["tokens"][0].to_list()
        parse = db.learn.cluster(splits=20, cues=False).parser().analyze(tokens)
        unpruned = -math.log(2) * db.surprisal([tokens])["surprisal"].sum()
    assert (len(tokens), parse.status, parse.tree.words()) == (376, "parsed", tokens)
    # A float ends at about -100, and a double at -745. Surprisal sums the same trees in another way.
    assert parse.logprob < parse.sentence_logprob < -745
    assert parse.sentence_logprob == pytest.approx(unpruned, rel=0.02)


@pytest.mark.slow
def test_learning_from_craft_stays_accurate(shared):
    """What `bench/accuracy.py --small` gives for CRAFT, less a margin for other processors."""
    files = sorted((shared / "treebanks/craft/train").iterdir())
    with phrasal.connect() as db:
        db.load(files[:10])
        db.load(files[10:13], corpus="dev")
        db.learn.cluster()
        score = db.test(max_length=40)
        assert score.f1 > 82.4 and score.function_f1 > 83.5
        assert db.test(max_length=40, decoder="brackets").f1 > 80.7
