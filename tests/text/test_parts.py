"""What is set aside, who speaks, and what must stay prose."""

import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from phrasal.records import ASIDES, Block, Document, joined
from phrasal.text.tokenizer import Tokenizer
from phrasal.text.untokenized import EITHER, form_of

WORDS = {"the": 9, "n't": 5, "it": 5, "we": 5, "I": 5, "of": 5, "'s": 3}
BODY = "Bees swarm in May. They rarely sting."
APA = [
    "Lee, A. B., & van Dam, C. (2019). Why the bees swarm in the first warm weeks of the year, and what "
    "keepers do about it. Journal of Hives, 12(3), 45–67.",
    "World Honey Council. (n.d.). Facts on honey. https://example.org/honey",
    "Ørsted, K. (1998). The hive. Oxford: Meadow Press.",
]
MLA = ['Lee, Ann. "Why Bees Swarm." Hive Review, vol. 2, 2019, pp. 4-9.', "---. The Hive. Meadow, 2001."]
NUMBERED = [
    "1. Lee AB, Dam C. Why bees swarm. J Hives. 2019;12:45-67.",
    "2. Roe J. The hive. Bee Res. 2001;3:1-9.",
]
IEEE = ["[1] A. Lee, “Why bees swarm,” in Proc. Hives, 2019.", "[2] J. Roe, The Hive. Meadow, 2001."]


def read(text, **options):
    document = text if isinstance(text, Document) else Document(text=text)
    sentences = list(Tokenizer(WORDS, **options).sentences(document))
    return sentences, document.asides


def said(text, **options):
    return [" ".join(each.tokens) for each in read(text, **options)[0]]


@pytest.mark.parametrize(
    "heading", ["References", "WORKS CITED", "## 7. Bibliography", "**Reference list:**"]
)
@pytest.mark.parametrize("entries", [APA, MLA, NUMBERED, IEEE])
@pytest.mark.parametrize(("width", "between"), [(500, "\n\n"), (500, "\n"), (60, "\n\n"), (60, "\r\n")])
def test_a_reference_list_is_set_aside_and_what_follows_is_not(heading, entries, width, between):
    after = "In 2019, Lee (2019) kept ten hives. All swarmed."
    wrapped = (textwrap.fill(each, width) for each in entries)
    text = between.join([BODY, heading, *wrapped, "Appendix A", after])
    assert said(text) == [*said(BODY), "Appendix A", *said(after)]
    assert [each.kind for each in read(text)[1]] == ["references"]


@pytest.mark.parametrize("between", ["\n", "\n\n"])
@pytest.mark.parametrize(
    "after",
    [
        "Reflection: I found this hard. In 2020 I had never seen a hive.",
        "Dr. Lee helped me in 2020. I thank her for it.",
        '"Bees are dying," this 2019 book says.',
        "Dear Dr. Lee, I am sorry that this is late.\nThanks.",
    ],
)
def test_prose_straight_after_a_list_stays(between, after):
    entry = "Books\n\nSmith, John. The Bees of the World.\n    Penguin, 2019."
    assert said(between.join([BODY, "References\n=====", entry, APA[2], after])) == said(BODY) + said(after)


def test_the_notes_of_an_annotated_list_stay():
    note = "This book tells how the first hives were built. I found it useful."
    text = "\n\n".join([BODY, "Bibliography", APA[0], note, APA[2], note])
    assert said(text) == said("\n\n".join([BODY, note, note]))


@pytest.mark.parametrize(
    "text",
    [
        "References\n\nMy last employer can be reached by post. I worked there in 2019.",
        "Sources\n\nLee (2019) argues that rivers rise in the hills. Roe (2001) does not.",
        "Contents\n\nThe box held a hat and two gloves.\n\nIt was light.",
        "Background: Bees swarm.\nMethods: We counted them.\nResults: I saw many. Did you?",
        "Pros: I like it.\nCons: You pay more.\nPros: We ate.\nCons: I left.",
        "Swarm: a mass of bees.\nHive: their home.\nDrone: a male bee.",
        "We met at 10:30 and left at\n11:45 in the rain. Read John (3:16) and [2:255] again.",
        "Sources\n\nThe U.S. burned more coal in 2007 than ever before. Cars add to it.",
        "References\n\nMr. Brown has known me since 2015 and will gladly speak for me.",
        "Contents\n\nChapter 1 introduces the bees.\n\nChapter 2 explains how they dance.",
        "She won the race (2:03:59). The bus (07:45) left at\n06:30 and came at\n09:15 today.",
        "Participant: 017\nAge: 19\nL1: Spanish\n\nWhy do we sleep? I think that we need rest.",
        "Sound: I love it.\nBattery: Why so short?",
        "1 cup flour\n2 eggs\n3 tbsp sugar\n4 tbsp butter\n5 strawberries",
        "I read to the\nend of the Project Gutenberg edition. It was long.",
        "The letter <R> is rolled. I like [the music] a lot.",
        "\n".join(f"{year} was a wet year." for year in range(1990, 1999)),
        "\n".join(f"{number} ) we left." for number in range(1, 9)),
    ],
)
def test_prose_that_looks_like_an_aside_is_parsed_whole(text):
    assert said(text) == said(Document(text=text, is_verbatim=True))
    assert not any(each.speaker for each in read(text)[0])


