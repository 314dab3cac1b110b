"""Prefix probabilities against enumeration, closed forms and their own definition."""

import math
import random
from collections import defaultdict
from functools import cache
from itertools import product

import numpy as np
import pytest
from parse.brute_force import WORDS, compiled, random_counts, root_score, rule_probabilities

import phrasal
from phrasal.api.grammar import model_of
from phrasal.native.parsing import NativeSentence, Workspace
from phrasal.predict.cached import cached_pooling
from phrasal.predict.language_model import Beginning, LanguageModel
from phrasal.predict.unknown_words import class_counts, with_unknown_words


def bits(model, words):
    return model.surprisals(Workspace(), [words])[0].bits


def finite_grammar(seed):
    """No symbol leads back to itself, so that every sentence can be listed."""
    chance, rules = random.Random(seed), {}
    for level, name in enumerate("DCBAS"):
        below = [*"DCBA"[:level], *(f"'{word}'" for word in WORDS)]
        sides = {tuple(chance.choices(below, k=chance.randint(1, 2))) for _ in range(3)}
        weights = [chance.randint(1, 9) for _ in sides]
        rules[name] = [(side, each / sum(weights)) for side, each in zip(sorted(sides), weights, strict=True)]
    return dict(reversed(rules.items()))


def language(rules):
    @cache
    def strings(symbol):
        if symbol not in rules:
            return {(symbol.strip("'"),): 1}
        found = defaultdict(float)
        for side, probability in rules[symbol]:
            for parts in product(*(strings(each).items() for each in side)):
                found[sum((words for words, _ in parts), ())] += probability * math.prod(p for _, p in parts)
        return found

    return strings("S")


@pytest.mark.filterwarnings("ignore:.*cannot be reached")
@pytest.mark.parametrize("seed", range(5))
def test_against_a_whole_language(seed, imported):
    rules = finite_grammar(seed)
    db = imported("\n".join(f"{a} -> {' '.join(b)} [{p:.12f}]" for a in rules for b, p in rules[a]))
    sentences = language(rules)
    some = sorted(sentences)[:: len(sentences) // 20 + 1]
    for words, rows in zip(some, db.surprisal(some).partition_by("sentence"), strict=True):
        prefixes = [
            sum(p for each, p in sentences.items() if each[:n] == words[:n]) for n in range(1, len(words) + 1)
        ]
        assert rows["surprisal"].cum_sum().to_list() == pytest.approx(
            -np.log2([*prefixes, sentences[words]]), abs=1e-4
        )


def prefix_by_iteration(counts, words, smoothing):
    """That the first child covers all the words and perhaps more, or some and the second child the rest."""
    _, rules = rule_probabilities(counts, smoothing)
    inside, begun, length = defaultdict(float), defaultdict(float), len(words)
    for width, start in product(range(1, length + 1), range(length)):
        end = start + width
        for _, parent in product(range(150 if end <= length else 0), rules):
            whole = part = 0
            for (left, right, word), p in rules[parent].items():
                is_word, middles = words[start:end] == [word], range(start + 1, end if right else 0)
                whole += p * (is_word + (0 if right else inside[left, start, end]))
                whole += p * sum(inside[left, start, m] * inside[right, m, end] for m in middles)
                part += p * (is_word + begun[left, start, end])
                part += p * sum(inside[left, start, m] * begun[right, m, end] for m in middles)
            inside[parent, start, end], begun[parent, start, end] = whole, part
    return [begun[counts.start, 0, end] for end in range(1, length + 1)] + [inside[counts.start, 0, length]]


@pytest.mark.parametrize(("seed", "smoothing"), [(0, 0), (1, 0), (2, 0.2), (3, 0.2)])
@pytest.mark.native
def test_with_left_recursion_and_unary_cycles(seed, smoothing):
    counts, words = random_counts(seed, cycles=True), random.Random(seed).choices(WORDS, k=4)
    found = bits(LanguageModel(compiled(counts, smoothing=smoothing)), words).cumsum()
    assert found == pytest.approx(-np.log2(prefix_by_iteration(counts, words, smoothing)), abs=1e-4)


def test_a_forest_is_the_mixture_of_its_members():
    members = [random_counts(seed, cycles=True, shape_seed=0) for seed in range(3)]
    words = ["a", "c", "b", "b", "a"]
    each = [2 ** -bits(LanguageModel(compiled(member)), words).cumsum() for member in members]
    assert 2 ** -bits(LanguageModel(compiled(*members)), words).cumsum() == pytest.approx(
        np.mean(each, axis=0)
    )
    assert each[0][-1] == pytest.approx(root_score(members[0], words, sum), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "goes_on"),
    [
        ("S -> S 'a' [0.999] | 'a' [0.001]", 0.999),
        ("S -> 'a' S [0.01] | 'a' [0.99]", 0.01),  # 376 words have a probability of 1e-750
        ("S -> T [0.9998] | S 'a' [0.0001] | 'a' [0.0001]\nT -> S [1.0]", 0.5),
    ],
)
@pytest.mark.native
def test_closed_forms_of_a_long_sentence(text, goes_on, imported):
    found = imported(text).surprisal([["a"] * 376])["surprisal"].to_list()
    assert found == pytest.approx([0, *[-math.log2(goes_on)] * 375, -math.log2(1 - goes_on)], abs=2e-3)


