"""Where some parses of the same sentences go wrong: by label, by relation, by length, and by confidence."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from statistics import fmean

import polars as pl

from phrasal.score.brackets import Alignment, percent, summarize

_LENGTH_STEP, _LONGEST_BIN = 10, 6

Sides = Mapping[str, Sequence[Alignment]]  # under the name of their column of F1


def by_label(sides: Sides, unit: str = "brackets") -> pl.DataFrame:
    """`unit` names the column that says how many the gold trees have."""
    tallies = _tally(sides, lambda label, _: label)
    return _table(tallies, "label", unit, sides).sort(unit, "label", descending=[True, False])


def by_relation(sides: Sides) -> pl.DataFrame:
    """Each side's precision and recall, in columns that begin with its name. A share of nothing is null."""
    tallies = _tally(sides, lambda label, _: label)
    columns: dict[str, list[float | None]] = {}
    for side in sides:
        found = [(each[f"{side} matched"], each[f"{side} all"] - each["size"]) for each in tallies.values()]
        wanted = [(each[f"{side} matched"], each["size"]) for each in tallies.values()]
        for measure, shares in {"precision": found, "recall": wanted}.items():
            columns[f"{side}_{measure}".lstrip("_")] = [percent(a, b) if b else None for a, b in shares]
    table = pl.DataFrame(
        {"relation": list(tallies), "words": [each["size"] for each in tallies.values()], **columns},
        {"relation": str, "words": int, **dict.fromkeys(columns, float)},
    )
    return table.sort("words", "relation", descending=[True, False])


def by_length(sides: Sides) -> pl.DataFrame:
    tallies = _tally(sides, lambda _, length: _lengths(length))
    sentences = Counter(_lengths(each.tokens) for each in next(iter(sides.values())))
    for lengths, count in sentences.items():
        tallies[lengths]["size"] = count
    return _table(tallies, "length", "sentences", sides).sort("length")


def by_confidence(confidences: Sequence[float], alignments: Sequence[Alignment], parts: int) -> pl.DataFrame:
    """The sentences in equal parts, from the least confident. The mean confidence is in percent, as F1 is."""
    ranked = sorted(zip(confidences, alignments, strict=True), key=lambda pair: pair[0])
    cuts = sorted({len(ranked) * part // parts for part in range(parts + 1)})
    groups = (zip(*ranked[first:end], strict=True) for first, end in pairwise(cuts))
    rows = [
        (len(own), 100 * fmean(own), summarize([each.counts() for each in aligned]).f1)
        for own, aligned in groups
    ]
    return pl.DataFrame(rows, {"sentences": int, "confidence": float, "F1": float}, orient="row")


def _tally(sides: Sides, group: Callable[[str, int], str]) -> dict[str, Counter[str]]:
    """`group` takes a bracket's label and its sentence's length."""
    tallies: dict[str, Counter[str]] = defaultdict(Counter)
    for number, (side, alignments) in enumerate(sides.items()):
        for each in alignments:
            counted = {f"{side} all": each.wanted + each.found, f"{side} matched": each.wanted & each.found}
            for name, brackets in (counted if number else counted | {"size": each.wanted}).items():
                for (label, _, _), count in brackets.items():
                    tallies[group(label, each.tokens)][name] += count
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
