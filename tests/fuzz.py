"""Mutates good input. A reader may accept it or raise PhrasalError, and may do nothing else.

The tests run a few hundred seeded cases. For more: python tests/fuzz.py trees|grammars|parameters SECONDS
"""

import random
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from itertools import count
from pathlib import Path

import phrasal
from phrasal.formats.treebanks.reader import read_trees
from phrasal.trees.brackets import parse_tree
from phrasal.trees.normalize import normalize

TREES = """# note
( (S (NP-SBJ-1 (-NONE- *)) (VP (VB Mix)\n   (NP (CD 1) (POS '))) (. .)) )
(TOP (NP (-LRB- () (NN é))) /* x */
"""
HISTORICAL = "( (IP (CODE <P>) (NP-SBJ *T*-1) (N-D fólki-fólk) (C 0))\n  (ID a.1))\n"
GRAMMAR = """%start S
S -> A B 'c' [0.5] | A [0.25] \\
  | S S [0.25]
A -> 'a' [0.9] | B [0.1]
B -> "b'" [1.0] # note
#phrasal-db ["B", "X", true, 2.5]
"""
PARAMETERS = "DEBUG 1\nMAX_ERROR 2\nCUTOFF_LEN 4\nLABELED 1\n"
PARAMETERS += "DELETE_LABEL ''\nQUOTE_LABEL POS\nQUOTE_LABEL ''\nEQ_WORD a b\n"
LINES = "(TOP (S (NP (NN a) (POS ')) (VP (VB b) ('' '))))\n(S (NN a) ('' '))\n"
PIECES = [
    *(each.encode() for each in "()[]|'\"#%;*-=@ \t\n\r\f\\0\u00a0\ufeff\u2028"),
    *(
        b"ROOT",
        b"-NONE-",
        b"->",
        b"/*",
        b"*/",
        b"(())",
        b"1e-320",
        b"1e99",
        b"9" * 30,
        b"\0",
        b"\xff",
        b"\x1f\x8b",
    ),
]


def mutated(text, choose):
    data = bytearray(text.encode())
    for _ in range(choose.choice([1, 1, 2, 3, 8])):
        at, other = (choose.randrange(len(data) + 1) for _ in range(2))
        added = choose.choice([b"", choose.choice(PIECES), data[other : other + choose.randrange(30)]])
        data[at : at + choose.choice([0, 0, 1, 1, 2, 10])] = added
    return data


def trees(path, choose):
    path.write_bytes(mutated(choose.choice([TREES, HISTORICAL]), choose))
    for entry in read_trees(path, skip_bad=True):
        if tree := normalize(entry.tree):
            try:
                again = normalize(parse_tree(str(entry.tree)))
            except phrasal.PhrasalError as error:
                raise AssertionError("a stored tree would not read back") from error
            assert again == tree
    if choose.random() < 0.003:
        with phrasal.connect() as db:
            db.load(path, skip_bad=True)
            db.learn.annotate(preset="klein-manning")
            db.test(corpus="train")


scratch = cache(phrasal.connect)


def grammars(path, choose):
    path.write_bytes(mutated(GRAMMAR, choose))
    parser = scratch().import_(path, name="fuzzed").parser()
    scratch().drop("fuzzed")
    for words in (["a"], ["a", "b'", "c"], ["c", "new", "a", "a"]):
        assert parser.analyze(words, kbest=3).tree.words() == words


def parameters(path, choose):
    files = {
        path.with_name(name): text for name, text in {"gold": LINES, "test": LINES, "prm": PARAMETERS}.items()
    }
    for file, text in files.items():
        file.write_bytes(mutated(text, choose) if choose.random() < 0.6 else text.encode())
    assert phrasal.evalb(*files).text.startswith("  Sent.")


def run(target, seeds):
    """Returns how many cases were accepted."""
    accepted = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            try:
                with suppress(phrasal.PhrasalError):
                    target(Path(folder, "input"), random.Random(seed))
                    accepted += 1
            except Exception as error:
                error.add_note(f"seed {seed}: {[file.read_bytes() for file in Path(folder).iterdir()]}")
                raise
    return accepted


if __name__ == "__main__":
    end, first = time.monotonic() + float(sys.argv[2]), random.randrange(1 << 40)
    seeds = count(first)
    accepted = run(
        globals()[sys.argv[1]], iter(lambda: next(seeds) if time.monotonic() < end else None, None)
    )
    print(f"{next(seeds) - first:,} cases, {accepted:,} accepted")
