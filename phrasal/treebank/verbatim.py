"""Reading raw text so that each character keeps its place in the file."""

import re
from collections.abc import Iterator

from phrasal.treebank.decoding import UNDECODABLE, decode
from phrasal.treebank.sources import Source, bad_line, display_name, read_chunks

# A CR at the very end may be the first half of a CRLF.
_AFTER_LINE = re.compile(r"(?<=\n)|(?<=\r)(?=[^\n])")


def lines_of(text: str) -> list[str]:
    """Each with its own end."""
    return list(filter(None, _AFTER_LINE.split(text)))


def read_verbatim(source: Source, encoding: str | None, max_size: int | None = None) -> Iterator[list[str]]:
    """Lines with their own ends, grouped as they arrive. Only a byte-order mark at the start is left out."""
    name, count, unfinished, is_first = display_name(source), 0, "", True
    for text in filter(None, decode(read_chunks(source), name, encoding)):
        if is_first:
            text, is_first = text.removeprefix("\ufeff"), False
        *lines, unfinished = _AFTER_LINE.split(unfinished + text)
        for index, line in enumerate([*lines, unfinished]):
            if UNDECODABLE in line or (max_size and len(line.rstrip("\r\n")) > max_size):
                yield lines[:index]
                raise bad_line(f"{name}:{count + index + 1}", line, encoding, max_size)
        count += len(lines)
        if lines:
            yield lines
    if unfinished:
        yield [unfinished]
