import pytest
import spacy
from spacy.tokens import DocBin

import phrasal

# Model-labelled.
TREEBANK = """\
1 Elle il PRON _ Gender=Fem 2 nsubj _ _
2 parle parler VERB _ Mood=Ind 0 root _ _
3-4 du _ _ _ _ _ _ _ _
3 de de ADP _ _ 5 case _ _
4 le le DET _ Definite=Def 5 det _ _
5 film film NOUN _ Number=Sing 2 obl:arg _ SpaceAfter=No
6 . . PUNCT _ _ 2 punct _ _

1 Le le DET _ Definite=Def 2 det _ _
2 chat chat NOUN _ Number=Sing 3 nsubj _ _
3 dort dormir VERB _ Mood=Ind 0 root _ SpaceAfter=No
4 . . PUNCT _ _ 3 punct _ _

"""


@pytest.fixture(scope="module")
def nlp(tmp_path_factory):
    folder = tmp_path_factory.mktemp("french")
    (folder / "fr.conllu").write_text(TREEBANK.replace(" ", "\t") * 20, "utf-8")
    with phrasal.connect(folder / "fr.duckdb") as db:
        db.load(folder / "fr.conllu")
        db.learn.annotate("plain")
    nlp = spacy.blank("xx")
    nlp.add_pipe("sentencizer")
    nlp.add_pipe("phrasal", config={"database": str(folder / "fr.duckdb")})
    return nlp


def columns(tokens):
    return [(each.lemma_, each.pos_, str(each.morph), each.dep_, each.head.text) for each in tokens]


def test_tokens_get_their_columns_and_keep_their_sentences(nlp):
    doc = nlp("Le chat\ndort. Le chat dort.\n")
    assert [each.text for each in doc.sents] == ["Le chat\ndort.", "Le chat dort.", "\n"]
    assert columns(doc[:5]) == [
        ("le", "DET", "Definite=Def", "det", "chat"),
        ("chat", "NOUN", "Number=Sing", "nsubj", "dort"),
        ("", "SPACE", "", "dep", "chat"),
        ("dormir", "VERB", "Mood=Ind", "ROOT", "dort"),
        (".", "PUNCT", "", "punct", "dort"),
    ]
    assert [each.root.i for each in doc.sents] == [3, 7, 9] and len(nlp("")) == 0
    (again,) = DocBin().from_bytes(DocBin(docs=[doc]).to_bytes()).get_docs(nlp.vocab)
    assert columns(again) == columns(doc) and again[5:7]._.labels == ("nsubj",)


def test_a_multiword_token_is_parsed_as_its_words(nlp):
    doc = nlp("Elle parle du film.")
    assert columns(doc[2:4]) == [
        ("de", "ADP", "", "case", "film"),
        ("film", "NOUN", "Number=Sing", "obl:arg", "parle"),
    ]
    assert doc[2:4]._.parse_string == "(obl:arg (case (ADP du)) (NOUN film))"


def test_a_saved_pipeline_gives_the_same(nlp, tmp_path):
    nlp.to_disk(tmp_path)
    text = "Elle parle du chat. Le film dort."
    assert columns(spacy.load(tmp_path)(text)) == columns(nlp(text))
