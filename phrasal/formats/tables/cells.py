"""The types of a table's columns. In doubt a column is text, which loses nothing."""

import json
import re
import warnings
from collections.abc import Callable
from typing import Any

import polars as pl

MISSING = ("NA", "N/A", "#N/A", "n/a", "NaN", "nan", "NULL", "null")
# A leading zero or plus, or more digits than a spreadsheet keeps, marks an id.
_WHOLE = r"-?(0|[1-9][0-9]{0,14})"
_DECIMAL = rf"^{_WHOLE}(\.[0-9]+([eE][-+]?[0-9]{{1,2}})?|[eE][-+][0-9]{{2}})?$"
_GROUPED = (
    r"^-?[1-9][0-9]{{0,2}}([{0}][0-9]{{3}})+([{1}][0-9]+)?$"  # by one mark, with the other for decimals
)
# What a first byte of UTF-8 and the next become in the usual code pages. It spares most cells ftfy's time.
_TWICE_DECODED = r"[Â-ôĂĹ][\x80-¿Œ-˝–-™]|[ÂÃ] |[\x80-\x9f]|‚Ä|[√¬├][^ -~]|вЂ|[ГРС][\xa0-¿Ђ-Џђ-ґ–-™]|ΓÇ"


def mended(text: str) -> str:
    """As it was before it was decoded twice."""
    if text.isascii() or not re.search(_TWICE_DECODED, text):
        return text
    from ftfy import fix_encoding

    return "\n".join(map(fix_encoding, text.split("\n")))


def column_by_column(frame: pl.DataFrame, change: Callable[[pl.Series], pl.Series]) -> pl.DataFrame:
    """Each is nameless meanwhile: even a method of a Series takes a name such as ^x$ for a pattern."""
    return pl.DataFrame({each.name: change(each.alias("")) for each in frame})


def with_mended_text(cells: pl.Series) -> pl.Series:
    if cells.dtype != pl.String or not (is_suspect := cells.str.contains(_TWICE_DECODED)).any():
        return cells
    places = is_suspect.arg_true()
    return cells.clone().scatter(places, list(map(mended, cells.gather(places))))


def with_numbers(written: pl.DataFrame, name: str, lines: list[int], may_group: bool) -> pl.DataFrame:
    typed = []
    for column in written:
        # A stray space must not make a group of its own.
        texts = column.alias("").str.strip_chars().replace("", None)
        cells, row = texts.replace(list(MISSING), None).str.replace("^−", "-"), None
        if cells.str.contains("^-?[0-9]+[.,][0-9]{3}").any():
            row = _first_ambiguous(cells := _ungrouped(cells), may_group)
        if row is not None:
            warnings.warn(
                f"{name}:{lines[row]}: the point in {cells[row]} may mark thousands or decimals, so the "
                f"column {column.name} is kept as text; write thousands without it, or decimals with a comma",
                stacklevel=2,
            )
        elif (numbers := _as_numbers(cells)) is not None:
            texts = numbers
        else:
            _warn_of_odd_cell(cells, column.name, name, lines)
        typed.append(texts.alias(column.name))
    return pl.DataFrame(typed)


def _ungrouped(cells: pl.Series) -> pl.Series:
    """Without marks of thousands, where the column shows that they are that."""
    for mark, other in (",.", ".,"):
        marked = cells.filter(cells.str.contains(mark, literal=True))
        if len(marked) and marked.str.contains(_GROUPED.format(mark, other)).all():
            # Whoever writes 1.200 for 1.2 writes 950.000 for 950.
            is_uneven = marked.str.ends_with("0").any() and cells.str.contains("^-?[0-9]{3}$").any()
            if is_uneven or marked.str.contains("[.,].*[.,]").any():
                return cells.str.replace_all(mark, "", literal=True).str.replace(",", ".", literal=True)
    return cells


def _first_ambiguous(cells: pl.Series, may_group: bool) -> int | None:
    is_marked = cells.str.contains(".", literal=True)
    if not is_marked.any() or not cells.filter(is_marked).str.contains(_GROUPED.format(".", ",")).all():
        return None
    is_uneven = cells.filter(is_marked).str.ends_with("0").any() and not is_marked.all()
    return int(is_marked.arg_true()[0]) if may_group or is_uneven else None


def _warn_of_odd_cell(cells: pl.Series, column: str, name: str, lines: list[int]) -> None:
    """One such cell would make 10 sort before 9. Digits alone are an id, which is meant to be text."""
    is_odd = ~cells.str.contains(r"^[-+]?[0-9]+([.,][0-9]+)?$")
    if 0 < is_odd.sum() < cells.count() / 2:
        row = is_odd.arg_true()[0]
        warnings.warn(
            f"{name}:{lines[row]}: {cells[row][:60]!r} is no number, so the column {column} is kept as text; "
            "if it should be numbers, mend that cell or empty it",
            stacklevel=2,
        )


def _as_numbers(cells: pl.Series) -> pl.Series | None:
    if cells.null_count() == len(cells):
        return None
    if cells.str.contains(rf"^{_WHOLE}(\.0)?$").all():  # pandas writes 1.0 in a column with a gap
        return cells.str.strip_suffix(".0").cast(pl.Int64)
    if not cells.str.contains("^[-0-9]").all():
        return None
    has_comma = cells.str.contains(",", literal=True) & ~cells.str.contains(_GROUPED.format(",", "."))
    if has_comma.any() and not cells.str.contains(".", literal=True).any():
        cells = cells.str.replace(",", ".", literal=True)
    if not cells.str.contains(_DECIMAL).all():
        return None
    numbers = cells.cast(pl.Float64)
    return numbers if numbers.n_unique() == cells.n_unique() else None  # items 1.1 and 1.10 are two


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
