import pytest
from office import paragraph, write_docx, write_pdf

from phrasal import PhrasalError
from phrasal.formats.options import Reading
from phrasal.formats.reading import read_input

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def text_of(path, contents=None):
    if contents is not None:
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
    (document,) = read_input(path, Reading("text")).documents
    return document.text


def test_plain_text_is_as_it_is(tmp_path):
    assert text_of(tmp_path / "a.txt", "<b>a</b>\r\n\r\n  b") == "<b>a</b>\r\n\r\n  b"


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


def test_a_sentence_runs_over_the_pages_of_a_pdf(tmp_path):
    pages = ["On cats, 1", "The cat was sleep-", "ing on", "- 1 -"], ["On cats, 2", "the mat.", "Page 2 of 2"]
    assert text_of(write_pdf(tmp_path / "a.pdf", *pages)) == "The cat was sleep-\ning on\nthe mat.\n"


def test_a_pdf_that_hyphenates_has_soft_hyphens(tmp_path):
    lines = ["Well, a known zorble is a zor-", "ble, a well-", "known blick-", "et, since April", "16."]
    expected = "Well, a known zorble is a zor\xad\nble, a well-\nknown blick\xad\net, since April\n16.\n"
    assert text_of(write_pdf(tmp_path / "a.pdf", lines)) == expected


def test_scans_are_named(tmp_path):
    with pytest.raises(PhrasalError, match=r"scan\.pdf: has no text, so it may be a scan"):
        text_of(write_pdf(tmp_path / "scan.pdf", None, ["2"]))
    with pytest.warns(match=r"part\.pdf: has only pictures on page 3;"):
        assert text_of(write_pdf(tmp_path / "part.pdf", ["Cats eat."], [], None)) == "Cats eat.\n"
    with pytest.raises(PhrasalError, match=r"scan\.docx: has no text"):
        text_of(write_docx(tmp_path / "scan.docx", "<w:p/>"))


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


def test_a_page_has_only_one_number(tmp_path):
    assert (
        text_of(write_pdf(tmp_path / "a.pdf", ["It was built in", "1999", "- 1 -"]))
        == "It was built in\n1999\n"
    )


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
