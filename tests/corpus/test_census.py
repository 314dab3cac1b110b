import pytest

import phrasal

CATS = "(S (NP (NNS Cats)) (VP (VBP sleep)))\n"


def test_load_says_what_it_did(load_trees, capsys):
    text = "( (CODE <P_1>) (ID A,0))\n( (IP (NP-SBJ *con*) (VB fór-fara) (PP (P út-út))) (ID A,1))"
    load_trees(text, phrasal.connect(progress=True))
    said = capsys.readouterr()
    assert not said.out
    assert said.err.splitlines() == [
        "dialect: icepahc (1 file)",
        "read: 1 tree, 2 tokens, 2 labels, 2 tags",
        "labels: IP PP",
        "tags: VB P",
        "verbs: VB",
        "dropped: ID nodes (2), lemmas (2), CODE nodes (1), empty elements (1), trees of markup alone (1)",
        "a sentence: fór/VB út/P",
    ]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("".join(f"(NP (NN a) (NN@{number} b))" for number in range(1200)), "1,201 tags, such as NN@0 NN@1"),
        (CATS + "(S (NP it) (VP (VBZ is)))", "both a tag and a phrase: NP;"),
        (
            CATS + "(NP (NN <laugh>) (NN cat-cat) (NN dog/NN))",
            "3 of 5 words look like markup: <laugh> cat-cat dog/NN;",
        ),
        ("(SENT (GN (D le) (N chat)) (VN (V dort)))", "no head rule fits SENT, GN, VN,.*write a file"),
        (CATS + "(NP (NN (META (LEMMA cat)) (ORTHO cats)))", "LEMMA ORTHO was read as words.*dialect=.deep"),
    ],
    ids=["tags", "both", "markup", "heads", "notes"],
)
def test_a_result_that_looks_wrong_is_doubted(load_trees, text, warning):
    with pytest.warns(UserWarning, match=warning):
        load_trees(text)


@pytest.mark.parametrize("rules", ["vp left vbd\nnp right nn", "VP left vbp\nNP right nns\n* left"])
def test_head_rules_that_never_apply(load_trees, tmp_path, rules):
    (tmp_path / "rules").write_text(rules)
    with pytest.warns(UserWarning, match="no head rule fits S, NP, VP,.*spell the labels"):
        load_trees(CATS, head_rules=tmp_path / "rules")


def test_the_case_of_lower_case_rules(cases, load_trees):
    with pytest.warns(UserWarning, match="no head rule fits S, NP, VP,"):
        load_trees(CATS, head_rules=cases / "trees/lower-case.rules")


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("files", ["gum/GUM_news_a*", "icepahc/2008.ofsi*", "icepahc/2008.mamma*"])
def test_sound_treebanks_raise_no_doubt(shared, files):
    assert phrasal.connect().load(shared / "treebanks" / files).sentences > 50


def test_the_sentence_that_is_shown_has_some_length(load_trees, capsys):
    trees = (f"(NP {f'(NN {word})' * size})" for word, size in zip("abc", (1, 6, 9), strict=True))
    load_trees("\n".join(trees), phrasal.connect(progress=True))
    assert f"a sentence:{' b/NN' * 6}\n" in capsys.readouterr().err


@pytest.mark.filterwarnings("error")
def test_a_few_rare_labels_need_no_head_rules(load_trees):
    assert load_trees(CATS * 3 + "(IP (CP (QTP (WNP (NN what)))))").search("QTP", count=True) == 1
