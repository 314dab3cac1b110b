"""`parse --format conllu`, and lemmas and features. The sentences are model-written."""

import pickle
import shutil
from xml.etree import ElementTree

import pytest
from french import tabbed

import phrasal
from phrasal.formats.treebanks.conllu import read_entry

TEXT = "Les poules lavent la vache (enfin). La souris cherche le chat.\n"


@pytest.fixture
def db(french_file):
    with phrasal.connect(french_file, read_only=True) as db:
        yield db


@pytest.fixture
def valid(tmp_path):
    """The sentences of a text that passes level 2 of the official validator."""
    validator = pytest.importorskip("udtools.validator")

    def valid(text):
        (tmp_path / "checked.conllu").write_bytes(text.encode())
        state = validator.Validator(lang="ud", level=2).validate_files([str(tmp_path / "checked.conllu")])
        assert state.passed(), text
        return list(map(read_entry, text.strip().split("\n\n")))

    return valid


def analyses(parse):
    return [(word.lemma, word.features) for word in parse.words]


def test_a_treebank_keeps_its_words_and_gets_its_own_analyses_back(run, french_file, tmp_path):
    gold = french_file.with_name("dev.conllu")
    assert run("parse", french_file, gold, "--output", tmp_path / "out.conllu").returncode == 0
    assert "\tdu\t" in gold.read_text() or "\tdes\t" in gold.read_text()
    assert (tmp_path / "out.conllu").read_text() == gold.read_text()


def test_words_need_no_heads_and_spacing_comes_from_their_text(db, valid):
    rows = "".join(f"{at} {word}{' _' * 8}\n" for at, word in enumerate(["La", "poule", "."], 1))
    given = tabbed(f"# sent_id = a\n# text = La poule.\n{rows}") * 2
    first, second = valid("".join(phrasal.to_conllu(db.parse(given, input="trees"))))
    assert (first.text, first.comment("sent_id"), second.comment("sent_id")) == ("La poule.", "a", "a-2")


def test_raw_text_keeps_its_spacing_from_a_pipe_too(run, french_file, valid):
    entries = valid(run("parse", french_file, "--input", "text", "--format", "conllu", stdin=TEXT).stdout)
    assert " ".join(each.text for each in entries) == TEXT.strip()


def test_a_fallback_and_odd_tokens_are_valid(db, valid):
    tokens = [["Le", "chat", "-LRB-", "e\u0301te\u0301", "a\xa0b", "#", "_"], [], ["."]]
    for options in ({}, {"max_length": 1}):
        first, _ = valid("".join(phrasal.to_conllu(db.parse(tokens, **options))))
        assert first.text == "Le chat ( été a b # _"


def test_a_bracketed_grammar_gives_subtypes_of_dep(run, learned_file, valid):
    result = run("parse", learned_file, "--format", "conllu", stdin='The dogs chased a "cat".\n')
    (entry,) = valid(result.stdout)
    assert entry.text == 'The dogs chased a "cat".'
    assert entry.words[1][:6] == ("dogs", "dog", "NOUN", "NNS", "Number=Plur", 3)
    assert entry.words[1].relation.startswith("dep:")


def test_endings_serve_new_words_and_neighbours_settle_doubts(db):
    new, one, several = db.parse(
        [
            [("Les", "DET"), ("lapins", "NOUN"), ("marchent", "VERB"), "."],
            "Le chat aime la souris .",
            "Le chat aime les souris .",
        ]
    )
    assert analyses(new)[1:3] == [("lapin", "Gender=Masc|Number=Plur"), ("marcher", "Number=Plur|Tense=Pres")]
    assert [analyses(each)[4][1] for each in (one, several)] == [
        "Gender=Fem|Number=Sing",
        "Gender=Fem|Number=Plur",
    ]


def test_lemmas_travel_with_the_grammar(db, tmp_path):
    sentence = "Les vaches aiment le jardin ."
    parse = db.grammar().parser().analyze(sentence)
    assert analyses(parse)[2] == ("aimer", "Number=Plur|Tense=Pres")
    assert pickle.loads(pickle.dumps(parse)).words == parse.words
    assert pickle.loads(pickle.dumps(db.grammar().parser())).analyze(sentence).words == parse.words
    db.extract(tmp_path / "alone.duckdb")
    with phrasal.connect(tmp_path / "alone.duckdb") as alone:
        assert alone.grammar().parser().analyze(sentence).words == parse.words
        alone.sql("delete from phrasal_store.compiled")
        assert alone.grammar().parser().analyze(sentence).words == parse.words


def test_parsed_text_is_stored_with_lemmas_and_written_out(french_file, tmp_path, valid):
    (tmp_path / "text.txt").write_text(TEXT)
    with phrasal.connect(shutil.copy(french_file, tmp_path)) as db:
        db.load(tmp_path / "text.txt", parse_with=db.grammar())
        assert db.sql("select lemma from words where corpus = 'parsed' and word = 'lavent'").item() == "laver"
        db.export(tmp_path / "out.conllu", corpus="parsed")
        direct = "".join(phrasal.to_conllu(db.parse(tmp_path / "text.txt")))
    assert (tmp_path / "out.conllu").read_text("utf-8") == direct
    assert len(valid(direct)) == 2


def test_text_that_was_parsed_into_brackets_keeps_its_writing(learned_file, tmp_path):
    (tmp_path / "text.txt").write_text(
        """I said "hello" (twice), didn't I? I dont know.It’s “a <b>big</b> one”—see [1]… """
        "AT&amp;T fell.\n\nThe ﬁrst cafe\u0301 is in the U.S. We like the govern\xad\nment.\n",
        "utf-8",
    )
    with phrasal.connect(shutil.copy(learned_file, tmp_path)) as db:
        db.load(tmp_path / "text.txt", corpus="own", parse_with=db.grammar())
        db.export(tmp_path / "out.conllu", corpus="own")
        direct = "".join(phrasal.to_conllu(db.parse(tmp_path / "text.txt")))
    assert """# text = I said "hello" (twice), didn't I?\n""" in direct
    exported = (tmp_path / "out.conllu").read_text("utf-8")
    for ours, theirs in zip(exported.split("\n"), direct.split("\n"), strict=True):
        ours, theirs = ours.split("\t"), theirs.split("\t")
        assert (ours[:2], ours[-1]) == (theirs[:2], theirs[-1])


def test_a_bracketed_corpus_is_written_out(learned, tmp_path, valid):
    learned.export(tmp_path / "out.conllu", corpus="dev")
    count = learned.sql("select sentences from corpora where corpus = 'dev'").item()
    assert len(valid((tmp_path / "out.conllu").read_text("utf-8"))) == count


def test_arcs_are_drawn(db, run):
    assert db.draw("Le chat aime la poule .").split("\n") == [
        "      ┌─► Le     DET    det",
        "   ┌─►┴── chat   NOUN   nsubj",
        "──►┼───── aime   VERB   root",
        "   │  ┌─► la     DET    det",
        "   ├─►┴── poule  NOUN   obj",
        "   └────► .      PUNCT  punct",
    ]
    crossing = tabbed("1 <a> _ X _ _ 3 one _ _\n2 b _ X _ _ 0 root _ _\n3 c _ X _ _ 2 two _ _")
    picture = ElementTree.fromstring(run("draw", "-", "--format", "svg", stdin=crossing).stdout)
    assert [each.text for each in picture.iter() if each.text][:3] == ["one", "<a>", "X"]
