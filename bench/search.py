"""Searching: python bench/search.py TREEBANK PATTERNS [--copies 1 10]

PATTERNS has a heading, and then a pattern in the last column of each line. Each is counted and then listed,
inside one process. The first search, which also finds the nodes, is timed apart.
"""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from harness import PHRASAL_DB, header, measure, row
from loading import write_copies

import phrasal
from phrasal.formats.treebanks.reader import read_trees


def seconds(work: Callable[[], object], clock: Callable[[], float]) -> float:
    started = clock()
    work()
    return clock() - started


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank")
    arguments.add_argument("patterns", type=Path)
    arguments.add_argument("--copies", type=int, nargs="+", default=[1, 10])
    arguments.add_argument("--cpu", action="store_true", help="processor time, for a busy machine")
    given = arguments.parse_args()
    clock = time.process_time if given.cpu else time.perf_counter
    patterns = [line.split("\t")[-1] for line in given.patterns.read_text("utf-8").splitlines()[1:]]
    trees = [str(entry.tree) for entry in read_trees(given.treebank)]
    header("trees", "first search", "count, median", "count, slowest", "list, median", "list, slowest")
    for copies in given.copies:
        with tempfile.TemporaryDirectory() as folder:
            write_copies(trees, Path(folder), copies)
            measure([PHRASAL_DB, "load", f"{folder}/g.duckdb", f"{folder}/*.mrg"])
            with phrasal.connect(f"{folder}/g.duckdb", read_only=True) as db:
                cells = [seconds(partial(db.search, patterns[0], count=True), clock)]
                for count in (True, False):
                    times = [seconds(partial(db.search, each, count=count), clock) for each in patterns]
                    cells += [statistics.median(times), max(times)]
        row(copies * len(trees), *cells)


if __name__ == "__main__":
    main()
