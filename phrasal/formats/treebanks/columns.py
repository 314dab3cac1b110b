"""Whether a text is a treebank with a word a line, and which of its columns is which."""

import re
from collections import Counter
from typing import NamedTuple

COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
ID = re.compile(r"([0-9]{1,9})(?:([-.])([0-9]{1,9}))?")
DECLARATION = re.compile(r"^#\s*global\.columns\s*=(.*)", re.MULTILINE)

_FULL = 8  # columns, after which tools often stop
_UNREAD = "-"
# What other tools write, each with the fewest columns that it may have and the most.
_OTHERS = (
    ("ID FORM LEMMA - UPOS - FEATS - HEAD - DEPREL", 12, 999),  # CoNLL-2009
    ("ID FORM LEMMA UPOS XPOS FEATS HEAD", 7, 7),
    ("ID FORM LEMMA UPOS - HEAD DEPREL", 7, 7),  # CoreNLP
    ("ID FORM LEMMA UPOS HEAD DEPREL", 6, 6),
    ("ID FORM UPOS HEAD DEPREL", 5, 5),
    ("ID FORM HEAD DEPREL", 4, 4),
    ("FORM UPOS HEAD DEPREL", 4, 4),  # Malt-TAB
)
_SAMPLE = 20_000  # characters
_FIRST_ROW = re.compile(r"^[^\S\n]*+[^#\s]", re.MULTILINE)
_SIGN = re.compile(r"^[ \t]*+1[ \t]|\t0\t", re.MULTILINE)  # a first word or a root
_WIDE_GAP, _GAP = re.compile(" {2,}"), re.compile("[ \t]+")


class Columns(NamedTuple):
    names: tuple[str, ...] = COLUMNS
    fewest: int = _FULL
    keeps_others: bool = True  # after the ten of CoNLL-U

    def in_order(self, cells: list[str], position: int) -> list[str]:
        """At least the ten columns of CoNLL-U. `position` is the ID if the file has none."""
        if self.names is COLUMNS:
            return cells + ["_"] * (len(COLUMNS) - len(cells))
        named = {"ID": str(position)} | dict(zip(self.names, cells, strict=False))
        return [named.get(name, "_") for name in self.order]

    @property
    def order(self) -> list[str]:
        return [*COLUMNS, *(name for name in self.names if name not in COLUMNS and self.keeps_others)]


def cells_of(line: str, fewest: int = _FULL) -> list[str]:
    """Tabs stand between them, unless an editor has made spaces of those. An empty one is `_`."""
    cells = line.split("\t")
    if len(cells) >= len(COLUMNS) and all(cells) and " " not in line:
        return cells
    if len(cells) < fewest:
        ways = (gap.split(line.strip(" \t")) for gap in (_WIDE_GAP, _GAP))
        cells = next((each for each in ways if len(each) >= fewest), cells)
    cells = [cell.strip(" ") for cell in cells]
    while len(cells) > len(COLUMNS) and not cells[-1]:
        cells.pop()
    return [cell or "_" for cell in (cells[1:] if not cells[0] and len(cells) > fewest else cells)]


def find_columns(text: str) -> Columns | None:
    """None if the text does not look like such a treebank. A few broken lines do not matter."""
    start = first.start() if (first := _FIRST_ROW.search(text)) else len(text)
    if declared := DECLARATION.search(text, 0, start):
        names = tuple(declared[1].upper().split())
        if "FORM" in names and names != COLUMNS:
            return Columns(names, len(names))
    if not _SIGN.search(text, start, start + _SAMPLE):
        return None
    sample = text[start : start + _SAMPLE].split("\n")[:200]
    lines = [line for line in sample if line.strip() and not line.startswith("#")]
    if _fits(Columns(), rows := list(map(cells_of, lines))) and (
        "\t" in lines[0] or any("_" in row for row in rows)
    ):
        return Columns()
    rows = [cells_of(line, 1) for line in lines]
    ((width, _),) = Counter(map(len, rows)).most_common(1)
    for spelled, fewest, most in _OTHERS:
        columns = Columns(tuple(spelled.split()), fewest, keeps_others=False)
        if fewest <= width <= most and _fits(columns, rows, has_heads=True):
            return columns
    return None


def _fits(columns: Columns, rows: list[list[str]], has_heads: bool = False) -> bool:
    """Words that are not yet parsed may have blank heads, but then there is no more than CoNLL-U has."""
    full = [columns.in_order(row, 1) for row in rows if len(row) >= columns.fewest]
    heads = [row[COLUMNS.index("HEAD")] for row in full if ID.fullmatch(row[0])]
    numbers = sum(map(str.isdecimal, heads))
    if has_heads or any(len(row) >= 12 for row in full):
        return "0" in heads and 2 * numbers > len(rows) and not all(row[7].isdecimal() for row in full)
    return 2 * (numbers + heads.count("_")) > len(rows) and any(row[0] == "1" for row in full)
