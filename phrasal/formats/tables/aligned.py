"""A table as text, in aligned columns."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from phrasal.formats.options import Writing

if TYPE_CHECKING:
    import polars as pl


def write(frame: pl.DataFrame, writing: Writing) -> str:
    return f"{aligned(frame)}\n"


def aligned(frame: pl.DataFrame, decimals: int | None = None) -> str:
    """Every row and every character."""
    columns = [cells_of(each, decimals) for each in frame]
    for each, kind in zip(columns, frame.dtypes, strict=True):
        width = max(map(len, each))
        each.insert(1, "-" * width)
        each[:] = [cell.rjust(width) if kind.is_numeric() else cell.ljust(width) for cell in each]
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def cells_of(column: pl.Series, decimals: int | None) -> list[str]:
    is_rounded = decimals is not None and column.dtype.is_float()
    cells = (f"{v:.{decimals}f}" if is_rounded and v is not None else _cell(v) for v in column.to_list())
    return [column.name, *cells]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1e6 and value.is_integer() else f"{value:.7g}"
    if isinstance(value, list):
        return f"[{', '.join(map(_cell, value))}]"
    return "" if value is None else str(value)
