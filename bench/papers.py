"""The tables of the five papers, on any treebank. Sentences have up to 40 tokens."""

import argparse
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from harness import header, row

import phrasal
from phrasal import Database, Score
from phrasal.learn.hand_built.annotations import PRESETS

KGRAMS = {"k=2": (2, False), "k=3": (3, False), "parent": (2, True), "both": (3, True)}

# Rules as Belz counts them, before binarization.
WHOLE_RULES = """
    with named as (
        select node, parent_node, span_start, category, hidden
        from phrasal_store.nodes
        join phrasal_store.partitions using (symbol)
        join phrasal_store.categories using (grammar, category)
        where corpus = 'train' and grammar = $grammar and not hidden
    )
    select count(distinct (category, children))
    from named
    join (
        select parent_node as node, list(category order by span_start) as children from named group by 1
    ) using (node)
"""


def viterbi(db: Database, grammar: str | None = None) -> Score:
    return db.test(grammar=grammar, corpus="test", decoder="viterbi")


def size(db: Database, column: str = "categories") -> int:
    """Of the newest grammar."""
    return db.info().grammars[column][-1]


def markov(db: Database, runs: int) -> None:
    orders = ["0", "1", "<=2", "2", "inf"]
    header("F1 (categories)", *(f"h {order}" for order in orders))
    for vertical in ("1", "<=2", "2", "<=3", "3"):
        cells = []
        for horizontal in orders:
            db.learn.annotate("grid", vertical=vertical, horizontal=horizontal)
            cells.append(f"{viterbi(db).f1:.1f} ({size(db):,})")
            db.drop("grid")
        row(f"v {vertical}", *cells)


def annotations(db: Database, runs: int) -> None:
    names = PRESETS["klein-manning"].annotations
    header("with", "categories", "F1")
    for count, name in enumerate(["baseline", *names]):
        db.learn.annotate("cumulative", annotations=names[:count])
        row(name, size(db), viterbi(db).f1)
        db.drop("cumulative")


def learn_kgrams(db: Database) -> None:
    for name, (k, parent) in KGRAMS.items():
        if name not in db.info().grammars["grammar"]:
            db.learn.kgram(name, k=k, parent=parent)


def kgrams(db: Database, runs: int) -> None:
    learn_kgrams(db)
    header("model", "rules", "recall", "precision", "full recall", "exact", "parsed", "seconds")
    for name in KGRAMS:
        started = time.perf_counter()
        s = db.test(grammar=name, corpus="test", decoder="viterbi", gold_tags=True)
        rules, seconds = db.sql(WHOLE_RULES, grammar=name).item(), round(time.perf_counter() - started)
        row(name, rules, s.recall, s.precision, s.full_recall, s.exact_match, s.parsed, seconds)


def weights(db: Database, runs: int) -> None:
    """As in the paper, λ is chosen on the test sentences' tags."""
    learn_kgrams(db)
    header("first", "second", "bits a sentence", "λ of the first", "unparsed")
    for pair in (("k=2", "k=3"), ("k=2", "parent"), ("k=2", "both"), ("k=3", "parent")):
        db.learn.interpolate(*pair, "mixed", tune="test", tags=True, max_length=20)
        row(
            *pair,
            *db.sql("select bits_per_sentence, weight, unparsed from mixture_weights where chosen").row(0),
        )
        db.drop("mixed")


def mixtures(db: Database, runs: int) -> None:
    """Barrett and Petrov's F1 is a geometric mean, and ours the harmonic one."""
    sizes = (1, 2, 3, 5, 10)
    header("grammar", "parser", *map(str, sizes))
    for name, vertical in (("plain", 1), ("parents", 2)):
        db.learn.annotate(name, vertical=vertical)
        scores: dict[str, list[str]] = {"viterbi": [], "max-rule": []}
        for components in sizes:
            found: dict[str, list[float]] = {decoder: [] for decoder in scores}
            for seed in range(runs):
                db.learn.mixture("mixed", from_=name, components=components, seed=seed)
                for decoder in scores:
                    found[decoder].append(db.test(corpus="test", decoder=decoder).f1)
                db.drop("mixed")
            for decoder, f1s in found.items():
                spread = f" ± {statistics.stdev(f1s):.2f}" if runs > 1 else ""
                scores[decoder].append(f"{statistics.mean(f1s):.2f}{spread}")
        row(name, "max", *scores["viterbi"])
        row(name, "sum", *scores["max-rule"])


def seeds(db: Database, runs: int) -> None:
    header("seed", "splits", "precision", "recall", "F1", "crossing", "zero crossing")
    for seed in range(4):
        db.learn.cluster(f"seed {seed}", paper=True, seed=seed)
        s, splits = (
            viterbi(db),
            db.sql("select count(*) from splits where grammar = $g", g=f"seed {seed}").item(),
        )
        row(seed, splits, s.precision, s.recall, s.f1, s.crossing, s.zero_crossing)


def search(
    db: Database, runs: int, tasks: tuple[str, ...] = ("np-chunk", "np-identify"), paper: bool = True
) -> None:
    """Belz's Tables 1 and 2, with a row for each run."""
    sources = ("bare", "pn") if paper else ("pn",)
    for source in set(sources) - set(db.info().grammars["grammar"]):
        db.learn.annotate(source, preset=source)
    for task in tasks:
        header(
            task,
            "iterations",
            "candidates",
            "seconds",
            "tuning F1",
            "F1",
            "rules",
            "nonterminals",
            "categories",
        )
        for source in sources:
            for seed in range(runs):
                name = db.learn.partition("searched", from_=source, task=task, paper=paper, seed=seed).name
                course = db.sql("from search_iterations order by iteration")
                for grammar, steps in (
                    {source: course.head(1), name: course}.items() if not seed else [(name, course)]
                ):
                    last, score = (
                        steps.row(-1, named=True),
                        db.test(grammar=grammar, corpus="test", task=task),
                    )
                    effort = last["iteration"], steps["candidates"].sum(), round(last["seconds"])
                    sizes = (
                        db.sql(WHOLE_RULES, grammar=grammar).item(),
                        last["nonterminals"],
                        last["categories"],
                    )
                    row(grammar, *effort, last["score"], score.f1, *sizes)
                db.drop(name)
        if score.baseline_f1 is not None:
            row("chunk tags", *[""] * 4, score.baseline_f1, *[""] * 3)


TABLES: dict[str, Callable[[Database, int], None]] = {
    **{table.__name__: table for table in (markov, annotations, kgrams, weights, mixtures, seeds, search)},
    "default-search": lambda db, runs: search(db, runs, ("np-chunk", "np-identify", "parse"), paper=False),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train")
    parser.add_argument("test")
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES))
    parser.add_argument("--train-sections", metavar="02-21")
    parser.add_argument("--test-sections", metavar="23")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="test on every Nth sentence")
    parser.add_argument("--runs", type=int, default=1, help="seeds for each mixture and search")
    given = parser.parse_args()
    with phrasal.connect() as db, tempfile.TemporaryDirectory() as folder:
        db.load(given.train, sections=given.train_sections)
        db.load(given.test, corpus="test", sections=given.test_sections)
        trees = db.sql("select tree from sentences where corpus = 'test' and length <= 40 order by sentence")
        Path(folder, "test.mrg").write_text("\n".join(trees["tree"][:: given.every]), "utf-8")
        db.load(folder, corpus="test", replace=True)
        for name in given.tables:
            print(f"\n## {name}")
            TABLES[name](db, given.runs)


if __name__ == "__main__":
    main()
