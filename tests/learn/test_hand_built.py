import math
from collections import Counter

import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.learn.hand_built.annotations import ANNOTATIONS
from phrasal.trees.brackets import parse_tree
from phrasal.trees.normalize import normalize

TREE = """(S (NP-TMP (NN Today)) (NP-SBJ (NP (NP (NNP Kim) (POS 's)) (NN dog)) (PP (IN of) (NP (DT that))))
  (ADVP (RB also)) (VP (VBZ has) (S (NP-SBJ (-NONE- *)) (VP (TO to) (VP (VB eat) (NP (CD 5) (NN %))))))
  (CC but))"""


@pytest.fixture(scope="module")
def demo(demo_folder):
    with phrasal.connect() as db:
        db.load(demo_folder / "train.mrg")
        db.load(demo_folder / "test.mrg", corpus="dev")
        yield db


@pytest.fixture(scope="module")
def one_tree(tmp_path_factory):
    path = tmp_path_factory.mktemp("one") / "tree.mrg"
    path.write_text(TREE)
    with phrasal.connect() as db:
        db.load(path)
        yield db


def names(db, grammar, where="true"):
    query = f"select category, count from categories where grammar = $name and ({where})"
    return dict(db.sql(query, name=grammar.name).rows())


MARKED = {
    "FUNCTION": {"NP-TMP": 1, "NP-SBJ": 1},
    "UNARY-INTERNAL": {"S-U": 1},
    "UNARY-EXTERNAL": {"VP^U": 1},
    "UNARY-DT": {"DT^U": 1},
    "UNARY-RB": {"RB^U": 1},
    "TAG-PA": {
        **dict.fromkeys(["NNP^NP", "POS^NP", "DT^NP", "CD^NP", "VBZ^VP", "TO^VP", "VB^VP"], 1),
        "NN^NP": 3,
        "IN^PP": 1,
        "RB^ADVP": 1,
        "CC^S": 1,
    },
    "SPLIT-IN": {"IN-PN": 1},
    "SPLIT-AUX": {"VBZ-HAVE": 1},
    "SPLIT-CC": {"CC-BUT": 1},
    "SPLIT-%": {"NN-%": 1},
    "TMP-NP": {"NP-TMP": 1, "NN-TMP": 1},
    "GAPPED-S": {"S-G": 1},
    "POSS-NP": {"NP-P": 1},
    "SPLIT-VP": {"VP-VBF": 1, "VP-TO": 1, "VP-VB": 1},
    "BASE-NP": {"NP-B": 4},
    "DOMINATES-V": {"S-V": 2, "VP-V": 3},
    "RIGHT-REC-NP": {"NP-R": 1},
}


@pytest.mark.parametrize("name", ANNOTATIONS)
def test_what_each_annotation_marks(one_tree, name):
    grammar = one_tree.learn.annotate(name, vertical=1, annotations=[name.lower()])
    assert names(one_tree, grammar, "category <> label and not intermediate") == MARKED[name]


@pytest.mark.parametrize(
    ("horizontal", "wanted"),
    [
        (0, {"@X{<H>}"}),
        (1, {"@X{A <H>}", "@X{B <H>}", "@X{<H> D}"}),
        (2, {"@X{A <H>}", "@X{A B <H>}", "@X{B <H> D}"}),
        ("<=2", {"@X{A <H>}", "@X{B <H>}", "@X{<H> D}"}),
        ("inf", {"@X{A <H>}", "@X{A B <H>}", "@X{A B <H> D}"}),
    ],
)
def test_horizontal_orders(load_trees, tmp_path, horizontal, wanted):
    (tmp_path / "heads").write_text("X left H")
    db = load_trees("(X (A a) (B b) (H h) (C c) (D d))", head_rules=tmp_path / "heads")
    assert set(names(db, db.learn.annotate(vertical=1, horizontal=horizontal), "intermediate")) == wanted


