"""Time, memory and F1 of each way to learn. It leaves a database that parsing.py and scaling.py use."""

import argparse
import shlex

from harness import PHRASAL_DB, f1, header, measure, row

# Each grammar's options for `learn`, and for `test`.
GRAMMARS = {
    "cluster": ("cluster", ""),
    "forest": ("forest", ""),
    "paper": ("cluster --paper", "--decoder viterbi"),
    "small": ("cluster --splits 150", ""),
    "km": ("annotate --preset klein-manning", "--decoder viterbi"),
    "sql": ("sql \"label || '^' || parent\"", ""),
    "k3": ("kgram --k 3", None),
    "mix": ("mixture --from km --components 5 --iterations 10 --held-out 0", None),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", help="a new file")
    parser.add_argument("train")
    parser.add_argument("test")
    parser.add_argument("--grammars", nargs="*", choices=GRAMMARS, default=list(GRAMMARS))
    parser.add_argument("--copies", type=int, default=1, help="load the training trees this many times")
    given = parser.parse_args()
    header("command", "seconds", "MB", "F1")
    run = measure([PHRASAL_DB, "load", given.database, *[given.train] * given.copies])
    row("`load`", f"{run.seconds:.1f}", round(run.megabytes), "")
    measure([PHRASAL_DB, "load", given.database, given.test, "--corpus", "dev"])
    for name in given.grammars:
        learning, testing = GRAMMARS[name]
        method, *options = shlex.split(learning)
        run = measure([PHRASAL_DB, "learn", method, given.database, *options, "--name", name])
        score = "" if testing is None else f1("test", given.database, "--max-length", 40, *testing.split())
        row(f"`learn {learning}`".replace("|", "\\|"), f"{run.seconds:.1f}", round(run.megabytes), score)


if __name__ == "__main__":
    main()
