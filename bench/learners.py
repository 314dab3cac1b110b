"""Whether `:english:` gives the right counts for sentences in the manner of weak learners.

A model wrote the sentences of learners.csv, and their counts, before any was parsed.
"""

import argparse
import shlex
import tempfile
from pathlib import Path

import polars as pl
from harness import PHRASAL_DB, header, measure, row

import phrasal

SENTENCES = Path(__file__).with_name("learners.csv")
COUNTS = {"T": "t_units", "C": "clauses", "DC": "dependent_clauses"}


def main() -> None:
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--grammars", nargs="+", default=["default", "best", "neural"])
    arguments.add_argument("--peer", type=shlex.split, metavar="COMMAND", help="another release's phrasal-db")
    given = arguments.parse_args()
    programs = {"ours": [PHRASAL_DB]} | ({"peer": given.peer} if given.peer else {})
    labelled = pl.read_csv(SENTENCES)
    header(
        "grammar", "by", "sentences with a wrong count", f"T-units, of {labelled['t_units'].sum()}", "which"
    )
    for grammar in given.grammars:
        for who, program in programs.items():
            found = counted(program, grammar).join(labelled, "number")
            wrong = found.filter(
                pl.any_horizontal(pl.col(count) != pl.col(name) for count, name in COUNTS.items())
            )
            row(
                f"`{grammar}`", who, len(wrong), found["T"].sum(), " ".join(map(str, sorted(wrong["number"])))
            )


def counted(program: list[object], grammar: str) -> pl.DataFrame:
    with tempfile.TemporaryDirectory() as folder:
        database = Path(folder, "learners.duckdb")
        options = ["--column", "text", "--parse-with", ":english:", "--grammar", grammar]
        measure([*program, "load", database, SENTENCES, *options])
        with phrasal.connect(database, read_only=True) as db:
            return db.complexity(by="number")


if __name__ == "__main__":
    main()
