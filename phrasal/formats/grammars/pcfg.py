"""The PCFG that the parser really uses, with its smoothing written out as rules."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from phrasal.model.model import Model
from phrasal.model.vocabulary import Vocabulary
from phrasal.native.parsing import Workspace
from phrasal.native.structs import CATEGORY, RULE, SILENT
from phrasal.trees.tree import canonical

# It takes the probability of the entries that are cut. No token holds a space, so none is mistaken for it.
OTHER_WORDS = "<other words>"

_WORDS_AT_ONCE = 256
_FORBIDDEN = re.compile(r"[^\w/^<>-]")


class Symbol(NamedTuple):
    name: str
    label: str
    hidden: bool = False  # whether its nodes are left out of trees
    frequency: float = 1  # in the training treebank


class Pcfg(NamedTuple):
    """Symbols are numbered by their place. Each one's rules and entries together sum to 1."""

    symbols: list[Symbol]
    start: int
    rules: pl.DataFrame  # lhs, rhs (a list), probability; those of the start symbol first
    entries: pl.DataFrame  # lhs, word, probability
    cut: int  # how many entries went to OTHER_WORDS


def from_model(model: Model, vocabulary: Iterable[str], max_entries: int) -> Pcfg:
    """`vocabulary` has the rarest word first, so that a bracket is written in its commonest spelling."""
    (arrays,) = model.members
    rules = [rule for rule in RULE.unpack(arrays.rules) if rule.probability > 0]
    categories = list(CATEGORY.unpack(arrays.categories))
    counts = [category.count for category in categories]
    names = list(arrays.names)
    for rule in rules:
        if rule.right == SILENT:
            parent, child = rule.parent, rule.left
            counts[parent] += rule.probability * counts[child]
            # A category is smoothed by two silent rules: to its own estimate, and to its label's average.
            if arrays.names[parent] and not names[child] and categories[child].count:
                names[child] = f"{names[parent]}/own"
    labels = [category.label for category in categories]
    names = plain_names(name or f"{model.labels[at]}/all" for name, at in zip(names, labels, strict=True))
    symbols = [
        Symbol(name, model.labels[label], model.hidden[label] or not category, count)
        for name, label, category, count in zip(names, labels, arrays.names, counts, strict=True)
    ]
    rows = [(r.parent, [r.left, r.right] if r.right >= 0 else [r.left], r.probability) for r in rules]
    schema = pl.Schema({"lhs": pl.Int32(), "rhs": pl.List(pl.Int32), "probability": pl.Float32()})
    table = pl.DataFrame(rows, schema, orient="row").sort(
        pl.col("lhs") != arrays.start, "lhs", maintain_order=True
    )
    words = sorted({canonical(word): word for word in vocabulary}.values())
    entries, cut = _entries(model, words, counts, max_entries)
    return Pcfg(symbols, arrays.start, table, entries, cut)


def plain_names(names: Iterable[str]) -> list[str]:
    """Distinct names that NLTK and BitPar both read: `@NP` gives `_NP`, and `,` gives `COMMA`."""
    taken: dict[str, None] = {}
    for name in names:
        plain = stem = re.sub(r"^(?![\w/])", "_", _FORBIDDEN.sub(_spell, name))
        while plain in taken:
            plain = f"{stem}_{len(taken)}" if plain == stem else f"{plain}_"
        taken[plain] = None
    return list(taken)


def _spell(mark: re.Match[str]) -> str:
    return "_" if mark[0] in "@ ()[]|=~" else unicodedata.name(mark[0], "_").replace(" ", "_")


def _entries(model: Model, words: list[str], counts: Sequence[float], most: int) -> tuple[pl.DataFrame, int]:
    """Smoothing gives a rare word hundreds of categories. Those expected least often are the ones to cut."""
    vocabulary, grammar, workspace, parts = (
        Vocabulary(model),
        model.native(model.members[0]),
        Workspace(),
        [],
    )
    for done in range(0, len(words), _WORDS_AT_ONCE):
        scores = workspace.emissions(grammar, vocabulary.known_words(words[done : done + _WORDS_AT_ONCE]))
        block = np.asarray(scores).reshape(-1, len(counts))
        word, lhs = np.nonzero(block)
        parts.append(
            pl.DataFrame({"lhs": lhs.astype(np.int32), "word": word + done, "probability": block[word, lhs]})
        )
    expected = pl.col("probability") * pl.lit(pl.Series(counts)).gather("lhs")
    # A word always keeps its likeliest category, so that it stays known.
    is_kept = (expected.rank("ordinal", descending=True) <= most) | (expected == expected.max().over("word"))
    entries = pl.concat(parts).with_columns(is_kept=is_kept)
    kept = entries.filter("is_kept").select(
        "lhs", pl.lit(pl.Series(words)).gather("word").alias("word"), "probability"
    )
    rest = (
        entries.filter(is_kept=False)
        .group_by("lhs")
        .agg(word=pl.lit(OTHER_WORDS), probability=pl.col("probability").cast(float).sum().cast(pl.Float32))
    )
    return pl.concat([kept, rest]).sort("lhs", maintain_order=True), len(entries) - len(kept)
