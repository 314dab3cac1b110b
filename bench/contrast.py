"""The speed of `contrast` and `complexity`: python bench/contrast.py TEXT WORK [--copies 1 10]

TEXT is a folder of gzipped raw text. A million words of it are cut into 2,000 texts, and parsed into WORK,
where they are kept for the next run. Copies of their trees make a larger corpus.
"""

import argparse
import gzip
from collections.abc import Iterator
from pathlib import Path

import polars as pl
from harness import PHRASAL_DB, header, measure, row

import phrasal

GENRES = ("magazine", "novels")
TEXTS, WORDS = 1_000, 500  # of each genre, and of each text on average
COMMANDS = [
    ["contrast", "--by", "genre"],
    *(["contrast", "--by", "genre", "--of", of] for of in ("rules", "tags", "lemmas", "dependencies")),
    ["report", "--by", "genre"],
    ["complexity", "--by", "document"],
]


def texts(source: Path) -> Iterator[str]:
    paragraphs, words = iter(gzip.decompress(source.read_bytes()).decode().split("\n\n")), 0
    for number in range(1, TEXTS + 1):
        text: list[str] = []
        while not text or words < number * WORDS:
            text.append(next(paragraphs))
            words += len(text[-1].split())
        yield "\n\n".join(text)


def parsed(source: Path, work: Path) -> Path:
    if not (path := work / "1.duckdb").exists():
        rows = [(genre, text) for genre in GENRES for text in texts(source / f"{genre}.txt.gz")]
        with phrasal.connect(path) as db:
            db.load(
                pl.DataFrame(rows, ["genre", "text"], orient="row"), column="text", parse_with=":english:"
            )
    return path


def copied(first: Path, copies: int) -> Path:
    if not (path := first.with_stem(str(copies))).exists():
        with phrasal.connect(first, read_only=True) as db:
            trees = db.sql(
                "select any_value(genre), string_agg(tree, chr(10) order by sentence) "
                "from sentences join documents using (corpus, document) group by document"
            ).rows()
        (folder := path.with_suffix("")).mkdir(exist_ok=True)
        rows = [(f"{number}.mrg", *each) for number, each in enumerate(trees * copies)]
        for file, _, text in rows:
            (folder / file).write_text(text, "utf-8")
        with phrasal.connect(path) as db:
            db.load(
                folder, metadata=pl.DataFrame([each[:2] for each in rows], ["file", "genre"], orient="row")
            )
    return path


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("text", type=Path)
    arguments.add_argument("work", type=Path)
    arguments.add_argument("--copies", type=int, nargs="+", default=[1])
    given = arguments.parse_args()
    given.work.mkdir(exist_ok=True)
    paths = [copied(parsed(given.text, given.work), copies) for copies in given.copies]
    header(
        "command", *(f"{each} million words: {what}" for each in given.copies for what in ("seconds", "MB"))
    )
    for name, *options in COMMANDS:
        output = given.work / ("study.html" if name == "report" else "table.csv")
        runs = [measure([PHRASAL_DB, name, path, *options, "--output", output]) for path in paths]
        cells = (cell for run in runs for cell in (f"{run.seconds:.1f}", round(run.megabytes)))
        row(f"`{' '.join([name, *options])}`", *cells)


if __name__ == "__main__":
    main()
