"""Telling the running heads, page numbers and tables of contents of a PDF from its text."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from phrasal.formats.documents.pdf_lines import RAISED, SMALL, has_stop
from phrasal.formats.documents.pdf_pages import Line, Page
from phrasal.records import BODY

_PAGE_NUMBER = re.compile(
    r"(?i:[-–—\[(\s]{0,3}(?:page\s|p\.\s?)?)(\d{1,5}|[ivx]{1,6})"
    r"(?i:\s?(?:of|/)\s?\d+|\s\|\sp ?a ?g ?e)?[-–—\])\s]{0,3}"
)
_NUMBERS = re.compile(r"\d+|\b[ivx]+$")
_LABEL = re.compile(
    r"(?i)(?:question|answer|task|exercise|problem|item|part|section|chapter|lesson|unit|essay|text|story"
    r"|interview|participant|student|day|week|table|figure) \d"
)
_MOST_LINES = 12  # of a head or a foot
_TITLE = re.compile(r"(?i)(?:table of |brief )?contents|list of (?:figures|tables)")
_ENTRY = re.compile(r"(\t|[._·…] ?[._·…] ?[._·…]\s?)[- ]{0,2}(\d{1,4}|[ivx]{1,6})[- ]{0,2}$")


class _Outer(NamedTuple):
    """A line near the top or the foot of its page."""

    line: Line
    at: int  # the page
    place: tuple[int, int]  # which edge, and how far from it
    keys: list[Hashable]  # one of which it shares with its like on other pages


def mark_furniture(pages: list[Page], size: float) -> None:
    """It stands outside all text, and recurs in one place, perhaps with the page's number in it."""
    edges = [list(_outer(page, at, side, size)) for at, page in enumerate(pages) for side in (1, -1)]
    seen = defaultdict[Hashable, set[int]](set)
    for each in (each for edge in edges for each in edge):
        seen[each.line.text].add(each.at)
        for key in each.keys:
            seen[key].add(each.at)

    def recurs(each: _Outer) -> bool:
        least = (2, 2 if _PAGE_NUMBER.fullmatch(each.line.text) else 3)
        return any(len(seen[key]) >= least[at > 0] for at, key in enumerate(each.keys))

    taken, recurring = Counter[Hashable](), Counter[Hashable]()
    for each in (each for edge in edges for each in edge):
        taken[each.place] += 1
        recurring[each.place] += recurs(each)
    doubtful = []
    for edge in edges:
        has_number = False
        for each, inner in zip(edge, [*edge[1:], None], strict=False):
            line, page, count = each.line, pages[each.at], recurring[each.place]
            is_apart = not inner or abs(line.y - inner.line.y) > 1.8 * size
            is_usual = count >= taken[each.place] / 2
            if number := _PAGE_NUMBER.fullmatch(line.text):
                is_outside = each.place[1] < page.height / 4 or len(page.lines) == 1
                is_likely = recurs(each) or number[1] == str(each.at + 1) or (is_apart and each.place[1] < 60)
                is_likely |= is_apart and (is_usual or line.left > page.width / 3)
                if has_number or not ((is_outside and is_likely) or _is_dressed(number)):
                    break
                line.kind, has_number = "page-number", True
            elif is_usual and recurs(each) and (is_apart or not _is_running_text(line, size)):
                line.kind = "running-head"
                doubtful.append(each)
            elif is_apart and not has_stop(line.text) and line.size < size / SMALL and not line.is_bold:
                # The head of one section only, or of the only page.
                is_in_margin = line.size < SMALL * size and each.place[1] < 54 and not line.text[0].islower()
                if is_in_margin or (each.at and each is edge[0] and count > 0.6 * taken[each.place]):
                    line.kind = "running-head"
                    doubtful.append(each)
                break
            else:
                break

    _restore_text(doubtful, pages, size, seen)


