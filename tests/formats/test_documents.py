import re
import tempfile
import zipfile
from html import escape
from pathlib import Path
from string import punctuation

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from office import paragraph, run, write_docx

from phrasal import PhrasalError
from phrasal.formats.options import Reading
from phrasal.formats.reading import read_input
from phrasal.formats.table import BY_ENDING
from phrasal.io.files import File
from phrasal.records import PROSE

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


CASES = Path(__file__).parents[1] / "cases"


def blocks_of(path, contents=None):
    """Body is a bare string, and anything else a pair of its kind and its text."""
    if contents is not None:
        path.write_bytes(contents.encode())
    file = File.at(path)
    blocks = BY_ENDING[file.ending].load("reading").read(file)
    return [each.text if each.kind == "body" else (each.kind, each.text) for each in blocks]


def text_of(path, contents=None):
    """Without its asides."""
    if contents is not None:
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    (document,) = read_input(path, Reading("text")).documents
    prose = [document.text[each.start : each.end] for each in document.parts if each.kind in PROSE]
    return "\n\n".join(prose) + "\n"


def test_plain_text_is_as_it_is(tmp_path):
    (path := tmp_path / "a.txt").write_bytes(b"<b>a</b>\r\n\r\n  b")
    (document,) = read_input(path, Reading("text")).documents
    assert document.text == "<b>a</b>\r\n\r\n  b"


def test_html_gives_what_a_reader_sees(tmp_path):
    page = """<html><head><title>Site</title><script>if (a<b) c("<p>")</script><style>p {}</style>
        <body><nav><ul><li>Home<nav>Up</nav><li>About</ul></nav><h1>Cats</h1><!-- note -->
        <p>They <i>sl</i>eep &amp;
           eat.<sup><a href="#cite_note-1">[1]</a></sup><p>One<br/>two<div hidden><div>No</div>no</div>
        <table><tr><td>a<td>b</table><pre>kept\nlines</pre>"""
    assert (
        text_of(tmp_path / "a.HTML", page)
        == "Cats\n\nThey sleep & eat.\n\nOne\ntwo\n\na\n\nb\n\nkept\nlines\n"
    )


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8", "utf-16"])
def test_a_page_may_declare_its_encoding_rightly_or_not(tmp_path, encoding):
    assert text_of(tmp_path / "a.htm", '<meta charset="windows-1251"><p>Да'.encode(encoding)) == "Да\n"


def test_markdown_loses_its_marks_addresses_and_code(tmp_path):
    text = (
        "---\ntitle: x\n---\n# Cats\nThey *eat* [fish](http://example.org)[^1]\nand `rice`. "
        "![a cat](c.png)\n\n```\ncode()\n```\n\n\tIndented prose.\n\n- one\n- two\n\n[^1]: Mostly.\n"
    )
    expected = "Cats\n\nThey eat fish and rice.\n\nIndented prose.\n\none\n\ntwo\n\nMostly.\n"
    assert text_of(tmp_path / "a.md", text) == expected


