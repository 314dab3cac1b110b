"""The types of a table's columns. In doubt a column is text, which loses nothing."""

import json
import warnings
from typing import Any

import polars as pl

MISSING = ("NA", "N/A", "#N/A", "n/a", "NaN", "nan", "NULL", "null")
# A leading zero or plus, or more digits than a spreadsheet keeps, marks an id.
_WHOLE = r"-?(0|[1-9][0-9]{0,14})"
_DECIMAL = rf"^{_WHOLE}(\.[0-9]+([eE][-+]?[0-9]{{1,2}})?|[eE][-+][0-9]{{2}})?$"
_MAY_BE_THOUSANDS = r"^-?[1-9][0-9]{0,2},[0-9]{3}$"
_WITH_THOUSANDS = r"^-?[1-9][0-9]{0,2}(,[0-9]{3})+\.[0-9]+$"  # the point shows what the commas are


def with_numbers(written: pl.DataFrame, name: str, lines: list[int]) -> pl.DataFrame:
    typed = written.with_columns(map(_as_numbers, written))
    for column in typed.select(pl.col(pl.String)):
        _warn_of_odd_cell(column, name, lines)
    return typed


def _warn_of_odd_cell(column: pl.Series, name: str, lines: list[int]) -> None:
    """One such cell would make 10 sort before 9. Digits alone are an id, which is meant to be text."""
    cells = column.replace(list(MISSING), None)
    is_odd = ~cells.str.contains(r"^[-+]?[0-9]+([.,][0-9]+)?$")
    if 0 < is_odd.sum() < cells.count() / 2:
        row = is_odd.arg_true()[0]
        warnings.warn(
            f"{name}:{lines[row]}: {cells[row]!r} is no number, so the column {column.name} is kept as text; "
            "if it should be numbers, mend that cell or empty it",
            stacklevel=2,
        )


def _as_numbers(written: pl.Series) -> pl.Series:
    written = written.str.strip_chars().replace("", None)  # a stray space must not make a group of its own
    cells = written.replace(list(MISSING), None).str.replace("^−", "-")
    if cells.str.contains(_WITH_THOUSANDS).any():
        cells = cells.str.replace_all(r",([0-9]{3})\b", "$1")
    if cells.null_count() == len(cells):
        return written
    if cells.str.contains(rf"^{_WHOLE}(\.0)?$").all():  # pandas writes 1.0 in a column with a gap
        return cells.str.strip_suffix(".0").cast(pl.Int64)
    has_comma = cells.str.contains(",", literal=True) & ~cells.str.contains(_MAY_BE_THOUSANDS)
    if has_comma.any() and not cells.str.contains(".", literal=True).any():
        cells = cells.str.replace(",", ".", literal=True)
    if not cells.str.contains(_DECIMAL).all():
        return written
    numbers = cells.cast(pl.Float64)
    return numbers if numbers.n_unique() == cells.n_unique() else written  # items 1.1 and 1.10 are two


def series_of(name: str, values: list[Any]) -> pl.Series:
    """Values of one kind keep it, and so do lists of tokens. Others become text."""
    given = [value for value in values if value is not None]
    kinds = set(map(type, given))
    if kinds == {list} and all(isinstance(each, str) for value in given for each in value):
        return pl.Series(name, values, pl.List(pl.String))
    if kinds == {int, float} and all(not isinstance(value, int) or abs(value) < 2**53 for value in given):
        return pl.Series(name, values, pl.Float64)
    if len(kinds) == 1 and not kinds & {list, dict} and (kinds != {int} or max(map(abs, given)) < 2**63):
        series = pl.Series(name, values)
        if series.dtype != pl.Object:
            return series
    return pl.Series(name, list(map(_as_text, values)), pl.String)


def _as_text(value: Any) -> str | None:
    if isinstance(value, list | dict | bool):
        return json.dumps(value, ensure_ascii=False, default=str)
    return None if value is None else str(value)
