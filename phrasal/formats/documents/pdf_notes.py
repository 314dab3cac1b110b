"""The footnotes of a PDF, and their marks."""

import re

from phrasal.formats.documents.pdf_lines import RAISED, SMALL, has_stop, is_like
from phrasal.formats.documents.pdf_pages import Line
from phrasal.records import NOTE
from phrasal.text.english import UNFINISHED

_LABEL = re.compile(r"\ufdd1([^\ufdd2]*)\ufdd2\s*|(\d{1,3}|[*∗†‡§¶‖]+)[.)]?(?:\s+|((?=[A-Z][A-Za-z]|[AI] )))")
_SIGN = re.compile(r"[*†‡](?<=[\w.,;?!”’)].)[*†‡]*(?!\w)")  # which is high enough without being raised
_BASE = re.compile(r"(?<![^\W\d_])[^\W\d_]{1,2}$|(?<![\d.])(\d{1,3})$")  # of a power
_NO_BASES = {"I", "be", "do", "go", "he", "it", "me", "no", "so", "up", "us", "we", *UNFINISHED} - {"a"}
_AFTER_NUMBER = re.compile(r"[/⁄]|[A-Z][a-z]?(?<!In|It|He|We|As|At|So|On|If)(?<!A|I)\b")  # 1/2, 14C


def mark_notes(lines: list[Line], size: float, last: Line | None) -> Line | None:
    """A note begins with a mark that its page has. Takes and gives a page's last line of notes."""
    at_foot, below = set[int](), None  # small type that reaches the end of its column
    for line in reversed(lines):
        if line.size < SMALL * size and (not below or below.y > line.y + size or id(below) in at_foot):
            at_foot.add(id(line))
        below = line
    marked, before = dict[str, Line](), None
    for line in lines:
        label, is_small = _LABEL.match(line.text), line.size < SMALL * size
        mark = label[1] or label[2] if label else ""
        is_set_off = bool(label and (label[1] or label[3] is not None))  # raised, or right against its word
        if label and line.text[label.end() :] and is_small + is_set_off + (mark in marked) > 1:
            if source := marked.pop(mark, None):
                sign = rf"\ufdd1{re.escape(mark)}\ufdd2|(?<=\S){re.escape(mark)}(?<!\d)(?![\w*\ufdd2])"
                source.text = re.sub(sign, "", source.text, count=1).strip() or source.text
            line.kind, line.text, line.starts_note = NOTE, line.text[label.end() :], True
        elif last and before is last and 0 < last.y - line.y < 2.6 * line.size:
            if is_small or (is_like(line.size, last.size) and not line.is_bold):
                line.kind = NOTE
        elif last and id(line) in at_foot and _runs_on(last, line):
            line.kind = NOTE
        if line.kind == NOTE:
            last = line
        elif "\ufdd1" in line.text or _SIGN.search(line.text):
            for mark in RAISED.findall(line.text) + _SIGN.findall(line.text):
                marked.update(dict.fromkeys(mark.split(","), line))
        before = line
    return next((line for line in reversed(lines) if line.kind == NOTE), None)


def _runs_on(last: Line, line: Line) -> bool:
    is_cut = line.text[0].islower() or (last.fill > 0.9 and "/" not in last.text)
    return is_like(line.size, last.size) and not has_stop(last.text) and is_cut


def without_marks(text: str) -> str:
    """Powers stay, as km2 and 10^6. Any other raised number points to a note or a source."""

    def kept(raised: re.Match[str]) -> str:
        before = text[max(raised.start() - 4, 0) : raised.start()]
        if not before[-1:].strip() and _AFTER_NUMBER.match(text, raised.end()):
            return raised[1]
        if (base := _BASE.search(before)) and raised[1].isdigit() and base[0] not in _NO_BASES:
            return "^" * bool(base[1] and raised[1].isascii()) + raised[1]
        return ""

    return RAISED.sub(kept, text)
