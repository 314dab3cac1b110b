"""A made-up study. Level B has more passives and longer noun phrases, and nothing else goes with a column."""

import random
from datetime import date, timedelta

import polars as pl

import phrasal

NOUNS = [f"thing{number}" for number in range(60)]


def sentence(draw, level):
    def noun_phrase():
        adjective = "(JJ old) " * (draw.random() < (0.6 if level == "B" else 0.1))
        return f"(NP (DT the) {adjective}(NN {draw.choices(NOUNS, [1 / n**1.5 for n in range(1, 61)])[0]}))"

    if draw.random() < (0.35 if level == "B" else 0.05):
        predicate = "(VP (VBD was) (VP (VBN seen)))"
    elif draw.random() < 0.2:
        predicate = f"(VP (VBD said) (SBAR (IN that) (S {noun_phrase()} (VP (VBD slept)))))"
    else:
        predicate = f"(VP (VBD saw) {noun_phrase()})"
    return f"(ROOT (S {noun_phrase()} {predicate} (. .)))"


def write(folder):
    """Writes the trees of 48 texts, and gives their metadata."""
    draw, rows = random.Random(1), []
    folder.mkdir()
    for number in range(48):
        level = "A" if number < 30 else "B"
        trees = [sentence(draw, level) for _ in range(draw.randint(8, 30))]
        (folder / f"{number:02}.mrg").write_text("\n".join(trees))
        rows.append(
            {
                "file": f"{number:02}.mrg",
                "level": level,
                "half": "xy"[number % 2],
                "class": "pqr"[number % 3] if number > 8 else "s",
                "writer": f"w{number // 3}",
                "age": draw.randint(12, 17) + 4 * (level == "B"),
                "day": date(2020, 1, 1) + timedelta(number),
            }
        )
    return pl.DataFrame(rows)


def load(folder, metadata):
    db = phrasal.connect()
    db.load(folder, metadata=metadata)
    return db
