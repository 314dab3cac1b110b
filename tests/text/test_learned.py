"""Raw text under a grammar of dependencies. Each treebank is made up, with just the habits in question."""

import pickle
import random
import unicodedata
from functools import cache

import pytest

import phrasal
from phrasal.errors import PhrasalError, UntokenizedWarning
from phrasal.formats.treebanks.conllu import read_entry
from phrasal.learn.cues.text import learn_text
from phrasal.limits import MAX_LENGTH
from phrasal.model.orthography import orthography_of
from phrasal.records import Document
from phrasal.text.learned.spelling import Speller
from phrasal.text.tokenizer import Tokenizer

pytestmark = pytest.mark.native

NOUNS = ["chat", "café", "jardin", "livre", "marché", "train", "pain", "vélo"]
VERBS = [a + b + "ar" for a in ("ca", "lle", "mi", "to", "pa", "de") for b in ("nt", "v", "r", "m", "s", "j")]
HAN = ["我们", "喜欢", "北京", "大学", "学生", "的", "在", "看", "电影", "今天", "天气", "很", "好"]
SYLLABLES = ["sinh viên", "đại học", "học", "đi", "tôi", "thành phố", "ở", "và", "bệnh viện"]


def elided(chance):
    """A token ends in ~ if no space follows it, and has its words after =."""
    first, second = chance.sample(NOUNS, 2)
    start = chance.choice([["Le", first], ["L'~", "homme"], ["M.", "Roy"], ["Du=De+le", first]])
    middle = chance.choice(
        [["voit", "des"], ["parle", "du=de+le"], ["aime", "le", "bruit", "des=de+les"], ["dort~", ",", "le"]]
    )
    return [*start, *middle, f"{second}~", chance.choice("..?")]


def cliticized(chance):
    verb, clitic = chance.choice(VERBS), chance.choice(["lo", "me"])
    last = chance.choice([verb, f"{verb}{clitic}={verb}+{clitic}", chance.choice(["pelo", "cielo", "suelo"])])
    return ["Quiero", f"{last}~" if "=" not in last else last.replace("=", "~="), "."]


def unspaced(chance):
    return [f"{word}~" for word in [*chance.sample(HAN, 5), "。"]]


def syllabic(chance):
    return ["Anh", *chance.sample(SYLLABLES, 3), ",", *chance.sample(SYLLABLES, 2), "."]


def treebank(language, has_spacing=True, size=150):
    chance, sentences = random.Random(1), []
    for _ in range(size):
        rows, position = [], 0
        for token in language(chance):
            form, _, words = token.partition("=")
            notes = "SpaceAfter=No" if form.endswith("~") and has_spacing else "_"
            form, words = form.rstrip("~"), words.split("+")
            if len(words) > 1:
                rows.append([f"{position + 1}-{position + len(words)}", form, *"_______", notes])
            for word, own in [(each, "_") for each in words] if len(words) > 1 else [(form, notes)]:
                position += 1
                tag = "NOUN" if word[0].isalpha() else "PUNCT"
                head, relation = ("0", "root") if position == 1 else ("1", "dep")
                rows.append([str(position), word, "_", tag, "_", "_", head, relation, "_", own])
        sentences.append("\n".join(map("\t".join, rows)))
    return sentences


@cache
def tokenizer(language, has_spacing=True, size=150, lines=False):
    entries = list(map(read_entry, treebank(language, has_spacing, size)))
    vocabulary = {word.form.replace(" ", "\xa0"): 1 for entry in entries for word in entry.words}
    return Tokenizer(vocabulary, lines, "all", orthography=orthography_of(learn_text(entries)))


def cut(text, *arguments, **options):
    return [" ".join(each.tokens) for each in tokenizer(*arguments, **options).sentences(text)]


@pytest.mark.parametrize(
    ("language", "text", "sentences"),
    [
        (
            elided,
            "M. Roy voit des chats. Du pain dort, le café?",
            ["M. Roy voit des chats .", "De le pain dort , le café ?"],
        ),
        (elided, "Le chat dort.Nous restons ici.", ["Le chat dort .", "Nous restons ici ."]),
        (elided, "Le chat aime le bruit des trains.", ["Le chat aime le bruit de les trains ."]),
        (
            elided,
            "L’homme parle\ndu cafe\u0301\u202f! Le chat dort.",
            ["L' homme parle de le café !", "Le chat dort ."],
        ),
        (elided, "Le chat voit M.\nRoy au jar-\ndin.", ["Le chat voit M. Roy au jardin ."]),
        (elided, "Le **chat** voit le mar\xadch&eacute;.", ["Le chat voit le marché ."]),
        (
            elided,
            "Le chat voit 3,5 livres (www.a.fr/b?c=1).",
            ["Le chat voit 3,5 livres ( www.a.fr/b?c=1 ) ."],
        ),
        (elided, "Le chat voit 北京大学 et Москва.", ["Le chat voit 北京大学 et Москва ."]),
        (elided, "# Le jardin\nLe chat dort\n\nLe train", ["# Le jardin", "Le chat dort", "Le train"]),
        (cliticized, "Quiero bailarlo. Quiero pelo.", ["Quiero bailar lo .", "Quiero pelo ."]),
        (
            unspaced,
            "我们喜欢北京。学生在看电\n影！今天很好",
            ["我们 喜欢 北京 。", "学生 在 看 电影 ！", "今天 很 好"],
        ),
        (
            syllabic,
            "Anh đi đại học, tôi ở thành\nphố. Anh học.",
            ["Anh đi đại\xa0học , tôi ở thành\xa0phố .", "Anh học ."],
        ),
    ],
)
def test_text_is_cut_as_the_treebank_was(language, text, sentences):
    assert cut(text, language) == sentences


