"""With the real encoder, which is a download of 500 MB."""

import pytest

import phrasal

pytestmark = pytest.mark.online


def test_it_knows_what_words_mean(run):
    text = "She ate the pizza with a fork. She ate the pizza with anchovies."
    result = run("parse", ":english:", "--grammar", "neural", "--input", "text", stdin=text)
    with_fork, with_anchovies = result.stdout.splitlines()
    assert "(VP (VBD ate) (NP (DT the) (NN pizza)) (PP (IN with)" in with_fork
    assert "(NNS anchovies)" in with_anchovies


def test_a_sentence_longer_than_the_window_is_parsed_in_full():
    words = ("Zygmunt 's quokkas nibbled unhurriedly , and " * 42 + "the dog slept .").split()
    with phrasal.connect(":english:") as db:
        parse = db.grammar("neural").parser().analyze(words)
    assert (parse.status, parse.tree.tags()[-4:]) == ("parsed", ["DT", "NN", "VBD", "."])
