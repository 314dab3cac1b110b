import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
import spacy
from spacy.tokens import Doc, DocBin

from phrasal import PhrasalError, Tree

TEXT = "The hotel’s pool was dirty. We left (sadly)."
FIRST = "(S (NP (NP (DT The) (NN hotel) (POS ’s)) (NN pool)) (VP (VBD was) (ADJP (JJ dirty))) (. .))"


def pipeline(**config):
    nlp = spacy.blank("en")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("phrasal", config=config)
    return nlp


def trees(doc):
    return [sentence._.parse_string for sentence in doc.sents]


@pytest.fixture(scope="module")
def nlp():
    return pipeline()


def test_the_attributes_are_benepars(nlp):
    doc = nlp(TEXT)
    first, second = doc.sents
    assert (first._.parse_string, first._.labels, first._.parent) == (FIRST, ("S",), None)
    assert [each.text for each in first._.children] == ["The hotel’s pool", "was dirty", "."]
    assert [(each.text, each._.labels) for each in doc[4:6]._.constituents] == [
        ("was dirty", ("VP",)),
        ("was", ()),
        ("dirty", ("ADJP",)),
    ]
    assert all(child._.parent == each for each in first._.constituents for child in each._.children)
    assert (doc[5]._.labels, doc[5]._.parse_string, doc[5]._.parent) == (
        ("ADJP",),
        "(ADJP (JJ dirty))",
        doc[4:6],
    )
    assert "(-LRB- -LRB-)" in second._.parse_string
    assert (doc[:4]._.head, second._.head.text) == (doc[3], "left") and 0.5 < first._.confidence <= 1


def test_phrases_over_the_same_words_are_one_constituent(nlp):
    (sentence,) = nlp("Close the door").sents
    assert sentence._.labels == ("S", "VP")
    assert [each.text for each in sentence._.children] == ["Close", "the door"]


def test_a_span_that_is_no_constituent_raises_an_error_that_benepars_users_catch(nlp, monkeypatch):
    doc = nlp(TEXT)
    for span in (doc[3:5], doc[:]):
        with pytest.raises(PhrasalError, match="is no constituent"):
            _ = span._.labels
    monkeypatch.setitem(sys.modules, "benepar", SimpleNamespace(NonConstituentException=ArithmeticError))
    with pytest.raises(ArithmeticError):
        _ = doc[3:5]._.labels


def test_all_brackets_have_benepars_names(nlp):
    (tree,) = trees(nlp("We left [ sadly ] { again } ."))
    assert Tree.from_string(tree).words()[2:-1] == ["-LSB-", "sadly", "-RSB-", "-LCB-", "again", "-RCB-"]