@pytest.mark.parametrize(
    "form",
    [
        "{who}: {what}\n",
        "{who}  0:0{at}\n{what}\n\n",
        "{who} (00:0{at}):\r\n{what}\r\n\r\n",
        "[00:00:0{at}] {who}: {what}\n",
        "{who} 0:0{at}\n\n{what}\n\n",
        "{who} (she/her):\xa0{what}\n",
        "{who} [00:00:0{at}] {what}\n",
        "**{who}:** {what}\n\n",
        "[{who}] 10:02:0{at}\n{what}\n\n",
        "{at}\n00:00:0{at},000 --> 00:00:0{at},900\n{who}: {what}\n\n",
    ],
)
def test_a_label_becomes_the_speaker(form):
    turns = [
        ("Ann Lee", "where did you grow up"),
        ("Jo", "We lived [laughs] on a farm."),
        ("Ann Lee", "Why?"),
    ]
    text = "".join(form.format(who=who, what=what, at=at) for at, (who, what) in enumerate(turns, 1))
    found = [(each.speaker, " ".join(each.tokens)) for each in read(text)[0]]
    assert found == [
        ("Ann Lee", "where did you grow up"),
        ("Jo", "We lived on a farm ."),
        ("Ann Lee", "Why ?"),
    ]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("0:01\nBees swarm in\n0:04\nMay. They rarely sting.", "time-stamp"),
        (
            "1\n00:00:01,0 --> 00:00:02,0\nBees swarm\n\n"
            "2\n00:00:02,0 --> 00:00:03,0\nin May. They rarely sting.",
            "time-stamp",
        ),
        ("Bees swarm [00:01:02] in May. They rarely sting.", "time-stamp"),
        ("".join(f"{at}  {word}\n" for at, word in enumerate([*BODY.split(), "", "", ""], 7)), "line-number"),
        ("Bees <i>swarm</i><c>have swarmed</c> in May. They rarely sting.", "correction"),
        ("Bees swarm in [Pg 12] May.\n\nPage 2 of 9\n\nThey rarely sting.", "page-number"),
        ("On Bees\n\nBees swarm in\n\n\fOn Bees\n\nMay. They rarely sting.\n", "running-head"),
        (f"Contents\n\n1 Swarms .... 3\n2 Stings .... 9\n\n{BODY}", "contents"),
        ("*CHI:\tBees swarm in May .\n%mor:\tn|bee\n*MOT:\tThey rarely sting .", "code"),
        (f"@@40012 {BODY}", "code"),
        (
            f"A notice.\n*** START OF THIS PROJECT GUTENBERG EBOOK ON\nBEES ***\n\nProduced by Jo\n\n{BODY}",
            "licence",
        ),
    ],
)
def test_a_sentence_runs_on_past_an_aside_which_can_be_kept(text, kind):
    assert " ".join(said(text)) == " ".join(said(BODY))
    assert len(said(text)) == 2 or kind == "line-number"  # whose lines are of one word
    asides = read(text)[1]
    assert {each.kind for each in asides} == {kind}
    assert all(text[each.char_start : each.char_end] == each.text for each in asides)
    kept, left = read(text, keep=[kind])
    assert not left and sum(len(each.tokens) for each in kept) > len(" ".join(said(BODY)).split())


ESSAY = " ".join(["I think that the bees of our town swarm in May."] * 5)
PROMPT = "Should bees be kept in towns?"


def body(text):
    return " ".join(text[each.char_start : each.char_end] for each in read(text)[0] if each.part == "body")


@pytest.mark.parametrize("between", ["\n", "\n\n", "\r\n"])
@pytest.mark.parametrize("title", ["My town", PROMPT, PROMPT.upper()])
@pytest.mark.parametrize(
    ("above", "below"),
    [
        ([], []),
        (["Name: Ana"], ["Word count: 129"]),
        (["Ana Ruiz", "Class 3B", "12/03/2026"], ["(136 words)"]),
        (["Word count: 129", "3rd March 2026"], []),
        (["Ana Ruiz - Essay 2"], ["55 words"]),
    ],
)
def test_the_lines_around_an_essay_are_not_its_body(above, title, below, between):
    text = between.join([*above, title, ESSAY, *below]) + between
    assert body(text) == ESSAY
    assert {each.kind for each in read(text)[1]} <= {"header"}


