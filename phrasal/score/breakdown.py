"""Where some parses of the same sentences go wrong: by label, by length, and by kind of error."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence

import polars as pl

from phrasal.score.brackets import bracket_sets, percent
from phrasal.treebank.tree import Tree

_LENGTH_STEP, _LONGEST_BIN = 10, 6

Sides = Mapping[str, Sequence[Tree]]  # parses, under the name of their column of F1


def by_label(golds: Sequence[Tree], sides: Sides, punctuation: Collection[str]) -> pl.DataFrame:
    tallies = _tally(golds, sides, punctuation, lambda label, _: label)
    return _table(tallies, "label", "brackets", sides).sort("brackets", "label", descending=[True, False])


def by_length(golds: Sequence[Tree], sides: Sides, punctuation: Collection[str]) -> pl.DataFrame:
    tallies = _tally(golds, sides, punctuation, lambda _, length: _lengths(length))
    sentences = Counter(_lengths(len(gold.words())) for gold in golds)
    for lengths, count in sentences.items():
        tallies[lengths]["size"] = count
    return _table(tallies, "length", "sentences", sides).sort("length")


def commonest_errors(
    golds: Sequence[Tree], parses: Sequence[Tree], punctuation: Collection[str], most: int
) -> list[tuple[str, int, str]]:
    """Each kind of wrong bracket, with its count and the words of its first example."""
    examples: dict[str, list[str]] = defaultdict(list)
    for gold, parse in zip(golds, parses, strict=True):
        wanted, found = bracket_sets(gold, parse, punctuation)
        words = [word for word, tag in zip(gold.words(), gold.tags(), strict=True) if tag not in punctuation]
        extra = {(start, end): label for label, start, end in found - wanted}
        for label, start, end in wanted - found:
            other = extra.pop((start, end), None)
            examples[f"{label} labelled {other}" if other else f"{label} missed"].append(
                " ".join(words[start:end])
            )
        for (start, end), label in extra.items():
            examples[f"{label} invented"].append(" ".join(words[start:end]))
    return sorted(((kind, len(each), each[0]) for kind, each in examples.items()), key=lambda row: -row[1])[
        :most
    ]


def _tally(
    golds: Sequence[Tree], sides: Sides, punctuation: Collection[str], group: Callable[[str, int], str]
) -> dict[str, Counter[str]]:
    """`group` takes a bracket's label and its sentence's length."""
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for number, (side, parses) in enumerate(sides.items()):
        for gold, parse in zip(golds, parses, strict=True):
            (wanted, found), length = bracket_sets(gold, parse, punctuation), len(gold.words())
            counted = {f"{side} all": wanted + found, f"{side} matched": wanted & found}
            for name, brackets in (counted if number else counted | {"size": wanted}).items():
                for (label, _, _), count in brackets.items():
                    tallies[group(label, length)][name] += count
    return tallies


def _table(tallies: Mapping[str, Counter[str]], key: str, size: str, sides: Sides) -> pl.DataFrame:
    rows = [
        (
            name,
            tally["size"],
            *(percent(2 * tally[f"{side} matched"], tally[f"{side} all"]) for side in sides),
        )
        for name, tally in tallies.items()
    ]
    return pl.DataFrame(rows, {key: str, size: int, **dict.fromkeys(sides, float)}, orient="row")


def _lengths(length: int) -> str:
    number = min((length - 1) // _LENGTH_STEP, _LONGEST_BIN)
    shortest = number * _LENGTH_STEP + 1
    return f"{shortest}+" if number == _LONGEST_BIN else f"{shortest}-{shortest + _LENGTH_STEP - 1}"
