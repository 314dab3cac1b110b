"""An e-book's licence, a table of contents, and headings."""

import re
from collections.abc import Iterator

from phrasal.records import HEADING, Part
from phrasal.text.layout import read_line

_MARK = re.compile(
    r"""^[ \t]*(?:
        (?P<start> \*{3}\ ?START\ OF\ TH(?:E|IS)\ (?:COPYRIGHTED\ )?PROJECT\ GUTENBERG (?:[^*]{0,300}\*{3}|.*)
                 | \*END\*?\ ?THE\ SMALL\ PRINT.* )
        (?:\s*(?:Produced|E-?text\ prepared|Transcribed)\ (?:by|from)\ .*(?:\n.*\S.*){0,6})?
      | \*{3}\ ?END\ OF\ TH(?:E|IS)\ (?:COPYRIGHTED\ )?PROJECT\ GUTENBERG.*
      | (?-i:E)ND\ OF\ (?:TH(?:E|IS)\ )?PROJECT\ GUTENBERG(?:'S|\ E-?(?:BOOK|TEXT)).*
    )""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
_LONGEST_LICENCE = 25_000  # characters; more is another text, in a file that joins several
_CONTENTS = re.compile(r"^[#*_ \t]*+(?:table of )?contents[*_:. \t]*+$", re.IGNORECASE | re.MULTILINE)
_NEXT_LINE = re.compile(r"\s*+(\S.{0,150})$", re.MULTILINE)
_ENTRY = re.compile(
    r"(?:(?i:chapter|part|book|section|appendix) \w{1,6}[.:]?|\d[\d.]*|[IVXLC]+[. ])\s+\W?[A-Z][^.?!]*\.?\s*$"
    r"|.*[\s.](?:\d{1,3}|[ivx]+)\s*$"
)
_LEADERS = re.compile(
    r"(?:^[^\n]{1,120}?(?:(?:\. ?){4}|……)[. …]*+(?:\d{1,4}|[ivx]+) *+$\s*+){2,}", re.MULTILINE
)
_ALONE = re.compile(
    r"(?:\A\s*+|\n *+\n[ \t]*+)(?P<line>\S.{0,100}(?<![\s.,;:!?…\"”’'—-]))[ \t]*+"
    r"(?=\n(?P<gap> *\n)?\s*+[\W\d]{0,6}[^\W\d])"
)
_NUMBERED = re.compile(r"#{1,6} |\d{1,2}(?:\.\d{1,2})+\.? +[A-Z]")
NO_CLAUSE = re.compile(r"(?!(?:I|We|You|He|She|It|They|This|There)\b)[A-Z]")
_CHAPTER = re.compile(r"^ *(?:CHAPTER|Chapter) (?:\d+|[IVXLC]+)\.(?= *$)", re.MULTILINE)
PROSE_FOLLOWS = re.compile(r".{0,1000}?[a-z)][.?!]", re.DOTALL)
WORDS_IN_A_TITLE, _WRAPPED = 12, 40


def licence(text: str) -> Iterator[Part]:
    """Project Gutenberg's, which stands before a book's first mark and after its last."""
    marks, after = (
        list(_MARK.finditer(text)) if re.search("PROJECT GUTENBERG|Project Gutenberg", text) else [],
        0,
    )
    for mark, following in zip(marks, [*marks[1:], None], strict=False):
        start, end = (
            (after, mark.end())
            if mark["start"]
            else (mark.start(), following.start() if following else len(text))
        )
        yield Part(start, end, "licence") if end - start < _LONGEST_LICENCE else Part(*mark.span(), "licence")
        after = mark.end()


def contents(text: str) -> Iterator[Part]:
    for heading in _CONTENTS.finditer(text):
        end, seen = heading.end(), list[list[str]]()
        while line := _NEXT_LINE.match(text, end):
            words = re.findall(r"\w+", line[1].lower())
            is_again = bool(seen) and words[:2] == seen[0][: len(words[:2])]  # the first chapter begins
            is_title = read_line(line[1], 0).is_title and not PROSE_FOLLOWS.match(line[1])
            if is_again or not (_ENTRY.match(line[1]) or is_title):
                break
            end = line.end()
            seen.append(words)
        if len(seen) > 1:
            yield Part(heading.start(), end, "contents")
    if re.search(r"[.…]{2} ?\d+ *$|\. \. \d+ *$", text, re.MULTILINE):
        yield from (Part(*each.span(), "contents") for each in _LEADERS.finditer(text))


def headings(text: str) -> Iterator[Part]:
    """A short line with no stop, before prose. Unless it is the title, it needs capitals or a number."""
    yield from (Part(*each.span(), HEADING) for each in _CHAPTER.finditer(text))
    for at, found in enumerate(_ALONE.finditer(text)):
        line, is_apart = found["line"], found["gap"] is not None
        is_first = not at and not text[: found.start()].strip()
        is_title = read_line(line, 0).is_title or (is_first and is_apart and NO_CLAUSE.match(line))
        is_short = len(line.split()) <= WORDS_IN_A_TITLE and (is_apart or len(line) < _WRAPPED)
        if (_NUMBERED.match(line) or (is_title and is_short)) and PROSE_FOLLOWS.match(text, found.end()):
            yield Part(*found.span("line"), HEADING)