def test_word_gives_paragraphs_and_cells_with_changes_accepted(tmp_path):
    old, new = "<w:r><w:delText>Old</w:delText></w:r>", "<w:r><w:t>New</w:t></w:r>"
    table = f"<w:tbl><w:tr><w:tc>{paragraph('Cell')}</w:tc></w:tr></w:tbl>"
    body = f"{paragraph('Ca', 'ts &lt; dogs.')}<w:p><w:del>{old}</w:del><w:ins>{new}</w:ins></w:p>{table}"
    assert text_of(write_docx(tmp_path / "a.docx", body)) == "Cats < dogs.\n\nNew\n\nCell\n"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("a.pdf", "is no PDF"),
        ("a.docx", "is no Word document"),
        ("a.doc", "save the text as .docx"),
        ("a.rtf", "save the text as .docx"),
        ("a.csv", "is a table; say which column .* Its columns are id, text"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(tmp_path, name, message):
    with pytest.raises(PhrasalError, match=f"{name}: .*{message}"):
        text_of(tmp_path / name, "id,text\n1,a\n")


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("phrasal.extras.find_spec", lambda module: None)
    with pytest.raises(PhrasalError, match=r"reading PDF needs .*phrasal-db\[documents\]"):
        text_of(tmp_path / "a.pdf", "")


def test_hidden_parts_and_the_numbers_of_notes_are_left_out(tmp_path):
    page = """<p style="display:none">No <b>no</b><p>It fell<sup>2</sup> 3 km<sup>2</sup> on the
        2<sup>nd</sup>.<sup><a href="#n">[1]</a></sup><ul><li hidden>No<li>Yes<li hidden>No</ul>
        <p hidden>No</p>End"""
    assert text_of(tmp_path / "a.html", page) == "It fell 3 km2 on the 2nd.\n\nYes\n\nEnd\n"
    hidden = "<w:p><w:r><w:rPr><w:b/><w:vanish/></w:rPr><w:t>No</w:t></w:r><w:r><w:t>Yes</w:t></w:r></w:p>"
    assert text_of(write_docx(tmp_path / "a.docx", paragraph("First") + hidden)) == "First\n\nYes\n"


def test_word_gives_its_fields_and_equations(tmp_path):
    field = '<w:fldSimple w:instr=" SEQ Table "><w:r><w:t>1</w:t></w:r></w:fldSimple>'
    equation = '<m:oMath xmlns:m="math"><m:r><m:t>x</m:t></m:r><m:r><m:t>&lt;2</m:t></m:r></m:oMath>'
    body = paragraph("Table ", "FIELD", " has ", "EQUATION")
    for name, part in {"FIELD": field, "EQUATION": equation}.items():
        body = body.replace(f'<w:r><w:t xml:space="preserve">{name}</w:t></w:r>', part)
    assert text_of(write_docx(tmp_path / "a.docx", body)) == "Table 1 has x<2\n"


def test_a_raised_number_never_joins_a_word_or_a_number(tmp_path):
    page = "I<sup>4</sup> saw it<sup>5</sup> in 2010<sup>3</sup>: 10<sup>6</sup> m<sup>2</sup>"
    assert text_of(tmp_path / "a.html", page) == "I saw it in 2010: 10^6 m2\n"


def test_markup_that_a_page_shows_is_text(tmp_path, learned):
    (path := tmp_path / "a.html").write_text("<p>The tag &lt;title&gt; names a page.</p>")
    (parse,) = learned.parse(path, input="text")
    assert "title" in "".join(parse.tree.words())


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("files/unclosed-span.html", ["First one.", "Second one.", "Third one."]),
        ("files/not-shown.html", ["Let x2 be small."]),
        ("files/odd-declaration.html", ["Text.", "ok."]),
        ("files/charset-label.html", ["It’s fine."]),
        (
            "files/tag-in-prose.md",
            ["Use the <title> tag for this.", "The second paragraph is here.", "So is the third."],
        ),
        ("files/rule-at-top.md", ["Note: this is my essay.", "It has two paragraphs.", "The end."]),
        ("files/breaks.docx", ["by Ann Lee\nThe war began\nin spring\nand ended."]),
        ("files/ruby.docx", ["We saw Rome and Paris."]),
        ("files/hidden.docx", ["Seen. Unhidden."]),
        ("files/empty-equation.docx", ["First holds.", "Middle paragraph.", "So x holds."]),
        ("prose/drop-cap.docx", ["Winter came early to the valley."]),
    ],
)
def test_no_text_is_lost_or_changed(name, expected):
    assert blocks_of(CASES / name) == expected


def test_word_marks_its_parts():
    _, heading, *entries = blocks_of(CASES / "prose/reference-list.docx")
    assert heading == ("heading", "References")
    assert [kind for kind, _ in entries] == ["references"] * 2
    blocks = blocks_of(CASES / "files/contents-and-styles.docx")
    assert blocks[:9] == [
        ("running-head", "Kim Lee, Student 4711, Essay One"),
        ("running-head", "Page 1"),
        ("contents", "Introduction 1"),
        ("contents", "Methods 2"),
        ("heading", "Introduction"),
        "We saw the inserted dog. It barked loudly.",
        ("correction", "DELETED"),
        ("note", "This is the footnote."),
        ("comment", "COMMENT here."),
    ]
    assert "HIDDEN" not in str(blocks)
    assert str(blocks).count("Text in the box.") == str(blocks).count("The storm") == 1


