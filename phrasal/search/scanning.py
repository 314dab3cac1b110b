"""Reading a text piece by piece, and pointing at the place of a fault."""

import re

from phrasal.errors import PhrasalError

_CONTEXT = 50  # characters on each side of a fault


class Scanner:
    def __init__(self, text: str, at: int = 0) -> None:
        self.text, self.at = text, at

    def peek(self, wanted: str) -> re.Match[str] | None:
        return re.compile(wanted, re.ASCII | re.DOTALL).match(self.text, self.at)

    def take(self, wanted: str) -> re.Match[str] | None:
        if found := self.peek(wanted):
            self.at = found.end()
        return found

    def fault(self, message: str, at: int | None = None) -> PhrasalError:
        at = self.at if at is None else at
        start = max(0, at - _CONTEXT)
        shown = "".join(each if each.isprintable() else " " for each in self.text[start : at + _CONTEXT])
        return PhrasalError(
            f"character {at + 1} of the pattern: {message}\n  {shown}\n  {' ' * (at - start)}^"
        )
