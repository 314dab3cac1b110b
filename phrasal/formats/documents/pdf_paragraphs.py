"""From the lines of a PDF to paragraphs, headings and notes."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from phrasal.formats.documents.pdf_lines import has_stop, is_like
from phrasal.formats.documents.pdf_notes import mark_notes, without_marks
from phrasal.formats.documents.pdf_pages import Line, Page
from phrasal.records import BODY, HEADING, NOTE, Block
from phrasal.text.english import UNFINISHED

_FULL = 0.75  # of its column; a shorter line was not wrapped
_CAPTION = re.compile(r"(?i)(?:fig\.|figure|table)\s[A-Z]?[\d.]*[\dIVX](?:[.:]|$|\s(?-i:[A-Z]))")
_HEADING = re.compile(r"(?s)(?=.{,200}\Z)(?=.*[^\W\d]).*[\w?:+]\W?(?<![.!,;])")
_SHORTENED = re.compile(r"\b(?:[A-Z][a-z]{0,3}|al|cf|vs|pp?|[a-z]\.[a-z])\.$")  # or it may be
_SECTION = re.compile(r"\d{1,2}(?:\.\d{1,2})+\.?\s[A-Z][a-z]")


@dataclass(slots=True)
class _Paragraph:
    lines: list[Line]
    page: int  # where it has got to

    def is_prose(self) -> bool:
        return not _CAPTION.match(self.lines[0].text) and any(map(_is_prose, self.lines[-3:]))


def blocks(pages: list[Page], size: float) -> Iterator[Block]:
    """In the order in which they begin, so that each comes after any that it interrupts."""
    texts, last_note = [[line for line in page.lines if line.kind == BODY] for page in pages], None
    for page, lines in zip(pages, texts, strict=True):
        _measure(lines, page.width)
        last_note = mark_notes(lines, size, last_note)
    steps = [(a.y - b.y) / a.size for lines in texts for a, b in pairwise(lines) if a.fill > _FULL]
    leading = median([step for step in steps if 0.8 < step < 3] or [1.2])
    is_bold_rare = 2 * sum(line.is_bold for lines in texts for line in lines) < sum(map(len, texts))
    for paragraph in _paragraphs(pages, size, leading):
        first, last = paragraph.lines[0], paragraph.lines[-1]
        text = without_marks("\n".join(line.text for line in paragraph.lines).replace("\t", " "))
        is_bold = is_bold_rare and first.is_bold and last.is_bold and first.size > 0.85 * size
        stands_out = first.kind == BODY and (first.size > 1.09 * size or is_bold or _SECTION.match(text))
        yield Block(text, HEADING if stands_out and _HEADING.fullmatch(text) else first.kind)


def _paragraphs(pages: list[Page], size: float, leading: float) -> list[_Paragraph]:
    paragraphs, latest = list[_Paragraph](), dict[str, _Paragraph]()
    waiting = None  # for the rest of its sentence, while a caption, a table or a box comes between
    for at, page in enumerate(pages):
        for line in page.lines:
            found = None if line.starts_note else latest.get(line.kind)
            if found and line.kind not in (BODY, NOTE):
                found = found if found.page == at and found is paragraphs[-1] else None
            elif found and line.kind == BODY:
                last, goes_on = found.lines[-1], _continues(found, line, at, leading, page.height)
                if (
                    not goes_on
                    and found.is_prose()
                    and is_like(last.size, size)
                    and (found.lines[1:] or not waiting)
                ):
                    waiting = found if last.fill > _FULL and not has_stop(last.text) else None
                is_taken = goes_on and (last.fill > _FULL or _goes_on(last.text))
                if waiting and waiting is not found and not is_taken and _resumes(waiting, line, at):
                    found, waiting = waiting, None
                elif not goes_on:
                    found = None
            if not found:
                paragraphs.append(found := _Paragraph([], at))
            found.lines.append(line)
            found.page, latest[line.kind] = at, found
    return paragraphs


def _measure(lines: list[Line], width: float) -> None:
    """Each line is held against those around it, up to where another column begins."""
    is_sparse = len(lines) < 10 and all(line.right < 0.6 * width for line in lines)
    lefts = Counter(round(line.left) for line in lines if len(line.text) > 25)
    columns = [left for left, count in lefts.most_common(6) if count > 3]
    for at, line in enumerate(lines):
        left, right, y, reach = line.left, line.right, line.y, 8 * line.size
        edge = width - left if is_sparse else right
        for other in lines[max(at - 3, 0) : at + 4]:
            if other.right > edge and other.left < right and -reach < other.y - y < reach:
                edge = other.right
        for column in columns:
            if edge > column > right and column > left + 12 * line.size:
                edge = column
        line.fill = (right - left) / max(edge - left, 12 * line.size)


def _is_prose(line: Line) -> bool:
    return sum(map(str.islower, line.text.split())) > 3 and not _CAPTION.match(line.text)


def _goes_on(text: str) -> bool:
    return text[-1] in ",-\xad" or text.rsplit(None, 1)[-1] in UNFINISHED


def _continues(paragraph: _Paragraph, line: Line, page: int, leading: float, height: float) -> bool:
    lines, last = paragraph.lines, paragraph.lines[-1]
    if len(lines) > 1 and 0.8 < (own := (lines[-2].y - last.y) / last.size) < 3:
        leading = own
    step = (last.y - line.y) / last.size
    is_below = paragraph.page == page and step > -0.5
    if is_below and step < 1.3 * leading:
        return _follows(last, line, len(lines) == 1, last.y > height - 72)
    # There is a gap, or a new column or page.
    is_full, is_lower = last.fill > _FULL, line.text[0].islower()
    if not is_like(line.size, last.size) or (line.is_bold != last.is_bold and not is_lower):
        return False
    if _CAPTION.match(line.text) or (_CAPTION.match(lines[0].text) and not _goes_on(last.text)):
        return False
    if has_stop(last.text):
        return is_full and not is_below and (is_lower or _SHORTENED.search(last.text[-9:]) is not None)
    if is_lower:
        return _goes_on(last.text) or (last.fill > 0.5 and paragraph.is_prose())
    if _goes_on(last.text):
        return _is_text(line) if is_full else is_below and line.text[0].isdecimal()
    had_no_room = step < 2.6 and len(lines) == 1 if is_below else last.y < height / 2
    return is_full and had_no_room and _is_text(line) and paragraph.is_prose()


def _follows(last: Line, line: Line, is_alone: bool, is_at_top: bool) -> bool:
    """Of a line right under another. In doubt it does, since the tokenizer too looks at line ends."""
    is_full, is_lower = last.fill > _FULL, line.text[0].islower()
    if is_full and (is_lower or _goes_on(last.text)):
        return True
    if not is_full and _CAPTION.match(line.text):
        return False
    if line.is_bold != last.is_bold or not is_like(line.size, last.size):
        is_open = is_full and not has_stop(last.text) and not last.is_bold
        return is_open and 0.8 < line.size / last.size < 1.25 and _is_prose(last)
    if has_stop(last.text):
        return is_lower or (is_full and line.left < last.left + line.size / 2)
    if is_alone and last.fill < 0.6 and not last.is_bold and not _goes_on(last.text):
        return not is_at_top and any(word.islower() and word not in UNFINISHED for word in last.text.split())
    return True


def _is_text(line: Line) -> bool:
    """As against a label, or a row of a table."""
    is_wrapped = line.fill > _FULL and any(map(str.islower, line.text.split()))
    return is_wrapped or has_stop(line.text) or ". " in line.text


def _resumes(waiting: _Paragraph, line: Line, page: int) -> bool:
    last = waiting.lines[-1]
    if page > waiting.page + 2 or not is_like(line.size, last.size) or line.is_bold or not _is_text(line):
        return False
    if line.text[0].islower():
        return _is_prose(line) or has_stop(line.text) or ". " in line.text
    return _is_prose(line) and _goes_on(last.text) and (page > waiting.page or line.y > last.y)
