import math
import subprocess
import threading
from collections import Counter

import pytest

from phrasal import PhrasalError

RULES = {
    "S": {"NP VP": 1.0},
    "NP": {"N": 0.7, "NP P NP": 0.1, "N N": 0.2},
    "VP": {"V": 0.4, "V NP": 0.6},
    "N": {"'dogs'": 0.8, "'cats'": 0.2},
    "P": {"'near'": 1.0},
    "V": {"'see'": 0.3, "'chase'": 0.7},
}
TOY = "\n".join(f"{lhs} -> {rhs} [{p}]" for lhs in RULES for rhs, p in RULES[lhs].items())


def test_rules_are_drawn_as_often_as_the_grammar_says(imported):
    seen = {lhs: Counter() for lhs in RULES}
    for tree in imported(TOY).sample(5000, seed=1):
        for node in list(tree.subtrees())[1:]:
            seen[node.label][" ".join(child.label for child in node.children) or f"'{node.word}'"] += 1
    for lhs, counts in seen.items():
        assert set(counts) == set(RULES[lhs])
        for rhs, p in RULES[lhs].items():
            assert counts[rhs] / counts.total() == pytest.approx(
                p, abs=4 * math.sqrt(p * (1 - p) / counts.total())
            )


def test_seeds_lengths_and_starts(learned):
    def draw(**options):
        return list(map(str, learned.sample(20, **options)))

    assert draw(seed=1) == draw(seed=1) != draw(seed=2)
    assert max(len(tree.words()) for tree in learned.sample(50, max_length=5)) == 5
    categories = {tree.label for tree in learned.sample(50, start="NP", annotated=True)}
    assert len(categories) > 1
    assert {tree.label for tree in learned.sample(start=min(categories), annotated=True)} == {min(categories)}
    assert {tree.label for tree in learned.sample(start=min(categories))} == {"NP"}
    with pytest.raises(PhrasalError, match="did you mean NP"):
        learned.sample(start="np")
    with pytest.raises(PhrasalError, match=r"no function tags; did you mean NP\?"):
        learned.sample(start="NP-SBJ")


def test_it_ends_where_the_grammar_would_not(imported, monkeypatch):
    monkeypatch.setattr("phrasal.predict.sampling.PATIENCE", 50_000)
    assert len(imported("S -> S S [0.9] | 'a' [0.1]").sample(100)) == 100
    for text in ("S -> S 'a' [1.0]", "S -> T [1.0]\nT -> S [1.0]\nU -> 'a' [1.0]"):
        with pytest.raises(PhrasalError, match="seldom or never ends within 100 tokens"):
            imported(text).sample()


def test_show_samples_only_where_there_is_no_corpus(learned, imported):
    assert learned.show("NP")["sampled"].list.len().sum() == 0
    (phrases,) = imported(TOY).show("VP")["sampled"].to_list()
    assert len(set(phrases)) == 3
    assert {phrase.split()[0] for phrase in phrases} <= {"see", "chase"}


def test_the_first_draw_does_not_wait_for_the_last(program, learned_file, learned):
    command = [program, "sample", learned_file, "--count", str(10**12)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        limit = threading.Timer(60, process.kill)
        limit.start()
        first = process.stdout.readline()
        limit.cancel()
        process.kill()
    assert first.split() == learned.sample(1)[0].words()
