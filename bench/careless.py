"""How `:english:` parses careless writing: python bench/careless.py masc/dev --peer COMMAND"""

import argparse
import json
import shlex
import tempfile
from collections.abc import Iterable
from pathlib import Path
from random import Random

from damage import CLAUSES, careless_text, is_plain, misspelt, run_ons
from harness import PHRASAL_DB, header, measure, row

from phrasal.english.treebanks import write_reconciled
from phrasal.score.brackets import score_trees
from phrasal.trees.normalize import normalize
from phrasal.trees.tree import Tree

INDICES = ("MLT", "C/T", "DC/C")


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank", type=Path)
    arguments.add_argument("--database", default=":english:")
    arguments.add_argument("--grammars", nargs="+", default=["default", "best", "neural"])
    arguments.add_argument("--peer", type=shlex.split, metavar="COMMAND", help="another release's phrasal-db")
    arguments.add_argument("--shortest", type=int, default=4, help="the letters of a word that is misspelt")
    given = arguments.parse_args()
    programs = {"ours": [PHRASAL_DB]} | ({"peer": given.peer} if given.peer else {})
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = write_reconciled(sorted(given.treebank.iterdir()), folder / "gold")
        texts = [[tree for each in read(file) if (tree := normalize(each))] for file in files]
        header(
            "grammar",
            "by",
            "main clauses found, %",
            "wrongly parted, %",
            "F1, misspelt",
            "F1, clean",
            *(f"bias of {each}, %" for each in INDICES),
        )
        for grammar in given.grammars:
            for who, program in programs.items():
                parser = Parser([*program, "parse", given.database, "--grammar", grammar], folder)
                row(f"`{grammar}`", who, *measure_all(parser, texts, given.shortest, folder))


class Parser:
    def __init__(self, command: list[object], folder: Path) -> None:
        self._command, self._folder = command, folder

    def __call__(self, sentences: Iterable[list[str]]) -> list[Tree]:
        tokens, trees = self._folder / "tokens.txt", self._folder / "trees.mrg"
        tokens.write_text("".join(f"{' '.join(words)}\n" for words in sentences), "utf-8")
        measure([*self._command, tokens, "--input", "tokens"], target=trees)
        return read(trees)


def read(file: Path) -> list[Tree]:
    return [Tree.from_string(line) for line in file.read_text("utf-8").split("\n") if line]


def measure_all(parse: Parser, texts: list[list[Tree]], shortest: int, folder: Path) -> list[float]:
    chance, clean = Random(0), [tree for text in texts for tree in text]
    joined = [tree for text in texts for tree in run_ons(text, chance)]
    typed = [misspelt(tree, chance, 0.2, shortest) for tree in clean]
    of_clean, of_joined, of_typed = (parse(map(Tree.words, trees)) for trees in (clean, joined, typed))
    of_careless = parse(words for text in texts for words in careless_text(text, chance))
    found = sum(
        len(main_clauses(gold) & main_clauses(tree)) for gold, tree in zip(joined, of_joined, strict=True)
    )
    parted = [
        len(main_clauses(tree)) > 1 for gold, tree in zip(clean, of_clean, strict=True) if is_plain(gold)
    ]
    before, after = (indices(trees, folder) for trees in (of_clean, of_careless))
    return [
        100 * found / sum(len(main_clauses(gold)) for gold in joined),
        100 * sum(parted) / len(parted),
        score_trees(zip(typed, of_typed, strict=True)).f1,
        score_trees(zip(clean, of_clean, strict=True)).f1,
        *(100 * (after[index] / before[index] - 1) for index in INDICES),
    ]


def main_clauses(tree: Tree) -> set[int]:
    """Where each begins, in words. A main clause has above it only clauses that have no verb phrase."""
    starts = {id(node): start for node, start, _ in tree.spans()}
    is_word = [any(map(str.isalnum, word)) for word in tree.words()]
    found, pending = set(), list(tree.children)
    while pending:
        node = pending.pop()
        if node.label not in (*CLAUSES, "FRAG", "UCP"):
            continue
        if any(child.label == "VP" for child in node.children) or node.label == "SBARQ":
            found.add(sum(is_word[: starts[id(node)]]))
        else:
            pending += node.children
    return found


def indices(trees: list[Tree], folder: Path) -> dict[str, float]:
    """Our own `complexity` counts for both programs."""
    parsed, database, table = (folder / name for name in ("parsed.mrg", "parsed.duckdb", "indices.json"))
    parsed.write_text("".join(f"{tree}\n" for tree in trees), "utf-8")
    database.unlink(missing_ok=True)
    measure([PHRASAL_DB, "load", database, parsed])
    measure([PHRASAL_DB, "complexity", database, "--by", "corpus", "--format", "json"], target=table)
    return json.loads(table.read_text())[0]


if __name__ == "__main__":
    main()
