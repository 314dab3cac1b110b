"""How parsing grows with the length of a sentence, with threads, and with the length of the input."""

import argparse
import statistics
import tempfile
import time
from itertools import cycle, islice, pairwise
from pathlib import Path

from harness import PHRASAL_DB, Run, header, measure, row

LENGTHS = (0, 10, 20, 40, 80, 160, 500)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", help="as learning.py leaves it")
    parser.add_argument("sentences")
    parser.add_argument("--grammar", default="cluster")
    parser.add_argument("--threads", type=int, nargs="+", default=[1, 2])
    parser.add_argument(
        "--lines", type=int, default=1_000_000, help="for the test of memory; 0 stops before it"
    )
    given = parser.parse_args()
    sentences = Path(given.sentences).read_text("utf-8").split("\n")[:-1]

    def parse(lines: list[str], count: int, *options: object) -> Run:
        with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
            # A new word in each line, so that no cache can fill up and stop growing.
            file.writelines(f"{line} x{n}\n" for n, line in enumerate(islice(cycle(lines), count)))
            file.flush()
            return measure(
                [PHRASAL_DB, "parse", given.database, "--grammar", given.grammar, *options], file.name
            )

    latency = statistics.median(parse(sentences, 1).seconds for _ in range(5))
    print(f"One sentence, whole process: {latency:.2f} s")
    header("threads", "sentences/s", "ratio")
    count = 8 * len(sentences)
    rounds = [[parse(sentences, count, "--threads", n).seconds for n in given.threads] for _ in range(3)]
    seconds = list(map(statistics.median, zip(*rounds, strict=True)))
    for threads, each in zip(given.threads, seconds, strict=True):
        row(threads, round(count / each), seconds[0] / each)
    if not given.lines:
        return
    header("lines of four tokens", "MB")
    openings = [" ".join(line.split(" ")[:3]) for line in sentences]
    for count in (given.lines // 10, given.lines):
        row(count, round(parse(openings, count).megabytes))
    by_length(given.database, given.grammar)


def by_length(database: str, grammar: str) -> None:
    import phrasal  # only now: a child's peak memory counts that of its parent

    with phrasal.connect(database, read_only=True) as db:
        parser = db.grammar(grammar).parser(threads=1)
        corpus = db.sql("select tokens from sentences order by corpus, sentence")["tokens"].to_list()
    header("tokens", "sentences", "longest", "ms a sentence", "not `parsed`")
    for low, high in pairwise(LENGTHS):
        if chosen := [tokens for tokens in corpus if low < len(tokens) <= high][:500]:
            started = time.perf_counter()
            others = sum(parse.status != "parsed" for parse in parser.parse_many(chosen))
            each = 1000 * (time.perf_counter() - started) / len(chosen)
            row(f"{low + 1}–{high}", len(chosen), max(map(len, chosen)), each, others)


if __name__ == "__main__":
    main()
