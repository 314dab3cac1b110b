"""Where the trees of a file begin and end.

Brackets alone would let one that is missing swallow the rest of the file, so the layout of the lines
decides where a broken tree stops.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from phrasal.treebank.normalize import ROOT_LABELS

_REMARK = r"(?:#|%|;|//)[^\n]*"
# A bare word never follows a closing bracket, so a remark there cannot be part of a tree.
_TRAILING_REMARKS = re.compile(rf"\)(?:\s+{_REMARK})+", re.ASCII)
_REMARK_BLOCK = re.compile(r"^[ \t]*/~?\*(?!\S*\))(?:(?!\n[ \t]*/~?\*).)*?\*~?/", re.MULTILINE | re.DOTALL)
_REMARK_LINE = re.compile(_REMARK)
_LEAF = re.compile(r"\([^\s()]+\s+[^\s()]+\)", re.ASCII)
_NESTED = re.compile(r"\([^\s()]*\s*\([^\s()]+\s", re.ASCII)
_LABEL = re.compile(r"\(\s*([^\s()]*)", re.ASCII)
# How many unindented lines a tree with no root may have. The bound keeps reading linear.
_MOST_FLUSH_LINES = 500


class _FlushLine(NamedTuple):
    number: int
    depth: int
    after_close: bool


def split_blocks(text: str) -> Iterator[tuple[int, str]]:
    """Each stretch that should be a tree (or several that share a line), with its line number."""
    if "/*" in text or "/~*" in text:
        text = _REMARK_BLOCK.sub(lambda match: "\n" * match[0].count("\n"), text)
    lines = _TRAILING_REMARKS.sub(lambda match: ")" + "\n" * match[0].count("\n"), text).split("\n")
    start = 0
    while start < len(lines):
        line = lines[start].strip()
        if not line or _is_header(line):
            start += 1
            continue
        end = _block_end(lines, start)
        yield start + 1, "\n".join(lines[start:end]).strip()
        start = end


def _is_header(line: str) -> bool:
    """Whether a line between trees can be passed over without losing any part of a tree."""
    if line[0] in "()":
        return False
    if _REMARK_LINE.match(line):
        return True
    return not (_NESTED.search(line) or (_LEAF.search(line) and _depth(line) < 0))


def _block_end(lines: list[str], start: int) -> int:
    """The line after the tree that begins at `start`, whether or not its brackets balance."""
    margin, label = _indent(lines[start]), _label(lines[start])
    rooted = label in ROOT_LABELS
    depth = _depth(lines[start])
    previous = lines[start].strip()
    # A line at the margin starts the next tree, unless this one is written without indentation.
    flush: list[_FlushLine] = []
    for number in range(start + 1, len(lines)):
        line = lines[number]
        if not (content := line.strip()):
            continue
        opens = _label(content)
        indented = _indent(line) > margin
        if depth <= 0:
            # What hangs below a tree that closed too early is part of the same fault.
            if not (content[0] == ")" or (indented and opens is not None and opens not in ROOT_LABELS)):
                return number
        elif opens is not None and not indented:
            after_close = previous.endswith(")")
            if opens in ROOT_LABELS and (previous != "(" or not opens):
                break
            if not rooted and (
                len(flush) > _MOST_FLUSH_LINES or (opens == label and after_close and not flush)
            ):
                break
            flush.append(_FlushLine(number, depth, after_close))
        depth += _depth(line)
        previous = content
    else:
        number = len(lines)
    if depth > 0 and flush and (not rooted or (flush[0].after_close and flush[0].depth == depth)):
        return flush[0].number
    return number


def _label(line: str) -> str | None:
    """The label of the bracket that the line starts with, if it starts with one."""
    match = _LABEL.match(line.lstrip())
    return match[1] if match else None


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _depth(line: str) -> int:
    return line.count("(") - line.count(")")
