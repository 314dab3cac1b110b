"""`phrasal-db demo`."""

import shutil
from pathlib import Path
from typing import Annotated

from typer import Option, Typer

import phrasal
from phrasal import english
from phrasal.cli.tables import as_text
from phrasal.errors import PhrasalError
from phrasal.io.writing import is_vacant

app = Typer()

_FOLDER = Path(phrasal.__file__).parent / "demo"
_TEXT = "Can you help me? She didn't say why the train was late."
_NEXT = """What to try next:

  phrasal-db demo --copy tutorial                                # get the files of the tutorial
  phrasal-db parse :english: essay.txt                           # parse a text of your own
  phrasal-db load essays.duckdb essays/ --parse-with :english:   # make a folder of texts a corpus
  phrasal-db load g.duckdb treebank/                             # or read a treebank,
  phrasal-db learn cluster g.duckdb                              # and learn a grammar from it"""


@app.command()
def demo(
    copy: Annotated[
        Path | None, Option(metavar="DIR", help="Only copy the tutorial's files into a new folder.")
    ] = None,
) -> None:
    """Parse some English, and learn a grammar from a small bundled treebank."""
    if copy is None:
        _show()
    else:
        _copy_files(copy)


def _show() -> None:
    print(f"Parsing raw text with {english.NAME}, the grammar that ships:\n\n  {_TEXT}\n")
    with phrasal.connect(english.NAME) as db:
        for parse in db.parse(_TEXT, input="text"):
            print(parse.tree)
    with phrasal.connect() as db:
        count = db.load(_FOLDER / "train.mrg").sentences
        print(f"\nLearning a toy grammar from {count} bundled sentences with model-labelled trees.")
        db.learn.cluster("demo")
        print("Some of the categories that it found:\n")
        print(as_text(db.sql((_FOLDER / "categories.sql").read_text("utf-8"))), end="\n\n")
    print(_NEXT)


def _copy_files(folder: Path) -> None:
    if not is_vacant(folder):
        raise PhrasalError(f"{folder}: is not an empty folder; give a new one")
    shutil.copytree(_FOLDER / "study", folder, dirs_exist_ok=True)
    for name in ("train.mrg", "test.mrg"):
        shutil.copy(_FOLDER / name, folder)
    print(f"{folder}: has essays, writers.csv, train.mrg and test.mrg, all written by a language model")
