"""Every method and command on a corpus of dependencies."""

import shutil

import pytest
from french import tabbed

import phrasal
from phrasal import PhrasalError, Tree

SENTENCE = "Les chats aiment la poule ."


@pytest.fixture
def db(french_file, tmp_path):
    with phrasal.connect(shutil.copy(french_file, tmp_path)) as db:
        yield db


def stored(db, sentence=1):
    query = f"select conllu from phrasal_store.sentences where corpus = 'dev' and sentence = {sentence}"
    return db.sql(query).item()


def test_every_method_learns_arcs_and_lemmas(db):
    learn, split = db.learn, db.sql("select left_category, right_category from splits order by step desc")
    halves = split.row(0)
    grammars = [
        learn.annotate("plain"),
        learn.kgram("kgram"),
        learn.sql("label || head_tag", name="own"),
        learn.forest("forest", size=2, splits=2, cues=False),
        learn.mixture("mixture", from_="plain", components=2, iterations=2),
        learn.interpolate("plain", "own", name="both", weight=0.5),
        learn.merge([halves], name="merged", from_="learned"),
        learn.partition("searched", from_="plain", tune="dev", beam=1, children=1, sentences=2),
    ]
    for grammar in grammars:
        words = grammar.parser().analyze(SENTENCE).words
        assert [word.head for word in words] == [2, 3, 0, 5, 3, 3], grammar
        assert words[2].lemma == "aimer", grammar


def test_a_correction_goes_out_and_comes_back_as_conllu(db, tmp_path):
    before, path = stored(db), tmp_path / "fix.conllu"
    db.correct(corpus="dev", sentence=[1, 2], output=path)
    with pytest.warns(UserWarning, match="2 trees are unchanged"):
        assert db.correct(path) == []
    text = path.read_text("utf-8")
    path.write_text(text.replace("\t0\troot", "\t2\troot", 1), "utf-8")
    with pytest.raises(PhrasalError, match=r"fix.conllu:5: the heads form a cycle"):
        db.correct(path)
    path.write_text(text.replace("\tle\tDET", "\tun\tDET", 1), "utf-8")
    with pytest.warns(UserWarning, match="1 tree is unchanged"):
        assert db.correct(path) == [1]
    assert stored(db) == before.replace("\tle\tDET", "\tun\tDET", 1)
    db.load(db.sql("select min(file) from sentences where corpus = 'dev'").item(), corpus="dev", replace=True)
    assert stored(db) != before
    db.correct(corpus="dev", sentence=1, undo=True)
    assert stored(db) == before


def test_a_correction_in_brackets_changes_the_arcs(db):
    before, tree = (
        stored(db),
        db.sql("select tree from sentences where corpus = 'dev' and sentence = 1").item(),
    )
    db.correct(Tree.from_string(tree.replace("(obj", "(nmod")), corpus="dev", sentence=1)
    assert stored(db) == before.replace("\tobj\t", "\tnmod\t")


def test_trees_that_were_parsed_load_as_dependencies(db):
    db.load([db.grammar().parser().parse(SENTENCE)], corpus="again")
    assert (
        db.learn.annotate(corpus=["train", "again"]).parser().analyze(SENTENCE).words[1].relation == "nsubj"
    )


def test_words_with_spaces_and_brackets_are_found(tmp_path):
    rows = "1 học~sinh học~sinh NOUN _ _ 0 root _ _\n2 ( ( PUNCT _ _ 1 punct _ _"
    (tmp_path / "vi.conllu").write_text(tabbed(rows), "utf-8")
    with phrasal.connect() as db:
        db.load(tmp_path / "vi.conllu")
        assert db.search("root < (NOUN < /^học sinh$/)", count=True) == 1
        assert db.search("NOUN < {học sinh}", count=True) == 1
        parse = db.learn.annotate().parser().analyze(["học sinh", "("])
        assert (parse.status, parse.tree.words()[1], parse.words[0].lemma) == ("parsed", "(", "học sinh")