def test_vertical_orders(load_trees):
    telling, rare = "(S (NP (P it)) (VP (V saw) (NP (D a) (N dog))))\n" * 300, "(PP (I in) (NP (P it)))"
    db = load_trees(telling + rare)
    found = {
        v: set(names(db, db.learn.annotate(v, vertical=v), "label = 'NP'")) for v in ("1", "<=2", "2", "3")
    }
    assert found == {
        "1": {"NP"},
        "<=2": {"NP^S", "NP^VP", "NP"},
        "2": {"NP^S", "NP^VP", "NP^PP"},
        "3": {"NP^S^ROOT", "NP^VP^S", "NP^PP^ROOT"},
    }


def test_an_expression_is_the_grammar_that_it_spells(demo):
    mine = demo.learn.sql("case when kind = 'phrase' then label || '^' || parent end -- why", "mine")
    assert names(demo, mine) == names(demo, demo.learn.annotate("parents", vertical=2))
    assert demo.test(grammar="mine").f1 > 85


def test_an_expression_may_speak_of_intermediates(demo):
    assert "@NP{JJ}" in names(demo, demo.learn.sql("case when kind = 'intermediate' then next1 end", "next"))


@pytest.mark.parametrize(
    ("expression", "complaint"),
    [
        ("parnet", "parnet"),
        ("label (", "syntax error"),
        ("label::integer", "convert"),
        ("1; drop view rules", ""),
    ],
)
def test_a_bad_expression_gets_the_complaint_and_the_features(demo, expression, complaint):
    with pytest.raises(PhrasalError, match=f"(?s){complaint}.*grandparent, head, head_tag"):
        demo.learn.sql(expression, "bad")
    assert "bad" not in demo.info().grammars["grammar"]


def test_every_listed_feature_can_be_used(demo):
    features = demo.features(corpus="train")
    assert "NP" in features.filter(feature="parent")["values"][0]
    assert demo.learn.sql(
        f"length(concat({', '.join(f + '::text' for f in features['feature'])})) > 0", "all"
    )


@pytest.mark.parametrize(("k", "parent"), [(2, False), (2, True), (3, False), (3, True), (4, False)])
def test_a_kgram_gives_trees_their_unbinarized_probability(demo, k, parent):
    def shape(node, depth):
        return (node.label, *(shape(child, depth - 1) for child in node.children if depth))

    def rules(node, state):
        states = [(shape(c, k - 2), node.label if parent and c.children else None) for c in node.children]
        yield state, node.word or tuple(states)
        for child, child_state in zip(node.children, states, strict=True):
            yield from rules(child, child_state)

    texts = demo.sql("select tree from sentences where corpus = 'train'")["tree"]
    counts = Counter(rule for text in texts for rule in rules(normalize(parse_tree(text)), "ROOT"))
    totals = Counter(state for state, _ in counts.elements())
    wanted = sum(count * math.log(count / totals[state]) for (state, _), count in counts.items())
    name = demo.learn.kgram(f"{k}{parent}", k=k, parent=parent).name
    assert demo.sql("from grammars").filter(grammar=name)["log_likelihood"].item() == pytest.approx(wanted)


def test_scores_tell_how_many_sentences_a_sparse_grammar_parses(demo):
    demo.learn.kgram("sparse", k=5, parent=True)
    score = demo.test(gold_tags=True)
    assert 0 < score.parsed < 100
    assert score.exact_match <= score.full_recall


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("annotate", {"vertical": 4}, "`vertical` is 4"),
        ("annotate", {"horizontal": -1}, "`horizontal` is -1"),
        ("annotate", {"annotations": ["TAGPA"]}, "did you mean TAG-PA"),
        ("annotate", {"preset": "klein"}, "did you mean klein-manning"),
        ("kgram", {"k": 1}, "`k` is 1"),
    ],
)
def test_impossible_options(demo, method, options, message):
    with pytest.raises(PhrasalError, match=message):
        getattr(demo.learn, method)("bad", **options)
    assert "bad" not in demo.info().grammars["grammar"]


def test_each_value_has_a_category_named_for_its_own_label(load_trees):
    db = load_trees("(SBAR (S (NP (N a)) (NP (N b))))")
    assert {"NP[]", "NP"} < set(names(db, db.learn.sql("left_sibling")))
    assert "S[SBAR]" in names(db, db.learn.sql("parent", "parents"))