def step(kind):
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field(*instruction):
    pieces = (
        each if "<" in each else f"<w:r><w:instrText>{each}</w:instrText></w:r>" for each in instruction
    )
    return step("begin") + "".join(pieces) + step("separate")


def styled(properties, *runs):
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(runs)}</w:p>"


def test_a_field_gives_its_result_and_may_span_paragraphs(tmp_path):
    inner = field("PAGE") + run("7") + step("end")
    body = (
        styled("", run("It is "), field("IF ", inner, " = 7"), run("late"), step("end"), run("."))
        + styled("", field(" ADDIN ZOT", "ERO_BIBL {}"), run("Alder 2019."))
        + styled("", run("Cedar 2021."), step("end"), step("end"))
        + paragraph("The end.")
    )
    expected = ["It is late.", ("references", "Alder 2019."), ("references", "Cedar 2021."), "The end."]
    assert blocks_of(write_docx(tmp_path / "a.docx", body)) == expected


def test_styles_are_known_by_name_and_inherit(tmp_path):
    styles = {
        "Titre1": '<w:name w:val="heading 1"/><w:pPr><w:outlineLvl w:val="0"/></w:pPr>',
        "Mine": '<w:basedOn w:val="Titre1"/>',
        "TM1": '<w:name w:val="toc 1"/>',
        "Key": '<w:basedOn w:val="Ring"/>',
        "Ring": '<w:basedOn w:val="Key"/><w:rPr><w:vanish/></w:rPr>',
    }
    body = "".join(
        styled(f'<w:pStyle w:val="{key}"/>', run(key), run("!", '<w:vanish w:val="0"/>')) for key in styles
    )
    body += styled('<w:pStyle w:val="Mine"/>', run(long := "It goes on. " * 30))
    xml = "".join(f'<w:style w:styleId="{key}">{each}</w:style>' for key, each in styles.items())
    expected = [("heading", "Titre1!"), ("heading", "Mine!"), ("contents", "TM1!"), "!", "!", long.strip()]
    assert blocks_of(write_docx(tmp_path / "a.docx", body, styles=xml)) == expected


def test_a_box_or_a_note_comes_after_the_sentence_that_it_interrupts(tmp_path):
    box = f"<w:r><w:pict><w:txbxContent>{paragraph('A box.')}</w:txbxContent></w:pict></w:r>"
    kept, gone = (f'<w:r><w:endnoteReference w:id="{each}"/></w:r>' for each in "12")
    body = styled("<w:rPr><w:del/></w:rPr>", run("Cats "), box, kept, f"<w:del>{gone}</w:del>")
    notes = "".join(f'<w:endnote w:id="{each}">{paragraph(f"Note {each}.")}</w:endnote>' for each in "12")
    path = write_docx(tmp_path / "a.docx", body + paragraph("sleep."), endnotes=notes)
    assert blocks_of(path) == ["Cats sleep.", "A box.", ("note", "Note 1.")]


def test_word_gives_symbols_and_raised_numbers(tmp_path):
    up = '<w:vertAlign w:val="superscript"/>'
    micro = '<w:r><w:sym w:font="Symbol" w:char="F06D"/></w:r>'
    body = styled("", run("10"), run("-", up), run("6", up), run(" "), micro, run("g fell."), run("1,2", up))
    assert blocks_of(write_docx(tmp_path / "a.docx", body)) == ["10^-6 μg fell."]


def test_a_strict_file_with_other_names_is_read(tmp_path):
    strict = "http://purl.oclc.org/ooxml"
    with zipfile.ZipFile(path := tmp_path / "a.docx", "w") as file:
        link = f'<Relationship Type="{strict}/officeDocument/relationships/officeDocument" Target="/x.xml"/>'
        file.writestr("_rels/.rels", f"<Relationships>{link}</Relationships>")
        body = "<body><p><r><t>Cats.</t></r></p></body>"
        file.writestr("x.xml", f'<document xmlns="{strict}/wordprocessingml/main">{body}</document>')
    assert blocks_of(path) == ["Cats."]