def test_a_pattern_may_name_a_subtype_or_take_in_all(tmp_path):
    rows = "1 Il _ PRON _ _ 2 nsubj:pass _ _\n2 vu _ VERB _ _ 0 root _ _"
    (tmp_path / "a.conllu").write_text(tabbed(rows) + tabbed(rows.replace(":pass", "")))
    with phrasal.connect() as db:
        db.load(tmp_path / "a.conllu")
        assert [db.search(each, count=True) for each in ("nsubj:pass <# PRON", "@nsubj")] == [1, 2]
        assert db.search("@nsubj:pass", count=True) == 1
        with pytest.warns(UserWarning, match="nsubj:pass need the @"):
            assert db.search("nsubj", count=True) == 1


def test_a_multiword_token_is_not_taken_for_a_relation(tmp_path):
    rows = """1 a _ AUX _ _ 2 aux:tense _ _\n2 parlé _ VERB _ _ 0 root _ _\n3-4 du _ _ _ _ _ _ _ _
        3 de _ ADP _ _ 5 case _ _\n4 le _ DET _ _ 5 det _ _\n5 chat _ NOUN _ _ 2 obl _ _"""
    (tmp_path / "a.conllu").write_text(tabbed(rows), "utf-8")
    with phrasal.connect() as db:
        db.load(tmp_path / "a.conllu")
        with pytest.warns(UserWarning) as caught:
            assert db.search("au|du|aux", count=True) == 0
        assert ["'du' is a multiword token" in str(each.message) for each in caught] == [True]
        assert db.search("de . le", count=True) == 1


def test_noun_phrases_leave_out_their_prepositions(db):
    sentence = ["Le chat aime la poule de la vache ."]
    assert db.chunk(sentence).select("start", "end").rows() == [(0, 2), (3, 5), (6, 8)]
    assert db.chunk(sentence, nested=True).select("start", "end").rows() == [(0, 2), (3, 8), (3, 5), (6, 8)]


def test_a_wrong_relation_is_suspected(db):
    tree = db.sql("select tree from sentences where corpus = 'train' and sentence = 7").item()
    db.correct(Tree.from_string(tree.replace("(det", "(case", 1)), corpus="train", sentence=7)
    assert db.suspects(corpus="train")["sentence"][0] == 7


def test_the_grammar_is_described_and_predicts(db, tmp_path):
    assert db.show("nsubj")["count"].sum() == 80
    assert "nsubj" in db.explain(SENTENCE)["label"]
    assert db.surprisal([SENTENCE])["surprisal"].is_finite().all()
    db.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "nsubj" in page and 'id="relations"' in page and "confidence is the LAS" in page
    assert db.export(tmp_path / "grammar.pcfg").rules > 10


def test_shards_do_not_take_conllu_for_prose(db, french_file, tmp_path):
    with pytest.raises(PhrasalError, match="is CoNLL-U"):
        db.parse_shards(french_file.with_name("dev.conllu"), tmp_path / "shards")


def test_the_views_have_a_plain_space_within_a_word(db, tmp_path):
    rows = ["1\tHọc sinh\t_\tNOUN\t_\t_\t2\tnsubj\t_\t_", "2\tđi\t_\tVERB\t_\t_\t0\troot\t_\t_"]
    (tmp_path / "vi.conllu").write_text("\n".join(rows) + "\n\n", "utf-8")
    db.load(tmp_path / "vi.conllu", corpus="vi")
    columns = {"dependencies": "word", "words": "word", "nodes": "word", "phrases": "text"}
    for view, column in (columns | {"sentences": "tokens[1]"}).items():
        assert db.sql(f"select count(*) from {view} where {column} = 'Học sinh'").item() == 1, view


def test_a_file_of_comments_is_told_what_conllu_needs(db, tmp_path):
    (tmp_path / "bare.conllu").write_text("# sent_id = 1\n# text = Il dort.\n")
    with pytest.raises(PhrasalError, match="ten columns for each word"):
        db.load(tmp_path / "bare.conllu", corpus="bare")
