"""A list of references: a usual heading, and entries under it."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence

from phrasal.records import Part
from phrasal.text.markup import HIDDEN

_HEADING = re.compile(
    rf"""^[\#*_\ \t{HIDDEN}]*+ (?:(?:\d{{1,2}}|[IVX]{{1,4}})[.)]?\s+)?
    (?:(?:list\ of|selected|select|annotated|primary|secondary)\ )?
    (?: references?(?:\ (?:list|cited|page|and\ notes|and\ further\ reading))? | notes\ and\ references
      | bibliograph(?:y|ie|ical\ references) | (?:works?|literature|sources)\ (?:cited|consulted|used)
      | cited\ (?:works|literature|references) | sources | citations | further\ reading | literature?
      | literaturverzeichnis | quellen(?:verzeichnis)? | r[ée]f[ée]rences(?:\ bibliographiques)?
      | refer[eê]ncias | bibliograf[ií]a | heimildir | heimildaskrá
    ) [*_:.\ \t]*+$""",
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
    | (?![a-z]){_NAME}(?:[\s,;&]++{_NAME}){{0,60}}+
      (?: [.:] | ,?\s*+[“"‘] | ,?\s*+\(?{_YEAR}(?!\)?,?\s*+[a-z]) ) )""",
    re.VERBOSE,
)
_SOURCE = re.compile(
    rf"\b{_YEAR}|https?:|www\.|\bdoi\b|\bpp?\.\s?\d|\d[-–]\d+\.|\b(?:Press|Print|Web)\b", re.IGNORECASE
)
_SURE = re.compile(
    rf"[.,]\s\({_YEAR}[^()]{{0,20}}\)\.|\bdoi[:.]|\b(?:Retrieved|Accessed|Available)\b.{{0,40}}(?:http|\d{{4}})|^\[\d+\]"
)
_NEXT_SECTION = re.compile(
    r"\W*(?:[A-Z]\s+)?(?:Appendi|Acknowledg|Figure|Table|Supplement|Chapter|Notes\b)", re.IGNORECASE
)
_MOST_OTHERS, _LONGEST_ENTRY, _LONGEST_REST = 3, 1_500, 300  # items in a row, and characters


def find(text: str, headings: Sequence[int]) -> Iterator[Part]:
    """`headings` are where the reader knows that a section starts."""
    done = 0
    for heading in _HEADING.finditer(text):
        following = bisect_right(headings, heading.end())
        limit = headings[following] if following < len(headings) else len(text)
        if heading.start() >= done:
            for part in _entries(text, heading, limit):
                done = part.end
                yield part


def _entries(text: str, heading: re.Match[str], limit: int) -> Iterator[Part]:
    """Prose between entries, as in an annotated list, stays. A wrapped entry may be several items."""
    start, end, at, others = heading.start(), 0, heading.end(), 0
    while others < _MOST_OTHERS and (found := _ITEM.match(text, at, min(limit, at + 10 * _LONGEST_ENTRY))):
        item, at = found[1], found.end()
        goes_on = bool(end) and at - end < _LONGEST_REST and not re.search(r"\n\s*\n", text[end:at])
        if _NEXT_SECTION.match(item) and not _SURE.search(item):
            break
        is_entry = _SURE.search(item) or (_AUTHORS.match(item) and (goes_on or _SOURCE.search(item)))
        if (is_entry and len(item) < _LONGEST_ENTRY) or (goes_on and _SOURCE.search(item[-30:])):
            if others and not end:
                return
            if others and not goes_on:
                yield Part(start, end, "references")
                start = found.start(1)
            end, others = at, 0
        else:
            others += 1
    if end:
        yield Part(start, end, "references")
