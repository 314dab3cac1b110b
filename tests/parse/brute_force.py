"""Random grammars, and every derivation of a sentence found by plain enumeration."""

import math
import random
from collections import defaultdict
from functools import cache
from itertools import product

import polars as pl

from phrasal.model.compiler import compile_model
from phrasal.store.counts import CATEGORY_SCHEMA, Counts
from phrasal.store.engine import Engine

WORDS = ["a", "b", "c"]
TAGS, PHRASES = ["X", "Y"], ["A", "B", "@A"]
ENGINE = Engine.scratch(1)


def random_counts(seed, cycles=False, shape_seed=None):
    """Two categories a label. Grammars with the same `shape_seed` have the same rules and words."""
    shape, weights = random.Random(seed if shape_seed is None else shape_seed), random.Random(seed)
    labels = ["ROOT", *(label for label in TAGS + PHRASES for _ in range(2))]
    of = lambda *names: [number for number, label in enumerate(labels) if label in names]  # noqa: E731
    visible = of(*TAGS, "A", "B")
    rules = [(0, child, None, None) for child in of("A", "B")]
    rules += [(tag, None, None, word) for tag in of(*TAGS) for word in shape.sample(WORDS, 2)]
    for parent in of(*PHRASES):
        pairs = list(product(visible, visible + (of("@A") if labels[parent] != "B" else [])))
        rules += [(parent, left, right, None) for left, right in shape.sample(pairs, 5)]
    for parent in of("A", "B"):
        children = visible if cycles else of(*TAGS) + (of("B") if labels[parent] == "A" else [])
        rules += [(parent, child, None, None) for child in shape.sample(children, 2)]
    categories = [(n, f"{label}_{n}", label, label[0] == "@", "", [n]) for n, label in enumerate(labels)]
    columns = {"lhs": pl.Int32, "rhs1": pl.Int32, "rhs2": pl.Int32, "word": pl.String, "count": pl.Float64}
    return Counts(
        pl.DataFrame(categories, CATEGORY_SCHEMA, orient="row"),
        pl.DataFrame(
            [(*rule, (shape if rule[3] else weights).uniform(1, 20)) for rule in rules], columns, orient="row"
        ),
        0,
    )


def compiled(*members, smoothing=0):
    return compile_model(ENGINE, members, "plain", smoothing)


def rule_probabilities(counts, smoothing=0):
    labels = dict(counts.categories.select("category", "label").iter_rows())
    totals = defaultdict(float)
    for lhs, *_, count in counts.productions.iter_rows():
        totals[lhs] += count
        totals[labels[lhs]] += count
    rules = defaultdict(lambda: defaultdict(float))
    for lhs, *rhs, count in counts.productions.iter_rows():
        weight = 0 if labels[lhs] in TAGS else smoothing
        rules[lhs][tuple(rhs)] += (1 - weight) * count / totals[lhs]
        for sibling in labels if weight else ():
            if labels[sibling] == labels[lhs]:
                rules[sibling][tuple(rhs)] += weight * count / totals[labels[lhs]]
    return labels, rules


def trees(counts, words, smoothing=0):
    """Each visible tree's (total probability, best derivation's probability, brackets). No unary cycles."""
    labels, rules = rule_probabilities(counts, smoothing)

    @cache
    def derive(category, start, end):
        label, found = labels[category], {}
        for (left, right, word), probability in rules[category].items():
            if word is not None:
                ways = [[(word, (1, 1, ()))]] if words[start:end] == [word] else []
            elif right is None:
                ways = [[child] for child in derive(left, start, end).items()]
            else:
                ways = [
                    pair
                    for middle in range(start + 1, end)
                    for pair in product(
                        derive(left, start, middle).items(), derive(right, middle, end).items()
                    )
                ]
            for children in ways:
                text = " ".join(child for child, _ in children)
                totals, bests, inner = zip(*(values for _, values in children), strict=True)
                brackets = sum(inner, ())
                if label[0] != "@":
                    text = f"({label} {text})"
                    brackets += ((label, start, end),) * (word is None and label != "ROOT")
                total, best, _ = found.get(text, (0, 0, ()))
                best = max(best, probability * math.prod(bests))
                found[text] = (total + probability * math.prod(totals), best, brackets)
        return found

    return derive(counts.start, 0, len(words))


def root_score(counts, words, plus):
    """The inside or Viterbi score by iterating each span to its fixed point, so cycles are allowed."""
    _, rules = rule_probabilities(counts)
    chart = defaultdict(float)
    for width, start in product(range(1, len(words) + 1), range(len(words))):
        end = start + width
        for _, parent in product(range(60 if end <= len(words) else 0), rules):
            ways = [0]
            for (left, right, word), probability in rules[parent].items():
                if word is not None:
                    ways.append(probability * (words[start:end] == [word]))
                elif right is None:
                    ways.append(probability * chart[left, start, end])
                else:
                    ways += [
                        probability * chart[left, start, m] * chart[right, m, end]
                        for m in range(start + 1, end)
                    ]
            chart[parent, start, end] = plus(ways)
    return chart[counts.start, 0, len(words)]
