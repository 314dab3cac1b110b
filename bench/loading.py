"""Loading at scale: python bench/loading.py TREEBANK [--copies 10] [--words 1000000] [--peer COMMAND]

The treebank is loaded as it is, or several times over. Each copy's words have an ending of their own, so that
it adds as many symbols as a new treebank would. Then its sentences, in small files, are loaded as raw text.
A peer, such as another release's `phrasal-db`, takes turns with ours.
"""

import argparse
import re
import resource
import shlex
import statistics
import tempfile
from collections.abc import Iterable
from itertools import cycle
from pathlib import Path

from harness import PHRASAL_DB, header, measure, row

from phrasal.formats.treebanks.reader import read_trees
from phrasal.trees.normalize import prune

WORDS_IN_A_FILE = 500


def write_copies(lines: list[str], folder: Path, copies: int) -> None:
    for copy in range(copies):
        text = re.sub(r"(?<=[a-z])\)", "x" * copy + ")", "\n".join(lines))
        (folder / f"{copy}.mrg").write_text(text, "utf-8")


def write_texts(sentences: Iterable[str], folder: Path, words: int) -> None:
    endless = cycle(sentences)
    for number in range(words // WORDS_IN_A_FILE):
        text = ""
        while len(text.split()) < WORDS_IN_A_FILE:
            text += next(endless) + "\n\n"
        (folder / f"{number}.txt").write_text(text, "utf-8")


def as_text(words: list[str]) -> str:
    text = " ".join(words).replace("-LRB- ", "(").replace(" -RRB-", ")")
    return re.sub(r" ([.,;:?%])", r"\1", re.sub(r" ([-/]) ", r"\1", text))


def time_once(program: list[object], *arguments: object) -> tuple[float, float, float]:
    """Seconds on the clock and of the processor, and megabytes."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    with tempfile.TemporaryDirectory() as folder:
        run = measure([*program, "load", f"{folder}/new.duckdb", *arguments])
    return run.seconds, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, run.megabytes


def compare(what: str, programs: dict[str, list[object]], repeats: int, *arguments: object) -> None:
    rounds = [[time_once(program, *arguments) for program in programs.values()] for _ in range(repeats)]
    for name, runs in zip(programs, zip(*rounds, strict=True), strict=True):
        seconds, processor, megabytes = map(statistics.median, zip(*runs, strict=True))
        row(what, name, seconds, processor, round(megabytes))


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank")
    arguments.add_argument("--copies", type=int, default=10)
    arguments.add_argument("--words", type=int, default=1_000_000)
    arguments.add_argument("--parse-with", default=":english:")
    arguments.add_argument("--peer", type=shlex.split, metavar="COMMAND")
    arguments.add_argument("--repeats", type=int, default=1, help="of which the median is given")
    given = arguments.parse_args()
    programs = {"ours": [PHRASAL_DB]} | ({"peer": given.peer} if given.peer else {})
    entries = read_trees(given.treebank, skip_bad=True)
    header("load", "by", "seconds", "processor seconds", "MB")
    with tempfile.TemporaryDirectory() as name:
        folder, trees = Path(name), [entry.tree for entry in entries]
        if given.copies > 1:
            write_copies(list(map(str, trees)), folder, given.copies)
        if given.copies:
            source = given.treebank if given.copies == 1 else folder
            compare(f"{given.copies * len(trees):,} trees", programs, given.repeats, source, "--skip-bad")
        if given.words:
            needed = filter(None, map(prune, trees))
            write_texts((as_text(tree.words()) for tree in needed), folder, given.words)
            for program in programs.values():  # a first use would unpack the grammar
                measure([*program, "parse", given.parse_with, folder / "0.txt", "--input", "text"])
            texts = [folder / "*.txt", "--parse-with", given.parse_with]
            compare(f"{given.words:,} words", programs, given.repeats, *texts)


if __name__ == "__main__":
    main()
