import pickle
import resource
import subprocess

import pytest

import phrasal
from phrasal.formats.options import Reading
from phrasal.limits import MAX_LENGTH
from phrasal.trees.brackets import parse_tree

TREES = {
    "max_length": lambda size: f"(NP {'(NN a)' * size})",
    "max_depth": lambda size: "(NP " * size + "(NN a)" + ")" * size,
    "max_token_size": lambda size: f"(NP (NN {'a' * size}))",
    "max_line_size": lambda size: "(NP (NN a))".rjust(size),
}


@pytest.mark.parametrize("limit", TREES)
def test_at_a_limit_and_past_it(load_trees, limit):
    size, make = getattr(Reading(), limit), TREES[limit]
    assert load_trees(make(size)).info().corpora["sentences"].item() == 1
    with pytest.raises(phrasal.PhrasalError, match=f"trees.mrg:2: .*raise `{limit}`"):
        load_trees(f"\n{make(size + 1)}")
    assert load_trees(make(size + 1), **{limit: size + 1}).info().corpora["sentences"].item() == 1


def capped(program, *arguments):
    """With 2 GB of data and a minute of processor time."""

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    return subprocess.run([program, *arguments], capture_output=True, text=True, preexec_fn=cap)


@pytest.mark.slow
@pytest.mark.parametrize("limit", TREES)
def test_a_huge_tree_is_refused_under_caps(program, tmp_path, limit):
    (tmp_path / "huge.mrg").write_text(TREES[limit](50_000_000 if limit == "max_line_size" else 500_000))
    result = capped(program, "load", tmp_path / "g.duckdb", tmp_path / "huge.mrg")
    assert (result.returncode, f"raise --{limit.replace('_', '-')}" in result.stderr) == (1, True)


@pytest.mark.slow
def test_sentences_at_the_limits_and_past_them(program, learned_file, tmp_path):
    longest = [*("The dog" + " and the cat" * MAX_LENGTH).split()[: MAX_LENGTH - 2], "slept", "."]
    lines = [" ".join(longest), " ".join([*longest, "."]), "a " * 500_000]
    lines += [f"The {'x' * size} slept ." for size in (10_000, 10_001, 20_000_000)]
    (tmp_path / "long.txt").write_text("\n".join(lines))
    result = capped(program, "parse", learned_file, tmp_path / "long.txt")
    assert result.stderr.endswith("4 of 6 sentences fell back: 4 flat\n")
    trees = result.stdout.splitlines()
    assert [tree.startswith("(ROOT (S ") for tree in trees] == [True, False, False, True, False, False]
    assert trees[2].count(" a)") == 500_000


@pytest.mark.slow
@pytest.mark.parametrize("text", [TREES["max_length"](3000), TREES["max_depth"](500)], ids=["wide", "deep"])
def test_wide_and_deep_trees_load_print_and_score(load_trees, tmp_path, text):
    db = load_trees(text)
    tree = parse_tree(db.sql("select tree from sentences").item())
    assert pickle.loads(pickle.dumps(tree)) == tree
    assert tree.indented().count("(") == tree.draw().count("\n") + 1 == text.count("(")
    assert phrasal.evaluate(tmp_path / "trees.mrg", tmp_path / "trees.mrg").f1 == 100
    for grammar in (db.learn.annotate(), db.learn.cluster()):
        assert db.test(grammar=grammar.name, corpus="train").tagging == 100
