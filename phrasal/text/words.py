"""A word, which is whatever stands between spaces, with its tokens and what it says about sentence ends."""

import re
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import pairwise

from phrasal.text import english
from phrasal.text.conventions import Conventions
from phrasal.text.cut_words import CUT
from phrasal.text.retyping import retype
from phrasal.text.scanning import ELLIPSES, INVISIBLE, last_part, pieces

Token = tuple[str, int, int]

_REMEMBERED = 100_000  # words
_QUOTES = "\"'“”‘„«»`"
_CLOSERS = re.compile(r"""(?:["'”»)\]}*_☺\ufe0f\u200d]|\[\d{1,3}\])*""")
_LAST_STOP = re.compile(r"""(?:[.?!…]|(?:—|--)(?=["”']))[^.?!…]*$""")
_CORE = re.compile(r"[^\W_]+")


class Stop(Enum):
    """The mark at the end of a word, before any closing quotes and brackets."""

    NONE = auto()
    PERIOD = auto()
    ABBREVIATION = auto()
    QUESTION = auto()  # or exclamation
    ELLIPSIS = auto()  # or a dash that breaks off a quotation


@dataclass(slots=True)
class Word:
    text: str  # plain
    tokens: tuple[Token, ...]
    core: str  # the first run of letters or digits
    stop: Stop
    stem: str  # what stands before a full stop
    closers: str  # what stands after the stop
    trails: bool  # as a closing bracket or an emoji does: it stays with the sentence before
    may_end: bool  # a sentence, in the middle of a line

    @property
    def is_lower(self) -> bool:
        return self.core.islower() and self.core[0].isalpha()

    @property
    def is_opener(self) -> bool:
        """Whether this word is all but sure to start a sentence."""
        is_initial = len(self.core) == 1 and (self.stop is not Stop.NONE or f"{self.core}." in self.text)
        core = self.core.lower().removesuffix("n") if "n't" in self.text else self.core.lower()
        return self.core.istitle() and core in english.OPENERS and not is_initial


class Words(dict[str, Word]):
    """Each word as it is written, read once. Most of a text is words that it has used before."""

    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions

    def __missing__(self, written: str) -> Word:
        word = _read_as_written(written, self._conventions)
        if len(self) >= _REMEMBERED:
            self.clear()
        if len(written) < 50:
            self[written] = word
        return word


def as_note(word: Word) -> Word:
    """The mark of a note stays with the sentence before it, and hides no stop."""
    return replace(word, core="", stop=Stop.NONE, trails=True, may_end=True)


def _read_as_written(written: str, conventions: Conventions) -> Word:
    if (retyped := retype(written, conventions)) is None:
        return _read(written, conventions)
    if not retyped.text:
        return Word("", (), "", Stop.NONE, "", "", False, False)
    word, tokens = _read(retyped.text, conventions), []
    for token, first, after in word.tokens:
        start, end = retyped.places[first][0], retyped.places[after - 1][1]
        tokens.append(
            (written[start:end] if conventions.prefers(written[start:end], token) else token, start, end)
        )
    return replace(word, tokens=tuple(tokens))


def _read(written: str, conventions: Conventions) -> Word:
    if written.isascii() and _is_simple(written) and not conventions.cut_words.is_habit:
        return Word(written, ((written, 0, len(written)),), written, Stop.NONE, "", "", False, False)
    text = conventions.plain(written)
    found = list(pieces(text))
    cores = [(start, end) for kind, start, end in found if kind in ("word", "whole", "address")]
    tokens = []
    for start, end in _spans(text, found, conventions):
        token = written[start:end]
        if not (token.isascii() and token[0].isalnum()):
            opens = text[start] in _QUOTES and _opens(written, start, end, cores)
            joins = start > 0 and text[start - 1].isalnum() and text[end : end + 1].isalnum()
            token = conventions.spell(token, opens, joins)
        if cut := conventions.cut_words.cut(token):
            tokens += [(token[:cut] + CUT, start, start + cut), (CUT + token[cut:], start + cut, end)]
        elif token.strip(INVISIBLE + "\ufe0f"):
            tokens.append((token, start, end))
    core = _CORE.search(text) if cores else None
    stop, stem, closers = _ending(text, tokens)
    closes = text == "-RRB-" or (text[0] not in "*_" and _CLOSERS.fullmatch(text) is not None)
    trails = closes or all(kind == "face" for kind, _, _ in found)
    may_end = stop is not Stop.NONE or trails or found[-1][0] == "face"
    return Word(text, tuple(tokens), core[0] if core else "", stop, stem, closers, trails, may_end)


