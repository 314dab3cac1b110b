"""Files of patterns: tables with a name and a pattern in each row."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.io.files import File, Source, display_name
from phrasal.search.pattern import Pattern
from phrasal.search.syntax import read_pattern

_FIXED = ("file", "corpus", "sentences", "words")
_EXAMPLE = "write a name, a tab and a pattern, such as: passives\t@VP < VBN"
_SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma"}
_PATTERN_HEADING = re.compile(r"(tregex[ _-]?|search[ _-]?)?(patterns?|quer(y|ies)|expression)|tregex", re.I)
# From the likeliest.
_NAME_HEADINGS = (r"(\w+[ _-])?names?", "(measure|construction|structure|feature|label|title)s?", "id")
_MARK = re.compile(r"[<>$@/]")


class _Row(NamedTuple):
    place: str
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))


def read_patterns(source: Source) -> dict[str, Pattern]:
    patterns: dict[str, Pattern] = {}
    for place, name, text in _entries(display_name(source), _text(source)):
        if name in patterns:
            raise PhrasalError(f"{place}: a pattern is named {name!r} already; choose another name")
        patterns[name] = named_pattern(name, text, place)
    if not patterns:
        raise PhrasalError(f"{display_name(source)}: holds no patterns; {_EXAMPLE}")
    return patterns


def named_pattern(name: str, text: str, place: str) -> Pattern:
    if not isinstance(name, str) or name in _FIXED:
        raise PhrasalError(f"{place}: {name!r} cannot name a pattern's column; choose another name")
    try:
        return read_pattern(text)
    except PhrasalError as error:
        raise PhrasalError(f"{place}: {error}") from None


def _entries(file: str, text: str) -> Iterator[tuple[str, str, str]]:
    """Each place, name and pattern. Patterns hold commas and semicolons too, so a header decides first."""
    tables = {separator: list(_rows(file, text, separator)) for separator in (*_SEPARATORS, " ")}
    for separator in _SEPARATORS:
        rows = tables[separator]
        first = next((index for index, row in enumerate(rows) if len(row.filled) > 1), 0)
        for index, row in enumerate(rows):
            if _is_header(row, is_first=index == first):
                if index > first:
                    raise PhrasalError(
                        f"{rows[first].place}: is above the header; move it, or begin it with #"
                    )
                return _by_header(row, rows[index + 1 :], separator)
    separator = _separator_of(tables)
    return _by_place(tables[separator], separator)


def _is_header(row: _Row, is_first: bool) -> bool:
    """A pattern may be named query, or search for that word."""
    others = [cell for cell in row.filled if not _PATTERN_HEADING.fullmatch(cell)]
    if not 0 < len(others) < len(row.filled):
        return False
    if _named_column(others) is not None:
        return is_first or not any(map(_MARK.search, others))
    is_prose = all(not _MARK.search(cell) and not cell.isupper() for cell in others)
    return is_first and (is_prose or others == row.filled[:1])


def _named_column(cells: Sequence[str]) -> int | None:
    fitting = (i for name in _NAME_HEADINGS for i, cell in enumerate(cells) if re.fullmatch(name, cell, re.I))
    return next(fitting, None)


def _by_header(header: _Row, rows: list[_Row], separator: str) -> Iterator[tuple[str, str, str]]:
    of_pattern, *more = (i for i, cell in enumerate(header.cells) if _PATTERN_HEADING.fullmatch(cell))
    if more:
        raise PhrasalError(f"{header.place}: two columns are headed as patterns; rename one")
    if (of_name := _named_column(header.cells)) is None:
        of_name = next(i for i, cell in enumerate(header.cells) if cell not in ("", "#") and i != of_pattern)
    for row in rows:
        if row.filled == header.filled:  # of files that were joined
            continue
        beyond = list(filter(None, row.cells[len(header.cells) :]))
        if separator == "\t" and len(row.cells) == 1 and (of_name, of_pattern) == (0, 1):
            name, _, text = row.cells[0].partition(" ")
        elif separator == "\t" and len(header.filled) == len(row.filled) == 2 and row.cells[0]:
            name, text = row.filled[:: 1 if of_name < of_pattern else -1]  # tabs may only line them up
        else:
            _require_whole(row, beyond, separator)
            name, text = ("".join(row.cells[i : i + 1]) for i in (of_name, of_pattern))
        if not name or not text:
            raise PhrasalError(
                f"{row.place}: has nothing under {header.cells[of_pattern if name else of_name]!r}; "
                f"fill that in, with a {_SEPARATORS[separator]} between cells, or begin the line with #"
            )
        yield row.place, name, text


def _separator_of(tables: dict[str, list[_Row]]) -> str:
    if any(len(row.filled) > 1 for row in tables["\t"]):
        return "\t"
    # In `after JJ , DT` the comma is a relation.
    lines = [row.filled[0] for row in tables["\t"]]
    for separator in ";,":
        name = rf'"[^"]+"{separator}|[^\s{separator}]+ *{separator}|[\w -]*\w{separator}(?! )'
        if any(re.match(name, line) for line in lines[:1]):
            return separator
    return " "


def _by_place(rows: list[_Row], separator: str) -> Iterator[tuple[str, str, str]]:
    for row in rows:
        if len(row.filled) == 1 and " " in row.filled[0] and row is rows[0]:
            mark = _SEPARATORS.get(separator, "tab")
            raise PhrasalError(
                f"{row.place}: has no {mark}; begin a title with #, or put a {mark} after a name"
            )
        name, *rest = row.filled if len(row.filled) > 1 else row.filled[0].split(None, 1)
        if not rest:
            raise PhrasalError(f"{row.place}: found {name!r} alone; {_EXAMPLE}")
        # Any name would pass for a pattern, and count nothing.
        if _MARK.search(name) and all(re.fullmatch(r"[\w /-]+", each.filled[-1]) for each in rows):
            raise PhrasalError(
                f"{row.place}: {name!r} looks like a pattern; add a header with the cells name and pattern"
            )
        _require_whole(row, rest[1:], separator)
        yield row.place, name, rest[0]


def _require_whole(row: _Row, beyond: list[str], separator: str) -> None:
    """Cells without a heading may be the rest of the pattern."""
    if beyond and (separator != "\t" or re.match(r"[!?[(&| ]*(?:[<>$.,:]|==)", beyond[0])):
        raise PhrasalError(
            f"{row.place}: {beyond[0]!r} is in a column without a heading; if the pattern holds a "
            f"{_SEPARATORS[separator]}, put it in double quotes, and otherwise name every column in a header"
        )


def _rows(file: str, text: str, separator: str) -> Iterator[_Row]:
    """But for comments and empty ones. A space separates only once."""
    # Quotes are a spreadsheet's. In MASC a quote is a tag too, but then a space and a relation follow it.
    quoted = r' *"(?! +[!<>$.,])(?P<quoted>(?:[^"]|"")*+)" *'
    cells: list[str] = []
    at, line, start = 0, 1, 0
    while at < len(text):
        ends = "\n" if cells and separator == " " else f"{separator}\n"
        found = re.compile(f"(?:{quoted}|(?P<bare> *[^{ends}]*))[{ends}]").match(text, at)
        assert found
        cells.append((found["bare"] or (found["quoted"] or "").replace('""', '"')).strip())
        at = found.end()
        if found[0].endswith("\n"):
            row = _Row(f"{file}:{line}", cells)
            # A spreadsheet may head its numbers with #.
            is_header = cells[0] == "#" and len(row.filled) > 2 and _is_header(row, is_first=False)
            is_count = separator != " " and len(row.filled) > 1 and row.filled[0].startswith("# of ")
            if row.filled and (is_header or is_count or not row.filled[0].startswith(("#", "```"))):
                yield row
            cells, line, start = [], line + text.count("\n", start, at), at


def _text(source: Source) -> str:
    return "".join(f"{line}\n" for line in File.at(source).read_lines())


def named_patterns(patterns: Source | Mapping[str, str]) -> dict[str, Pattern]:
    """Those of a file, or of a dict."""
    if not isinstance(patterns, Mapping):
        return read_patterns(patterns)
    if not patterns:
        raise PhrasalError("there are no patterns; give some, as in {'passives': '@VP < VBN'}")
    return {name: named_pattern(name, text, str(name)) for name, text in patterns.items()}