@pytest.mark.parametrize("p", [0.3, 0.7])
def test_catalan_numbers_whether_or_not_every_derivation_ends(p, imported):
    lengths = [math.comb(2 * n - 2, n - 1) / n * p ** (n - 1) * (1 - p) ** n for n in range(1, 9)]
    prefixes = [1 - sum(lengths[:n]) for n in range(8)]
    found = imported(f"S -> S S [{p}] | 'a' [{1 - p:.1f}]").surprisal([["a"] * 8])["surprisal"].cum_sum()
    assert found.to_list() == pytest.approx(-np.log2([*prefixes, lengths[-1]]), abs=1e-4)


@pytest.mark.native
def test_a_cycle_that_never_reaches_a_word_harms_nothing(imported):
    db = imported("S -> 'a' [0.25] | L [0.5] | U [0.25]\nL -> L 'a' [1.0]\nU -> V [1.0]\nV -> U [1.0]")
    assert db.surprisal("a")["surprisal"].to_list() == pytest.approx([2, 0])


@pytest.mark.parametrize("method", ["cluster", "paper", "forest", "mixture"])
def test_all_that_can_come_next_sums_to_one(method, demo_folder, load_trees):
    db = load_trees((demo_folder / "test.mrg").read_text())
    if method == "mixture":
        db.learn.kgram("k2", k=2)
        db.learn.mixture(from_="k2", components=2, iterations=2, held_out=0)
    elif method == "forest":
        db.learn.forest(size=2, splits=10, cues=False)
    else:
        db.learn.cluster(splits=10, paper=method == "paper", **{"cues": False} if method == "cluster" else {})
    model, workspace = LanguageModel(compiled_model := model_of(db._store, None)), Workspace()
    known = [key for key in compiled_model.keys if not key.startswith(" ")]
    classes = class_counts(with_unknown_words(compiled_model).members, 1)
    unknown = [list(map(compiled_model.keys.index, names)) for names in classes]
    outcomes = [*(list(model.vocabulary._find_keys(word)) for word in known), *unknown]
    for before in ([], ["The", "zorbs"]):
        keys = [model.vocabulary._find_keys(word) for word in before]
        beginnings = [Beginning(NativeSentence([*keys, each]), True) for each in outcomes]
        chances = [2 ** -each.bits[len(keys)] for each in model.of_beginnings(workspace, beginnings)]
        end = 2 ** -bits(model, before)[-1]
        assert sum(chances) + end == pytest.approx(1, abs=1e-4)
        assert 0 < sum(chances[len(known) :]) < 0.6
    for word in ("zorbs", "Dog", "THE", "1,999", "ŋ", "a@b.com"):
        assert list(model.vocabulary._find_keys(word)) in outcomes


def test_pooled_words_from_the_cache_are_the_same(tmp_path):
    path = tmp_path / "trees.mrg"
    path.write_text(
        "".join(f"(S (NP (NN {each})) (VP (VBZ runs)))\n" for each in ("cat", "Tom", "né")), "utf-8"
    )
    with phrasal.connect() as db:
        db.load(path)
        db.learn.cluster(splits=1, cues=False)
        model = model_of(db._store, None)
    made, read = (cached_pooling(tmp_path / "pooled", model) for _ in range(2))
    assert made.members
    assert made == read == with_unknown_words(model)
    assert cached_pooling(path / "under a file", model) == made
