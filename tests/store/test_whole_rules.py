"""The view `whole_rules` and the macros over it, against counts made in Python."""

import math
from collections import Counter

import pytest

import phrasal
from phrasal import PhrasalError
from phrasal.store.catalog import gold_trees

WHOLE = "select lhs, rhs, count, probability from whole_rules where grammar = $g"


@pytest.fixture(scope="module")
def db(demo_folder):
    with phrasal.connect() as db:
        db.load(demo_folder / "test.mrg")
        db.load(demo_folder / "train.mrg", corpus="more")
        db.learn.forest("forest", size=2, splits=25, cues=False)
        db.learn.cluster("paper", paper=True, splits=10)
        db.learn.annotate("forgetful", vertical=1, horizontal=0)
        db.learn.annotate("parents", vertical=2, horizontal=1)
        db.learn.annotate("both", vertical=1, horizontal=0, corpus=["train", "more"])
        db.learn.kgram("both whole", k=2, corpus=["train", "more"])
        db.learn.mixture("mixed", from_=db.learn.kgram("k3", k=3).name, components=2)
        yield db


def phrases_of(db, corpus, grammar=None):
    """Each phrase's rule and text, read from the trees. A grammar's categories replace the labels."""
    named = "select sentence, span_start, span_end, label, category from node_categories "
    named += "join nodes using (corpus, sentence, node, span_start, span_end) where grammar = $g"
    categories = {row[:4]: row[4] for row in db.sql(named, g=grammar).rows()}
    found = []

    def visit(tree, sentence, start):
        name = categories[sentence, start, start + len(tree.words()), tree.label] if grammar else tree.label
        children = []
        for child in tree.children:
            if not isinstance(child, str):
                children.append(visit(child, sentence, start))
                start += len(child.words())
        if children:
            found.append((name, tuple(children), " ".join(tree.words())))
        return name

    for sentence, tree in enumerate(gold_trees(db._store, corpus), 1):
        visit(tree, sentence, 0)
    return found


def estimated(phrases):
    counts, totals = Counter(each[:2] for each in phrases), Counter(each[0] for each in phrases)
    return {rule: (count, count / totals[rule[0]]) for rule, count in counts.items()}


def check(db, grammar, wanted):
    found = {(lhs, tuple(rhs)): (n, p) for lhs, rhs, n, p in db.sql(WHOLE, g=grammar).rows()}
    assert found.keys() == wanted.keys()
    assert max(len(rhs) for _, rhs in found) > 2
    for rule, numbers in found.items():
        assert numbers == pytest.approx(wanted[rule])


@pytest.mark.parametrize("grammar", ["forest/1", "forest/2", "paper", "forgetful", "parents", "k3"])
def test_rules_are_those_of_the_trees(db, grammar):
    check(db, grammar, estimated(phrases_of(db, "train", grammar)))


def test_every_category_sums_to_1(db):
    sums = """select sum(probability) from categories
              left join (select grammar, lhs as category, probability from whole_rules
                         union all select grammar, category, probability from lexicon)
              using (grammar, category)
              where not intermediate group by grammar, category"""
    assert set(db.sql(sums).to_series().round(9)) == {1}


@pytest.mark.filterwarnings("ignore:some labels are both")
def test_a_label_of_both_phrases_and_words(load_trees):
    db = load_trees("(S (X a) (X (A a) (B b) (C c)) (X b) (X a))")
    db.learn.annotate("g", vertical=1, horizontal=0)
    assert db.sql(f"{WHOLE} and lhs = 'X'", g="g").rows() == [("X", ["A", "B", "C"], 1, 0.25)]
    assert db.sql("select category_entropy('g', 'X')").item() == 1.5


def test_the_macros_speak_of_whole_rules(db):
    phrases = phrases_of(db, "train", "parents")
    rules, plain = estimated(phrases), estimated(phrases_of(db, "train"))

    def entropy(*categories):
        mean = Counter()
        for (lhs, rhs), (_, probability) in rules.items():
            mean[rhs] += categories.count(lhs) * probability / len(categories)
        return -sum(p * math.log2(p) for p in mean.values() if p)

    asked = """select category, category_entropy(grammar, category),
                      category_divergence(grammar, category, 'NP^S')
               from categories where grammar = 'parents' and label in ('NP', 'VP')"""
    for name, bits, divergence in db.sql(asked).rows():
        assert bits == pytest.approx(entropy(name))
        assert divergence == pytest.approx(entropy(name, "NP^S") - (bits + entropy("NP^S")) / 2, abs=1e-9)

    differences = db.sql("from grammar_differences('parents', 'forgetful')").rows()
    assert {(lhs, tuple(rhs)): (a, b) for lhs, rhs, a, b, _, _ in differences} == {
        rule: (rules.get(rule, [0])[0], plain.get(rule, [0])[0])
        for rule in rules | plain
        if rules.get(rule) != plain.get(rule)
    }
    examples = "select lhs, rhs, text from {}, rule_examples(grammar, lhs, rhs) where grammar = 'parents'"
    found = db.sql(examples.format("whole_rules")).rows()
    assert sorted((lhs, tuple(rhs), text) for lhs, rhs, text in found) == sorted(phrases)
    binarized = db.sql("select lhs, rhs, count from rules where grammar = 'parents'").rows()
    found = db.sql(examples.format("rules")).rows()
    assert Counter((lhs, *rhs) for lhs, rhs, _ in found) == {(lhs, *rhs): n for lhs, rhs, n in binarized}


