"""Writing as people type it, and look-alikes that must stay as they are."""

import random
import unicodedata

import pytest

from phrasal.records import Document
from phrasal.text.joining import as_written
from phrasal.text.tokenizer import Tokenizer

WORDS = """
    `` '' - . n't 's the of and it we late home great service slow rose fell froze government well
    its notes data frame report final cat black small school said no see find so Tom
"""
VOCABULARY = dict.fromkeys(WORDS.split(), 50) | {"amazon": 1, "Amazon": 9}
ENGLISH = Tokenizer(VOCABULARY)
ICELANDIC = Tokenizer(
    {f"orð{number}": 1 for number in range(60)}
    | dict.fromkeys(["hundur$", "$inn", "hest", "og", "fór", "mat", "sept", "17.", "<dash/>", "."], 20)
)


def split(text, tokenizer=ENGLISH):
    return " | ".join(" ".join(sentence.tokens) for sentence in tokenizer.sentences(text))


def written(text, tokenizer=ENGLISH):
    return [text[start:end] for each in tokenizer.sentences(text) for start, end in each.offsets]


CASES = {
    "footnote-number": "Salt raises blood pressure . 14 | Most adults eat too much of it .",
    "bracket-note": "The lake froze early . [ 2 , 3 ] | Fishing stopped for months .",
    "space-before-stop": "My town is small . | We have one school . | It is near the river .",
    "lower-no-space": "the bus was late . | we walked home . | nobody complained .",
    "fullwidth": "I have a cat . | She is black . | We play every day .",
    "cited-abbreviation": "The letter praises patience ( Rom. 5:3 ) at some length .",
    "ligature": "They find the work difficult .",
    "soft-hyphen-wrap": "The government raised the tax .",
    "odd-apostrophe": "We do n't know if it 's open .",
    "no-apostrophe": "I do n't like rain and she does n't care .",
    "underscore-italics": "I did not invite him .",
    "html-tag": "The soup was cold . | The waiter was rude .",
}


@pytest.mark.parametrize("name", CASES)
def test_the_cases(cases, name):
    assert split((cases / "writing" / f"{name}.txt").read_text("utf-8")) == CASES[name]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("It rose.¹⁴ We fell.3,4 It froze.5-7 So", "It rose . ¹⁴ | We fell . 3,4 | It froze . 5 - 7 | So"),
        ('He said "no."12 We left.<sup>3</sup> So', "He said `` no . '' 12 | We left . 3 | So"),
        (
            "It froze.[citation needed] We fell.[who?] So",
            "It froze . [ citation needed ] | We fell . [ who ? ] | So",
        ),
        ("It froze. [2, 3] We fell.[a][b] So", "It froze . [ 2 , 3 ] | We fell . [ a ] [ b ] | So"),
        ("It rose.(14) We fell.† So", "It rose . ( 14 ) | We fell . † | So"),
        ("it is small .service is slow", "it is small . | service is slow"),
        ("It is small .Tom came ?Yes .it is", "It is small . | Tom came ? | Yes . | it is"),
        ("it was great.service was slow.i left", "it was great . | service was slow . | i left"),
        ("It was late.it rained in 2010.We left", "It was late . | it rained in 2010 . | We left"),
        ('He fell."Why?" she said.', "He fell . | `` Why ? '' she said ."),
        (
            "He said，「Go！」Really？It is ３．５（ＡＢ）。",
            "He said , `` Go ! '' | Really ? | It is 3.5 ( AB ) .",
        ),
        ("we see 我有猫。好。她是黑的", "we see 我有猫 . | 好 . | 她是黑的"),
        (
            "As Matt. 5:3 and 1 Cor. 13, say (Plat. Rep. 514a).",
            "As Matt. 5:3 and 1 Cor. 13 , say ( Plat. Rep. 514a ) .",
        ),
        ("See Bk. 3 for it.", "See Bk. 3 for it ."),
        ("I met Tom. 20 came. (It is so. 5 fell.)", "I met Tom . | 20 came . | ( It is so . | 5 fell . )"),
        ("the (govern‐\r\nment) and govern¬\nment", "the ( government ) and government"),
        ("the govern-\u2028ment, GOVERN-\nMENT", "the government , GOVERNMENT"),
        ("photosyn\xad\r\nthesis, photosyn\xad thesis", "photosynthesis , photosynthesis"),
        ('I´m it‘s O`Neil′s don"t didn\x92t we＇re', "I 'm it 's O'Neil 's do n't did n't we 're"),
        ("Im sure youre ok, thats it, I cant, DONT", "I 'm sure you 're ok , that 's it , I ca n't , DO N'T"),
        ("Mr. Im teaches. We met Jong Im, and Ms. Im.", "Mr. Im teaches . | We met Jong Im , and Ms. Im ."),
        (
            "Hello Im Jo. On Monday Im off. Yes, Jo, Im in",
            "Hello I 'm Jo . | On Monday I 'm off . | Yes , Jo , I 'm in",
        ),
        ("It is **very *very* good**, _two\nlines_, ***so***.", "It is very very good , two lines , so ."),
        ("_Go. Now._ We *don't*.", "Go . | Now . | We do n't ."),
        ('<h1>so</h1><p>we <b>un</b>do <a\nhref="a b">it</a>.</p>', "so | we undo it ."),
        ("<style>p {a: b}</style><!-- a\nnote -->we fell<br>\nand rose", "we fell and rose"),
        ("AT&amp;T&nbsp;isn&#39;t &quot;caf&eacute;&quot;", "AT&T is n't `` café ''"),
        ("Press 1️⃣ or #️⃣ now", "Press 1️⃣ or #️⃣ now"),
        ("we fell\u2029and rose\u2028and left", "we fell | and rose and left"),
        ('He said "in the U.S." We left the U.K.', "He said `` in the U.S. . '' | We left the U.K. ."),
    ],
)
def test_other_inputs_of_those_kinds(text, wanted):
    assert split(text) == wanted


