"""Gathering text into blocks, so that a note or an aside does not cut the sentence that it stands in."""

import re
from collections.abc import Iterable

from phrasal.records import BODY, Block

# No text holds a NUL. The other is a noncharacter, which Unicode keeps for such a use.
GLUE = "\0"  # joins the two halves of a word, across a hyphen and spaces
_GAP = "\uffff"  # where something was taken out
_GAPS = re.compile(f"{_GAP}[ ,;]*+(?={_GAP})")
_EMPTIED = re.compile(rf" ?\({_GAP}\)| ?\[{_GAP}\]| ?{_GAP} ?(?=[.,;:!?)\]])|{_GAP}")
_GLUED = re.compile(rf"[-¬\xad]?\s?{GLUE}[\s{GLUE}]*")
_SPACES = re.compile(r"\s{2,}")


class Flow:
    def __init__(self, kind: str = BODY, speaker: str | None = None) -> None:
        self.kind, self.speaker = kind, speaker
        self._blocks: list[Block] = []
        self._pieces: list[str] = []
        self._waiting: list[Block] = []

    def write(self, text: str) -> None:
        self._pieces.append(text)

    def interrupt(self, blocks: Iterable[Block]) -> None:
        """They will follow the paragraph, which goes on."""
        self._pieces.append(_GAP)
        self._waiting += blocks

    def end_paragraph(self, then: Iterable[Block] = ()) -> None:
        text = _tidy("".join(self._pieces))
        if _GAP in text or GLUE in text:
            text = _GLUED.sub("", _tidy(_EMPTIED.sub("", _GAPS.sub("", text))))
        blocks = (Block(text, self.kind, self.speaker), *self._waiting, *then)
        self._blocks += (each for each in blocks if each.text.strip())
        self._pieces, self._waiting = [], []

    def finish(self) -> list[Block]:
        self.end_paragraph()
        return self._blocks


def _tidy(text: str) -> str:
    return _SPACES.sub(lambda spaces: "\n" * min(spaces[0].count("\n"), 2) or " ", text).strip()
