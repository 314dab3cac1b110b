"""LAS, UAS, and the time and memory of learning, for treebanks of dependencies."""

import argparse
import tempfile
from pathlib import Path

from harness import PHRASAL_DB, header, measure, row, scores


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebanks", nargs="+", type=Path, help="folders that each have train and dev")
    parser.add_argument("--encoder", help="also learn a network on this one")
    given = parser.parse_args()
    methods = {"cluster": [], **({"neural": ["--encoder", given.encoder]} if given.encoder else {})}
    header("treebank", "`learn`", "LAS", "UAS", "tags", "seconds", "MB")
    for treebank in given.treebanks:
        with tempfile.TemporaryDirectory() as folder:
            database = Path(folder, "treebank.duckdb")
            for part in ("train", "dev"):
                measure([PHRASAL_DB, "load", database, *treebank.glob(f"{part}*"), "--corpus", part])
            for method, options in methods.items():
                run = measure([PHRASAL_DB, "learn", method, database, *options])
                score = scores("test", database, "--corpus", "dev")
                accuracy = (score[name] for name in ("las", "uas", "tagging"))
                row(treebank.name, f"`{method}`", *accuracy, round(run.seconds), round(run.megabytes))


if __name__ == "__main__":
    main()
