import pickle

import pandas
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError, Tree

REVIEWS = [
    "The hotel’s pool was dirty.",
    None,
    "",
    "😀 Great!\r\n\r\nThe staff (mostly students) cleaned our room. The soup was served by a robot.",
]


def test_phrases_are_whole_and_know_their_heads_and_roles(english):
    found = english.phrases(pl.Series(REVIEWS), labels=["NP"])
    assert found.filter(row=0).select("text", "function", "head", "head_tag").rows() == [
        ("The hotel’s pool", "SBJ", "pool", "NN"),
        ("The hotel’s", "", "’s", "POS"),
    ]
    assert set(found["label"]) == {"NP"} and set(found["row"]) == {0, 3}
    assert "SBJ" not in str(english.parse("It was dirty ."))  # the parser itself is as it was


def test_offsets_count_in_the_row_and_join_to_sentences(english):
    found = english.phrases(pandas.Series(REVIEWS, index=[9, 8, 7, 6]))
    for each in found.iter_rows(named=True):
        text = REVIEWS[each["row"]]
        assert text[each["start"] : each["end"]] == each["text"]
        assert text[each["head_start"] : each["head_end"]] == each["head"]
        assert each["start"] <= each["head_start"] < each["head_end"] <= each["end"]
    sentences = english.parse_texts(REVIEWS).select("row", "confidence", sentence_start="start")
    assert len(found.join(sentences, on=sentences.columns)) == len(found) > 15
    assert {"S", "VP", "PP"} < set(found["label"]) and "ROOT" not in found["label"]


def test_labels_take_function_tags_and_parts_of_speech(english):
    assert english.phrases(REVIEWS[:1], "NP-SBJ")["text"].to_list() == ["The hotel’s pool"]
    found = english.phrases(REVIEWS, ["-LRB-", "JJ"])["text"].to_list()
    assert (found[0], found[-1]) == ("dirty", "(")
    assert english.phrases([], "NP").schema == english.phrases(REVIEWS).schema


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["np"], "did you mean NP"),
        ("NP-OBJ", "gives .*SBJ"),
        ("SBJ", "NP-SBJ"),
        ([], "give a list"),
        (3, "give a list"),
    ],
)
def test_a_label_that_nothing_could_have_is_refused(english, labels, message):
    with pytest.raises(PhrasalError, match=message):
        english.phrases(REVIEWS, labels=labels)


def test_search_gives_the_named_nodes_as_phrases(english):
    pattern = "@S < @NP-SBJ|NP=subject < (@VP < /^VB/=verb ?< @NP=object)"
    found = english.search(REVIEWS, pattern)
    assert found.select("row", "subject_head", "subject_function", "verb", "object").rows() == [
        (0, "pool", "SBJ", "was", None),
        (3, "staff", "SBJ", "cleaned", "our room"),
        (3, "soup", "SBJ", "was", None),
    ]
    start, end = found.select("object_start", "object_end").row(1)
    assert REVIEWS[3][start:end] == "our room"
    assert english.search(REVIEWS, "@NP").equals(english.phrases(REVIEWS, "NP"))


def test_search_finds_what_a_database_would(english):
    with phrasal.connect() as db:
        db.load(pl.DataFrame({"text": REVIEWS}), column="text", parse_with=":english:")
        for pattern in ["/^VB/ < {be}", "@NP <# NN", "room|robot", "__ !> __"]:
            assert len(english.search(REVIEWS, pattern)) == db.search(pattern, count=True) > 0
    assert english.search(REVIEWS, construction="passive")["text"].to_list() == ["served"]


def test_search_with_nothing_to_find_has_the_same_columns(english):
    pattern = "@VP < VBN=head < __=row"
    found = english.search(REVIEWS, pattern)
    assert found.select("head", "head_", "head__start").row(0) == (
        "served",
        "served",
        REVIEWS[3].index("served"),
    )
    assert english.search([None], pattern).schema == english.search(["Hi."], pattern).schema == found.schema


@pytest.mark.parametrize(("pattern", "advice"), [("passive", "construction="), ("np < DT", "is written NP")])
def test_a_likely_slip_that_finds_nothing_gets_a_warning(english, pattern, advice):
    with pytest.warns(UserWarning, match=advice):
        assert english.search(REVIEWS, pattern).is_empty()


def test_a_bad_pattern_is_refused_before_any_parsing(english):
    with pytest.raises(PhrasalError, match="of the pattern"):
        english.search([1], "NP < (")
    with pytest.raises(PhrasalError, match="give a pattern"):
        english.search(REVIEWS)


@pytest.mark.parametrize(
    ("written", "head"),
    [
        ("(ROOT (S (NP-SBJ-1 (NNS Dogs)) (VP (VBP bark)) (. .)))", "bark"),
        ("(NP (NP (DT the) (NN pool)) (PP (IN of) (NP (NN water))))", "pool"),
        ("(NP (NP (NN salt)) (CC and) (NP (NN pepper)))", "salt"),
        ("(SBAR (WHNP (-NONE- 0)) (S (NP (PRP we)) (VP (VBD saw) (NP (-NONE- *T*)))))", "saw"),
        ("(NP_3 (NN_1 hotel) (NN^NP pool))", "pool"),
        ("(NN pool)", "pool"),
    ],
)
def test_a_tree_knows_its_head(written, head):
    assert Tree.from_string(written).head().word == head


def test_heads_are_those_of_the_database(learned):
    rows = learned.sql(
        "select tree, head_tag from sentences join phrases using (corpus, sentence) where label = 'ROOT'"
    )
    assert len(rows) > 300
    assert [Tree.from_string(tree).head().label for tree in rows["tree"]] == rows["head_tag"].to_list()


def test_a_grammars_own_head_rules_go_with_its_trees(headed_by_last):
    with phrasal.connect(headed_by_last, read_only=True) as db:
        parser = db.grammar().parser()
    tree = parser.parse("The dog saw the cat .")
    for each in (tree, tree.children[0], pickle.loads(pickle.dumps(tree))):
        assert each.head().word == "cat"
    assert parser.phrases(["The dog saw the cat."], "VP").select("head", "function").rows() == [("cat", "")]


def test_a_notebook_shows_parses_and_drawings_as_pictures(learned):
    parse, drawing = next(learned.parse("We left .")), learned.draw("We left .", format="svg")
    assert parse._repr_svg_() == drawing._repr_svg_() == parse.tree.draw("svg")._repr_svg_() == drawing
    assert drawing.startswith("<svg") and not hasattr(learned.draw("We left ."), "_repr_svg_")


def test_a_word_that_is_spelled_as_its_tag_is_found_once(english):
    assert english.search(["Well, we left, sadly."], "/^,$/")["start"].to_list() == [4, 13]
