"""The one step that decides what of a text is parsed."""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, pairwise

from phrasal.io.files import LINE_END
from phrasal.records import BODY, FOREIGN, HEADER, HEADING, PROSE, Aside, Part
from phrasal.text.markup import HIDDEN, PARAGRAPH_BREAK
from phrasal.text.parts import books, codes, essays, pages, references, transcripts

_LONE_RETURN = re.compile(r"\r(?!\n)")
_SIGN = re.compile(r"[\r\n<\[(@#:]")
_SEEN_BY_RULES = (HEADING, "references", "contents")  # a list's heading goes with it
_PARTING = (
    transcripts.LABEL,
    "references",
    "contents",
    "licence",
    HEADER,
    FOREIGN,
)  # no sentence runs on across these


class Marked:
    """A text with the parts that its reader marked, and those that its wording shows."""

    def __init__(self, text: str, given: Sequence[Part], keep: Collection[str], has_headings: bool) -> None:
        self._text, self._parsed = text, {*PROSE, *keep}
        self.parts, self._turns = list[Part](), list[Part]()
        if not given and not _SIGN.search(text.rstrip()):  # as in most cells of a table
            return
        # Rules see LF as the only line end, and each character keeps its place.
        plain = _LONE_RETURN.sub("\n", text).replace("\r", " ") if "\r" in text else text
        plain = plain.replace("\N{NO-BREAK SPACE}", " ")
        own = [each for each in given if each.kind != BODY]
        prose = _replaced(plain, ((each, " ") for each in own if each.kind not in _SEEN_BY_RULES))
        furniture = _layered([pages.find(prose)])
        unnumbered = _replaced(prose, ((each, " ") for each in furniture))
        self._turns = [each for each in given if each.speaker]
        spoken, turns = transcripts.find(unnumbered, self._turns)
        self._turns = self._turns or turns
        is_laid_out = has_headings and not self._turns
        self.parts = _layered(
            [
                books.licence(plain),
                (each for each in own if each.kind != HEADING),
                furniture,
                books.contents(unnumbered),
                references.find(unnumbered, [each.start for each in own if each.kind == HEADING]),
                spoken,
                codes.find(unnumbered),
                (each for each in own if each.kind == HEADING),
                essays.find(unnumbered) if is_laid_out else (),
                books.headings(unnumbered) if is_laid_out else (),
            ]
        )

    def set_aside(self, parts: Sequence[Part]) -> None:
        """What is not parsed already keeps its kind."""
        if parts:
            hidden = (each for each in self.parts if each.kind not in self._parsed)
            self.parts = _layered([hidden, parts, self.parts])

    def shown(self) -> str:
        """Of the same length, with fillers for what is not parsed."""
        hidden = (each for each in self.parts if each.kind not in self._parsed)
        return _replaced(
            self._text, ((each, PARAGRAPH_BREAK if each.kind in _PARTING else " ") for each in hidden)
        )

    def asides(self, origin: int) -> Iterator[Aside]:
        line, counted = 1, 0
        for start, end, kind, _ in self.parts:
            if (
                kind not in self._parsed
                and kind != transcripts.LABEL
                and (said := self._text[start:end].strip())
            ):
                start = self._text.index(said, start)
                line, counted = line + len(LINE_END.findall(self._text, counted, start)), start
                yield Aside(kind, said, line, origin + start, origin + start + len(said))

    def describe(self, start: int, end: int) -> tuple[str, str | None]:
        """The kind and the speaker of a sentence."""
        part, turn = _holding(self.parts, start, end), _holding(self._turns, start, start + 1)
        return part.kind if part else BODY, turn and turn.speaker


def _holding(parts: Sequence[Part], start: int, end: int) -> Part | None:
    at = bisect_right(parts, start, key=lambda each: each.start)
    return parts[at - 1] if at and end <= parts[at - 1].end else None


def _layered(layers: Iterable[Iterable[Part]]) -> list[Part]:
    """Parts in order that do not overlap. Where some did, the one that came first has the stretch."""
    parts = list(chain.from_iterable(layers))
    edges = sorted({edge for each in parts for edge in each[:2]})
    places, owners = {edge: at for at, edge in enumerate(edges)}, list[Part | None]([None] * len(edges))
    for each in reversed(parts):
        first, last = places[each.start], places[each.end]
        owners[first:last] = [each] * (last - first)
    found: list[Part] = []
    for (start, end), owner, before in zip(pairwise(edges), owners, [None, *owners], strict=False):
        if owner:
            found.append(Part(found.pop().start if owner is before else start, end, owner.kind))
    return found


def _replaced(text: str, parts: Iterable[tuple[Part, str]]) -> str:
    """Each part becomes its sign and then nothing that shows."""
    pieces, at = [], 0
    for (start, end, *_), sign in parts:
        pieces += [text[at:start], (sign + HIDDEN * (end - start - 2) + " ")[: end - start]]
        at = end
    return "".join([*pieces, text[at:]])