def test_word_tells_of_what_it_cannot_give(tmp_path):
    with pytest.raises(PhrasalError, match=r"scan\.docx: has no text"):
        text_of(write_docx(tmp_path / "scan.docx", "<w:p/>" * 1000, header1=paragraph("Head")))
    with pytest.raises(PhrasalError, match="is damaged"):
        text_of(write_docx(tmp_path / "a.docx", "<w:p>"))
    with pytest.warns(match="holds another file"):
        text_of(write_docx(tmp_path / "a.docx", paragraph("Cats.") + "<w:altChunk/>"))


def test_a_page_marks_its_parts(tmp_path):
    page = """<title/><script src="a.js"/><nav><h2>Menu</h2></nav><h1>Cats</h1>
        <p>They <span class="pagenum">[7]</span>sleep<a href="#fn1">1</a> <del>alot</del> a lot,
        <span role="doc-pagebreak"/>as <a href="#fn1">the note</a> says.<pre><code>nap()</code></pre>
        <blockquote>Purr.<footer>A cat</footer></blockquote><section class="footnotes"><p>Mostly.</section>
        <div class="csl-entry">Alder 2019.</div><footer>Our site</footer>"""
    assert blocks_of(tmp_path / "a.xhtml", page) == [
        ("contents", "Menu"),
        ("heading", "Cats"),
        "They sleep a lot, as the note says.",
        ("page-number", "[7]"),
        ("correction", "alot"),
        ("code", "nap()"),
        "Purr.",
        "A cat",
        ("note", "Mostly."),
        ("references", "Alder 2019."),
        ("running-head", "Our site"),
    ]


def test_fonts_that_never_end_and_fractions(tmp_path):
    page = "".join(f"<p><font color=#{each}>a" for each in range(5000))
    page += "<p><math><mfrac><mn>1</mn><mn>2</mn></mfrac></math>"
    assert blocks_of(tmp_path / "a.html", page) == ["a"] * 5000 + ["1/2"]


def test_markdown_marks_its_parts(tmp_path):
    text = (
        "---\r\ntitle: x\r\n\r\ntags:\r\n- a\r\n---\r\n# Cats\n"
        "<script> is a tag, like `<b>` and <i>this</i>.[^a]"
        "\n\n[^a]: One.\n\n    Two.\n\nEnd.<br>Now.\n```\n<script></script>\n```\n"
    )
    assert blocks_of(tmp_path / "a.md", text) == [
        ("header", "title: x\n\ntags:\n- a"),
        ("heading", "Cats"),
        "<script> is a tag, like <b> and this.",
        ("note", "One."),
        ("note", "Two."),
        "End.\nNow.",
        ("code", "<script></script>"),
    ]


@pytest.mark.parametrize(("ending", "most"), [("html", 10_000), ("docx", 10_000), ("md", 100)])
def test_deep_nesting_is_read_up_to_a_limit(tmp_path, ending, most):
    def nested(depth):
        if ending == "docx":
            body = "<w:sdt>" * depth + paragraph("Cats.") + "</w:sdt>" * depth
            return blocks_of(write_docx(tmp_path / "a.docx", body))
        return blocks_of(tmp_path / f"a.{ending}", {"html": "<div>", "md": ">"}[ending] * depth + "Cats.")

    assert nested(most // 3) == ["Cats."]
    with pytest.raises(PhrasalError, match=f"nested over {most:,} deep"):
        nested(most + 1)


WORDS = st.text(st.characters(categories=["L", "N", "P", "S"]) | st.sampled_from("<>&*_[]`#-"), min_size=1)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(st.lists(WORDS, min_size=1, max_size=5).map(" ".join), min_size=1, max_size=4))
def test_any_paragraphs_come_back_the_same(texts):
    page = "\ufeff" + "".join(f"<p>{escape(each)}" for each in texts)
    markdown = "\ufeff" + re.sub(f"[{re.escape(punctuation)}]", r"\\\g<0>", "\n\n".join(texts))
    body = "".join(paragraph(*map(escape, each)) for each in texts)
    with tempfile.TemporaryDirectory() as folder:
        assert blocks_of(Path(folder, "a.html"), page) == texts
        assert blocks_of(Path(folder, "a.md"), markdown) == texts
        assert blocks_of(write_docx(Path(folder, "a.docx"), body)) == texts
