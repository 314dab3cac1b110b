import pickle
import random
from itertools import chain, islice, pairwise, repeat

import pytest

from phrasal.records import Document
from phrasal.text.tokenizer import Tokenizer
from phrasal.text.untokenized import looks_untokenized

WORDS = "`` '' ` ' -- ... - / n't 's not na going trees police example ok it"
VOCABULARY = {**dict.fromkeys(WORDS.split(), 50), "non-stop": 1, "e-mail": 2, "e": 9, "x-ray": 1}
TOKENIZER = Tokenizer(VOCABULARY)


def split(text, tokenizer=TOKENIZER):
    return " | ".join(" ".join(sentence.tokens) for sentence in tokenizer.sentences(text))


def streamed(pieces, **options):
    return list(chain.from_iterable(TOKENIZER.stream(Document(text=pieces), **options)))


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Gen. Lee came on Jan. 3 at 5 p.m. He left.", "Gen. Lee came on Jan. 3 at 5 p.m. . | He left ."),
        (
            "J. A. Smith joined the U.S. Army. So did I. Then",
            "J. A. Smith joined the U.S. Army . | So did I . | Then",
        ),
        ("She lives in the U.S. Police came.", "She lives in the U.S. . | Police came ."),
        ("See No. 5 and Fig. 2. No. I won't.", "See No. 5 and Fig. 2 . | No . | I wo n't ."),
        ("Lee et al. (2004) ate figs, etc. and left.", "Lee et al. ( 2004 ) ate figs , etc. and left ."),
        ("On Main St. It is near St. Paul.", "On Main St. . | It is near St. Paul ."),
        ('"Why?" she asked. "Go!" Mr. Lee said.', "`` Why ? '' she asked . | `` Go ! '' Mr. Lee said ."),
        ("“Why?” I asked. “Go!” The door shut.", "`` Why ? '' I asked . | `` Go ! '' | The door shut ."),
        ('"Is it let?" Tom replied that it was.', "`` Is it let ? '' | Tom replied that it was ."),
        ('"But I—" He stopped.', "`` But I -- '' | He stopped ."),
        ("Wait… see. Well . . . no... Nobody came.", "Wait ... see . | Well ... no ... | Nobody came ."),
        ("it was ok. i liked it.Then it broke", "it was ok . | i liked it . | Then it broke"),
        ("Great! 👍🏽 Will do :) The end", "Great ! 👍🏽 | Will do :) | The end"),
        ("It is fine :) See you ;-) Tom came", "It is fine :) | See you ;-) | Tom came"),
        ("We ❤ New York 😀 Police came", "We ❤ New York 😀 | Police came"),
        ("Yes. My no. is 5.", "Yes . | My no. is 5 ."),
        ("It is (really!) good. (An aside.) Yes.", "It is ( really ! ) good . | ( An aside . ) | Yes ."),
        ('He said " no . " Then he left .', "He said `` no . '' | Then he left ."),
    ],
)
def test_sentence_ends(text, wanted):
    assert split(text) == wanted


def test_no_is_a_word_unless_it_is_a_number():
    tokenizer = Tokenizer({**VOCABULARY, "no": 50})
    assert split("My no. is 5. i said no. he left", tokenizer) == "My no. is 5 . | i said no . | he left"


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Why Cities Need Trees\nTrees cool them.", "Why Cities Need Trees | Trees cool them ."),
        ("Why we need shade\nTrees cool us.", "Why we need shade | Trees cool us ."),
        ("# Shade\nit helps", "# Shade | it helps"),
        ("Buy:\n- eggs\n- milk\n1. Mix it.\n2. Bake", "Buy : | - eggs | - milk | 1. Mix it . | 2. Bake"),
        ("Dear Ann,\nThanks a lot.", "Dear Ann , | Thanks a lot ."),
        ("We went to\nParis with Mr.\nLee.", "We went to Paris with Mr. Lee ."),
        ("Yesterday we all met\nAnn at the station.", "Yesterday we all met Ann at the station ."),
        ('"Did it work?"\nTom asked.', "`` Did it work ? '' Tom asked ."),
        ("no stop\n \nhere", "no stop | here"),
        ("an exam-\nple, well-\nknown", "an example , well - known"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_lines(text, wanted, line_end):
    assert split(text.replace("\n", line_end)) == wanted


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("didn’t can't cannot gonna I'd've Jo’s", "did n't ca n't can not gon na I 'd 've Jo 's"),
        ("‘the boys’ toys’ 'em goin' '90s", "` the boys ' toys ' 'em goin' '90s"),
        ("$1,200.50, €3, US$4 (12.5%) at 10:30am", "$ 1,200.50 , € 3 , US$ 4 ( 12.5 % ) at 10:30 am"),
        ("(https://a.org/b-c_(d)?x=1), www.a.org/b.", "( https://a.org/b-c_(d)?x=1 ) , www.a.org/b ."),
        ("<jo.o'neil@mail-box.co.uk>, @jo #tag", "< jo.o'neil@mail-box.co.uk > , @jo #tag"),
        ("so—then – and--or 10–12", "so -- then -- and -- or 10 - 12"),
        ("well-known non-toxic e-book and/or 1/2", "well - known non-toxic e-book and / or 1/2"),
        ("AT&T C++ O'Brien Ph.D. 555-1234 _very_", "AT&T C++ O'Brien Ph.D. 555-1234 very"),
        ("a\u00a0b\u200bc \u200e ex\u00adample \ufeffd", "a b c example d"),
        ("hi👨\u200d👩\u200d👧🇬🇧❤️ cafe\u0301 हिन्दी", "hi 👨\u200d👩\u200d👧 🇬🇧 ❤️ caf\xe9 हिन्दी"),
        ("\x1b[1;32mgreen\x1b[0m tea", "green tea"),
    ],
)
def test_tokens(text, wanted):
    assert split(text) == wanted


