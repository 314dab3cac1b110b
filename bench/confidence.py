"""Whether the confidence of parses tells good trees from bad, and is the F1 that they really have."""

import argparse
from pathlib import Path

from harness import header, row

import phrasal
from phrasal.english.conventions import reconcile
from phrasal.formats.treebanks.reader import read_trees
from phrasal.score.brackets import align
from phrasal.score.breakdown import by_confidence
from phrasal.score.testing import bare
from phrasal.trees.normalize import normalize
from phrasal.trees.tag_set import PUNCTUATION


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database")
    parser.add_argument("gold", type=Path, help="a folder of trees with the Penn Treebank's punctuation")
    parser.add_argument("grammars", nargs="+", metavar="GRAMMAR[:fast|:DECODER]")
    parser.add_argument(
        "--reconcile", action="store_true", help="give the trees the conventions of :english:"
    )
    given = parser.parse_args()
    entries = (each for file in sorted(given.gold.iterdir()) for each in read_trees(file, skip_bad=True))
    trees = (reconcile(entry.tree) if given.reconcile else entry.tree for entry in entries)
    golds = list(filter(None, map(normalize, filter(None, trees))))
    header("grammar", "F1", "least confident quarter", "most confident", "worst tenth", "each tenth")
    with phrasal.connect(given.database, read_only=True) as db:
        for each in given.grammars:
            name, _, way = each.partition(":")
            options = {"fast": True} if way == "fast" else {"decoder": way or None}
            measure(each, db.grammar(name).parser(**options), golds)


def measure(name: str, parser: phrasal.Parser, golds: list[phrasal.Tree]) -> None:
    """A tenth's figure is its mean confidence less its F1."""
    parses = list(parser.parse_many(gold.words() for gold in golds))
    alignments = [
        align(gold, bare(parse.tree), PUNCTUATION) for gold, parse in zip(golds, parses, strict=True)
    ]
    confidences = [parse.confidence for parse in parses]
    whole, quarters, tenths = (by_confidence(confidences, alignments, parts) for parts in (1, 4, 10))
    errors = tenths["confidence"] - tenths["F1"]
    scores = (f"{f1:.1f}" for f1 in (whole["F1"][0], quarters["F1"][0], quarters["F1"][-1]))
    row(f"`{name}`", *scores, f"{max(errors, key=abs):+.1f}", " ".join(f"{each:+.1f}" for each in errors))


if __name__ == "__main__":
    main()
