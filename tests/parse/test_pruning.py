"""Ruling spans out, the limit on work, `fast`, and parsing many sentences at once."""

import pickle

import pytest

import phrasal
from phrasal.parse import plans
from phrasal.trees.tree import Tree

pytestmark = pytest.mark.native

USUAL = "(S (NP (D the) (N dog)) (VP (V saw) (NP (D a) (N cat))))"


@pytest.fixture(scope="module")
def bounded(tmp_path_factory):
    """No phrase has ever begun with "dog" or ended with "the", though the rules allow it."""
    path = tmp_path_factory.mktemp("bounded") / "trees.mrg"
    path.write_text(f"{USUAL}\n" * 1200 + "(S (NP (N cat) (D a)) (VP (V saw)))\n" * 2)
    db = phrasal.connect()
    db.load(path)
    db.learn.cluster(splits=0)
    return db


def sentences_of(db):
    return db.sql("select tokens from sentences where corpus = 'dev' order by sentence")["tokens"].to_list()


def test_boundaries_read_as_words(bounded):
    query = """select values[1], sign(weight) from boundary_cues
        where boundary = 'begins 2 or more' and facts = ['first_word'] and values[1] in ('the', 'dog')"""
    assert dict(bounded.sql(query).rows()) == {"the": 1, "dog": -1}


def test_a_span_that_was_ruled_out_is_found_by_the_wider_search(bounded):
    parser = bounded.grammar().parser(prune=0.3)
    usual, odd = parser.analyze("the dog saw a cat"), parser.analyze("dog the saw")
    assert (usual.status, str(usual.tree)) == ("parsed", f"(ROOT {USUAL})")
    assert (odd.status, str(odd.tree)) == ("widened", "(ROOT (S (NP (N dog) (D the)) (VP (V saw))))")
    exact = bounded.grammar().parser(exact=True).analyze("dog the saw")
    assert (exact.status, exact.tree) == ("parsed", odd.tree)


def test_a_parse_does_not_depend_on_its_neighbours(learned):
    parser, sentences = learned.grammar().parser(threads=2), sentences_of(learned) * 4
    together = [(each.tree, each.sentence_logprob) for each in parser.parse_many(sentences, detailed=True)]
    assert together == [(each.tree, each.sentence_logprob) for each in map(parser.analyze, sentences)]


def test_work_is_limited_unless_the_search_is_exact(learned, monkeypatch):
    words = ("The dog saw a cat in the house and " * 6 + "slept .").split()
    unlimited = learned.grammar().parser().analyze(words)
    monkeypatch.setattr(plans, "FIRST_WORK", 1e3)
    monkeypatch.setattr(plans, "FALLBACK_WORK", 1e3)
    limited = learned.grammar().parser().analyze(words)
    assert (unlimited.status, limited.status) == ("parsed", "flat")
    assert limited.tree.words() == words
    assert learned.grammar().parser(exact=True).analyze(words).status == "parsed"


def test_fast_looks_at_less(learned):
    def kept(**options):
        parses = learned.grammar().parser(**options).parse_many(sentences_of(learned), detailed=True)
        return sum(each.sentence_logprob or 0 for each in parses)

    assert kept(fast=True) < kept()
    with pytest.raises(phrasal.PhrasalError, match="leave one out"):
        learned.grammar().parser(fast=True, exact=True)


@pytest.mark.parametrize(
    "command", ["parse", "chunk", "test", "compare", "load", "explain", "draw", "report"]
)
def test_every_command_that_parses_takes_fast(command):
    from typer.testing import CliRunner

    from phrasal.cli import program

    assert "--fast" in CliRunner().invoke(program(), [command, "--help"]).output


def test_the_text_that_c_writes_is_the_tree(learned):
    for words in [*sentences_of(learned), ["100%", "(", "%s", "a\u00a0b", "."]]:
        tree = learned.grammar().parser().parse(words)
        written = str(tree)
        assert written == Tree.__str__(tree) == str(pickle.loads(pickle.dumps(tree)))
        tree.children[0].label = "CHANGED"
        assert str(tree).startswith("(ROOT (CHANGED ")