def _is_simple(word: str) -> bool:
    return word.isalnum() and not last_part(word)


def _spans(text: str, found: list[tuple[str, int, int]], conventions: Conventions) -> list[tuple[int, int]]:
    spans: list[tuple[int, int]] = []
    after_word = False
    for kind, start, end in found:
        if after_word and _belongs(
            text[slice(*spans[-1])], text[start:end], text[end : end + 1], conventions
        ):
            spans[-1] = (spans[-1][0], end)
        elif kind == "word" and not _is_simple(text[start:end]):
            cuts = (start + cut for cut in _cuts(text[start:end], conventions))
            spans.extend(pairwise([start, *cuts, end]))
        else:
            spans.append((start, end))
        after_word = kind == "word"
    return spans


def _cuts(word: str, conventions: Conventions) -> list[int]:
    """Underscores around a word stand for italics."""
    inner = word.strip("_")
    start = word.index(inner)
    cuts = {start, *(start + cut for cut in conventions.cuts(inner)), start + len(inner)}
    return sorted(cuts - {0, len(word)})


def _belongs(word: str, mark: str, following: str, conventions: Conventions) -> bool:
    """Whether a mark is a part of the word before it."""
    if mark == ".":
        first, *rest = word.split(".")
        longest = 2 if conventions.is_english else 4  # o.s.frv.
        is_dotted = len(word) < 9 and 0 < len(first) < 3 and rest and all(0 < len(x) <= longest for x in rest)
        if is_dotted and word[0].isalpha() and word[-1].isalpha():
            return True
        return conventions.is_abbreviation(word) or (following in (",", ";", ":") and word.isalpha())
    return conventions.drops_g(word) if mark == "'" else mark == "-" and conventions.keeps_hyphen(word)


def _opens(written: str, start: int, end: int, cores: list[tuple[int, int]]) -> bool:
    """Whether a quotation mark opens. One before all letters does; one between them goes by its sides."""
    if written[start] in "“‘„«`”’»":
        return written[start] in "“‘„«`"
    if not cores:
        return start == 0 and written[end : end + 1] in (".", "…", "(", "[", "$")
    if end <= cores[0][0] or start >= cores[-1][1]:
        return end <= cores[0][0]
    return written[end : end + 1].isalnum() and not written[start - 1].isalnum()


def _ending(text: str, tokens: list[Token]) -> tuple[Stop, str, str]:
    last = _LAST_STOP.search(text, max(0, len(text) - 40))
    if last is None or not _CLOSERS.fullmatch(closers := last[0][1:].lstrip("-")):
        return Stop.NONE, "", ""
    index = max(index for index, (_, start, _) in enumerate(tokens) if start <= last.start())
    token = text[tokens[index][1] : tokens[index][2]]
    if token[0] in "?!":
        return Stop.QUESTION, "", closers
    if token.startswith((*ELLIPSES, "—", "--")):
        return Stop.ELLIPSIS, "", closers
    if len(token) > 1:
        return Stop.ABBREVIATION, token[:-1], closers
    # Both parts of a word that the treebank cuts are its stem.
    first = index - 1 - (index > 1 and tokens[index - 1][0][0] == CUT == tokens[index - 2][0][-1])
    return Stop.PERIOD, text[tokens[first][1] : last.start()] if index else "", closers
