"""What teaching gives the owner of a small treebank, as in the manual. It goes on where it stopped."""

import argparse
from pathlib import Path

from harness import PHRASAL_DB, header, measure, row, scores

import phrasal
from phrasal.english.texts import divide
from phrasal.english.treebanks import MASC, write_reconciled

SMALL = slice(5, None, 12)  # of MASC train's files


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", type=Path)
    parser.add_argument("text", type=Path, help="holds raw text, as *.txt.gz")
    parser.add_argument("folder", type=Path, help="to work in")
    parser.add_argument("--pieces", type=int, default=3, help="of 100,000 words of that text")
    given = parser.parse_args()
    folder, database = given.folder, given.folder / "g.duckdb"
    folder.mkdir(exist_ok=True)
    train = write_reconciled(sorted((given.treebanks / MASC).iterdir())[SMALL], folder / "train")
    dev = write_reconciled(sorted((given.treebanks / "masc/dev").iterdir()), folder / "dev")
    raw = folder / "raw.txt"
    raw.write_text(
        "\n\n".join(each for piece in divide(given.text)[0][: given.pieces] for each in piece), "utf-8"
    )
    steps = {
        "train": ["load", database, *train],
        "dev": ["load", database, *dev, "--corpus", "dev"],
        "cluster": ["learn", "cluster", database],
        "neural": ["learn", "neural", database, "--from", "cluster", "--encoder", "FacebookAI/roberta-base"],
        "taught": [
            "load",
            database,
            raw,
            "--parse-with",
            database,
            "--grammar",
            "neural",
            "--corpus",
            "taught",
        ],
        "student": [
            "learn",
            "cluster",
            database,
            "--corpus",
            "train",
            "--corpus",
            "taught",
            "--name",
            "student",
        ],
    }
    for name, command in steps.items():
        if name not in made(database):
            measure([PHRASAL_DB, *command])
    sizes = made(database)
    header("grammar", "tokens learned from", "F1", "tags", "function tags")
    for name, corpora in {"cluster": ["train"], "neural": ["train"], "student": ["train", "taught"]}.items():
        found = scores("test", database, "--corpus", "dev", "--grammar", name)
        row(f"`{name}`", sum(map(sizes.get, corpora)), found["f1"], found["tagging"], found["function_f1"])


def made(database: Path) -> dict[str, int | None]:
    """Each corpus with its tokens, and each grammar."""
    with phrasal.connect(database) as db:
        return dict(
            db.sql("select corpus, tokens from corpora union select grammar, null from grammars").rows()
        )


if __name__ == "__main__":
    main()