@pytest.mark.parametrize(
    ("vocabulary", "wanted"),
    [
        ({"-": 50, "x-ray": 1, '"': 5}, 'A " wild - type " x-ray is n\'t'),
        ({"-": 1, "x-ray": 50, "``": 5, "''": 5, '"': 1}, "A `` wild-type '' x-ray is n't"),
        ({"isn't": 5, "“": 5, "”": 5}, "A “ wild-type ” x-ray isn't"),
    ],
)
def test_text_is_tokenized_as_the_treebank_was(vocabulary, wanted):
    assert split('A "wild-type" x-ray isn\'t', Tokenizer(vocabulary)) == wanted


def test_the_lexicon_adds_abbreviations():
    assert split("Ask Kapt. Berg.", Tokenizer({"Kapt.": 2})) == "Ask Kapt. Berg ."
    assert split("Ask Kapt. Berg.") == "Ask Kapt . | Berg ."


@pytest.mark.parametrize(("name", "count"), [("splitting.txt", 4), ("tokens.txt", 8)])
@pytest.mark.parametrize("vocabulary", [{}, VOCABULARY])
def test_the_cases(cases, name, count, vocabulary):
    text = (cases / "text" / name).read_text("utf-8")
    assert len(list(Tokenizer(vocabulary).sentences(text))) == count


def test_any_text_keeps_its_characters_however_it_arrives():
    parts = [
        *"\n\n    .,?!\"'“”’()[]-—…/@:#$😀1aAé",
        "Mr.",
        "said",
        "The",
        "n't",
        "p.m.",
        "http://",
        ". . .",
    ]
    chance, tokenizer = random.Random(0), Tokenizer({})
    for _ in range(2_000):
        text = "".join(chance.choices(parts, k=25))
        sentences = list(tokenizer.sentences(text))
        pairs = [pair for each in sentences for pair in zip(each.tokens, each.offsets, strict=True)]
        # The stop of a last abbreviation is a token again.
        pairs[1:] = [now for before, now in pairwise(pairs) if (now[0], now[1][1]) != (".", before[1][1])]
        tokens, offsets = [token for token, _ in pairs], [span for _, span in pairs]
        assert all(first[0] < first[1] <= second[0] for first, second in pairwise(offsets))
        written = ["".join(text[start:end].split()) for start, end in offsets]
        assert "".join(written) == "".join(text.split())
        assert [token.replace("’", "'") for token in tokens] == [each.replace("’", "'") for each in written]
        whole = [(each.tokens, each.offsets) for each in TOKENIZER.sentences(text)]
        assert [(each.tokens, each.offsets) for each in streamed(text.split("\n"))] == whole


def test_a_finished_sentence_does_not_wait():
    def bursts():
        yield "It was cold. Was it?"
        raise AssertionError("waited for more")

    assert len(next(TOKENIZER.stream(Document(text=bursts())))) == 2


def test_a_typed_line_ends_its_sentence():
    assert len(streamed(["the dog", "barked"], is_typed=True)) == 2
    assert len(streamed(["the dog", "barked"])) == 1


def test_text_without_stops_is_cut():
    endless = chain.from_iterable(TOKENIZER.stream(Document(text=repeat("and so on and on"))))
    assert [len(sentence.tokens) for sentence in islice(endless, 2)] == [200, 200]
    assert [len(sentence.tokens) for sentence in streamed(["on " * 500])] == [200, 200, 100]
    assert [len(sentence.tokens) for sentence in streamed(["on, " * 500])] == [498, 498, 4]


def test_a_huge_line_comes_in_batches():
    assert [len(batch) for batch in TOKENIZER.stream(Document(text="It is. " * 2_500))] == [
        1_000,
        1_000,
        500,
        0,
    ]


def test_a_tokenizer_can_be_sent_to_a_worker():
    assert split("It’s cold.") == split("It’s cold.", pickle.loads(pickle.dumps(TOKENIZER))) == "It 's cold ."


@pytest.mark.parametrize(
    "line", ["It was cold.", "Well, I didn't", "Can you help me?", "I’m here", "Ask Tom."]
)
def test_raw_text_is_noticed(line):
    assert looks_untokenized(line)


@pytest.mark.parametrize(
    "line",
    ["", "Mr. Lee paid 3,000 in the U.S.", "I did n't", "Yahoo! fell .", "Lee et al.", "a.org/b?c", "1."],
)
def test_tokens_raise_no_alarm(line):
    assert not looks_untokenized(line)