def _restore_text(
    heads: list[_Outer], pages: list[Page], size: float, seen: dict[Hashable, set[int]]
) -> None:
    """A question or a refrain may recur too, but it is set like the text, and no sentence runs past it."""
    bodies = [[line for line in page.lines if line.kind == BODY] for page in pages]
    passed = {
        at
        for at, (before, lines) in enumerate(pairwise(bodies), 1)
        if before and lines and lines[0].text[0].islower() and _is_unfinished(before, size)
    }
    in_the_way = {each.place for each in heads if each.at + (each.place[0] < 0) in passed}
    margins = [min((line.left for line in lines), default=0) for lines in bodies]
    has_text = any(bodies)
    for line, at, place, keys in heads:
        counts_pages = any(len(seen[key]) > 1 for key in keys[1:]) and not _LABEL.match(line.text)
        is_fixed = len(seen[line.text]) > 1 or "\t" in line.text or line.left > margins[at] + 4 * size
        is_label = (is_fixed or (counts_pages and place[1] < 72)) and not has_stop(line.text)
        is_label |= place[0] < 0 and len(seen[line.text]) > 2  # a foot may be a sentence
        is_set_off = line.size < SMALL * size or (is_label and (line.size < size / SMALL or place[1] < 60))
        if place not in in_the_way and not (is_set_off and place[1] < pages[at].height / 4 and has_text):
            line.kind = BODY


def _is_unfinished(lines: list[Line], size: float) -> bool:
    return not has_stop(next((line for line in reversed(lines) if line.size > SMALL * size), lines[-1]).text)


def _outer(page: Page, at: int, side: int, size: float) -> Iterator[_Outer]:
    """From one edge inwards, up to any footnote."""
    marks = {mark for line in page.lines if "\ufdd1" in line.text for mark in RAISED.findall(line.text)}
    lines, wrapped = sorted(page.lines, key=attrgetter("y"), reverse=side > 0)[:_MOST_LINES], 0
    for line in lines:
        words = line.text.split()
        if RAISED.match(line.text) or (words[0] in marks and len(words) > 1 and side < 0):
            return
        place = side, round((page.height - line.y if side > 0 else line.y) / 3) * 3
        counts = (int(word) - at for word in (words[0], words[-1]) if word.isdecimal() and len(word) < 6)
        wording = place, _NUMBERS.sub("0", " ".join(words)) if words[1:] else line.text
        yield _Outer(line, at, place, [wording, *((place, count) for count in counts)])
        if (wrapped := wrapped + _is_running_text(line, size)) > 2:
            return


def _is_dressed(number: re.Match[str]) -> bool:
    return "page" in number[0].lower().replace(" ", "") or number[0][0] == number[0][-1] in "-–—"


def _is_running_text(line: Line, size: float) -> bool:
    return line.size > SMALL * size and "\t" not in line.text and sum(map(str.islower, line.text.split())) > 5


def mark_contents(lines: list[Line]) -> None:
    """Entries end in rising page numbers, after dots, or after a gap if there is a title."""
    likely = ((at, line.text[-14:]) for at, line in enumerate(lines) if line.text[-1] in "0123456789ivx-")
    entries = [(at, found) for at, end in likely if (found := _ENTRY.search(end))]
    run, runs = 0, [0]
    for (before, _), (at, _) in pairwise(entries):  # an entry may take three lines
        run += at - before > 3 or any(has_stop(line.text) for line in lines[before + 1 : at])
        runs.append(run)
    for _, group in groupby(zip(runs, entries, strict=False), key=lambda each: each[0]):
        places, ends = zip(*(entry for _, entry in group), strict=True)
        titles = [at for at in range(max(places[0] - 3, 0), places[0]) if _TITLE.fullmatch(lines[at].text)]
        numbers = [int(end[2]) for end in ends if end[2].isdecimal()]
        rises = sum(a <= b for a, b in pairwise(numbers)) >= max(2, 0.8 * (len(numbers) - 1))
        if titles or (rises and sum(end[1] != "\t" for end in ends) > len(ends) / 2):
            has_prose = titles and any(has_stop(line.text) for line in lines[titles[0] : places[0]])
            for line in lines[titles[0] if titles and not has_prose else places[0] : places[-1] + 1]:
                line.kind = "contents"