@pytest.mark.parametrize(
    "text",
    [
        "See Fig.3 And v.2 And libc.so.6 And 3.14 And No.5 And report.1 too",
        "Open notes.txt or data.frame or java.util.List or amazon.it or np.where",
        "open report.final.doc or home.org or www.late.we or late.we@home.org",
        "its well we were ill and shed an id as was his wont or IM",
        "snake_case_name is 2 * 3 * 4 or f**k",
        "a < b and c > d",
        "Hawaiʻi has 5 m²",
    ],
)
def test_look_alikes_stay(text):
    assert split(text) == text


@pytest.mark.parametrize(
    "text", ["*So bad. **x", "a <b or c> d <unk>", "R&D; &bogus;", "__init__ _id *.py 2*3*4"]
)
def test_marks_that_are_no_markup_stay(text):
    assert "".join(written(text)) == text.replace(" ", "")


@pytest.mark.parametrize(
    "text",
    ["<a> and <i>, the plural <s> or <p> differ", "use _private_var and other_var_", "_exit() or class_"],
)
def test_letters_and_names_lose_no_character(text):
    assert "".join(written(text)) == text.replace(" ", "")


def test_offsets_cover_what_was_written():
    assert written("<i>ﬁne</i> _dont_ A&amp;B e\u0301。") == ["ﬁne", "do", "nt", "A&amp;B", "e\u0301", "。"]
    assert written("the U.S.") == ["the", "U.S.", "."]


def test_a_reader_sees_no_markup():
    (sentence,) = ENGLISH.sentences("We *don't* see A&amp;B.[2]")
    words = as_written(sentence.placed, sentence.offsets)
    assert [word.text for word in words] == ["We", "don't", "see", "A&B.[2]"]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_accents_may_be_apart(form):
    assert split(unicodedata.normalize(form, "É. Zola wrote 한글 ệ.")) == "É. Zola wrote 한글 ệ ."


def test_a_treebank_keeps_its_own_forms():
    assert split("猫，好。猫", Tokenizer({"。": 5, "，": 5})) == "猫 ， 好 。 | 猫"
    assert split("I cant", Tokenizer({"cant": 5, "n't": 50})) == "I cant"


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Hann kom 17. júní með mat o.s.frv. og fór.", "Hann kom 17. júní með mat o.s.frv. og fór ."),
        ("Hann fór kl. 5. Jón fór sept. Jón dont", "Hann fór kl. 5 . | Jón fór sept . | Jón dont"),
        ("Hundur$ $inn á $5 í Suður<dash/>Afríku", "Hundur$ $inn á $ 5 í Suður<dash/>Afríku"),
        ("Hundurinn sá hestinn inn", "Hundur$ $inn sá hest$ $inn inn"),
    ],
)
def test_another_language_has_its_treebanks_habits(text, wanted):
    assert split(text, ICELANDIC) == wanted
    assert "".join(written(text, ICELANDIC)) == text.replace(" ", "")


def test_lines_are_sentences():
    text = "we fell\r\nand rose. It _froze\n\nso_ late.<br>Go"
    assert (
        split(text, Tokenizer(VOCABULARY, lines=True)) == "we fell | and rose . It _ froze | so _ late . Go"
    )


@pytest.mark.parametrize("tokenizer", [ENGLISH, ICELANDIC, Tokenizer(VOCABULARY, lines=True)])
def test_any_mixture_has_offsets_in_order_however_it_arrives(tokenizer):
    parts = [*'\n    ..?"`[]()-_*$&1¹ﬁ。．\xad\u0301\u2029\u20e3\ufdd0\ufdd1', "\r\n", "<b>", "<br>", "&amp;"]
    parts += ["late", "we", "The", "dont", "is wont", "U.S.", "hundurinn", "govern-\n", "ment"]
    chance = random.Random(0)
    for _ in range(1_500):
        text = "".join(chance.choices(parts, k=16))
        sentences = list(tokenizer.sentences(text))
        spans = [span for sentence in sentences for span in sentence.offsets]
        assert spans == sorted(spans), text
        assert all(0 <= start < end <= len(text) for start, end in spans), text
        assert all(token.split() == [token] for each in sentences for token in each.tokens), text
        streamed = tokenizer.sentences(Document(text=[f"{line}\n" for line in text.split("\n")]))
        assert [(each.tokens, each.offsets) for each in streamed] == [
            (x.tokens, x.offsets) for x in sentences
        ]
        for each in sentences:
            assert as_written(each.placed, each.offsets)[-1].end == len(each.tokens)


def test_an_ending_that_many_whole_words_have_is_not_cut_from_a_new_one():
    counts = dict.fromkeys(["hest$", "$inum", "far$", "$ði", "borða", "talaði", "kallaði", "sagði"], 10)
    tokenizer = Tokenizer({f"orð{number}": 1 for number in range(60)} | counts)
    assert split("borðaði garðinum farði", tokenizer) == "borðaði garð$ $inum far$ $ði"
