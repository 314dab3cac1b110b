import json
import re

import polars as pl
import pytest
from inner import parser_of
from parse.brute_force import compiled, random_counts
from parse.test_chart import SEARCHES, bracket_posteriors, parsable

from phrasal.parse import confidence

pytestmark = [pytest.mark.native, pytest.mark.filterwarnings("ignore:no head rule fits")]

SENTENCE = "The dog saw a cat in the garden ."
# The attachment of c is the only doubt: three times in four it is low.
AMBIGUOUS = "(S (A a) (X (B b) (C c)))\n" * 30 + "(S (Y (A a) (B b)) (C c))\n" * 10 + "(S (D d) (D d))\n" * 9


def expected_f1(tree, posteriors):
    brackets = [(node.label, start, end) for node, start, end in tree.spans()[1:] if node.children]
    return 2 * sum(map(posteriors.get, brackets)) / (len(brackets) + sum(posteriors.values()))


@pytest.mark.parametrize("decoder", ["brackets", "max-rule", "viterbi"])
@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("seed", range(3))
def test_it_is_the_f1_that_enumeration_expects(seed, search, decoder):
    counts = random_counts(seed)
    parser = parser_of(compiled(counts), decoder, **search)
    for words, every in parsable(counts, seed, lengths=(1, 2, 3)):
        posteriors, _ = bracket_posteriors(every)
        for detailed in (True, False):
            (best,) = parser.parse_many([words], kbest=4, detailed=detailed)
            for each in (best, *best.alternatives):
                wanted = expected_f1(each.tree, posteriors)
                assert each.confidence == pytest.approx(confidence.OF_POSTERIORS.confidence(wanted), abs=2e-3)


@pytest.mark.parametrize("options", [{}, {"exact": True}, {"decoder": "viterbi"}, {"fast": True}])
def test_a_rival_lowers_it_and_a_fallback_has_none(load_trees, options):
    parser = load_trees(AMBIGUOUS).learn.sql("label").parser(max_length=5, **options)
    sure, unsure, *others = parser.parse_many(["d d", "a b c", "a", "d d d d d d", ""])
    calibration = confidence.OF_FAST_SEARCH if "fast" in options else confidence.OF_POSTERIORS
    assert sure.confidence == pytest.approx(calibration.ceiling, abs=1e-3)
    assert unsure.confidence == pytest.approx(calibration.confidence((1 + 3 / 4) / 2), abs=0.01)
    assert [(each.status != "parsed", each.confidence) for each in others] == [(True, 0)] * 3


def test_a_tree_without_brackets_is_right_if_it_has_no_rival(imported):
    parse = imported("ROOT -> A A [1.0]\nA -> 'a' [1.0]\n").grammar().parser().analyze("a a")
    assert parse.confidence == confidence.OF_POSTERIORS.ceiling


def test_a_widened_search_is_a_fallback(learned):
    sentences = learned.sql("select tokens from sentences where corpus = 'dev'")["tokens"].to_list()
    found = {(each.status, each.confidence > 0) for each in learned.parse(sentences, prune=0.9)}
    assert found == {("parsed", True), ("widened", False)}


def test_every_output_has_the_same(learned, learned_file, run, tmp_path):
    parser = learned.grammar().parser()
    wanted = parser.analyze(SENTENCE).confidence
    assert 0.5 < wanted < 1
    assert next(parser.parse_many([SENTENCE])).confidence == wanted
    assert parser.parse_texts([SENTENCE])["confidence"].to_list() == [wanted]
    (text := tmp_path / "a.txt").write_text(f"{SENTENCE}\n")
    record = json.loads(run("parse", learned_file, text, "--format", "jsonl").stdout)
    assert list(record.items())[-2:] == [("file", str(text)), ("confidence", wanted)]
    run("parse", learned_file, text, "--output", tmp_path / "a.csv")
    assert pl.read_csv(tmp_path / "a.csv")["confidence"].to_list() == [wanted]
    for input in ("tokens", "text"):
        learned.parse_shards(text, tmp_path / input, input=input)
        shard = pl.read_parquet(tmp_path / input / "a.txt.parquet")
        assert shard["confidence"].to_list() == [wanted]


def test_the_hits_of_a_search_have_it(learned, learned_file, load_trees, tmp_path):
    wanted = learned.grammar().parser().analyze(SENTENCE).confidence
    (text := tmp_path / "a.txt").write_text(SENTENCE)
    db = load_trees("(S (NN garden))")
    db.load(text, parse_with=learned_file, corpus="parsed")
    for options in ({}, {"kwic": True, "sort": "left"}):
        hits = db.search("NN < garden", **options)
        assert hits.columns[-2:] == ["confidence", "document"]
        assert dict(hits.select("corpus", "confidence").rows()) == {"parsed": wanted, "train": None}
    named = db.search("NN=confidence < garden", corpus="parsed")
    assert named.select("confidence", "confidence_").rows() == [("garden", wanted)]


def test_the_report_sets_it_beside_f1(load_trees, tmp_path):
    db = load_trees(AMBIGUOUS)
    parser = db.learn.sql("label").parser()
    load_trees("(S (D d) (D d))\n(S (Y (A a) (B b)) (C c))\n" * 10, db, corpus="dev")
    db.report(tmp_path / "page.html", corpus="dev")
    section = (tmp_path / "page.html").read_text("utf-8").split('id="confidence"')[1].split("</table>")[0]
    assert re.findall(r"<b>(.*?)</b>", section) == ["50.0", "100.0"]
    unsure, sure = (100 * parser.analyze(each).confidence for each in ("a b c", "d d"))
    cells = list(map(float, re.findall(r'<td class="number">(.*?)</td>', section)))
    assert cells == pytest.approx([2, unsure, 50] * 5 + [2, sure, 100] * 5, abs=0.06)
