"""How far the counts in parsed text agree with those in gold trees: python bench/measures.py masc/dev

Each grammar of `:english:` parses the treebank's own tokens. The first table is about `complexity`, and the
second about `search --construction`. With `--output phrasal/measures/accuracy.csv` they become the figures
that ship.
"""

import argparse
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import polars as pl
from harness import header, row

import phrasal
from phrasal.measures.complexity import COLUMNS
from phrasal.measures.word_classes import GIVING_TO

# What each construction is in a gold tree, where empty elements and function tags tell. For the others, the
# truth is what their own pattern finds there.
MOVED = r"(@NP <: (-NONE- < /^\*(-\d+)?$/))"
PASSIVE_TRACE = f"[$++ {MOVED} | $++ (@S|PP < {MOVED}) | $++ (@S|SBAR <: (-NONE- < /^\\*(-\\d+)?$/))]"
AFTER = "> (@VP [$-- (/^VB/ < {0}) | > (@VP !< /^VB/ $-- (/^VB/ < {0}))])"
PASSIVE = f"/^VB[ND]/ {AFTER.format('{be|get}')} {PASSIVE_TRACE}"
AGENT = "$++ (@PP [== /-LGS/ | <+(@PP) /-LGS/])"
RELATIVE = r"@SBAR !== /-NOM/ > @NP $-- @NP < (/^WHNP.*-(\d+)$/#1%i !<: -NONE-)"
TRACE = r"<: (-NONE- < /^\*T\*-(\d+)$/#1%i)"
OBJECT = r"/^NP([-=]\d+)*$/ !<: (-NONE- < /^\*(-\d+)?$/)"
COMPLEMENT = r"/^SBAR([-=]\d+)*$/ $-- (/^VB/ !< {be})"
TO = "< (IN|TO < {to})"
TRUTHS = {
    "passive": PASSIVE,
    "passive-with-agent": f"{PASSIVE} {AGENT}",
    "passive-without-agent": f"{PASSIVE} !{AGENT}",
    "reduced-passive": f"VBN {PASSIVE_TRACE} > (@VP [> @NP | > (@VP !< /^VB/ > @NP)])",
    "subject-relative": f"{RELATIVE} << (/^NP-SBJ/ {TRACE})",
    "object-relative": f"{RELATIVE} << (@NP > @VP|PP {TRACE})",
    "zero-relative": "@SBAR > @NP $-- @NP < (/^WH/ <: -NONE-) < (@S !< (@VP < TO))",
    # A second noun phrase with an index was moved out of the first.
    "double-object": f"/^VB/ > @VP $++ ({OBJECT} !<: -NONE- $++ ({OBJECT} !== /-[0-9]/))",
    # MASC often gives a dative the tag CLR or none, as in "provide honey to us". A place has DIR.
    "prepositional-dative": f"/^VB/ $++ ({OBJECT}) "
    f"[$++ (/^PP.*-DTV/ {TO}) | < {GIVING_TO} $++ (/^PP(-CLR)?$/ {TO} <, IN|TO)]",
    "that-complement": f"{COMPLEMENT} < (IN < {{that}})",
    "zero-complement": f"{COMPLEMENT} < (-NONE- < /^0$/) < (@S !<: -NONE-)",
    "yes-no-question": "@SQ !>+(@SQ) @SBARQ !< @SQ",
    "extraposition": r"PRP > (@NP $ (__ <: (-NONE- < /^\*EXP\*/)))",
    "progressive": f"VBG {AFTER.format('{be}')} ![< {{go}} $++ (/^S(-CLR)?$/ <+(@VP) TO)]",
    "perfect": f"/^VB[ND]/ [{AFTER.format('{have}')} | > (@VP $-- (VBZ < /^'s$/)) !{PASSIVE_TRACE}]",
}


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("treebank")
    arguments.add_argument("--grammars", nargs="+", default=["default", "best", "neural"])
    arguments.add_argument("--parses", type=Path, help="a folder to keep them in, and to reuse them from")
    arguments.add_argument("--output", type=Path, help="a CSV file, for a row for each grammar and measure")
    given = arguments.parse_args()
    warnings.filterwarnings("ignore", ".* need the @")
    with tempfile.TemporaryDirectory() as scratch, phrasal.connect(progress=False) as db:
        db.load(given.treebank, corpus="gold", skip_bad=True)
        for grammar in given.grammars:
            db.load(parses(db, grammar, (given.parses or Path(scratch)) / grammar), corpus=grammar)
        indices = pl.DataFrame(compare_indices(db, given.grammars))
        constructions = pl.DataFrame(compare_constructions(db, given.grammars))
    if given.output:
        both = pl.concat([indices, constructions], how="diagonal").sort("grammar", maintain_order=True)
        both.write_csv(given.output, float_precision=3)


