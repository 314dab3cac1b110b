import subprocess
import sys
from pathlib import Path
from textwrap import wrap

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pdfs import Text, column, write_pdf

from phrasal import PhrasalError
from phrasal.formats.documents import pdf
from phrasal.formats.options import Reading
from phrasal.formats.reading import read_input
from phrasal.io.files import File

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CASES = Path(__file__).parents[1] / "cases"
STORY = (
    "The ferry leaves the harbour at dawn, and it carries the workers who live on the island to the "
    "town, where most of them have worked since the mill was built by a man whose name nobody can now "
    "remember, although his picture still hangs in the hall of the school that he gave to the people "
    "of the valley in the year of the great flood, when all of the bridges were swept into the sea."
)
LINES = wrap(STORY, 66)


def blocks(path):
    return [(kind, " ".join(text.split())) for text, kind, _ in pdf.read(File(str(path)))]


def texts(found, kind):
    return [text for each, text in found if each == kind]


@pytest.fixture
def read(tmp_path):
    return lambda *pages, **options: blocks(write_pdf(tmp_path / "a.pdf", *pages, **options))


def text_of(path):
    (document,) = read_input(path, Reading("text")).documents
    return document.text


def test_a_running_head_has_any_number_of_lines():
    found = blocks(CASES / "prose/running-head.pdf")
    (body,) = texts(found, "body")
    assert "wait until the boat has" in body
    assert texts(found, "running-head") == ["Coastal Studies Volume 8 Island ferries"] * 3
    assert texts(found, "page-number") == ["1", "2", "3"]


def test_a_footnote_comes_after_the_paragraph_that_it_interrupts():
    found = blocks(CASES / "files/footnote.pdf")
    assert found[1] == ("body", "We saw the dog. It barked.")
    assert found[5] == ("note", "This is the footnote.")
    assert " ".join(texts(found, "body")).count("the storm, should be rebuilt at once.") == 63
    assert all(text.endswith(".") for text in texts(found, "body"))


def test_the_header_of_one_page_stands_alone():
    assert texts(blocks(CASES / "files/one-page-header.pdf"), "body")[:2] == [
        "Kim Lee, Student 4711, Essay One",
        "my summer was very long and i liked it.",
    ]


def test_the_questions_and_answers_of_a_form_stay_apart():
    assert texts(blocks(CASES / "files/form.pdf"), "body") == [
        *("Question 1", "I like my town because it is small.", "I was born in 1998"),
        *("Question 2", "I went to school by bus.", "My score was 75"),
    ]


def test_line_numbers_are_no_words():
    (_, body), numbers = blocks(CASES / "prose/line-numbers.pdf")
    assert "were then weighed" in body
    assert numbers == ("line-number", "1 2 3 4")


@pytest.mark.parametrize("x", [40, 520])
@pytest.mark.parametrize("step", [1, 5])
@pytest.mark.parametrize("order", [None, lambda each: (-each.y, each.x)])
def test_line_numbers_stand_on_either_side(read, x, step, order):
    lines = wrap(f"{STORY} {STORY}", 60)
    numbers = [str(at) * (at % step == 0) for at in range(1, len(lines) + 1)]
    page = column(*lines) + column(*numbers, x=x)
    assert read(sorted(page, key=order) if order else page) == [
        ("body", f"{STORY} {STORY}"),
        ("line-number", " ".join(filter(None, numbers))),
    ]


def test_numbers_in_a_list_or_a_table_are_text(read):
    found = read([*LINES, "1 cup of rice", "2 cups of water", "3 eggs"])
    assert found == [("body", f"{STORY} 1 cup of rice 2 cups of water 3 eggs")]


def test_a_sentence_runs_over_pages(tmp_path):
    pages = ["On cats, 1", "The cat was sleep-", "ing on", "- 1 -"], ["On cats, 2", "the mat.", "Page 2 of 2"]
    assert "\n\nThe cat was sleep-\ning on\nthe mat.\n\n" in text_of(write_pdf(tmp_path / "a.pdf", *pages))


