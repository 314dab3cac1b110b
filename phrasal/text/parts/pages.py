"""What the pages of a printed text leave in it: the numbers of pages and lines, and running heads."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from phrasal.records import Part

_PAGE_NUMBER = re.compile(
    r"\[P(?:g|age)\.? ?[\divxlc]+\]|^ *+(?:Page \d+(?: of \d+)?|[-–] ?\d{1,4} ?[-–]) *+$\n?", re.MULTILINE
)
_AT_THE_LEFT = re.compile(r"^ *+(\d{1,4})(?:[ \t]++(?![.)] |[.)]$)|$)", re.MULTILINE)
_AT_THE_RIGHT = re.compile(r"(?:  |\t)(\d{1,4}) *+$", re.MULTILINE)
_LINE = re.compile(r"[^\s][^\n\f]*")
_SPACE = re.compile(r"\s*")
_STOP = re.compile(r"[.?!] *$", re.MULTILINE)
_FEWEST_NUMBERS, _SHORT_LINE, _LONGEST_LINE, _MARGIN = 5, 25, 130, 3


def find(text: str) -> list[Part]:
    numbers = (Part(*each.span(), "page-number") for each in _PAGE_NUMBER.finditer(text))
    return [
        *_furniture(text),
        *numbers,
        *_line_numbers(text, _AT_THE_LEFT),
        *_line_numbers(text, _AT_THE_RIGHT),
    ]


def _line_numbers(text: str, side: re.Pattern[str]) -> Iterator[Part]:
    """Numbers that count their lines, whether each line has one or every fifth. Years and items do not."""
    numbered, line, at = [], 0, 0
    for found in side.finditer(text):
        line, at = (
            line + len(_LINE.findall(text, at, found.start(1))) - (side is _AT_THE_RIGHT and bool(at)),
            found.start(1),
        )
        numbered.append((int(found[1]) - line, found))
    for _, group in groupby(numbered, lambda each: each[0]):
        run = [found for _, found in group]
        first, last = int(run[0][1]), int(run[-1][1])
        is_wrapped = run[-1].start() - run[0].start() < _LONGEST_LINE * (last - first)
        # A recipe or a list too may count a few lines, but its lines are short, or whole sentences.
        lines = text[run[0].start() : run[-1].start()]
        is_prose = len(lines) > _SHORT_LINE * (last - first) and 2 * len(_STOP.findall(lines)) < last - first
        is_list = not is_prose and (len(run) < 2 * _FEWEST_NUMBERS or lines.count(".\n\n") > len(run) / 2)
        if len(run) >= _FEWEST_NUMBERS and is_wrapped and not is_list and not 1500 < first < 2100:
            yield from (Part(*each.span(), "line-number") for each in run)


def _furniture(text: str) -> Iterator[Part]:
    """Lines that recur beside form feeds, as in a text that was taken from a PDF."""
    if "\f" not in text:
        return
    pages = [list(_LINE.finditer(text, *page.span())) for page in re.finditer(r"[^\f]+", text)]
    seen = Counter(form for lines in pages for form in set(map(_form, lines[:_MARGIN] + lines[-_MARGIN:])))
    for lines in pages:
        for edge in (lines[:_MARGIN], lines[: -_MARGIN - 1 : -1]):
            for line in edge:
                if seen[form := _form(line)] < max(2, len(pages) / 3) or form.endswith((".", "?", "!")):
                    break
                before = text[max(0, line.start() - _LONGEST_LINE) : line.start()]
                start = line.start() - len(before) + len(before.rstrip())  # a sentence may run on
                end = (_SPACE.match(text, line.end()) or line).end()
                yield Part(start, end, "page-number" if form == "0" else "running-head")


def _form(line: re.Match[str]) -> str:
    return re.sub(r"\d+", "0", " ".join(line[0].split()))
