"""Warning of a call that works, but hardly as it was meant: raw text as tokens, or an idle option."""

import inspect
import threading
import warnings
from collections.abc import Iterable, Iterator
from types import FrameType
from typing import TypeVar

from phrasal.errors import UntokenizedWarning
from phrasal.text.untokenized import looks_untokenized

Sentence = TypeVar("Sentence")

ADD_THE_OPTION = 'add --input text (in Python, input="text")'
CALL_PARSE_TEXTS = 'call parse_texts, or Database.parse with input="text"'
_SHOWN = 60  # characters of the sentence


def is_raw(sentence: object) -> bool:
    """Whoever gives a list of tokens has cut them on purpose."""
    return isinstance(sentence, str) and looks_untokenized(sentence)


class Watch:
    """Warns of the first raw sentence that it sees, and of no other."""

    def __init__(self, remedy: str = ADD_THE_OPTION) -> None:
        self._remedy, self._warned = remedy, threading.Lock()

    def see(self, sentence: Sentence) -> Sentence:
        if not self._warned.locked() and is_raw(sentence) and self._warned.acquire(blocking=False):
            text = str(sentence).strip()
            warnings.warn(
                f"{text[:_SHOWN] + '...' * (len(text) > _SHOWN)!r} looks like raw text, "
                f"but was only cut at its spaces; {self._remedy}",
                UntokenizedWarning,
                stacklevel=_callers_level(),
            )
        return sentence

    def over(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        return map(self.see, sentences)


def warn_of_unused(reason: str, **is_given: bool) -> None:
    """The result is right without such an option, so a refusal would only break programs that work."""
    for option in filter(is_given.get, is_given):
        warnings.warn(
            f"--{option.replace('_', '-')} has no effect {reason}; leave it out", stacklevel=_callers_level()
        )


def _callers_level() -> int:
    """So that the warning points to the user's own line."""
    frame: FrameType | None = inspect.currentframe()
    level = 0
    while frame and frame.f_globals.get("__name__", "").startswith("phrasal."):
        frame, level = frame.f_back, level + 1
    return level
