"""The trees that the English grammars are learned from."""

import random
from collections.abc import Iterable, Mapping
from pathlib import Path

from phrasal.english.conventions import reconcile
from phrasal.formats.treebanks.reader import read_trees

MASC = "masc/train"
# GUM and CRAFT give function tags by other rules than MASC, and than the teacher that learned them from it.
WITH_FUNCTIONS = "*.masc.mrg"
# The share of each treebank's files that is used. bench/english.py compares others on held-out MASC files.
SHARES = {MASC: 1.0, "gum": 1.0, "craft/train": 0.1}


def choose_files(treebanks: Path, shares: Mapping[str, float] = SHARES) -> list[Path]:
    """Shuffled, so that every stretch of the corpus that learning holds out has all kinds of text."""
    chosen = []
    for folder, share in shares.items():
        files = sorted(file for file in (treebanks / folder).iterdir() if file.name != "LICENSE.txt")
        chosen += files[: round(share * len(files))]
    random.Random(0).shuffle(chosen)
    return chosen


def write_reconciled(files: Iterable[Path], folder: Path) -> list[Path]:
    """The files that it wrote, in order. Broken trees are left out."""
    folder.mkdir(exist_ok=True)
    written = []
    for number, file in enumerate(files):
        trees = (reconcile(entry.tree) for entry in read_trees(file, skip_bad=True))
        is_like_masc = file.parent.match(MASC) or file.suffix == ".taught"
        written.append(folder / f"{number:04}.{'masc' if is_like_masc else 'other'}.mrg")
        written[-1].write_text("".join(f"{tree}\n" for tree in trees if tree), "utf-8")
    return written
