"""The damage that bench/careless.py measures on. It shares no rule with what the grammars learn from."""

import re
import string
from collections.abc import Iterator
from random import Random

from phrasal.trees.tree import Tree

CLAUSES = ("S", "SQ", "SBARQ", "SINV")
FINITE = ("VBD", "VBP", "VBZ", "MD")


def is_plain(tree: Tree) -> bool:
    """One statement, with a subject and a finite verb, that ends in a full stop."""
    (top, *others), words = tree.children, tree.words()
    labels = [child.label for child in top.children]
    return (
        not others
        and top.label == "S"
        and {"NP", "VP"} <= set(labels)
        and not {*CLAUSES, "CC", "``", "''", ":"} & set(labels)
        and any(tag in FINITE for tag in top.children[labels.index("VP")].tags())
        and top.children[-1].word == "."
        and words[0].isalpha()
        and 4 <= len(words) <= 30
    )


def run_together(trees: list[Tree], chance: Random) -> Tree:
    parts: list[Tree] = []
    for tree in map(copy, trees):
        *clause, stop = tree.children[0].children
        if parts:
            first = next(node for node in tree.subtrees() if node.word)
            if first.word != "I" and not first.label.startswith("NNP"):
                first.word = first.word.lower()
            parts += [Tree(",", (), ",")] * (chance.random() < 0.4)
        parts.append(Tree("S", clause))
    return Tree("ROOT", [Tree("S", [*parts, stop])])


def run_ons(trees: list[Tree], chance: Random) -> Iterator[Tree]:
    """All the plain sentences, by twos and threes."""
    plain = list(filter(is_plain, trees))
    while len(plain) > 1:
        count = chance.choice([2, 2, 3])
        yield run_together(plain[:count], chance)
        del plain[:count]


def misspelt(tree: Tree, chance: Random, share: float, shortest: int = 4) -> Tree:
    for node in (tree := copy(tree)).subtrees():
        if node.word and node.word.isalpha() and len(node.word) >= shortest and chance.random() < share:
            for _ in range(chance.choice([1, 1, 1, 1, 2])):
                node.word = _edited(node.word, chance)
    return tree


def _edited(word: str, chance: Random) -> str:
    at, letter = chance.randrange(1, max(2, len(word) - 1)), chance.choice(string.ascii_lowercase)
    edits = [
        word[:at] + word[at + 1 :],
        word[:at] + letter + word[at:],
        word[: at + 1] + letter + word[at + 2 :],
        word[:at] + word[at + 1 : at + 2] + word[at] + word[at + 2 :],
        word[:at] + re.sub("[aeiouy]+", chance.choice("aeiou"), word[at:], count=1),
    ]
    return chance.choice([each for each in edits if each != word])


def careless_text(trees: list[Tree], chance: Random) -> Iterator[list[str]]:
    """The tokens of a whole text. Half its plain sentences run on into a plain neighbour."""
    runs: list[list[Tree]] = []
    for tree in trees:
        if runs and len(runs[-1]) < 3 and is_plain(runs[-1][-1]) and is_plain(tree) and chance.random() < 0.5:
            runs[-1].append(tree)
        else:
            runs.append([tree])
    for run in runs:
        words = misspelt(run_together(run, chance) if len(run) > 1 else run[0], chance, 0.08).words()
        words = [word for word in words if word != "," or chance.random() < 0.6] or words
        yield [word.lower() for word in words] if chance.random() < 0.2 else words


def copy(tree: Tree) -> Tree:
    return Tree.from_string(str(tree))
