"""Printing matches as text: each in its sentence, or as a concordance."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from phrasal.cli.terminal import fitted, terminal_width
from phrasal.errors import PhrasalError
from phrasal.io.writing import write_whole

if TYPE_CHECKING:
    import polars as pl

    from phrasal.api.database import Database

_CONTEXT = 50  # columns on each side of a match, unless a terminal has fewer
_USEFUL_CONTEXT = 25
_LEAST_CONTEXT = 15
_LEAST_ORIGIN = 8
_ALIGNED_MATCH = 20  # a longer match pushes its right context along


def remarks(db: Database, corpus: str | None, frame: pl.DataFrame) -> list[str]:
    """For each row of a listing, what its file's name does not tell of its origin, as in `  {level: A2}`."""
    from phrasal.api.database import store_of
    from phrasal.measures.origins import Origins

    origins, found = Origins(store_of(db), corpus).of(frame), []
    for file, row in zip(frame["file"], origins.iter_rows(), strict=True):
        told = ", ".join(
            " ".join(f"{name}: {value}".split())
            for name, value in zip(origins.columns, row, strict=True)
            if value not in (None, "", file) and name != "folder"
        )
        found.append(told and f"  {{{told}}}")
    return found


def shortened(remark: str, output: str | None) -> str:
    """In a terminal, it takes no more than a line."""
    width = terminal_width(output)
    return _cut(remark, width).rstrip() if width else remark


def marked(frame: pl.DataFrame, origins: Sequence[str], output: str | None) -> str:
    rows = zip(frame["file"], frame["line"], frame["marked"], origins, strict=True)
    lines = (f"{file}:{line}: {text}{shortened(origin, output)}\n" for file, line, text, origin in rows)
    return fitted("".join(lines), output)


def concordance(frame: pl.DataFrame, origins: Sequence[str], output: str | None) -> str:
    """The matches stand below one another, and are never cut. Their places come last."""
    from rich.cells import cell_len, set_cell_size

    places = [f"{file}:{line}" for file, line in frame.select("file", "line").iter_rows()]
    middle = min(max(map(cell_len, frame["match"]), default=0), _ALIGNED_MATCH)
    side = _CONTEXT
    if room := terminal_width(output):
        spare = room - middle - max(map(cell_len, places), default=0) - len("  " * 3)
        # Origins get what the context can spare.
        width = min(max(map(cell_len, origins), default=0), max(spare - 2 * _USEFUL_CONTEXT, 0))
        width *= width >= _LEAST_ORIGIN
        origins = [_cut(each, width).rstrip() if width else "" for each in origins]
        side = max(min(side, (spare - width) // 2), _LEAST_CONTEXT)
    places = [place + origin for place, origin in zip(places, origins, strict=True)]
    lines = []
    for place, (left, match, right) in zip(places, frame["left", "match", "right"].iter_rows(), strict=True):
        match = set_cell_size(match, width := max(middle, cell_len(match)))
        right = _cut(right, max(side + middle - width, _LEAST_CONTEXT))
        lines.append(f"{_cut(left[::-1], side)[::-1]}  {match}  {right}  {place}\n")
    return "".join(lines)


def _cut(text: str, width: int) -> str:
    """Or padded."""
    from rich.cells import cell_len, set_cell_size

    return set_cell_size(text, width) if cell_len(text) <= width else f"{set_cell_size(text, width - 1)}…"


def write_text(text: str, output: str | None) -> None:
    if (output or "").lower().endswith(".xlsx"):
        raise PhrasalError(f"{output}: only a table can be a workbook; give a name that ends in .txt")
    write_whole(output, text)