def parses(db: phrasal.Database, grammar: str, folder: Path) -> list[Path]:
    """A file for each of the gold files."""
    files = db.sql(
        "select list(tokens order by sentence) from sentences where corpus = 'gold' "
        "group by file order by min(sentence)"
    ).to_series()
    paths = [folder / f"{number:04}.mrg" for number in range(len(files))]
    if not all(path.exists() for path in paths):
        folder.mkdir(parents=True, exist_ok=True)
        with phrasal.connect(":english:") as english:
            parser = english.grammar(grammar).parser(functions=True)
        for path, sentences in zip(paths, files.to_list(), strict=True):
            path.write_text("".join(f"{each.tree}\n" for each in parser.parse_many(sentences)), "utf-8")
    return paths


def compare_indices(db: phrasal.Database, grammars: list[str]) -> Iterator[dict[str, object]]:
    """Pearson's r over the files, and how much too high the figure for the whole corpus is."""
    files, wholes = db.complexity().partition_by("corpus", as_dict=True), db.complexity(by="corpus")
    whole = {each["corpus"]: each for each in wholes.to_dicts()}
    header("measure", "gold", *(f"`{grammar}`: {what}" for grammar in grammars for what in ("r", "bias")))
    for index in COLUMNS[: COLUMNS.index("fallbacks")]:
        cells = []
        for grammar in grammars:
            both = pl.DataFrame({name: files[name,][index] for name in ("gold", grammar)}).drop_nulls()
            r = both.select(pl.corr("gold", grammar)).item()
            bias = whole[grammar][index] / whole["gold"][index] - 1
            cells += [r, f"{round(100 * bias):+}%".replace("+0", "0")]
            yield {"grammar": grammar, "measure": index, "r": r, "bias": bias}
        row(f"`{index}`", whole["gold"][index], *cells)


def compare_constructions(db: phrasal.Database, grammars: list[str]) -> Iterator[dict[str, object]]:
    """Precision and recall. A match is right if a true one begins at the same token."""

    def places(pattern: str, corpus: str) -> set[tuple[int, int]]:
        return set(db.search(pattern, corpus=corpus).select("sentence", "span_start").rows())

    header("construction", "as in", "true cases", "gold trees", *(f"`{each}`" for each in grammars))
    for name, example, pattern in db.constructions().rows():
        truth, cells = places(TRUTHS.get(name, pattern), "gold"), []
        for corpus in ("gold", *grammars):
            found = places(pattern, corpus)
            precision, recall = (len(found & truth) / max(len(each), 1) for each in (found, truth))
            cells.append(f"{100 * precision:.0f} / {100 * recall:.0f}")
            if corpus != "gold":
                figures = {"precision": precision, "recall": recall, "true_cases": len(truth)}
                yield {"grammar": corpus, "measure": name, **figures}
        row(f"`{name}`", f"*{example}*", len(truth), cells[0] if name in TRUTHS else "", *cells[1:])


if __name__ == "__main__":
    main()