def test_a_treebank_without_spacing_gets_that_of_ordinary_writing():
    assert cut("L'homme dort, le chat. M. Roy dort.", elided, False) == [
        "L' homme dort , le chat .",
        "M. Roy dort .",
    ]
    assert cut("我们喜欢北京。学生很好。", unspaced, False) == ["我们 喜欢 北京 。", "学生 很 好 。"]


def test_one_sentence_is_treebank_enough():
    assert cut("Il pleut, hélas. Il part!", elided, size=1) == ["Il pleut , hélas .", "Il part !"]


def test_offsets_give_back_what_was_written():
    text = " L’homme  parle du\r\n_cafe\u0301_."
    (sentence,) = tokenizer(elided).sentences(text)
    written = ["L’", "homme", "parle", "du", "du", "cafe\u0301", "."]
    assert [text[start:end] for start, end in sentence.offsets] == written


@pytest.mark.parametrize("language", [elided, unspaced, syllabic])
def test_no_letter_is_lost_whatever_the_text_and_its_pieces(language):
    chance = random.Random(2)
    parts = [*NOUNS, *HAN[:3], "du", *"   \n\n.,-'’«»()!1\xad\u200b\u200d\u0301\t\x00\xa0👍", "...", "\r\n"]
    for _ in range(150):
        text = "le 的 " + "".join(chance.choices(parts, k=chance.randrange(40)))
        own = tokenizer(language)
        found = list(own.sentences(Document(text=text, is_verbatim=True)))
        spans = list(dict.fromkeys(span for each in found for span in each.offsets))
        assert all(a[1] <= b[0] for a, b in zip(spans, spans[1:]))  # noqa: B905, RUF007
        kept = "".join(text[start:end] for start, end in spans)
        assert [*filter(str.isalnum, kept)] == [*filter(str.isalnum, text)]
        assert all(token and " " not in token for each in found for token in each.tokens)
        piped = own.sentences(Document(text=text.splitlines(keepends=True), is_verbatim=True))
        assert [each.offsets for each in piped] == [each.offsets for each in found]


def test_a_long_text_without_stops_fits_the_parser():
    lengths = [len(each.tokens) for each in tokenizer(elided).sentences("le chat " * 6_000)]
    assert sum(lengths) == 12_000 and max(lengths) < MAX_LENGTH
    assert cut("Le chat dort. " * 3_000, elided) == ["Le chat dort ."] * 3_000


def test_each_line_can_be_a_sentence():
    assert cut("Le chat dort. Le train\nparle du pain\n", elided, lines=True) == [
        "Le chat dort . Le train",
        "parle de le pain",
    ]


@pytest.fixture(scope="module")
def databases(tmp_path_factory):
    folder, made = tmp_path_factory.mktemp("learned"), {}
    for language in (elided, unspaced):
        (path := folder / f"{language.__name__}.conllu").write_text("\n\n".join(treebank(language)), "utf-8")
        made[language] = db = phrasal.connect(path.with_suffix(".duckdb"))
        db.load(path)
        db.learn.annotate(name="plain")
    yield made
    for db in made.values():
        db.close()


TEXT, WORDS = "L’homme parle du chat.", ["L'", "homme", "parle", "de", "le", "chat", "."]


def test_everything_that_takes_raw_text_cuts_it_so(databases, tmp_path):
    db = databases[elided]
    assert [each.tree.words() for each in db.parse(unicodedata.normalize("NFD", TEXT))] == [WORDS]
    assert db.surprisal(TEXT, by="token")["word"].to_list()[:-1] == WORDS
    assert db.surprisal(TEXT, by="word")["word"].to_list()[:-1] == TEXT.split()
    (path := tmp_path / "a.txt").write_text(TEXT, "utf-8")
    db.load(path, corpus="text", parse_with=db.grammar("plain"))
    assert db.sql("select tokens from sentences where corpus = 'text'").item().to_list() == WORDS
    assert set(db.sql("select purpose from text_cues")["purpose"]) == {"token", "sentence", "words"}


