import pickle
import random
import shutil

import pytest

import phrasal
from phrasal.score.functions import function_f1
from phrasal.trees.normalize import normalize


@pytest.fixture(scope="module")
def planted_file(tmp_path_factory):
    """Place tells a subject from an object, and only the noun tells a time from a place."""
    choose = random.Random(0).choice

    def tree():
        function, noun = choose([("TMP", "May"), ("TMP", "June"), ("LOC", "Rome"), ("LOC-PRD", "bed")])
        phrase = f"(PP-{function} (P in) (NP (N {noun})))"
        noun, other = choose(["cats", "dogs"]), choose(["cats", "dogs"])
        return f"(IP-MAT (NP-SBJ-1 (N {noun})) (V saw) (NP-OB1 (N {other})) {phrase})"

    folder = tmp_path_factory.mktemp("planted")
    (folder / "trees.mrg").write_text("\n".join(tree() for _ in range(200)))
    with phrasal.connect(folder / "g.duckdb") as db:
        db.load(folder / "trees.mrg")
        db.learn.cluster(splits=0)
    return folder / "g.duckdb"


@pytest.fixture
def planted(planted_file, tmp_path):
    with phrasal.connect(shutil.copy(planted_file, tmp_path)) as db:
        yield db


def marked(noun, function):
    return (
        f"(ROOT (IP-MAT (NP-SBJ (N cats)) (V saw) (NP-OB1 (N cats)) (PP-{function} (P in) (NP (N {noun})))))"
    )


@pytest.mark.parametrize("options", [{}, {"fast": True}, {"exact": True}, {"decoder": "max-rule"}])
@pytest.mark.native
def test_phrases_get_the_treebanks_own_tags(planted, options):
    parser = planted.grammar().parser(functions=True, **options)
    for noun, function in [("May", "TMP"), ("Rome", "LOC"), ("bed", "LOC-PRD")]:
        assert str(parser.parse(f"cats saw cats in {noun}")) == marked(noun, function)
        tree = parser.analyze(f"cats saw cats in {noun}").tree
        assert tree.children[0].label == "IP-MAT" and str(tree) == marked(noun, function)


def test_a_forest_and_a_pickle_give_them(planted):
    parser = pickle.loads(pickle.dumps(planted.learn.forest(size=2, splits=2).parser(functions=True)))
    assert str(parser.parse("cats saw cats in June")) == marked("June", "TMP")


def test_the_weights_read_as_words(planted):
    query = (
        "select function from function_cues where facts = ['object_word'] and values = ['May'] and weight > 0"
    )
    assert planted.sql(query).rows() == [("TMP",)]


def test_brackets_do_not_change(learned, demo_folder):
    plain, marked = (
        [parse.tree for parse in learned.parse(demo_folder / "test.mrg", input="trees", functions=functions)]
        for functions in (False, True)
    )
    assert marked != plain == list(map(normalize, marked))


def test_noun_phrases_are_found_under_their_tags(planted):
    assert len(planted.chunk("cats saw cats in May", functions=True)) == 3


def test_a_test_scores_them(planted):
    score = planted.test(corpus="train")
    assert score.f1 == score.function_f1 == 100
    assert planted.sql("select function_f1 from scores").item() == 100


def test_single_tags_count_on_right_brackets_only():
    gold = phrasal.Tree.from_string("(ROOT (S (NP-SBJ (N a)) (VP (V b) (PP-LOC-PRD (P c) (NP-TMP (N d))))))")
    test = phrasal.Tree.from_string("(ROOT (S (NP-SBJ (N a)) (VP (V b) (PP-LOC (P c) (ADVP-MNR (N d))))))")
    assert function_f1([(gold, test)], ()) == 80


def test_a_parsed_corpus_stores_them(planted, tmp_path):
    (text := tmp_path / "text.txt").write_text("cats saw dogs in Rome")
    planted.load(text, parse_with=planted.grammar())
    query = "select function, head, head_tag from phrases where corpus = 'parsed' and label = 'PP'"
    assert [row[0] for row in planted.sql(query).rows()] == ["LOC"]
    assert planted.sql(query.replace("'PP'", "'NP' and function = 'OB1'")).rows() == [("OB1", "dogs", "N")]


def test_a_grammar_without_them_says_how_to_get_them(planted, load_trees):
    bare = load_trees("(S (NP (N a)) (V b))\n" * 5)
    for grammar in (bare.learn.cluster(splits=0), planted.learn.cluster("plain", splits=0, cues=False)):
        with pytest.raises(phrasal.PhrasalError, match=r"no function tags.*learn.cluster"):
            grammar.parser(functions=True)
    assert bare.test(corpus="train").function_f1 is None
