"""Trees in a column of a table, whatever the other columns are."""

import csv
import re
from itertools import accumulate

_OPENS = r'\( *+[^\s()",]*+ *+\('
_TREE_CELL = re.compile(rf'(?:^|([,;\t])) *+("?) *+(?={_OPENS})')
_QUOTED = re.compile(r'(?:[^"]|"")*+(?=")')
_REST = re.compile(rf" *+(?:([,;\t])(?:(?!{_OPENS}).)*+)?")
_NOT_A_ROW = re.compile(r"\s*+(?:[#%]|//)")
_NAMES_TREE = re.compile(r"(?:(?:sent|sentence|tree)[_ ]?)?id", re.IGNORECASE)
_HEADER_LINES = 20


def take_trees(text: str) -> tuple[str, dict[int, str]]:
    """The text with each row cut down to its tree, and the trees' names by the index of their lines.

    A text is a table if its first tree is in a row. A row that cannot be read stays, to be refused later.
    """
    head = text.split("\n", _HEADER_LINES)[:-1] if text.count("\n") >= _HEADER_LINES else text.split("\n")
    first = next((index for index, line in enumerate(head) if re.search(_OPENS, line)), None)
    if first is None or not _row(head[first]):
        return text, {}
    header = re.split("[,;\t]", "".join([line for line in head[:first] if line.strip()][-1:]))
    named = [index for index, name in enumerate(header) if _NAMES_TREE.fullmatch(name.strip('" '))]
    lines, keys = text.split("\n"), {}
    for index, line in enumerate(lines):
        if row := _row(line):
            lines[index], cells = row
            if key := next(filter(None, cells[named[0] : named[0] + 1] if named else cells), None):
                keys[index] = key
    return "\n".join(lines), keys


def _row(line: str) -> tuple[str, list[str]] | None:
    """The tree, and the cells with a blank in its place."""
    if _NOT_A_ROW.match(line) or not (cell := _TREE_CELL.search(line)):
        return None
    before, rest = line[: cell.start()], line[cell.end() :]
    if before.count("(") > before.count(")") and not before.count('"'):
        return None
    if quoted := cell[2] and _QUOTED.match(rest):
        tree, after = quoted[0].replace('""', '"'), rest[quoted.end() + 1 :]
    else:
        depths = accumulate((mark == "(") - (mark == ")") for mark in rest)
        end = next((end for end, depth in enumerate(depths, 1) if not depth), len(rest))
        tree, after = rest[:end], rest[end:]
    ending = _REST.fullmatch(after)
    if not ending or not (delimiter := cell[1] or ending[1]) or re.search(_OPENS, before):
        return None
    # A tree that closes too early leaves brackets in what would pass for a column.
    if not quoted and after.count(")") > after.count("(") and not after.count('"'):
        return None
    try:
        (cells,) = csv.reader([before + (cell[1] or "") + after], delimiter=delimiter, skipinitialspace=True)
    except csv.Error:
        return None
    return tree.strip(), [each.strip() for each in cells]
