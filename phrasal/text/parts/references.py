"""A list of references: a usual heading, and entries under it."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence

from phrasal.records import Part
from phrasal.text.markup import HIDDEN

_TITLE = r"""(?:(?:list\ of|selected|select|annotated|primary|secondary)\ )?
    (?: references? | bibliograph(?:y|ie|ical\ references) | sources | citations | further\ reading
      | (?:works?|literature|sources|references)\ (?:cited|consulted|used) | literature?
      | cited\ (?:works|literature|references) | literaturverzeichnis | quellen(?:verzeichnis)?
      | r[ée]f[ée]rences(?:\ bibliographiques)? | refer[eê]ncias | bibliograf[ií]a | heimilda?(?:ir|skrá)
    )"""
_HEADING = re.compile(
    rf"""^[\#*_\ \t{HIDDEN}]*+ (?:(?:chapter\ )?(?:\d[\d.]{{0,4}}|[IVX]{{1,4}})[.):]?\s+)? (?:notes\ and\ )?
    {_TITLE} (?:\ (?:list|page|and\ notes)|\ (?:and|&)\ {_TITLE})? (?:\ ?[(\[][\w\ ]{{1,20}}[)\]])?
    [*_:.\ \t]*+$ (?:\n[-=]{{3,}}\ *$)?""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
# It ends with its paragraph, or where a line looks finished and the next does not go on.
_ITEM = re.compile(
    rf"""[\s{HIDDEN}]*+(\S.*?)
    (?= \ *+\n[\ \t{HIDDEN}]*+\n | \s*+\Z | (?<=[.\d)\]/])\ *+\n(?![ \t]*[a-z(])
      | \n\ *(?:\[\d+\]|[A-Z][\w'’-]+,\ [A-Z]) )""",
    re.VERBOSE | re.DOTALL,
)
_YEAR = r"(?:(?:1[5-9]|20)\d\d[a-z]?\b|n\.\s?d\.|in\ press|forthcoming)"
_NAME = r"(?:[^\W\d_a-z][\w'’-]*+|and|et|al|van|von|de[lnr]?|d[aiu]|l[ae]|of|for|the|on|eds?)"
_NUMBER = r"(?:\[\w{1,10}\]|\(?\d{1,3}[.)]?|[-*•])\s*+"
_AUTHORS = re.compile(
    rf"""(?:{_NUMBER})? (?: [-—_]{{3}} | [“"‘*_] | https?:|www\.
    | (?![a-z]|(?:Dr|Mrs?|Ms|Prof)\.){_NAME}(?:[\s,;&]++{_NAME}){{0,60}}+
      (?: [.:] | ,?\s*+(?:[“"‘(]|{_YEAR}) ) )""",
    re.VERBOSE,
)
# In a sentence, a year follows a preposition, or has more words after it.
_DATE = rf"(?<!\b(?:[Ii]n|of|by|to) )(?<!ince |from |ntil |this )\b{_YEAR}(?!\)?,? (?:[a-z]{{3}}|I\b|we\b))"
_SOURCE = re.compile(rf"{_DATE}|https?:|www\.|\bdoi\b|\bpp?\.\s?\d|\d[-–]\d+\.|\b(?:Press|Print|Web)\.")
_PUBLISHER = re.compile(rf"{_NAME}(?:[\s,.&]++{_NAME})*+:\s*+{_NAME}(?:[\s,&]++{_NAME})*+\.?")
_SURE = re.compile(
    rf"[.,]\s\({_YEAR}[^()]{{0,20}}\)\.|\bdoi[:.]|\b(?:Retrieved|Accessed|Available)\b.{{0,40}}(?:http|\d{{4}})|^\[\d+\]"
)
_NEXT_SECTION = re.compile(
    r"\W*(?:[A-Z]\s+)?(?:Appendi|Acknowledg|Figure|Table|Supplement|Chapter|Notes\b)", re.IGNORECASE
)
_MOST_OTHERS = 3  # items in a row
_LONGEST_ENTRY, _LONGEST_REST, _LONGEST_SUBHEADING = 1_500, 300, 30  # characters


def find(text: str, headings: Sequence[int]) -> Iterator[Part]:
    """`headings` are where the reader knows that a section starts."""
    found = list(_HEADING.finditer(text))
    starts = sorted([*headings, *(each.start() for each in found), len(text)])
    for heading in found:
        yield from _entries(text, heading, starts[bisect_left(starts, heading.end())])


def _entries(text: str, heading: re.Match[str], limit: int) -> Iterator[Part]:
    """Prose between entries, as in an annotated list, stays. A wrapped entry may be several items."""
    start, end, at, others, opened = heading.start(), 0, heading.end(), 0, None
    while others < _MOST_OTHERS and (found := _ITEM.match(text, at, min(limit, at + 10 * _LONGEST_ENTRY))):
        item, at = found[1], found.end()
        if _NEXT_SECTION.match(item) and not _SURE.search(item):
            break
        opened = opened if opened and _is_near(text, opened.end(), at) else None
        goes_on = bool(end) and _is_near(text, end, at)
        is_last_line = (goes_on or opened) and (
            _SOURCE.search(item, len(item) - 30) or _PUBLISHER.fullmatch(item)
        )
        is_entry = _SURE.search(item) or (_AUTHORS.match(item) and _SOURCE.search(item))
        is_dense = len(item) < _LONGEST_ENTRY * max(1, len(_SOURCE.findall(item)) // 3)
        if is_last_line or (is_entry and is_dense):
            if others > bool(opened) and not end:
                return
            if others > bool(opened) and not goes_on:
                yield Part(start, end, "references")
                start = (opened or found).start(1)
            end, others, opened = at, 0, None
        elif len(item) < _LONGEST_SUBHEADING and item[-1].isalpha() and item.istitle():
            if at - (end or start) > _LONGEST_REST:
                break
        else:
            others += not opened
            opened = opened or (found if _AUTHORS.match(item) else None)
    if end:
        yield Part(start, end, "references")


def _is_near(text: str, start: int, end: int) -> bool:
    return end - start < _LONGEST_REST and not re.search(r"\n\s*\n", text[start:end])
