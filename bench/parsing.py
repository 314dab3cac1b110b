"""phrasal-db and any peers on the same sentences, one after the other: one thread, whole process."""

import argparse
import json
import shlex
import statistics
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import PHRASAL_DB, header, measure, row

OURS = [
    *("small --prune 0.003", "small"),
    *("cluster --prune 0.003", "cluster", "cluster --decoder brackets", "cluster --decoder max-rule"),
    *("cluster --decoder viterbi", "forest --prune 0.001", "forest", "forest --decoder brackets"),
    *("paper --decoder viterbi", "km --decoder viterbi"),
]
SECONDS_OF_REPEATS = 10  # a shorter run is made three times, and the median counts


class Result(NamedTuple):
    name: str
    f1: float
    ratio: float


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", help="as learning.py leaves it")
    parser.add_argument("sentences")
    parser.add_argument("gold")
    parser.add_argument(
        "--peer",
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="reads sentences on standard input and writes trees; ratios are to the first",
    )
    parser.add_argument("--ours", nargs="*", default=OURS, metavar="'GRAMMAR OPTIONS'")
    parser.add_argument("--plot", metavar="FILE.svg")
    parser.add_argument(
        "--quoted",
        nargs=3,
        metavar=("NAME", "F1", "RATIO"),
        help="a peer to plot that was measured elsewhere",
    )
    given = parser.parse_args()
    commands = {name: shlex.split(command) for name, command in (peer.split("=", 1) for peer in given.peer)}
    for each in given.ours:
        commands[each] = [PHRASAL_DB, "parse", given.database, "--threads", 1, "--grammar", *each.split()]
    count, results, reference = len(Path(given.sentences).read_bytes().splitlines()), [], None
    header("parser", "F1", "sentences/s", "ratio", "MB")
    for name, command in commands.items():
        with tempfile.NamedTemporaryFile() as trees, tempfile.NamedTemporaryFile("r") as report:
            runs = [measure(command, given.sentences, trees.name)]
            if runs[0].seconds < SECONDS_OF_REPEATS:
                runs += [measure(command, given.sentences, trees.name) for _ in range(2)]
            measure([PHRASAL_DB, "eval", given.gold, trees.name, "--json"], target=report.name)
            f1 = json.load(report)["f1"]
        speed = count / statistics.median(run.seconds for run in runs)
        reference = reference or speed
        results.append(Result(name, f1, speed / reference))
        row(f"`{name}`", f1, round(speed), f"{speed / reference:.1f}", round(runs[0].megabytes))
    if given.quoted:
        results.append(Result(f"{given.quoted[0]} (quoted)", *map(float, given.quoted[1:])))
    if given.plot:
        plot(results, given.ours, given.plot)


def plot(results: list[Result], ours: list[str], path: str) -> None:
    from matplotlib import pyplot, rcParams

    rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(8, 5), layout="constrained")
    frontier: list[Result] = []
    for result in sorted(results, key=lambda each: -each.ratio):
        if result.name in ours and (not frontier or result.f1 > frontier[-1].f1):
            frontier.append(result)
        axes.plot(result.ratio, result.f1, "o", color="tab:blue" if result.name in ours else "tab:red")
        axes.annotate(result.name, (result.ratio, result.f1), (5, 3), textcoords="offset points", size=7)
    axes.plot([each.ratio for each in frontier], [each.f1 for each in frontier], linewidth=0.7)
    axes.set(xscale="log", xlabel=f"speed, times that of {results[0].name}", ylabel="labelled F1")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.margins(x=0.2)
    figure.savefig(path, metadata={"Date": None})


if __name__ == "__main__":
    main()
