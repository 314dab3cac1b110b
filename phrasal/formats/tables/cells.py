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
_OF_IDS = re.compile(r"(?i:(?<![a-z])(id|file|filename))$|[a-z]I[Dd]$")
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
            _warn_of_text(cells, column.name, name, lines)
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


def _warn_of_text(cells: pl.Series, column: str, name: str, lines: list[int]) -> None:
    """Of a column that looks like numbers. As text, 10 sorts before 9, and each value is a group."""
    is_odd = ~cells.str.contains(r"^[-+]?[0-9]+([.,][0-9]+)?$")
    if 0 < is_odd.sum() < cells.count() / 2:
        row, fault, remedy = is_odd.arg_true()[0], "is no number", "mend that cell or empty it"
    elif cells.count() and not is_odd.any() and not _OF_IDS.search(column):
        row, fault, remedy = _first_doubt(cells)
    else:
        return
    warnings.warn(
        f"{name}:{lines[row]}: {cells[row][:60]!r} {fault}, so the column {column} is kept as text; "
        f"if it should be numbers, {remedy}",
        stacklevel=2,
    )


def _first_doubt(cells: pl.Series) -> tuple[int, str, str]:
    """Why cells that each look like a number are not read so: a row, its fault, and the remedy."""
    points = cells.str.replace(",", ".", literal=True)
    if (is_code := ~points.str.contains(_DECIMAL)).any():
        return (
            is_code.arg_true()[0],
            "looks like a code",
            "write it with no leading zero or plus, in up to 15 digits",
        )
    has_twin = points.str.contains(r"\.[0-9]*[1-9]0+$") & points.str.strip_chars_end("0").is_in(
        points.to_list()
    )
    if has_twin.any() or not (has_comma := cells != points).any():
        row = (has_twin if has_twin.any() else points.str.contains(".", literal=True)).arg_max()
        return row or 0, "may be an item's number, as 1.10 is beside 1.1", "give all as many decimals"
    return (
        has_comma.arg_true()[0],
        "has a comma that may not mark decimals",
        "write decimal points, and no commas",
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
    # 15 and 15.0 are one number, but items 1.1 and 1.10 are two.
    numbers, spellings = cells.cast(pl.Float64), cells.str.replace(r"\.0+$", "")
    return numbers if numbers.n_unique() == spellings.n_unique() else None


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
