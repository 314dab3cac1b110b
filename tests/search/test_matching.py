import runpy
from pathlib import Path
from random import Random
from types import SimpleNamespace

import pytest

import phrasal

pytestmark = pytest.mark.filterwarnings("ignore:.* need the @")
naive = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("naive.py"))))


@pytest.fixture(scope="module")
def forest(tmp_path_factory):
    random, folder = Random(0), tmp_path_factory.mktemp("search")
    candidates = (naive.random_tree(random) for _ in range(30))
    trees = [tree for tree in candidates if tree.tokens() and len(tree.all()) < 25]
    (folder / "trees.mrg").write_text("\n".join(map(str, trees)), "utf-8")
    (folder / "heads.rules").write_text(naive.HEAD_RULES)
    with phrasal.connect() as db:
        db.load(folder / "trees.mrg", head_rules=folder / "heads.rules", dialect="penn")
        yield db, trees


def shown(node):
    return node and (" ".join(node.tokens()) or str(node))


def expected(trees, matcher, names):
    """Of a node's several matches, the one whose named nodes come first."""
    for sentence, tree in enumerate(trees, 1):
        places = {node: place for place, node in enumerate(tree.all())}
        for node in places:
            if ways := [[bound.get(name) for name in names] for bound in matcher(node, {})]:
                first = min(ways, key=lambda way: [places.get(each, len(places)) for each in way])
                yield sentence, str(node), *map(shown, first)


def test_every_relation_pairs_the_nodes_that_a_naive_matcher_does(forest):
    db, trees = forest
    for symbol, relation in naive.RELATIONS.items():
        wanted = list(expected(trees, lambda node, _, of=relation: [{"b": b} for b in of(node)], ["b"]))
        assert wanted, symbol
        assert db.search(f"__ {symbol} __=b").select("sentence", "tree", "b").rows() == wanted, symbol


def check_random_patterns(db, trees, seeds):
    telling = 0
    for seed in seeds:
        patterns = naive.Patterns(Random(seed))
        text, matcher = patterns.node(2)
        wanted = list(expected(trees, matcher, patterns.names))
        assert db.search(text).select("sentence", "tree", *patterns.names).rows() == wanted, (seed, text)
        assert db.search(text, count=True) == len(wanted), (seed, text)
        telling += bool(wanted)
    assert telling > len(seeds) / 2


def test_random_patterns_match_as_a_naive_matcher_does(forest):
    check_random_patterns(*forest, range(80))


def test_the_counts_on_craft_are_tregexs(shared):
    lines = (shared / "search/craft-dev.tsv").read_text("utf-8").splitlines()[1:]
    wanted = {pattern: int(count) for count, pattern in (line.split("\t") for line in lines)}
    with phrasal.connect() as db:
        db.load(shared / "treebanks/craft/dev")
        assert {pattern: db.search(pattern, count=True) for pattern in wanted} == wanted
    assert len(wanted) == 67