def test_a_grammar_that_forgets_nothing_needs_no_trees(db, tmp_path):
    check(db, "both whole", estimated(phrases_of(db, "train") + phrases_of(db, "more")))
    db.extract(tmp_path / "alone.duckdb", grammar="k3")
    with phrasal.connect(tmp_path / "alone.duckdb") as alone:
        check(alone, "k3", estimated(phrases_of(db, "train", "k3")))
        with pytest.raises(PhrasalError, match="has no training trees"):
            alone.sql("from whole_rules, rule_examples(grammar, lhs, rhs)")
    assert not db.sql(WHOLE, g="mixed")["rhs"].has_nulls()


@pytest.mark.parametrize("grammar", ["forest", "paper", "parents"])
def test_an_extracted_grammar_keeps_its_whole_rules(db, tmp_path, grammar):
    asked = f"from whole_rules where starts_with(grammar, '{grammar}') order by all"
    db.extract(tmp_path / "once.duckdb", grammar=grammar)
    with phrasal.connect(tmp_path / "once.duckdb") as once:
        once.extract(tmp_path / "twice.duckdb")
    with phrasal.connect(tmp_path / "twice.duckdb") as twice:
        assert twice.sql(asked).rows() == db.sql(asked).rows() != []


@pytest.mark.filterwarnings("ignore:no head rule fits")
def test_an_averaged_merge_is_not_counted_in_the_trees(load_trees):
    db = load_trees("(S (X (A a)) (Y (X (B b)) (X (B b)) (X (B b))))")
    db.learn.annotate("g", vertical=2, horizontal="inf")
    db.learn.merge(["X^S,X^Y"], from_="g", average=True)
    assert db.sql("select probability from whole_rules where lhs = 'X^Y+1'").rows() == [(0.5,), (0.5,)]


def test_a_grammar_of_dependencies(french_file):
    with phrasal.connect(french_file, read_only=True) as db:
        found = """select w.label, list(c.label order by place), any_value(w.count)
                   from (select *, unnest(rhs) as category, generate_subscripts(rhs, 1) as place
                         from whole_rules) as w
                   join categories as c using (grammar, category) group by w.label, lhs, rhs"""
        counts = Counter()
        for label, children, count in db.sql(found).rows():
            counts[label, tuple(children)] += count
        assert counts == Counter(each[:2] for each in phrases_of(db, "train"))


def test_an_imported_grammar_has_the_rules_of_its_file(imported):
    words = "".join(f"{tag} -> 'word' [1]\n" for tag in "ABCD")
    db = imported("S -> A B C D [0.25] | B B C D [0.5] | A [0.25]\n" + words)
    found = db.sql("select array_to_string(rhs, ''), probability from whole_rules where lhs = 'S'")
    assert dict(found.rows()) == {"ABCD": 0.25, "BBCD": 0.5, "A": 0.25}


def test_rules_that_cannot_be_known_are_said_to_be(db):
    wanted = estimated(phrases_of(db, "train") + phrases_of(db, "more"))
    found = db.sql(WHOLE, g="both").rows()
    unknown = {lhs for lhs, rhs, _, _ in found if rhs is None}
    assert unknown
    assert {(lhs, tuple(rhs)): n for lhs, rhs, n, _ in found if rhs} == {
        rule: n for rule, (n, _) in wanted.items() if rule[0] not in unknown
    }
    for query in (
        f"select category_entropy('both', '{min(unknown)}')",
        f"select category_divergence('both', 'DT', '{min(unknown)}')",
        "select count(*) from grammar_differences('forgetful', 'both')",
    ):
        with pytest.raises(PhrasalError, match=r"whole rules of .* are unknown"):
            db.sql(query)


def test_only_the_trees_that_were_learned_from_count(load_trees, tmp_path):
    db = load_trees("(S (A a) (B b) (C c))\n(S (A a) (B b) (B b) (C c))")
    db.learn.annotate("g", vertical=1, horizontal=0)
    before = sorted(db.sql(WHOLE, g="g").rows())
    (tmp_path / "more.mrg").write_text("(S (A a) (B b) (C c))\n(S (A b) (C c) (C c))")
    db.load(tmp_path / "more.mrg", append=True)
    assert sorted(db.sql(WHOLE, g="g").rows()) == before
    (tmp_path / "right.mrg").write_text("(S (A a) (C b) (C c))")
    db.correct(tmp_path / "right.mrg", corpus="train", sentence=1)
    assert db.sql(f"{WHOLE} and lhs = 'S'", g="g").rows() == [("S", None, 2, 1)]
