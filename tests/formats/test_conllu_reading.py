"""Reading CoNLL-U and CoNLL-X. The sentences are model-written."""

import gzip
import random

import pytest
from french import tabbed, treebank

import phrasal
from phrasal import PhrasalError, Tree
from phrasal.formats.options import Reading
from phrasal.formats.treebanks.conllu import read_entry
from phrasal.formats.treebanks.reader import has_trees, read_pieces, read_trees
from phrasal.records import Document
from phrasal.trees.dependencies import Word, tree_of, words_of
from phrasal.trees.tag_set import OF_DEPENDENCIES

PLAIN = tabbed("""
    1 Il    il     PRON _ _ 2 nsubj _ _
    2 dort  dormir VERB _ _ 0 root  _ _
""")
ODD = tabbed("""
    # newdoc id = first
    # sent_id = a
    # text = Un homme vient du Viêt Nam (enfin) qui rit
    1   Un       un     DET   _ _ 2 det       _ _
    2   homme    homme  NOUN  _ _ 3 nsubj     _ Gloss=a~man
    3   vient    venir  VERB  _ _ 0 root      _ _
    3.1 vient    venir  VERB  _ _ _ _         3:conj _
    4-5 du       _      _     _ _ _ _         _ _
    4   de       de     ADP   _ _ 6 case      _ _
    5   le       le     DET   _ _ 6 det       _ _
    6   Viêt~Nam Viêt~Nam PROPN _ _ 3 obl:arg _ _
    7   (        (      PUNCT _ _ 8 punct     _ SpaceAfter=No
    8   enfin    enfin  ADV   _ _ 3 advmod    _ SpaceAfter=No
    9   )        )      PUNCT _ _ 8 punct     _ _
    10  qui      qui    PRON  _ _ 11 nsubj    _ _
    11  rit      rire   VERB  _ _ 2 acl:relcl _ _

    # newdoc id = second
    1 # _ SYM _ _ 0 root _ _
    2 _ _ SYM _ _ 1 dep  _ _
""")
CONLLX = tabbed("""
    1 Ele   ele    pron  pron-pers M|3S 2 SUBJ-X _ _
    2 dorme dormir v-fin v-fin     PR   0 ROOT   _ _
    3 (     (      $(    $(        _    0 P=1    _ _
""")


@pytest.fixture
def file_of(tmp_path):
    def file_of(text, name="trees.conllu"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(text.encode())
        return tmp_path / name

    return file_of


@pytest.mark.parametrize("text", [ODD, CONLLX])
def test_a_treebank_is_written_out_as_it_was(text, tmp_path):
    (tmp_path / "trees.gz").write_bytes(gzip.compress(text.encode()))
    with phrasal.connect() as db:
        db.load(tmp_path / "trees.gz")
        db.export(tmp_path / "out.conllu")
    assert (tmp_path / "out.conllu").read_text("utf-8") == text


def test_each_newdoc_is_a_document_and_is_appended_once(file_of):
    with phrasal.connect() as db:
        db.load(file_of(ODD))
        with pytest.warns(UserWarning, match="left out 2 rows"):
            db.load(file_of(ODD + "# newdoc\n" + PLAIN), append=True)
        found = db.sql("select newdoc, line from sentences join documents using (document) order by sentence")
    assert found.rows() == [("first", 4), ("second", 19), (None, 23)]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN.replace("\n", "\r\n"),
        "\ufeff\n\n" + PLAIN.rstrip(),
        PLAIN.replace("\t", " "),
        PLAIN.replace("\t", "    "),
        PLAIN.replace("\t_\t_\n", "\n"),
        PLAIN.replace("\t_", "\t"),
        PLAIN.replace("_\n", "_\t\t\n"),
        "ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n" + PLAIN,
        tabbed("1 Il il PRON O 2 nsubj\n2 dort dormir VERB O 0 root"),
        tabbed("1 Il PRON 2 nsubj\n2 dort VERB 0 root"),
        tabbed("Il PRON 2 nsubj\ndort VERB 0 root"),
        tabbed("1 Il _ _ PRON _ 2 nsubj\n2 dort _ _ VERB _ 0 root"),
        tabbed("1 Il il il PRON PRON _ _ 2 2 nsubj nsubj _ _\n2 dort _ _ VERB VERB _ _ 0 0 root root Y _"),
        tabbed("# global.columns = ID FORM HEAD DEPREL UPOS MWE\n1 Il 2 nsubj PRON *\n2 dort 0 root VERB *"),
    ],
)
def test_other_tools_write_the_same_tree(text, file_of):
    (sentence,) = read_trees(file_of(text, "trees.txt"))
    assert str(sentence.tree) == "(ROOT (root (nsubj (PRON Il)) (VERB dort)))"


