import math
from collections import Counter

import nltk
import polars as pl
import pytest

import phrasal
from phrasal import PhrasalError


@pytest.fixture(scope="module")
def small(demo_folder):
    with phrasal.connect() as db:
        db.load(demo_folder / "test.mrg")
        db.learn.cluster("smoothed", splits=15)
        db.learn.annotate("km", preset="klein-manning")
        yield db, db.sql("select tokens from sentences order by length, sentence limit 3")["tokens"].to_list()


@pytest.mark.parametrize("name", ["smoothed", "km"])
def test_nltk_finds_the_same_best_probability(small, tmp_path, name):
    db, sentences = small
    db.export(tmp_path / "g.pcfg", grammar=name)
    theirs = nltk.ViterbiParser(nltk.PCFG.fromstring((tmp_path / "g.pcfg").read_text("utf-8")))
    (best,) = theirs.parse(sentences[0])
    assert math.log(best.prob()) == pytest.approx(
        db.grammar(name).parser(exact=True).analyze(sentences[0]).logprob, abs=1e-3
    )


@pytest.mark.parametrize("name", ["smoothed", "km"])
def test_export_then_import_keeps_probabilities_and_trees(small, tmp_path, name):
    db, sentences = small
    db.export(tmp_path / "g.pcfg", grammar=name)
    parsers = [
        each.parser(exact=True) for each in (db.grammar(name), phrasal.connect().import_(tmp_path / "g.pcfg"))
    ]
    for words in sentences:
        before, after = (parser.analyze(words) for parser in parsers)
        assert after.tree == before.tree
        assert after.sentence_logprob == pytest.approx(before.sentence_logprob, abs=1e-3)


def test_bitpar_and_parquet_hold_the_same_grammar(small, tmp_path):
    db, _ = small
    for format in ("bitpar", "parquet"):
        db.export(tmp_path / "g", grammar="smoothed", format=format)
    counts = Counter()
    for line in (tmp_path / "g.gram").read_text().splitlines():
        count, lhs, *rhs = line.split(" ")
        counts[lhs, *rhs] += float(count)
    for line in (tmp_path / "g.lex").read_text().splitlines():
        word, *entries = line.split("\t")
        counts.update({(tag, word): float(count) for tag, count in map(str.split, entries)})
    totals = Counter()
    for (lhs, *_), count in counts.items():
        totals[lhs] += count
    table = pl.read_parquet(tmp_path / "g").select("lhs", "rhs", "word", "probability")
    assert {key: count / totals[key[0]] for key, count in counts.items()} == pytest.approx(
        {(lhs, *(rhs or [word])): probability for lhs, rhs, word, probability in table.rows()}, rel=1e-3
    )


def test_a_cut_lexicon_still_sums_to_one(small, tmp_path):
    assert small[0].export(tmp_path / "g.pcfg", grammar="smoothed", max_entries=50).cut > 0
    assert nltk.PCFG.fromstring((tmp_path / "g.pcfg").read_text("utf-8")).start().symbol() == "ROOT"


def test_long_rules_quotes_and_the_start_symbol(imported):
    db = imported(
        """
        # A comment.
        %start Top
        N -> "it's" [0.75] | '"' [0.25]
        Top -> N 'and' N N N [0.5] \\
             | N [0.5]
        """
    )
    parse = db.grammar("toy").parser().analyze("""it's and " it's it's""")
    assert str(parse.tree) == """(ROOT (Top (N it's) (WORD and) (N ") (N it's) (N it's)))"""
    assert math.exp(parse.logprob) == pytest.approx(0.5 * 0.75**3 * 0.25)
    assert db.grammar().parser().analyze("unheard").status == "guessed"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S -> A [1]\nA -> 'a' [0.5] | 'b' [0.3]", "toy.pcfg:2: the probabilities of A sum to 0.8"),
        ("S -> A [1]", "toy.pcfg:1: A has no rules"),
        ("S -> 'a'", "has no probability"),
        ("S -> 'a [1]", "lacks its closing mark"),
        ("S -> [1]", "rewrites as nothing"),
        ("S -> 'a' [nan]", "is no probability"),
        ("%start T\nS -> 'a' [1]", "start symbol T has no rules"),
        ("", "holds no rules"),
    ],
)
def test_a_bad_grammar_is_refused(imported, text, message):
    with pytest.raises(PhrasalError, match=message):
        imported(text)


def test_trees_convert_to_nltk_and_back(learned):
    tree = learned.grammar().parser().parse("The dog slept .")
    assert tree.to_nltk() == nltk.Tree.fromstring(str(tree))
    assert phrasal.Tree.from_nltk(tree.to_nltk()) == tree