@pytest.mark.parametrize("order", ["import benepar; add()", "add(); import benepar"])
def test_benepar_may_be_imported_at_any_time_and_keeps_its_own_documents(tmp_path, order):
    (tmp_path / "benepar.py").write_text("""
from spacy.tokens import Doc, Span, Token
Doc.set_extension("_constituent_data", default=object())
for kind in (Span, Token):
    for name in ("labels", "parse_string", "parent"):
        kind.set_extension(name, getter=lambda given: "theirs")
""")
    script = f"""
import spacy, types
nlp = spacy.blank("en")
add = lambda: [nlp.add_pipe(name) for name in ("sentencizer", "phrasal")]
{order}
ours, theirs = nlp("We left."), nlp.make_doc("We left.")
theirs._._constituent_data = types.SimpleNamespace(starts=[0])
print(ours[:]._.labels, ours[0]._.labels, theirs[:]._.labels, theirs[0]._.labels)
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "('S',) ('NP',) theirs theirs\n", done.stderr


def test_white_space_is_passed_over(nlp):
    doc = nlp("\n The hotel’s \n pool  was\u00a0dirty.\n\n")
    first, blank = doc.sents
    assert trees(doc) == [FIRST, ""] and blank._.labels == () and not list(blank._.constituents)
    assert next(first._.children).text == "The hotel’s \n pool"
    assert [doc[at]._.parent for at in (0, 4, len(doc) - 1)] == [first, doc[1:6], None]
    assert nlp("")[:]._.parse_string == "" and trees(nlp(" ")) == [""]


@pytest.mark.parametrize("text", ['He said "I can\'t go" -- and left.', "He said “I can’t go” — and left."])
def test_tokens_are_parsed_as_the_treebank_spells_them(nlp, english, text):
    (tree,) = map(Tree.from_string, trees(doc := nlp(text)))
    (own,) = map(Tree.from_string, english.parse_texts([text])["tree"])
    assert tree.tags() == own.tags() and tree.words() == [token.text for token in doc]


def test_the_sentences_and_tokens_are_spacys_own(nlp):
    doc = Doc(
        nlp.vocab, ["New York", "sleeps", "we", "do", "not"], sent_starts=[True, False, True, False, False]
    )
    first, second = trees(nlp.get_pipe("phrasal")(doc))
    assert "(NNP New_York)" in first and Tree.from_string(second).words() == ["we", "do", "not"]


def test_a_merged_possessive_stays_in_its_phrase(nlp):
    doc = nlp(Doc(nlp.vocab, ["He", "joined", "the Bank of America's", "board", "."]))
    assert doc[2:4]._.labels == ("NP",)


def test_the_advice_works_without_sentence_boundaries(learned_file):
    nlp = spacy.blank("en")
    nlp.add_pipe("phrasal", name="trees", config={"database": str(learned_file), "grammar": "learned"})
    with pytest.raises(PhrasalError, match="no sentence boundaries") as raised:
        nlp(TEXT)
    exec(str(raised.value).split("add one with ")[1])
    assert len(trees(nlp(TEXT))) == 2


def test_a_doc_without_trees_or_with_other_tokens_is_not_misread(nlp):
    doc = nlp(TEXT)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:2])
    as_long = doc.copy()
    with as_long.retokenize() as retokenizer:
        retokenizer.split(as_long[4], ["dir", "ty"], [(as_long[4], 1)] * 2)
    for each, message in [
        (doc, "merged or split"),
        (as_long, "merged or split"),
        (nlp(TEXT, disable=["phrasal"]), "has no trees"),
    ]:
        with pytest.raises(PhrasalError, match=message):
            trees(each)
        assert len(trees(nlp(each))) == 2


@pytest.mark.parametrize("processes", [1, 2])
def test_batches_give_what_single_texts_do(nlp, processes):
    texts = [f"We saw {count} dogs. " * (count % 5) for count in range(100)]
    found = nlp.pipe(zip(texts, range(100), strict=True), as_tuples=True, batch_size=40, n_process=processes)
    assert [(trees(doc), at) for doc, at in found] == [
        (trees(nlp(text)), at) for at, text in enumerate(texts)
    ]


def test_saved_documents_keep_their_trees(nlp):
    doc, vocab = nlp(TEXT), spacy.blank("en").vocab
    (from_bin,) = DocBin().from_bytes(DocBin(docs=[doc]).to_bytes()).get_docs(vocab)
    for each in (from_bin, Doc(vocab).from_bytes(doc.to_bytes()), doc.copy()):
        assert trees(each) == trees(doc) and each[:4]._.confidence == doc[:4]._.confidence


def test_options_reach_the_parser():
    assert "(NP-SBJ " in trees(pipeline(functions=True, fast=True, threads=1)(TEXT))[0]
    with pytest.raises(PhrasalError, match="no such database"):
        pipeline(database="missing.duckdb")(TEXT)


def test_a_saved_pipeline_needs_neither_its_database_nor_an_import(headed_by_last, tmp_path):
    database = shutil.copy(headed_by_last, tmp_path)
    nlp = pipeline(database=database)
    nlp.to_disk(tmp_path / "nlp")
    (tmp_path / "g.duckdb").unlink()
    other = spacy.load(tmp_path / "nlp", config={"components": {"phrasal": {"database": ":english:"}}})
    assert trees(other(TEXT))[0] == FIRST != trees(nlp(TEXT))[0]
    script = (
        "import multiprocessing, spacy; multiprocessing.set_start_method('spawn');"  # as on Windows and macOS
        "(doc,) = spacy.load('nlp').pipe(['The dog saw the cat.'], n_process=2);"
        "print(doc[:]._.parse_string, doc[:]._.head)"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert printed == f"{trees(nlp('The dog saw the cat.'))[0]} cat\n"


@pytest.mark.slow
def test_other_pipelines_are_left_alone():
    script = (
        "import spacy, sys; spacy.blank('en');"
        "print(spacy.tokens.Span.has_extension('labels'), 'duckdb' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False False\n"


def test_a_sentence_over_the_limit_is_reported():
    with pytest.warns(UserWarning, match=r"a sentence of 5 tokens gets no phrases.*'max_length': 5"):
        (sentence,) = pipeline(max_length=4)("The pool was dirty.").sents
    assert sentence._.confidence == 0


def test_sentences_that_changed_after_parsing_are_explained(nlp):
    doc = nlp("The pool was dirty we left")
    doc[2].is_sent_start = doc[5].is_sent_start = True
    with pytest.raises(PhrasalError, match="the sentences have changed since they were parsed"):
        trees(doc)