def test_sentences_need_no_blank_line_between_them(file_of):
    found = list(read_trees(file_of(ODD.replace("\n\n", "\n") + "1\tOui\t_\tINTJ\t_\t_\t0\troot\n" * 2)))
    assert [len(each.tokens) for each in found] == [11, 2, 1, 1]
    assert read_entry(found[1].conllu).comment("newdoc id") == "second"


def test_a_pipe_gives_each_sentence_once_it_has_ended():
    lines = iter((ODD + PLAIN).splitlines(keepends=True))
    documents = read_pieces(lines, Document(is_piped=True), Reading())
    assert [each.id for each in next(documents).sentences] == ["a"]
    assert ODD.endswith("".join([next(lines) for _ in range(4)]))


@pytest.mark.parametrize(
    "text",
    ["1 The cat sat on the mat with 2 dogs\n", "1\t(S (NN a))\n", "# Title\n\n1. One\n", "1\t2\t3\t4\n"],
)
def test_other_text_is_not_taken_for_columns(text):
    assert has_trees(text) == ("(S" in text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\t0\t", "\t1\t", r":4: the heads form a cycle, 1 → 2 → 1"),
        ("\t2\t", "\t1\t", r":4: the heads form a cycle, 1 → 1"),
        ("\t2\t", "\t3\t", r":4: the head of word 1 is '3'"),
        ("\t0\t", "\t_\t", r":5: the head of word 2 is '_'"),
        ("\t2\t", "\t0\t", r":5: words 1 and 2 both have the head 0"),
        ("2\tdort", "3\tdort", r":5: found the ID '3' where word 2 is due"),
        ("2\tdort", "2-3\tdu\n2\tdort", r":5: the sentence ends before its words do"),
        ("\tdormir\tVERB\t_\t_\t0\troot\t_\t_", "", r":5: found 2 columns"),
    ],
)
def test_a_fault_is_told_with_its_line(old, new, message, file_of):
    with pytest.raises(PhrasalError, match=f"trees.conllu{message}"):
        list(read_trees(file_of(PLAIN + PLAIN.replace(old, new))))


def test_broken_sentences_can_be_skipped_and_kinds_do_not_mix(file_of):
    with phrasal.connect() as db:
        loaded = db.load(file_of(PLAIN + PLAIN.replace("\t0\t", "\t1\t") + PLAIN), skip_bad=True)
        assert (loaded.sentences, len(loaded.skipped)) == (2, 1)
        brackets = file_of("(S (NN a))", "other.mrg")
        with pytest.raises(PhrasalError, match="has phrases, and 'train' has dependencies"):
            db.load(brackets, append=True)
        with pytest.raises(PhrasalError, match="load each kind into its own"):
            db.load([file_of(PLAIN), brackets], corpus="both")
        with pytest.raises(PhrasalError, match="holds trees"):
            db.load(file_of(PLAIN), parse_with=":english:")


def test_a_published_folder_gives_only_its_trees(file_of, tmp_path):
    for name in ("xx-ud-train.conllu", "xx-ud-dev.conllu", "not-to-release/draft.conllu"):
        file_of(treebank(2), name)
    for name in ("xx-ud-train.txt", "stats.xml", "eval.log", "README.md"):
        file_of("(a (b (c) d) e)\nwhich is no tree", name.replace("xx", "notes"))
    with phrasal.connect() as db, pytest.warns(UserWarning, match="dev.conllu beside the training part"):
        assert db.load(tmp_path).sentences == 4


def test_any_name_of_a_tag_or_a_relation_survives_brackets():
    draw = random.Random(0)

    def name():
        return "".join(draw.choices(["a", "B", "-", "=", "%41", " ", "(", "@", "r:", "T:", "é", "ROOT"], k=2))

    for _ in range(200):
        words = [Word("a", tag=name(), head=2, relation=name()), Word("b", tag=name(), relation="root")]
        assert words_of(Tree.from_string(str(tree_of(words))), OF_DEPENDENCIES) == words