def test_a_form_shows_that_a_short_text_is_an_essay():
    assert body(f"Name: Ana\n\nMy town\n\n{BODY}") == body(f"{PROMPT}\n\n{BODY} (12 words)") == BODY


@pytest.mark.parametrize(
    "text",
    [
        PROMPT,
        "12/03/2026\n",
        "Works well\nWould buy again",
        "How long must it be?\n500 words",
        f"Is the shop open today?\n\n{BODY}",
        f"{PROMPT} {ESSAY}",
        f"{PROMPT}\n" + ESSAY.replace(". ", ".\n"),
        f"{PROMPT}\n\nYes, they should.\n\n{ESSAY}",
        f"Has anyone seen my bees?\n\n{ESSAY}",
        f"Have you ever seen a swarm?\n\n{ESSAY}",
        f"Hi Jo,\n\n{PROMPT}\n\n{ESSAY}",
        f"Name: it is hard to say.\n\n{ESSAY}",
        textwrap.fill(f"Bees of the kind that are kept in the north of England swarm. {ESSAY}", 48),
    ],
)
def test_a_message_and_the_start_of_a_paragraph_stay_prose(text):
    assert body(text).split() == text.split()


def test_headings_are_parsed_and_named():
    text = f"Why bees swarm\n\n{BODY}\n\n2.1 Their stings\nThey hurt.\n\nI love it\n\nIt is so."
    assert [each.part for each in read(text)[0]] == [
        "heading",
        "body",
        "body",
        "heading",
        "body",
        "body",
        "body",
    ]
    assert [each.part for each in read("Great Product")[0]] == ["body"]


@pytest.mark.parametrize("encoding", ["cp1252", "mac-roman", "latin-1"])
def test_text_that_was_decoded_twice_is_repaired_in_its_place(encoding):
    right = "We didn’t see the café – it’s shut."
    wrong = right.encode().decode(encoding)
    assert said(wrong) == said(right)
    assert read(wrong)[0][0].original_text == wrong


@pytest.mark.parametrize(
    ("saved", "read_as"),
    [("gb18030", "cp1252"), ("cp949", "cp1252"), ("big5", "cp1252"), ("cp932", "mac-roman")],
)
def test_the_marks_of_an_east_asian_code_page_are_repaired(saved, read_as):
    right = "She said, “I don’t know.” We didn’t stay."
    assert said(right.encode(saved).decode(read_as)) == said(right)
    assert said("Åge sa Åh") == ["Åge sa Åh"]


def test_accents_are_no_mojibake():
    assert said("Þú átt þá ræðu í São João «déjà»") == ["Þú átt þá ræðu í São João « déjà »"]


LINES = ["References", *APA, "Jo: Why?", "Al: I left.", "0:04", "<*>", "Contents", "1 Bees 3", "\f", "", BODY]


@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.lists(st.sampled_from(LINES), max_size=12), st.sampled_from(["\n", "\r\n", "\n\n"]))
def test_each_letter_is_in_a_sentence_an_aside_or_a_label(lines, between):
    text = between.join(lines)
    sentences, asides = read(text)
    places = [span for each in sentences for span in each.offsets] + [each[3:] for each in asides]
    found = [at for start, end in set(places) for at in range(start, end) if text[at].isalnum()]
    assert len(found) == len(set(found))
    lost = "".join(each for at, each in enumerate(text) if each.isalnum() and at not in set(found))
    assert not lost.replace("Jo", "").replace("Al", "")


@pytest.mark.parametrize("kind", ASIDES)
def test_what_a_reader_marks_is_set_aside(kind):
    text, parts = joined([Block("Bees", "heading"), Block("We left.", speaker="Jo"), Block("Not this", kind)])
    sentences, asides = read(Document(text=text, parts=parts))
    assert [(each.part, each.speaker) for each in sentences] == [("heading", None), ("body", "Jo")]
    assert [each[:3] for each in asides] == [(kind, "Not this", 5)]
    assert read(Document(text=text, parts=parts), keep=["all"])[0][-1].part == kind


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("Hello, she said. I don't know.", "text"),
        ("I went to the shop. It was closed. Then I went home", "text"),
        ("I paid $20.", "text"),
        ("Hún fór út.", "text"),
        ("A Title\n\nIt rained , and we left. Then, at last, it's dry.", "text"),
        ("Hello , she said .\nI do n't know .\nSee Fig. 2 , etc.", "tokens"),
        ("the mice ran\n" * 30 + "Yahoo! rose", EITHER),
    ],
)
def test_tokens_are_told_from_writing(text, form):
    assert form_of(text) == form
