"""The running text of HTML, which Markdown and Word also become."""

import re
from html.parser import HTMLParser

from phrasal.io.files import File
from phrasal.records import Block

_BLOCK = re.compile(
    "address|article|aside|blockquote|body|caption|center|d[dlt]|details|div|fieldset|figcaption|figure|footer"
    "|form|h[1-6r]|header|legend|li|main|nav|[ou]l|p|pre|section|summary|table|t[dhr]"
)
# What a browser hides, or shows as a control or as a site's furniture. All of these need an end tag.
_NO_TEXT = re.compile("button|del|iframe|nav|noscript|script|select|style|svg|template|textarea|title")
_HAS_NO_END = re.compile("area|base|body|br|col|embed|hr|img|input|link|meta|option|source|wbr")
# The elements that may lack an end tag, and the tags that then end them.
_ENDED_BY = {
    "p": _BLOCK,
    "li": re.compile("li|[ou]l"),
    **dict.fromkeys(("dd", "dt"), re.compile("d[dlt]")),
    **dict.fromkeys(("td", "th"), re.compile("t[dhr]|table")),
    "tr": re.compile("tr|table"),
}
# Raised numbers after a word, a year or a mark. Those after one or two other letters are powers, as in km2.
_SHORT_WORDS = "am|an|as|at|be|by|do|go|he|if|is|it|me|my|no|of|on|or|so|to|up|us|we"
_NOTE_NUMBERS = re.compile(
    rf"(?=<sup>)(?:(?<=[^\W\d]{{3}})|(?<=\b(?:{_SHORT_WORDS}))|(?<=\b(?-i:I))|(?<=\b[12]\d{{3}})"
    r"|(?<=[.,;:!?”’\"]))<sup>(?:<a\b[^>]*>|</a>|[\d\[\](),–-])+</sup>",
    re.IGNORECASE,
)
_POWER_OF_NUMBER = re.compile(r"(?<=\d)(?=<sup>[−–-]?\d)", re.IGNORECASE)  # which must not become its digits
_HIDING_STYLE = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_LINK_OF_NOTE = re.compile(r"#(?:foot|end)note-|#cite_(?:note|ref)|#fn(?:ref)?[:\d]")
_SPACES = re.compile(r"[ \t\r\n\f]+")


def read(file: File) -> list[Block]:
    return [Block(text_of_html(file.read_text()))]


def text_of_html(html: str) -> str:
    """A blank line stands between paragraphs, headings, items and cells."""
    reader = _Reader()
    reader.feed(_POWER_OF_NUMBER.sub("^", _NOTE_NUMBERS.sub("", html)))
    reader.close()
    lines = (" ".join(filter(None, line.split(" "))) for line in "".join(reader.pieces).split("\n"))
    text = re.sub(r"\n\s*\n", "\n\n", "\n".join(lines)).strip()
    return f"{text}\n" if text else ""


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._skipped: list[str] = []  # the element that is being left out, and those of its name inside it
        self._keeps_lines = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._end_implied_by(tag)
        if self._skipped:
            self._skipped += [tag] * (tag == self._skipped[0])
            return
        self._break_at(tag, is_start=True)
        if self._is_left_out(tag, {name: value or "" for name, value in attrs}):
            self._skipped.append(tag)

    def handle_endtag(self, tag: str) -> None:
        self._end_implied_by(tag)
        if self._skipped[-1:] == [tag]:
            self._skipped.pop()
        if not self._skipped:
            self._break_at(tag, is_start=False)

    def handle_data(self, data: str) -> None:
        if not self._skipped:
            self.pieces.append(data.replace("\r\n", "\n") if self._keeps_lines else _SPACES.sub(" ", data))

    def _end_implied_by(self, tag: str) -> None:
        if self._skipped and (ending := _ENDED_BY.get(self._skipped[0])) and ending.fullmatch(tag):
            self._skipped.clear()

    def _break_at(self, tag: str, is_start: bool) -> None:
        if tag == "pre":
            self._keeps_lines = is_start
        if _BLOCK.fullmatch(tag):
            self.pieces.append("\n\n")
        elif tag == "br" and is_start:
            self.pieces.append("\n")

    def _is_left_out(self, tag: str, attributes: dict[str, str]) -> bool:
        if _NO_TEXT.fullmatch(tag) or (tag == "code" and self._keeps_lines):
            return True
        if tag == "a" and _LINK_OF_NOTE.match(attributes.get("href", "")):
            return True
        is_hidden = "hidden" in attributes or _HIDING_STYLE.search(attributes.get("style", ""))
        is_furniture = attributes.get("role") == "navigation"
        return bool(is_hidden or is_furniture) and not _HAS_NO_END.fullmatch(tag)
