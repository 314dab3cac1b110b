"""`phrasal-db demo`."""

from pathlib import Path

from typer import Typer

import phrasal
from phrasal.cli.score import print_score
from phrasal.cli.tables import as_text

app = Typer()

_SENTENCES = (
    "The baker sold her neighbor a warm pie .",
    "Yesterday the students said that the train was late .",
    "Did the old ferryman find the key under the table ?",
)


@app.command()
def demo() -> None:
    """Load, learn, parse and score on a small bundled treebank."""
    folder = Path(phrasal.__file__).parent / "demo"
    with phrasal.connect() as db:
        count = db.load(folder / "train.mrg").sentences
        db.load(folder / "test.mrg", corpus="test")
        print(f"Learning from {count} bundled sentences with model-labelled trees.\n")
        parser = db.learn.cluster("demo").parser()
        print("Some of the categories that it found:\n")
        print(as_text(db.sql((folder / "categories.sql").read_text())), end="\n\n")
        print("New sentences:\n")
        for sentence in _SENTENCES:
            print(parser.parse(sentence))
        print("\nThe score on held-out sentences:\n")
        print_score(db.test(corpus="test"))