@pytest.mark.parametrize(
    ("matrix", "turn"), [("1 0 0 1 0 0", 0), ("0 1 -1 0 792 0", 90), ("0 -1 1 0 0 612", 90)]
)
def test_a_foot_may_be_a_sentence_and_heads_may_alternate(read, matrix, turn):
    foot = column("It was copied from a library.", "All rights are reserved.", y=50, size=8, step=10)
    pages = [
        [Text(["Kim Lee", "Ferries"][at % 2], 72, 740), *column(*LINES[start:end]), *foot]
        for at, (start, end) in enumerate([(0, 2), (2, 3), (3, 4), (4, 9)])
    ]
    found = read(*pages, matrix=matrix, turn=turn)
    assert [each for each in found if each[0] != "running-head"] == [("body", STORY)]


def test_a_name_with_the_pages_number_is_a_head(read):
    found = read([Text("Lee 1", 72, 740), *column("It is small.")], [Text("Lee 2", 72, 740), *column("So.")])
    assert texts(found, "running-head") == ["Lee 1", "Lee 2"]


def test_a_question_on_every_page_is_text(read):
    found = read(*(["Describe your town.", "", answer] for answer in ("It is small.", "It is big.")))
    assert texts(found, "body") == [
        "Describe your town.",
        "It is small.",
        "Describe your town.",
        "It is big.",
    ]


def test_a_sentence_runs_over_columns_past_a_note_and_a_caption(read):
    lines = wrap(STORY, 36)
    left = [*column(*lines[:5], y=200), Text("*See the map, which was drawn by", 72, 90, 8)]
    left[1:2] = [left[1]._replace(text=lines[1] + "*")]
    right = [Text("Figure 1: The old ferry", 320, 400), *column(*lines[5:], x=320, y=360)]
    assert read([*left, *right, Text("the captain.", 320, 90, 8)]) == [
        ("body", STORY),
        ("note", "See the map, which was drawn by the captain."),
        ("body", "Figure 1: The old ferry"),
    ]


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("It fell.", " So", "It fell. So"),
        ("It fell in 2010", ", so", "It fell in 2010, so"),
        ("It is 3 km", " wide", "It is 3 km2 wide"),
        ("It is 10", " times", "It is 10^2 times"),
        ("We saw it", " there", "We saw it there"),
    ],
)
def test_marks_leave_the_words_and_powers_stay(read, before, after, expected):
    x = 72 + 6 * len(before)
    assert read([Text(before, 72, 700), Text("2", x, 704, 6), Text(after, x + 3.6, 700)]) == [
        ("body", expected)
    ]


def test_headings_are_large_or_bold(read):
    title, heading = Text("Ferries", 72, 730, 16), Text("The flood", 72, 600, is_bold=True)
    warning = Text("Do not swim here.", 72, 400, is_bold=True)
    assert read([title, *column(*LINES), heading, *column(*LINES, y=586), warning]) == [
        *(("heading", "Ferries"), ("body", STORY), ("heading", "The flood"), ("body", STORY)),
        ("body", "Do not swim here."),
    ]


@pytest.mark.parametrize("is_first", [True, False])
@pytest.mark.parametrize(
    "start", ["Winter came", "After that", "A man came", "I remember", "It came", "“We came"]
)
def test_a_drop_cap_joins_its_word(read, start, is_first):
    size = 1 + start.startswith("“")
    cap, x = [Text(start[:size], 72, 686, 34)], 74 + 21 * size
    lines = [*column(f"{start[size:].strip()} as the", LINES[0][4:], x=x), *column(*LINES[1:], y=672)]
    assert read(cap + lines if is_first else lines + cap) == [("body", f"{start} as the{STORY[3:]}")]