def test_it_travels_with_the_grammar(databases, tmp_path):
    db = databases[elided]
    db.learn.interpolate("plain", "plain", weight=0.5, name="derived")
    db.extract(tmp_path / "alone.duckdb", grammar="derived")
    with phrasal.connect(tmp_path / "alone.duckdb") as alone:
        parser = pickle.loads(pickle.dumps(alone.grammar().parser()))
        assert parser.parse_texts([TEXT])["tree"][0] == str(next(db.parse(TEXT)).tree)
        alone.sql("delete from phrasal_store.compiled")
        assert next(alone.parse(TEXT)).tree.words() == WORDS


def test_a_member_of_a_forest_has_the_forests_cues(databases):
    db = databases[elided]
    db.learn.forest("woods", size=2, splits=2, cues=False)
    assert next(db.parse(TEXT, grammar="woods/2")).tree.words() == WORDS


def test_text_without_spaces_is_told_from_tokens(databases):
    db = databases[unspaced]
    assert [len(each.tree.words()) for each in db.parse("我们喜欢北京。学生很好。")] == [4, 4]
    assert [len(each.tree.words()) for each in db.parse("我们 喜欢 北京 。 学生 很 好 。")] == [8]
    with pytest.warns(UntokenizedWarning):
        list(db.parse("我们喜欢北京大学的学生在看电影", input="tokens"))


@pytest.mark.parametrize(
    ("text", "script"),
    [
        ("ถ้าฝนตกเราจะอยู่บ้าน", "Thai"),
        ("我们都喜欢用这个新的iPhone看电影。", "Han"),
        ("Кошка спит дома.", "Cyrillic"),
        ("我喜欢在线课程因为很容易。我每天都用 email 和老师联系。", "Han"),
        ("Я пишу email каждый день.", "Cyrillic"),
    ],
)
def test_a_text_in_a_foreign_script_is_refused(learned, text, script):
    with pytest.raises(PhrasalError, match=f"is in the {script} script.* knows only Latin"):
        list(learned.parse(text))
    with pytest.raises(PhrasalError, match=f"^the text is in the {script}"):
        learned.draw(text)
    assert list(learned.parse(text, input="text", keep="foreign-script"))
    assert len(list(learned.parse(f'She said "{text * 3}" to me.'))) >= 1


@pytest.mark.parametrize("gap", ["\n", "\n\n", "\r\n\r\n"])
def test_foreign_paragraphs_are_set_aside(learned, gap):
    own = ["We like mice.", "The word кошка means a cat.", "“Кошка спит дома”, she said.", "They run."]
    foreign = ["Я люблю читать книги.\nДа.", "我每天都用 email 和老师联系。", "ถ้าฝนตกเราจะอยู่บ้าน"]
    text = gap.join([*(each for pair in zip(own, foreign, strict=False) for each in pair), own[-1]])
    with pytest.warns(UserWarning, match="has 3 passages in the .* script, from 'Я люблю"):
        assert [each.text for each in learned.parse(text, input="text")] == own


def test_a_quotation_may_fill_a_line_of_its_sentence():
    document = Document(text="The first line of it is\nкошка спит дома\nand we like that.")
    assert len(list(Tokenizer({"the": 1}).sentences(document))) == 1
    assert not document.asides


def test_one_among_others_is_set_aside(databases, tmp_path):
    db = databases[elided]
    (tmp_path / "a.txt").write_text(TEXT, "utf-8")
    (tmp_path / "b.txt").write_text("Кошка спит дома.", "utf-8")
    with pytest.warns(UserWarning, match=r"b\.txt: is in the Cyrillic script"):
        db.load(tmp_path, corpus="mixed", parse_with=db.grammar("plain"))
    assert db.sql("select kind from asides where corpus = 'mixed'").item() == "foreign-script"
    with pytest.raises(PhrasalError, match="Cyrillic"):
        db.load(tmp_path / "b.txt", corpus="other", parse_with=db.grammar("plain"))
    with pytest.warns(UserWarning, match="row 1: is in the Cyrillic script"):
        assert len(db.grammar().parser().parse_texts([TEXT, "Кошка спит дома."])) >= 1


def test_a_new_word_gets_the_treebanks_apostrophe():
    assert Speller({"l'": 9, "quelqu'un": 1}).word("Quelqu’un") == "Quelqu'un"
    assert Speller({"l’": 9}).word("Quelqu'un") == "Quelqu’un"
    assert Speller({"le": 9}).word("Quelqu’un") == "Quelqu’un"


def test_one_letter_among_capitals_begins_no_sentence():
    def headed(chance):
        return chance.choice([["LE", "CHAT"], ["À", "Paris", "il", "dort~", "."], elided(chance)])

    assert len(list(tokenizer(headed).sentences("LE CHAT À LA GARE"))) == 1
    assert len(list(tokenizer(headed).sentences("LE CHAT À Paris il dort."))) == 2
