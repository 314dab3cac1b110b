"""Gathering the pieces of marked-up text into paragraphs."""

import re

from phrasal.errors import PhrasalError
from phrasal.records import BODY, HEADING, Block

MOST_DEPTH = 10_000
_LONGEST_HEADING = 250  # people also give a heading's style to whole paragraphs

_UP, _DOWN = "\ufdd0", "\ufdd1"  # around raised text; Unicode keeps these for a program's own use
# Raised numbers after a word, a year or a mark. Those after one or two other letters are powers, as in km2.
_SHORT_WORDS = "am|an|as|at|be|by|do|go|he|if|is|it|me|my|no|of|on|or|so|to|up|us|we"
_NOTE_NUMBERS = re.compile(
    rf"(?={_UP})(?:^|(?<=[^\W\d]{{3}})|(?<=\b(?i:{_SHORT_WORDS}))|(?<=\bI)|(?<=\b[12]\d{{3}})"
    rf"|(?<=[.,;:!?”’\"])){_UP}[\d\[\](),–-]+{_DOWN}"
)
_POWER_OF_NUMBER = re.compile(rf"(?<=\d){_UP}(?=[−–-]?\d)")  # which must not become its digits


class Story:
    """A run of paragraphs. Each kind has its own open one, so what interrupts a sentence comes after it."""

    def __init__(self, outer: "Story | None" = None) -> None:
        self.paragraphs: list[tuple[str, list[str]]] = outer.paragraphs if outer else []
        self._open: dict[str, list[str]] = {}

    def write(self, text: str, kind: str, is_raised: bool = False) -> None:
        if kind not in self._open:
            if not text.strip():
                return
            self.paragraphs.append((kind, self._open.setdefault(kind, [])))
        self._open[kind].append(_UP + text + _DOWN if is_raised else text)

    def end(self, *kinds: str) -> None:
        for kind in kinds:
            self._open.pop(kind, None)

    def end_all(self) -> None:
        self._open.clear()

    def blocks(self) -> list[Block]:
        return [
            Block(text, BODY if kind == HEADING and len(text) > _LONGEST_HEADING else kind)
            for kind, pieces in self.paragraphs
            if (text := _tidied("".join(pieces)))
        ]


def require_shallow(name: str, depth: int, most: int = MOST_DEPTH) -> None:
    if depth > most:
        raise PhrasalError(f"{name}: its parts are nested over {most:,} deep; save its text as .txt")


def _tidied(text: str) -> str:
    if _UP in text:
        text = _POWER_OF_NUMBER.sub("^", _NOTE_NUMBERS.sub("", text.replace(_DOWN + _UP, "")))
        text = text.replace(_UP, "").replace(_DOWN, "")
    lines = (" ".join(filter(None, line.split(" "))) for line in text.replace("\t", " ").split("\n"))
    return re.sub(r"\n\s*\n", "\n\n", "\n".join(lines)).strip()