@pytest.mark.parametrize("dots", [" . . . . . ", "........", None])
def test_a_table_of_contents_is_set_aside(read, dots):
    entries = {"Ferries": "1", "Why do they sail?": "4", "The flood": "4", "Notes": "12"}
    page = column("Contents", *(title + dots + at if dots else title for title, at in entries.items()))
    page += [] if dots else column("", *entries.values(), x=500)
    found = read(sorted(page, key=lambda each: -each.y) + column("It was built in 1998", *LINES, y=600))
    assert [kind for kind, _ in found] == ["contents", "body"]
    assert found[1][1] == f"It was built in 1998 {STORY}"


def test_a_pdf_that_hyphenates_has_soft_hyphens(tmp_path):
    lines = ["Well, a known zorble is a zor-", "ble, a well-", "known blick-", "et, since April", "16."]
    expected = "Well, a known zorble is a zor\xad\nble, a well-\nknown blick\xad\net, since April\n16.\n"
    assert text_of(write_pdf(tmp_path / "a.pdf", lines)) == expected


def test_a_page_has_only_one_number(read):
    assert read(["It was built in", "1999", "- 1 -"]) == [
        ("body", "It was built in 1999"),
        ("page-number", "- 1 -"),
    ]


def test_scans_are_named(read):
    with pytest.raises(PhrasalError, match=r"a\.pdf: has no text, so it may be a scan"):
        read(None, ["2"])
    with pytest.warns(match=r"a\.pdf: has only pictures on page 3;"):
        assert read(["Cats eat."], [], None) == [("body", "Cats eat.")]


def test_what_is_no_pdf_is_refused_by_name(tmp_path):
    (path := tmp_path / "a.pdf").write_text("id,text\n1,a\n")
    with pytest.raises(PhrasalError, match=r"a\.pdf: is no PDF, or is damaged, or has a password"):
        text_of(path)


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("phrasal.extras.find_spec", lambda module: None)
    with pytest.raises(PhrasalError, match=r"reading PDF needs .*phrasal-db\[documents\]"):
        text_of(write_pdf(tmp_path / "a.pdf"))


def test_threads_and_forked_children_may_read_at_once():
    program = """
import gc, os, signal, sys
from concurrent.futures import ThreadPoolExecutor
from phrasal.formats.documents.pdf import File, read
file = File(sys.argv[1])
expected = read(file)
gc.set_threshold(50)
with ThreadPoolExecutor(6) as pool:
    found = pool.map(read, [file] * 40)
    for _ in range(3 * hasattr(os, "fork")):
        if not os.fork():
            signal.alarm(60)
            os._exit(read(file) != expected)
        assert os.wait()[1] == 0
    assert list(found) == [expected] * 40
"""
    assert subprocess.run([sys.executable, "-c", program, CASES / "files/footnote.pdf"]).returncode == 0


WORDS = st.text("abcdefghijklmnopqrstuvwxyzéñ", min_size=1, max_size=9) | st.sampled_from(
    ["I", "Kim", "1998", "3", "(so)", "don’t", "<b>", "well-known", "a\\b", "“yes”", "5%", "and,"]
)


@settings(
    max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
@given(
    paragraphs=st.lists(st.lists(WORDS, min_size=1, max_size=60), min_size=1, max_size=5),
    height=st.integers(3, 12),
    step=st.sampled_from([12, 24]),
    has_furniture=st.booleans(),
)
def test_any_text_comes_back_whole(read, paragraphs, height, step, has_furniture):
    paragraphs = [f"Part {'ABCDE'[at]} has {' '.join(words)} in it." for at, words in enumerate(paragraphs)]
    lines = [line for each in paragraphs for line in [*wrap(each, 70, break_on_hyphens=False), ""]][:-1]
    pages = [
        column(*lines[start : start + height], y=80 + height * step, step=step)
        + [Text("On ferries", 72, 750, 8), Text(str(at), 300, 40)] * has_furniture
        for at, start in enumerate(range(0, len(lines), height), 1)
    ]
    found = texts(read(*pages), "body")
    assert " ".join(found) == " ".join(paragraphs)
    assert all(text.endswith(" it.") for text in found)
