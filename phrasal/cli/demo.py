"""`phrasal-db demo`."""

from pathlib import Path

from typer import Typer

import phrasal
from phrasal import english
from phrasal.cli.tables import as_text

app = Typer()

_TEXT = "Can you help me? She didn't say why the train was late."
_NEXT = """What to try next:

  phrasal-db parse :english: essay.txt                           # parse a text of your own
  phrasal-db load essays.duckdb essays/ --parse-with :english:   # make a folder of texts a corpus
  phrasal-db load g.duckdb treebank/                             # or read a treebank,
  phrasal-db learn cluster g.duckdb                              # and learn a grammar from it"""


@app.command()
def demo() -> None:
    """Parse some English, and learn a grammar from a small bundled treebank."""
    print(f"Parsing raw text with {english.NAME}, the grammar that ships:\n\n  {_TEXT}\n")
    with phrasal.connect(english.NAME) as db:
        for parse in db.parse(_TEXT, input="text"):
            print(parse.tree)
    folder = Path(phrasal.__file__).parent / "demo"
    with phrasal.connect() as db:
        count = db.load(folder / "train.mrg").sentences
        print(f"\nLearning a toy grammar from {count} bundled sentences with model-labelled trees.")
        db.learn.cluster("demo")
        print("Some of the categories that it found:\n")
        print(as_text(db.sql((folder / "categories.sql").read_text("utf-8"))), end="\n\n")
    print(_NEXT)
