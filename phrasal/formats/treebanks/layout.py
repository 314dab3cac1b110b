"""Where the trees of a file begin and end.

Brackets alone would let one that is missing swallow the rest of the file, so the layout of the lines
decides where a broken tree stops.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from phrasal.formats.treebanks.tables import take_trees
from phrasal.trees.tree import ROOT_LABELS

_REMARK = r"(?:#|%|;|//)[^\n]*"
# A bare word never follows a closing bracket, so a remark there cannot be part of a tree.
_TRAILING_REMARKS = re.compile(rf"\)(?:\s++{_REMARK})+", re.ASCII)
_REMARK_BLOCK = re.compile(r"^[ \t]*/~?\*(?!\S*\))(?:(?!\n[ \t]*/~?\*).)*?\*~?/", re.MULTILINE | re.DOTALL)
_REMARK_LINE = re.compile(_REMARK)
_LEAF = re.compile(r"\([^\s()]+\s+[^\s()]+\)", re.ASCII)
_NESTED = re.compile(r"\([^\s()]*\s*\([^\s()]+\s", re.ASCII)
_LABEL = re.compile(r"\(\s*([^\s()]*)", re.ASCII)
_BRACKET = re.compile(r"[()\n]")
# Prose nests brackets too, but not at the start of a line, and not so deep.
_TREE = re.compile(r"(?:^|[\t>])[ \t]*+\(\s*+[^\s()]*+\s*+\(|(?:\([^\s()]*+\s*+){3}|\)\s*+\)\s*+\)", re.M)
_FLAT_LINE = re.compile(r"(?:\(\s*+[^\s()]*+\s*+[^\s()]*+\s*+\)?\s*+)++", re.ASCII)
_XML_AROUND = re.compile(r"^[ \t]*+(?:<\w[^<>\n]*+>[ \t]*+)++(?=\()|(?<=\))(?:[ \t]*+</\w++>)++", re.M)
# A tree after a number, or in a column of a table. An indented line is a row only if it starts like one.
_ROW = re.compile(
    r"(?: ++(?=[0-9]++ *+\t)|(?![#%;\s]|//))"
    r"(?:(?P<key>[^\t()]++)\t(?:[^\t]*+\t)*?|(?P<number>\"?[0-9]++\"?)(?:[,;]|[.:]? )"
    r"|(?P<name>[^\s(),;]++)[,;](?! )) *+"
    r"(?P<quote>\"?)(?P<tree>\( *+[^\s()]*+ *+\(.*?)(?P=quote) *+(?:\t[^()]*+)?$"
)
# An indented line that may not continue the tree above it.
_ODD_LINE = re.compile(r"\n\s*+(?:[^()]|\((?:[\s(]|ROOT|TOP))")
_NAMES_TREE = re.compile(r"""(?:<s\b[^>]*?\bid|#\s*(?:sent_)?id)\s*[=:]\s*["']?([^\s"'>]+)""", re.IGNORECASE)
_NESTED_BRACKETS = re.compile(r"\((?:[0-9]++ )?[^\s()]++\s*+\(")
_BRACKETED = re.compile(r"\([^\s()]++(?: [^\s()]++){0,3}(?:\)++|(?=\s*+\())")
_SAMPLE, _LONGEST_HEADER = 5_000, 50_000  # characters
_WORDS_TO_A_BRACKET = 10  # trees have about two, and prose has more than this
# How many unindented lines a tree with no root may have. The bound keeps reading linear.
_MOST_FLUSH_LINES = 500


class _FlushLine(NamedTuple):
    number: int
    depth: int
    after_close: bool


class Block(NamedTuple):
    """A stretch that should be a tree, or several that share a line."""

    line: int
    text: str
    key: str | None  # the tree's name, from the first column of a table or from a header


def is_prose(text: str, is_likely: bool) -> bool:
    """Whether a text has no trees. A lone (two words) is one only with no sign of prose around it."""
    if _TREE.search(text):
        return is_likely and _WORDS_TO_A_BRACKET * text.count("(") < len(text.split())
    lines = [line for line in map(str.strip, text.split("\n")) if line and not _REMARK_LINE.match(line)]
    return is_likely or not lines or not all(map(_FLAT_LINE.fullmatch, lines))


def holds_trees(text: str) -> bool:
    """An essay may quote a tree, but a treebank is mostly brackets, if only after a long header."""
    if not (first := _NESTED_BRACKETS.search(text, 0, _LONGEST_HEADER)):
        return False
    sample = text[first.start() : first.start() + _SAMPLE]
    if len(sample) < _SAMPLE:
        sample = _REMARK_BLOCK.sub("", text[: first.start()]) + sample
    return 2 * len("".join(_BRACKETED.findall(sample))) > len("".join(sample.split()))


def split_blocks(text: str, dropped: Counter[str]) -> Iterator[Block]:
    if "/*" in text or "/~*" in text:
        text = _REMARK_BLOCK.sub(lambda match: "\n" * match[0].count("\n"), text)
    if "</" in text:
        text = _XML_AROUND.sub("", text)
    text, keys = take_trees(text)
    lines = _TRAILING_REMARKS.sub(_without_remarks, text).split("\n")
    for number, line in enumerate(lines):
        if row := _ROW.match(line):
            keys[number] = (row["key"] or row["number"] or row["name"]).strip('" ')
            lines[number] = row["tree"].replace('""', '"') if row["quote"] else row["tree"]
    start, name = 0, None
    while start < len(lines):
        line = lines[start].strip()
        if not line or _is_header(line):
            if named := _NAMES_TREE.match(line):
                name = named[1]
            dropped["lines between trees"] += bool(line)
            start += 1
            continue
        end = _indented_end(lines, start)
        block = "\n".join(lines[start:end])
        if not _is_plain(block) or (end < len(lines) and lines[end][0] == ")"):
            end = _block_end(lines, start)
            block = "\n".join(lines[start:end])
        yield Block(start + 1, block.strip(), keys.get(start, name))
        start, name = end, None


def line_offsets(block: str) -> Iterator[int]:
    """For each tree of a balanced block, how many lines come before it."""
    depth = lines = 0
    for mark in _BRACKET.findall(block):
        if mark == "\n":
            lines += 1
        elif mark == ")":
            depth -= 1
        else:
            if depth == 0:
                yield lines
            depth += 1


def _without_remarks(match: re.Match[str]) -> str:
    """A line that names the next tree stays, as a header."""
    return ")" + "".join(f"\n{line if _NAMES_TREE.match(line) else ''}" for line in match[0].split("\n")[1:])


def _indented_end(lines: list[str], start: int) -> int:
    """The next line at the margin, which ends most trees. An indented tree has no such short cut."""
    if lines[start][0] != "(":
        return start
    end = start + 1
    while end < len(lines) and lines[end][:1] in " \t":
        end += 1
    return end


def _is_plain(block: str) -> bool:
    return bool(block) and not _depth(block) and not _ODD_LINE.search(block)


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
