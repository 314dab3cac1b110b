"""The accuracy and speed of `:english:`, and what the weight of each treebank does."""

import argparse
import os
import shutil
import statistics
import tempfile
from pathlib import Path

from harness import PHRASAL_DB, f1, header, measure, row, scores

import phrasal
from phrasal.english.treebanks import MASC, SHARES, choose_files, write_reconciled
from phrasal.treebank.normalize import prune
from phrasal.treebank.reading.reader import read_trees

HELD_OUT = slice(3, None, 8)  # of MASC train's files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", type=Path)
    parser.add_argument(
        "--weigh", nargs="+", metavar="GUM,CRAFT", help="only learn with these shares, such as 1,0.33"
    )
    parser.add_argument("--accuracy", action="store_true", help="only score the grammars")
    parser.add_argument("--words", type=int, default=1_000_000, help="of raw text to load")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if given.weigh:
            weigh(given.treebanks, given.weigh, folder)
            return
        if given.accuracy:
            score(given.treebanks, folder)
            return
        os.environ.setdefault("HF_HOME", str(Path.home() / ".cache/huggingface"))  # or it would move too
        os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
        time_first_tree(folder)
        score(given.treebanks, folder)
        time_loading(given.treebanks, given.words, folder)


def time_first_tree(folder: Path) -> None:
    (text := folder / "first.txt").write_text("Can you help me? She didn't say.\n")
    first, *later = (measure([PHRASAL_DB, "parse", ":english:", "--input", "text"], text) for _ in range(6))
    header("first tree from raw text", "seconds")
    row("first use ever", first.seconds)
    row("later", statistics.median(run.seconds for run in later))


def score(treebanks: Path, folder: Path) -> None:
    header("grammar", "MASC dev", "reconciled", "function tags", "CRAFT dev, up to 20 tokens")
    corpora = {"dev": [treebanks / "masc/dev"]}
    for name in ("masc", "craft"):
        (folder / name).mkdir()
        corpora[name] = write_reconciled(sorted((treebanks / name / "dev").iterdir()), folder / name)
    for name in ("default", "best", "neural"):
        database = folder / f"{name}.duckdb"
        measure([PHRASAL_DB, "extract", ":english:", database, "--grammar", name])
        for corpus, files in corpora.items():
            measure([PHRASAL_DB, "load", database, *files, "--corpus", corpus])
        dev, masc = (scores("test", database, "--corpus", corpus) for corpus in ("dev", "masc"))
        craft = f1("test", database, "--corpus", "craft", "--max-length", 20)
        row(f"`{name}`", dev["f1"], masc["f1"], dev["function_f1"], craft)


def time_loading(treebanks: Path, words: int, folder: Path) -> None:
    """The text is the treebanks' own, with the spaces before punctuation taken out."""
    (essays := folder / "essays").mkdir()
    files, written = choose_files(treebanks, {MASC: 1, "gum": 1}), 0
    for number, file in enumerate(files * 100):
        trees = filter(None, (prune(entry.tree) for entry in read_trees(file, on_bad=lambda fault: None)))
        text = "\n\n".join(" ".join(tree.words()) for tree in trees)
        for mark in (".", ",", "?", "!", ";", ":", "n't", "'s"):
            text = text.replace(f" {mark}", mark)
        (essays / f"{number}.txt").write_text(text.replace("-LRB- ", "(").replace(" -RRB-", ")"), "utf-8")
        if (written := written + len(text.split())) >= words:
            break
    run = measure([PHRASAL_DB, "load", folder / "essays.duckdb", essays, "--parse-with", ":english:"])
    header("words into a corpus", "seconds", "MB")
    row(written, run.seconds, round(run.megabytes))
    shutil.rmtree(essays)


def weigh(treebanks: Path, mixes: list[str], folder: Path) -> None:
    held_out = sorted((treebanks / MASC).iterdir())[HELD_OUT]
    header("share of GUM", "share of CRAFT", "F1 on held-out MASC files")
    for mix in mixes:
        shares = dict(zip(SHARES, [1, *map(float, mix.split(","))], strict=True))
        files = [file for file in choose_files(treebanks, shares) if file not in held_out]
        with phrasal.connect() as db:
            db.load(write_reconciled(files, folder))
            db.load(held_out, corpus="dev", skip_bad=True)
            db.learn.cluster(splits=1000)
            row(*mix.split(","), db.test().f1)


if __name__ == "__main__":
    main()
