"""XML gives what the writer wrote."""

import re
from xml.sax.saxutils import escape

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phrasal.errors import PhrasalError
from phrasal.formats.documents import xml_text
from phrasal.io.files import File
from phrasal.records import PROSE, Block


def read(text):
    return xml_text.read(File("a.xml", "utf-8", contents=text.encode()))


def prose(text):
    return [each.text for each in read(text) if each.kind in PROSE]


def tei(body):
    return f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><text>{body}</text></TEI>'


def test_the_header_is_one_aside(cases):
    header, body = xml_text.read(File(str(cases / "prose/tei-header.xml")))
    assert header.kind == "header" and header.text.startswith("On Bridges\n\nanonymous")
    assert body == Block("The old bridge was closed in May. People who lived nearby took the ferry.")


@pytest.mark.parametrize(
    ("marked", "written"),
    [
        ("We <choice>\n<corr>went</corr>\n<sic>goed</sic>\n</choice>.", "We goed."),
        ("<choice><orig>Vp</orig><reg>Up</reg></choice> we go.", "Vp we go."),
        ('We <corr sic="goed">went</corr> <corr>home</corr>.', "We goed home."),
        ("It was <subst><del>red</del> <add>blue</add></subst>.", "It was blue."),
        ('It <del hand="#teacher">are</del><add hand="#teacher">is</add> so.', "It are so."),
        ("A <app><rdg>cot</rdg><lem>cat</lem></app> sat.", "A cat sat."),
        ('An exam-\n  <lb break="no"/>ple<lb/>of\n   it.', "An example of it."),
        ("An exam-<lb/>ple.", "An exam-\nple."),
        ('It ran <pb n="2"/><fw>THE MILL</fw> on.', "It ran on."),
        ("<w>We</w><w>ran</w><pc>,</pc><w>too</w><c>.</c>", "We ran, too."),
        ("<w>We </w><w>do</w><w>n't</w><c>.</c>", "We don't."),
        ("\n<w>We</w>\n<w>ran</w>\n", "We ran"),
        ("<title>Emma</title> came out in <date>1815</date>.", "Emma came out in 1815."),
        ("<hi>W</hi>inter &amp; caf&eacute; & 1 < 2 <![CDATA[<a> &]]>", "Winter & café & 1 < 2 <a> &"),
    ],
)
def test_a_sentence_is_whole_and_as_it_was_written(marked, written):
    assert prose(tei(f"<p>{marked}</p>")) == [written]


def test_the_parts_of_a_book_are_marked():
    book = """<front><titlePage><docTitle>Mills</docTitle></titlePage><div type="contents"><p>One</p></div>
        <div type="preface"><p>Read on.</p></div></front>
        <body><head>One</head><p>It <note place="foot">A mill.</note>turns<fw type="pageNum">2</fw>.</p>
        <lg><l>It turns</l><l>all day.</l></lg>
        <sp><speaker>Ann.</speaker><p>Stop <stage>aside</stage> it.</p></sp><u who="#B">No.</u></body>
        <back><listBibl><bibl>Lee 1990.</bibl></listBibl></back>"""
    assert read(tei(book)) == [
        Block("Mills", "header"),
        Block("One", "contents"),
        Block("Read on."),
        Block("One", "heading"),
        Block("It turns."),
        Block("A mill.", "note"),
        Block("2", "page-number"),
        Block("It turns all day."),
        Block("Ann.", "code"),
        Block("Stop it.", speaker="Ann"),
        Block("aside", "comment"),
        Block("No.", speaker="B"),
        Block("Lee 1990.", "references"),
    ]


@pytest.mark.parametrize(
    "corpus",
    [
        """<selection><meta><title>A corpus</title></meta><writings><writing id="1"><learner id="2"/>
        <topic id="3">Tell us about your day.</topic><date>2012-01-01</date><grade>90</grade>
        <text>I <change><selection>goed</selection><tag><symbol>VT</symbol>
        <correct>went</correct></tag></change> home.<br></text></writing></writings></selection>""",
        """<learner><head sortkey="1"><candidate><personnel><language>Thai</language><age>16-20</age>
        </personnel></candidate><text><answer1><question_number>1</question_number><coded_answer>
        <p>I <NS type="IV"><i>goed</i><c>went</c></NS> home <NS type="MY"><c>early</c></NS>.</p>
        </coded_answer></answer1></text></head></learner>""",
        """<DOC nid="1"><TEXT><P>\nI goed home.\n</P></TEXT><ANNOTATION><MISTAKE><TYPE>Vform</TYPE>
        <CORRECTION>went</CORRECTION></MISTAKE></ANNOTATION></DOC>\n<DOC nid="2"></DOC>""",
        "<essay><l1>Thai</l1>\n<level>B1</level>\nI <err>goed</err><corr>went</corr> home.</essay>",
        "<row><mother>Thai</mother><story>I goed home.</story><corrected>I went home.</corrected></row>",
    ],
)
def test_a_learner_corpus_gives_the_learners_words(corpus):
    assert [" ".join(each.split()) for each in prose(corpus)] == ["I goed home."]
    assert any("went" in each.text for each in read(corpus) if each.kind == "correction")


def test_short_texts_are_not_taken_for_metadata():
    assert prose("<all><a>yes</a><a>no idea</a></all>") == ["yes", "no idea"]
    assert prose("<all><id>1</id><a>yes</a><id>2</id><a>I think so.</a></all>") == ["yes", "I think so."]


def test_entities_are_filled_in_but_open_no_file(tmp_path):
    (other := tmp_path / "other.txt").write_text("hidden")
    entities = f'<!ENTITY who "Ann"><!ENTITY other SYSTEM "{other.as_uri()}">'
    assert prose(
        f'\n<?xml version="1.0"?><!DOCTYPE p SYSTEM "p.dtd" [{entities}]><p>&who; ran&other;.</p>'
    ) == ["Ann ran."]


def test_entities_that_multiply_are_refused():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    with pytest.raises(PhrasalError, match=r"a\.xml"):
        read(f'<!DOCTYPE p [<!ENTITY e0 "{"ha " * 100}">{entities}]><p>&e10;</p>')


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<text>\n<p>One.\n</text>", "a.xml:3: cannot be read as XML: <p> of line 2 is not closed"),
        ("<text>\n<p n=1>One.</p></text>", "a.xml:2: cannot be read as XML"),
        ("<a>" * 5000 + "</a>" * 5000, "hundreds deep"),
    ],
    ids=["unclosed", "unquoted", "deep"],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(PhrasalError, match=re.escape(message)):
        read(text)


WORDS = st.text(st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=8)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(WORDS, min_size=1, max_size=6).map(" ".join), max_size=4))
def test_any_text_comes_back(paragraphs):
    assert prose(tei("".join(f"<p>{escape(each)}</p>" for each in paragraphs))) == paragraphs
