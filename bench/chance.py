"""How often `contrast` finds something in groups drawn at random: python bench/chance.py TREEBANK"""

import argparse
import warnings
from pathlib import Path

import numpy as np
import polars as pl
from harness import header, row

import phrasal
from phrasal.api.database import store_of
from phrasal.contrast import inference
from phrasal.contrast.comparison import Comparison
from phrasal.contrast.design import Design
from phrasal.contrast.observing import ITEMS, subject

# Each file's value, by its number. The last column has numbers, and so is correlated.
DESIGNS = {
    "halves": lambda file: "ab"[file % 2],
    "20 against the rest": lambda file: "ab"[file < 20],
    "10, 30, 60 and the rest": lambda file: "abcd"[np.searchsorted([10, 40, 100], file, side="right")],
    "a number": lambda file: file,
}


def shares(comparison: Comparison, runs: int) -> str:
    """Of the runs that find anything, and in brackets of those that would without the second test."""
    units, found = comparison.design.units, []
    for seed in range(runs):
        statistics = comparison.statistics(units.with_columns(pl.col("group", "number").shuffle(seed)))
        outcome = inference.outcome(statistics, comparison.method)
        both = np.fmax(outcome.p, outcome.second_p)
        found.append([np.nanmin(inference.holm(p)) < inference.LEVEL for p in (both, outcome.p)])
    return "{:.1%} ({:.0%})".format(*np.mean(found, axis=0))


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank", type=Path)
    arguments.add_argument("--runs", type=int, default=200)
    arguments.add_argument("--of", nargs="+", default=["default", *ITEMS])
    given = arguments.parse_args()
    warnings.simplefilter("ignore")
    files = sorted(file.name for file in given.treebank.iterdir())
    columns = {name: list(map(value, range(len(files)))) for name, value in DESIGNS.items()}
    with phrasal.connect(progress=False) as db:
        db.load(given.treebank, skip_bad=True, metadata=pl.DataFrame({"file": files} | columns))
        if "categories" in given.of:
            db.learn.cluster(splits=300, cues=False)
        designs = [Design(store_of(db), name, None, None, None) for name in DESIGNS]
        header("`--of`", *DESIGNS)
        for of in given.of:
            comparisons = [
                Comparison(each, subject(each, None if of == "default" else of)) for each in designs
            ]
            row(of, *(shares(each, given.runs) for each in comparisons))


if __name__ == "__main__":
    main()
