"""How many planted slips `suspects` finds: python bench/suspects.py TREEBANK [--seeds 1 2 3] [--skip 0]

It takes 3,000 trees in a row, gives 60 of them one slip each, and counts those among the first 100 rows.
Every place where a slip can be made is as likely as any other, whether or not it could be noticed.
"""

import argparse
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from harness import header, row

import phrasal
from phrasal.formats.treebanks.reader import read_trees
from phrasal.trees.normalize import normalize
from phrasal.trees.tree import Tree

TREES, SLIPS, ROWS = 3_000, 60, 100
Slips = Iterator[tuple[str, Callable[[], None]]]  # each one's kind, and what makes it
TRIALS = {
    "slips": ("tag", "label", "lost bracket"),
    "near misses": ("near tag", "near label"),
    "attachments": ("raised", "lowered"),
}


class Planter:
    """A wrong tag or label is drawn by its frequency. A near one is drawn from those that the same word or
    the same children have somewhere in the trees."""

    def __init__(self, trees: list[Tree], seed: int) -> None:
        self.trees, self.random = trees, random.Random(seed)
        self.labels: dict[object, Counter[str]] = defaultdict(Counter)
        for node in (node for tree in trees for node in islice(tree.subtrees(), 1, None)):
            self.labels[_kind(node)][node.label] += 1
            self.labels[_contents(node)][node.label] += 1

    def plant(self, kinds: tuple[str, ...]) -> dict[int, str]:
        """The kind of slip that each chosen tree now has, by its number from 1."""
        places = defaultdict(list)
        for number, tree in enumerate(self.trees, 1):
            for kind, make in self._slips(tree):
                places[kind].append((number, make))
        planted: dict[int, str] = {}
        while len(planted) < SLIPS:
            kind = kinds[len(planted) % len(kinds)]
            number, make = self.random.choice(places[kind])
            if number not in planted:
                make()
                planted[number] = kind
        return planted

    def _slips(self, tree: Tree) -> Slips:
        for parent in tree.subtrees():
            for place, node in enumerate(parent.children):
                yield _kind(node), partial(self._relabel, node, _kind(node))
                if len(self.labels[_contents(node)]) > 1:
                    yield f"near {_kind(node)}", partial(self._relabel, node, _contents(node))
                if node.children and parent is not tree:
                    yield "lost bracket", partial(_replace, parent, place, place + 1, *node.children)
                    if len(node.children) > 1 and node.children[-1].children:
                        yield "raised", partial(_raise, parent, place)
                    if place + 1 < len(parent.children) and parent.children[place + 1].children:
                        yield "lowered", partial(_lower, parent, place)

    def _relabel(self, node: Tree, key: object) -> None:
        others = {label: count for label, count in self.labels[key].items() if label != node.label}
        (node.label,) = self.random.choices(list(others), list(others.values()))


def _kind(node: Tree) -> str:
    return "label" if node.children else "tag"


def _contents(node: Tree) -> tuple[object, ...]:
    return node.word, *(child.label for child in node.children)


def _replace(parent: Tree, start: int, end: int, *nodes: Tree) -> None:
    """Nobody would leave a bracket around nothing but another of the same label."""
    parent.children = [*parent.children[:start], *nodes, *parent.children[end:]]
    if [child.label for child in parent.children] == [parent.label] and parent.children[0].children:
        parent.children = parent.children[0].children


def _raise(parent: Tree, place: int) -> None:
    node = parent.children[place]
    last = node.children[-1]
    _replace(node, len(node.children) - 1, len(node.children))
    _replace(parent, place + 1, place + 1, last)


def _lower(parent: Tree, place: int) -> None:
    node, following = parent.children[place : place + 2]
    node.children = [*node.children, following]
    _replace(parent, place + 1, place + 2)


def found(trees: list[Tree]) -> set[int]:
    with tempfile.TemporaryDirectory() as folder, phrasal.connect(progress=False) as db:
        (file := Path(folder, "planted.mrg")).write_text("".join(f"{tree}\n" for tree in trees), "utf-8")
        db.load(file, dialect="penn")
        return set(db.suspects(top=ROWS)["sentence"])


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank", type=Path)
    arguments.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    arguments.add_argument("--skip", type=int, default=0, help="how many trees to pass over first")
    arguments.add_argument("--trials", nargs="+", choices=TRIALS, default=list(TRIALS))
    given = arguments.parse_args()
    entries = islice(read_trees([given.treebank]), given.skip, given.skip + TREES)
    texts = [str(tree) for entry in entries if (tree := normalize(entry.tree))]
    header("trial", "seed", f"of {SLIPS}, in the first {ROWS} rows", "by kind")
    for trial in given.trials:
        for seed in given.seeds:
            trees = list(map(Tree.from_string, texts))
            planted = Planter(trees, seed).plant(TRIALS[trial])
            kinds = Counter(planted[number] for number in found(trees) & planted.keys())
            row(trial, seed, kinds.total(), ", ".join(f"{kind} {kinds[kind]}" for kind in TRIALS[trial]))


if __name__ == "__main__":
    main()
