"""From the pieces on the pages of a PDF to lines, without line numbers and with their drop caps."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, islice, pairwise
from operator import itemgetter
from statistics import median

from phrasal.formats.documents.pdf_pages import NUMBER, Line, Page

SMALL = 0.93  # of one size of type against another
RAISED = re.compile("\ufdd1([^\ufdd2]*)\ufdd2")  # as it stands in the text of a line
_CAP = re.compile(r"[\"'“‘]?[^\W\d_]")
# What is left of a word without its first letter, and is no word itself.
_REST = re.compile(
    r"(?i)(?![aeiouy]|[^aeiou][aeiouy]|[bcfgps]l|[bcdfgptw]r|[cgpstw]h|s[ckmnpqtw]|tw|kn).*|.y?"
    r"|bo(?:ut|ve)|cross|gainst|mong|mid|nother|ny\w+|nimals?|merica\w*|round|re|magine|deas?|taly"
)


def is_like(size: float, other: float) -> bool:
    return SMALL * other < size < other / SMALL


def has_stop(text: str) -> bool:
    text = RAISED.sub("", text) if "\ufdd1" in text else text
    return text.rstrip("\"'”’)] ").endswith((".", "?", "!"))


def take_line_numbers(pages: list[Page]) -> None:
    """They count up in even steps, one under another, in a strip that the text keeps clear of."""
    numbers = [
        (at, piece)
        for at, page in enumerate(pages)
        for before, piece in pairwise(page.lines[:1] + page.lines)
        if len(piece.text) < 8 and piece.text.strip().isdecimal() and before.text.count(".", -8) < 4
    ]
    strips, right = list[list[tuple[int, Line]]](), float("-inf")
    for at, piece in sorted(numbers, key=lambda each: each[1].left):
        if piece.left > right:
            strips.append([])
        strips[-1].append((at, piece))
        right = max(right, piece.right)
    for strip in sorted(strips, key=len)[-8:]:
        steps, crossing, beside = Counter[int](), 0.0, 0
        for at, found in groupby(sorted(strip, key=lambda each: (each[0], -each[1].y)), lambda each: each[0]):
            column = [piece for _, piece in found]
            steps.update(int(b.text) - int(a.text) for a, b in pairwise(column))
            middle = median(each.left + 2 for each in column)
            for each in pages[at].lines:
                is_beside = column[-1].y - 3 < each.y < column[0].y + 3
                if each.left < middle < each.right and not each.text.strip().isdecimal():
                    crossing += 1 if is_beside else 0.25  # it may be a running head
                beside += is_beside and len(each.text) > 20
        step, count = max(steps.items(), key=itemgetter(1), default=(0, 0))
        is_even = step in (1, 2, 3, 4, 5, 10) and count * step > 1 and count >= 0.6 * steps.total()
        # The items of a list take several lines each, and other text runs above and below a table.
        if is_even and len(strip) * step > max(4 * crossing, beside / 3):
            for _, piece in strip:
                piece.kind = "line-number"


def whole_lines(pieces: Iterable[Line]) -> Iterator[Line]:
    """A tab stands for a wide gap."""
    row: list[Line] = []
    for piece in pieces:
        if row:
            last = row[-1]
            small, large = sorted((last.size, piece.size))
            is_beside = abs(piece.y - last.y) < 0.6 * large and piece.left > last.right - large
            if not is_beside or _is_cap(last, piece) or (large > 2 * small and _is_cap(piece, last)):
                yield _joined(row)
                row = []
        row.append(piece)
    if row:
        yield _joined(row)


def _joined(row: list[Line]) -> Line:
    main, text = row[0], row[0].text
    if len(row) > 1:
        main = max(row, key=lambda each: (not NUMBER.fullmatch(each.text.strip()), len(each.text)))
        texts = list[str]()
        for before, piece in pairwise([row[0], *row]):
            gap, text = (piece.left - before.right) / main.size, piece.text
            if piece.y > main.y + 0.15 * main.size and NUMBER.fullmatch(mark := text.strip()):
                text = text.replace(mark, f"\ufdd1{mark}\ufdd2")
            texts += "\t" if gap > 2 else " " * (gap > 0.2), text
        text = re.sub(" ?\t ?", "\t", re.sub("  +", " ", "".join(texts))).replace("\ufdd2\ufdd1", "")
        main.left, main.right = row[0].left, row[-1].right
    main.text = text.strip()
    return main


def _is_cap(cap: Line, line: Line) -> bool:
    return cap.size > 1.6 * line.size and bool(_CAP.fullmatch(cap.text.strip())) and cap.text.isupper()


def join_drop_caps(lines: list[Line]) -> None:
    """A file may have the letter anywhere, so its line is found by place."""
    for cap in list(islice((each for each in lines if len(each.text) < 3 and each.size > 16), 20)):
        beside = [
            each
            for each in lines
            if _is_cap(cap, each)
            and cap.left < each.left < cap.left + 1.2 * cap.size + each.size
            and -each.size / 2 < each.y - cap.y < 0.8 * cap.size
        ]
        if first := max(beside, key=lambda each: each.y, default=None):
            rest = "".join(next(groupby(first.text, str.isalpha))[1])
            is_word = cap.text[-1] in "AI" and rest.isalpha() and not _REST.fullmatch(rest)
            first.text = cap.text + " " * is_word + first.text
            lines.remove(cap)
            for each in beside:
                each.left = cap.left
