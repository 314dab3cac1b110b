"""Abbreviations that no list has, and the ends of careless sentences that look like them."""

import pytest

from phrasal.text.tokenizer import Tokenizer

WORDS = """
    the of and it we is fun last year institute physics chemistry section geological survey temperature
    society american camera supplement botany director tomorrow high teacher Tom Rome Fish Am Bull
"""
ENGLISH = Tokenizer(dict.fromkeys(WORDS.split(), 50) | {"cam": 1, "chem": 1, "temp": 1, "dir": 1})


def split(text):
    return " | ".join(" ".join(sentence.tokens) for sentence in ENGLISH.sentences(text))


@pytest.mark.parametrize(
    "wanted",
    [
        "She joined the Inst. of Phys. & Chem. ( Sect. 4 ) last year .",
        "She joined Acme Mgmt. ( a firm in the north ) and left .",
        "The Geol. Survey and the Amer. Phys. Soc. met .",
        "It is in Am. J. Bot. and the Bull. of Hist. too .",
        "We met the Asst. Dir. there .",
        "See Suppl. 3 for it .",
        "The temp. was high .",
        "She ( of the Inst. of Phys. ) left .",
    ],
)
def test_a_sentence_goes_on_after_a_clipped_word(wanted):
    text = wanted.replace("( ", "(").replace(" )", ")").replace(" .", ".")
    assert split(text) == wanted


def test_it_goes_on_in_the_next_line():
    assert split("She joined the Inst.\nof Phys. last year.") == "She joined the Inst. of Phys. last year ."


@pytest.mark.parametrize(
    "wanted",
    [
        "She left the Inst . | The others stayed .",
        "I like chem . | it is fun .",
        "I love this cam . | takes good photos .",
        "I like Chem . | 20 people failed it .",
        "I like Chem . | 9 in 10 fail it .",
        "I like chem . | ( it is fun ) we all do .",
        "I like Chem . | ( The teacher is fun . ) | We left .",
        "I saw Rome . | of course it rained .",
        "I saw Rome . | & I met Tom . | Great .",
        "We go tomorro . | mum said so .",
    ],
)
def test_careless_sentences_are_parted_all_the_same(wanted):
    text = wanted.replace("| ", "").replace("( ", "(").replace(" )", ")").replace(" .", ".")
    assert split(text) == wanted
