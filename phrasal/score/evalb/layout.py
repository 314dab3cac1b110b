"""The text of EVALB's report. Scripts scrape it, so every space and misspelling is kept."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from phrasal.score.brackets import add_up, percent
from phrasal.score.evalb.matching import ERROR, SKIPPED, VALID, Verdict
from phrasal.score.evalb.reading import Line

_RULE = "=" * 76
HEAD = (
    "  Sent.                        Matched  Bracket   Cross        Correct Tag",
    " ID  Len.  Stat. Recal  Prec.  Bracket gold test Bracket Words  Tags Accracy",
    _RULE,
)


def row(number: int, verdict: Verdict) -> str:
    matched, gold, test, crossing, words, tags = verdict.counts
    return (
        f"{number:4}  {verdict.length:3}    {verdict.status}  "
        f"{percent(matched, gold):6.2f} {percent(matched, test):6.2f}   {matched:3}    {gold:3}  {test:3}    "
        f"{crossing:3}   {words:4}  {tags:4}   {percent(tags, words):6.2f}"
    )


def totals(verdicts: Sequence[Verdict], cutoff: int) -> Iterator[str]:
    matched, gold, test, crossing, words, tags = add_up([v.counts for v in verdicts if v.status == VALID])
    shares = f"{percent(matched, gold):22.2f} {percent(matched, test):6.2f}"
    brackets = f"{shares} {matched:6} {gold:5} {test:5}  {crossing:5}"
    yield _RULE
    yield f"{brackets if gold and test else ''}  {words:5} {tags:5}   {percent(tags, words):6.2f}"
    yield "=== Summary ==="
    yield from _summary("All", verdicts)
    yield from _summary(f"len<={cutoff}", [each for each in verdicts if each.length <= cutoff])


def _summary(title: str, verdicts: Sequence[Verdict]) -> Iterator[str]:
    statuses = Counter(each.status for each in verdicts)
    valid = [each.counts for each in verdicts if each.status == VALID]
    total = add_up(valid)
    recall, precision = percent(total.matched, total.gold), percent(total.matched, total.test)
    measures = {
        "Number of sentence": len(verdicts),
        "Number of Error sentence": statuses[ERROR],
        "Number of Skip  sentence": statuses[SKIPPED],
        "Number of Valid sentence": len(valid),
        "Bracketing Recall": recall,
        "Bracketing Precision": precision,
        # What C prints for 0 / 0 on x86 Linux.
        "Bracketing FMeasure": 2 * precision * recall / (precision + recall) if total.matched else "-nan",
        "Complete match": percent(sum(each.matched == each.gold == each.test for each in valid), len(valid)),
        "Average crossing": total.crossing / len(valid) if valid else 0.0,
        "No crossing": percent(sum(not each.crossing for each in valid), len(valid)),
        "2 or less crossing": percent(sum(each.crossing <= 2 for each in valid), len(valid)),
        "Tagging accuracy": percent(total.correct_tags, total.words),
    }
    yield f"\n-- {title} --"
    for name, value in measures.items():
        yield f"{name:26}= {value:>6{'.2f' if isinstance(value, float) else ''}}"


def details(gold: Line, test: Line) -> Iterator[str]:
    """What DEBUG adds: the two sides' words, and then their brackets."""
    sides = (gold, test)
    yield (" " * 11).join(
        f"-<{n}>---(wn{n}={len(line.words):3}, bn{n}={len(line.brackets):3})-"
        for n, line in enumerate(sides, 1)
    )
    words = (
        [f"{n:3} : {w.result} : {_pad(w.tag, 6)}  {_pad(w.text, 16)}" for n, w in enumerate(line.words)]
        for line in sides
    )
    brackets = (
        [
            f"{n:3} : {b.result} : {b.start:3}  {b.end:3}  {_pad(b.label, 6)}"
            for n, b in enumerate(line.brackets)
        ]
        for line in sides
    )
    for columns, width in ((words, 34), (brackets, 26)):
        for left, right in zip_longest(*columns, fillvalue=""):
            yield f"{left or ' ' * width}      {right}"
        yield ""
    yield "========"


def _pad(text: str, width: int) -> str:
    return text + " " * (width - len(text.encode()))  # C counts bytes
