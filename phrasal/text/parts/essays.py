"""The lines above and below an essay: its writer's name, class and date, its title, and its length.

Each text is judged alone, so its parts do not depend on what is loaded with it.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from phrasal.records import HEADER, HEADING, Part
from phrasal.text.layout import read_line
from phrasal.text.markup import HIDDEN
from phrasal.text.parts.books import NO_CLAUSE, PROSE_FOLLOWS, WORDS_IN_A_TITLE

_LINE = re.compile(rf"[^\s{HIDDEN}](?:.*[^\s{HIDDEN}])?")
_NUMBER = r"(?:about\ |approx\.\ |~)?\d[\d,]{1,5}"
_COUNT = rf"""(?i: [(\[]{_NUMBER}\ words[)\]]
    | [(\[]?(?:word\ ?count|(?:number\ of\ |total\ )?words|total)\ ?[:=]\ *{_NUMBER}(?:\ words)?[)\]]? )\.?"""
_MONTH = r"(?:Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}\.?"
_DAY = r"\d\d?(?:st|nd|rd|th)?"
_FORM = re.compile(
    rf"""{_COUNT} | \d\d?[-./]\d\d?[-./](?:\d\d){{1,2}} | \d{{4}}-\d\d-\d\d
    | (?:[A-Z][a-z]+day,?\ )?(?:{_DAY}\ {_MONTH}|{_MONTH}\ {_DAY}),?\ \d{{4}}
    | (?i:class|group|grade|form|year)\ \d\d?\ ?[A-Za-z]?
    | (?i:(?:full\ |first\ |sur|student(?:['’]s)?\ )?name|student(?:\ id|\ number)?
      |class|group|teacher|course|date) \ ?:(?:\s*+\S++){{0,5}}(?<![.?!])""",
    re.VERBOSE,
)
_FOOT = re.compile(rf"(?:^|(?<=[.?!]\ ))\ *(?P<count>{_COUNT}|(?P<bare>^{_NUMBER}\ words))\s*\Z", re.X | re.M)
_UNSTOPPED = re.compile(r"(?!.*[a-z]{3}[.?!] ).*[\w)]")
# A question about the writer, or to the reader, is more often part of a message than a prompt.
_PROMPT = re.compile(
    r"(?!.*\b(?i:I|me|my|any(?:one|body)|some(?:one|body)|your?(?! (?:agree|think|prefer|opinion)))\b)"
    r"[A-Z][^.?!]{10,150}\?"
)
_GREETING = re.compile(r"(?i)(?:dear|hello|hey|hi)\b")
_SENTENCE_END = re.compile(r"\w[.?!]\s")
_MOST_LINES, _WORDS_IN_A_PARAGRAPH, _WORDS_IN_AN_ESSAY = 8, 20, 40
_LONGEST_FOOT, _WRAPPED = 200, 130  # characters


def find(text: str) -> Iterator[Part]:
    foot = _FOOT.search(text, max(0, len(text) - _LONGEST_FOOT))
    if foot and not PROSE_FOLLOWS.match(text, 0, foot.start()):
        foot = None
    if foot and foot["bare"] and len(text.split()) < _WORDS_IN_AN_ESSAY:  # it may answer a question
        foot = None
    top = [each for each in _top(text) if PROSE_FOLLOWS.match(text, each.end)]
    if foot or any(each.kind == HEADER for each in top) or (top and _is_long(text, top[-1].end)):
        yield from top
    if foot:
        yield Part(*foot.span("count"), HEADER)


def _top(text: str) -> list[Part]:
    """Lines of a form, names, and one title. A line counts once it is seen not to run on into the prose."""
    parts, sure, has_title = list[Part](), 0, False
    for found, following in pairwise(islice(_LINE.finditer(text), _MOST_LINES + 1)):
        line, after = found[0], following[0]
        is_apart = text.count("\n", found.end(), following.start()) > 1
        is_short = len(line.split()) <= WORDS_IN_A_TITLE and _UNSTOPPED.fullmatch(line)
        if len(line) > 2 * _WRAPPED or _GREETING.match(line):
            break
        if is_form := _FORM.fullmatch(line) is not None:
            stands_alone = True
        elif not has_title and _PROMPT.fullmatch(line):
            is_paragraph = len(after) > _WRAPPED and _SENTENCE_END.search(after)
            has_title, stands_alone = True, bool(is_apart or is_paragraph)
        elif is_short and (
            (is_name := read_line(line, 0).is_title) or (not has_title and NO_CLAUSE.match(line))
        ):
            has_title |= not is_name
            stands_alone = is_apart or (after[0].isupper() and len(after) > 2 * len(line))
        else:
            break
        parts.append(Part(*found.span(), HEADER if is_form else HEADING))
        sure = len(parts) if stands_alone else sure
    return parts[:sure]


def _is_long(text: str, start: int) -> bool:
    """Whether more follows than a review has, and in longer paragraphs than the turns of a chat."""
    rest = text[start : start + 20 * _WORDS_IN_AN_ESSAY].lstrip()
    first = re.split(r"\n\s*\n", rest)[0]
    return len(rest.split()) >= _WORDS_IN_AN_ESSAY and len(first.split()) >= _WORDS_IN_A_PARAGRAPH
