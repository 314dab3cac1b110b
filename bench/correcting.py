"""Does correcting the least confident parses teach more than correcting as many words at random?

IcePaHC's own trees stand for the corrections. Each round begins with another stretch of two of its texts as
the treebank, and the rest of them as the new text. The third text is the test.
"""

import argparse
import random
import tempfile
from itertools import accumulate
from pathlib import Path
from statistics import mean

from harness import header, row

import phrasal
from phrasal import Tree
from phrasal.formats.treebanks.reader import read_trees
from phrasal.trees.normalize import prune

FIRST_TREES = 500


def learn(db: phrasal.Database, name: str, trees: list[Tree]) -> float:
    """The F1 of a grammar that is learned from the trees."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "trees.mrg")).write_text("\n".join(map(str, trees)), "utf-8")
        db.load(path, corpus=name, dialect="penn")
    db.learn.cluster(name, corpus=name)
    return db.test(grammar=name, max_length=40).f1


def first_words(trees: list[Tree], words: int) -> list[Tree]:
    totals = accumulate(len(tree.words()) for tree in trees)
    return [tree for tree, total in zip(trees, totals, strict=True) if total <= words]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", type=Path, help="holds icepahc")
    parser.add_argument("--words", type=int, default=5000, help="how many tokens are corrected")
    parser.add_argument("--rounds", type=int, default=5, choices=range(1, 8))
    given = parser.parse_args()
    *texts, test = sorted(given.treebanks.glob("icepahc/*.psd"))
    trees = list(filter(None, (prune(entry.tree) for entry in read_trees(texts))))
    header("round", "before", "at random", "least confident", "trees at random", "least confident trees")
    rows = []
    for number in range(given.rounds):
        start, end = number * FIRST_TREES, (number + 1) * FIRST_TREES
        treebank, new = trees[start:end], trees[:start] + trees[end:]
        random.Random(number).shuffle(new)
        with phrasal.connect(progress=False) as db:
            db.load(test, corpus="dev")
            before = learn(db, "before", treebank)
            parses = db.grammar().parser().parse_many(tree.words() for tree in new)
            ranked = sorted(zip(parses, new, strict=True), key=lambda pair: pair[0].confidence)
            chosen = [first_words(each, given.words) for each in (new, [tree for _, tree in ranked])]
            after = [learn(db, f"after{place}", treebank + each) for place, each in enumerate(chosen)]
        rows.append((before, *after, *map(len, chosen)))
        row(number + 1, *rows[-1])
    row("mean", *map(mean, zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
