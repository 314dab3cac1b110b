"""Subtitles and CHAT give what was said, and by whom."""

from html import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phrasal.errors import PhrasalError
from phrasal.formats.table import BY_ENDING
from phrasal.io.files import File
from phrasal.records import Block


def read(ending, text):
    return list(BY_ENDING[ending].load("reading").read(File(f"a.{ending}", "utf-8", contents=text.encode())))


def said(ending, text):
    return [(each.speaker, each.text) for each in read(ending, text) if each.kind == "body"]


def subtitles(ending, *cues):
    head, mark = ("WEBVTT\n\n", ".") if ending == "vtt" else ("", ",")
    return head + "".join(
        f"{n + 1}\n00:00:{n:02}{mark}000 --> 00:00:{n + 1:02}{mark}000\n{cue}\n\n"
        for n, cue in enumerate(cues)
    )


@pytest.mark.parametrize("ending", ["srt", "vtt"])
@pytest.mark.parametrize(
    ("cues", "turns"),
    [
        (["We met <i>Mr.</i>", "{\\an8}Lee in\n1984"], [(None, "We met Mr. Lee in 1984")]),
        (["- Who?\n- Me."], [(None, "Who?"), (None, "Me.")]),
        (["No.", "No.", "Listen: no."], [(None, "No. No. Listen: no.")]),
        (["[door\nslams]", "(sighs) It is (I think) [laughs] late."], [(None, "It is (I think) late.")]),
        (["ANN: It is", "late.", ">> Yes."], [("ANN", "It is late."), (None, "Yes.")]),
        (["Ann Lee: It is", "Ann Lee: late.", "Bo: Yes."], [("Ann Lee", "It is late."), ("Bo", "Yes.")]),
        (
            [
                " \nso<00:00:00.500><c> we</c>",
                "so we\n ",
                "so we\nwent home",
                "went home\n ",
                "went home\nat six",
            ],
            [(None, "so we went home at six")],
        ),
    ],
)
def test_a_turn_runs_on_across_cues(ending, cues, turns):
    assert said(ending, subtitles(ending, *cues)) == turns
    assert said(ending, subtitles(ending, *cues).replace("\n", "\r\n")) == turns


def test_voices_notes_and_times():
    text = (
        "WEBVTT\n\nNOTE checked\n\nab-12/3-0\n0:0:1.5 --> 0:0:2.0\n<v Ann Lee>It is</v>\n\n"
        "ab-12/3-1\n00:02.000 --> 00:03.000 align:start\n<v Ann Lee>late [coughs].</v> <v.loud Bo>Q&amp;A!\n"
    )
    blocks = read("vtt", text)
    assert said("vtt", text) == [("Ann Lee", "It is late."), ("Bo", "Q&A!")]
    assert [each.text for each in blocks if each.kind == "comment"] == ["checked", "[coughs]"]
    assert blocks[-1] == Block("00:00:02.000 --> 00:00:03.000", "time-stamp")


def test_a_long_pause_ends_a_sentence():
    text = "1\n00:00:01,000 --> 00:00:02,000\nso we left\n\n2\n00:01:00,000 --> 00:01:02,000\nhello\n"
    assert said("srt", text) == [(None, "so we left"), (None, "hello")]


def test_substation():
    text = (
        "[Script Info]\nScriptType: v4.00+\n\n[Events]\n"
        "Dialogue: 0,0:00:01.00,0:00:02.00,Default,Ann,0,0,0,,{\\i1}Well,\\Nit is late.\n"
        "Comment: 0,0:00:02.00,0:00:03.00,Default,,0,0,0,,check\n"
    )
    assert said("ass", text) == [("Ann", "Well, it is late.")]


@pytest.mark.parametrize("ending", ["srt", "vtt", "ass", "cha"])
def test_plain_text_under_such_a_name_is_refused(ending):
    with pytest.raises(PhrasalError, match=r"end its name in \.txt"):
        read(ending, "It is late.\n")
    assert said(ending, "") == []


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("<I want> [/] I want &-um ice+cream (.) &=laughs\n\tnow . [+ bch]", "I want ice cream now."),
        ("+< no:: , doggie@c xxx +...", "no, doggie..."),
        ('he said +"/.', "he said."),
        ("you 0are Mickey_Mouse „ right ?", "you Mickey Mouse, right?"),
    ],
)
def test_the_codes_of_chat_are_no_words(line, words):
    assert said("cha", f"@Begin\n*CHI:\t{line}\n@End\n") == [("CHI", words)]


def test_the_tiers_of_chat_are_asides():
    text = "@Begin\n*CHI:\the goed [: went] . \x151_20\x15\n%mor:\tpro|he\n%com:\tpoints\n*MOT:\t0 .\n@End\n"
    assert read("cha", text) == [
        Block("@Begin\n@End", "header"),
        Block("he goed.", speaker="CHI"),
        Block("he goed [: went] .", "code"),
        Block("went", "correction"),
        Block("1_20", "time-stamp"),
        Block("%com: points", "comment"),
        Block("%mor: pro|he", "code"),
        Block("0 .", "code"),
    ]


def lines_of(letters):
    words = st.text(st.sampled_from([*letters]), min_size=1, max_size=6)
    return st.lists(st.lists(words, min_size=1, max_size=5).map(" ".join), min_size=1, max_size=4)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.sampled_from(["srt", "vtt"]), lines_of("abiéЖ19&<'\"%"))
def test_any_text_comes_back_from_subtitles(ending, lines):
    assert said(ending, subtitles(ending, *map(escape, lines))) == [(None, " ".join(lines))]


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(lines_of("abiéЖ"))
def test_any_text_comes_back_from_chat(lines):
    assert said("cha", "".join(f"*A:\t{each} .\n" for each in lines)) == [("A", f"{each}.") for each in lines]
