"""Writes dev40.txt and dev40.gold, which the other benchmarks read, from what `download` gets."""

import argparse
from pathlib import Path

from phrasal.formats.treebanks.reader import read_trees
from phrasal.trees.normalize import normalize

LONGEST = 40


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dev", help="such as craft/dev")
    trees = filter(None, (normalize(entry.tree) for entry in read_trees(parser.parse_args().dev)))
    short = [tree for tree in trees if len(tree.words()) <= LONGEST]
    Path("dev40.txt").write_text("".join(" ".join(tree.words()) + "\n" for tree in short), "utf-8")
    Path("dev40.gold").write_text("".join(f"{tree}\n" for tree in short), "utf-8")


if __name__ == "__main__":
    main()
