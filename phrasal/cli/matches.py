"""Printing matches as text: each in its sentence, or as a concordance."""

from __future__ import annotations

from typing import TYPE_CHECKING

from phrasal.cli.terminal import fitted, terminal_width
from phrasal.errors import PhrasalError
from phrasal.io.writing import write_whole

if TYPE_CHECKING:
    import polars as pl

_CONTEXT = 50  # columns on each side of a match, unless a terminal has fewer
_LEAST_CONTEXT = 15
_ALIGNED_MATCH = 20  # a longer match pushes its right context along


def marked(frame: pl.DataFrame, output: str | None) -> str:
    rows = frame.select("file", "line", "marked").iter_rows()
    return fitted("".join(f"{file}:{line}: {text}\n" for file, line, text in rows), output)


def concordance(frame: pl.DataFrame, output: str | None) -> str:
    """The matches stand below one another, and are never cut. Their places come last."""
    from rich.cells import cell_len, set_cell_size

    def cut(text: str, width: int) -> str:
        return set_cell_size(text, width) if cell_len(text) <= width else f"{set_cell_size(text, width - 1)}…"

    places = [f"{file}:{line}" for file, line in frame.select("file", "line").iter_rows()]
    middle = min(max(map(cell_len, frame["match"]), default=0), _ALIGNED_MATCH)
    side = _CONTEXT
    if room := terminal_width(output):
        spare = room - middle - max(map(cell_len, places), default=0) - len("  " * 3)
        side = max(min(side, spare // 2), _LEAST_CONTEXT)
    lines = []
    for place, (left, match, right) in zip(places, frame["left", "match", "right"].iter_rows(), strict=True):
        match = set_cell_size(match, width := max(middle, cell_len(match)))
        right = cut(right, max(side + middle - width, _LEAST_CONTEXT))
        lines.append(f"{cut(left[::-1], side)[::-1]}  {match}  {right}  {place}\n")
    return "".join(lines)


def write_text(text: str, output: str | None) -> None:
    if (output or "").lower().endswith(".xlsx"):
        raise PhrasalError(f"{output}: only a table can be a workbook; give a name that ends in .txt")
    write_whole(output, text)
