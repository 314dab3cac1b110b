"""Where a line lacks a space after a stop, before either a new sentence or the mark of a note."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from phrasal.text import english
from phrasal.text.conventions import Conventions
from phrasal.text.markup import FILLERS, visible

_CONTEXT = 80  # characters
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_NUMBERS = r"[1-9]\d{0,2}(?:(?:,\ ?|[-–])[1-9]\d{0,2}){0,9}"
_CLOSERS = rf"""["'”’»)\]）」』】》〉＂{FILLERS}]"""
_STOPS = "[.?!．。｡？！]"
_STOP = re.compile(rf"(?P<stop>{_STOPS}(?<!{_STOPS}.)(?!(?<=\d\.)\d){_STOPS}*+){_CLOSERS}*+(?=\S| \[\d)")
_NOTE = re.compile(
    rf"""
      (?: (?:[{FILLERS}]*+\[[^\[\]]{{1,40}}\])++
        | \ \[\d{{1,3}}(?:(?:[,;]\ ?|[-–])\d{{1,3}})+\]
        | \({_NUMBERS}\)(?=\s+[A-Z])
        | ⁽?[{_RAISED}]++(?:(?:,\ ?|[-–⁻˒])[{_RAISED}]++)*+⁾?
        | [†‡]++
        | (?P<number>{_NUMBERS})
      )[{FILLERS}]*+(?(number)(?=\s*$|\s+\W?(?P<next>\w)))
    """,
    re.VERBOSE,
)
_BEFORE = re.compile(r"(?<!\S)\S*\Z")
_LEFT = re.compile(r"[^\W_]*\Z")
_RIGHT = re.compile(r"""["“(]?(?P<word>[^\W\d_]+)(?:['’`][a-z]+)?(?:[,;:?!.)"”]|\s|\Z)""")
_ENDING = "|".join([*sorted(english.ENDINGS), "Com", "Net", "Org", "Rdata", "Rmd", "Rprofile"])
_NAME = re.compile(rf"@|://|\b(?i:www)[.．]|[\\_=]|/.*[./]|\.\w+/|[.．](?:{_ENDING})\b(?!['’])")


class Stretch(NamedTuple):
    start: int
    end: int
    is_note: bool = False


def stretches(line: str, conventions: Conventions, is_casual: bool) -> Iterator[Stretch]:
    """The line in parts, which no word may cross. A casual writer uses no capitals."""
    start = 0
    for stop in _STOP.finditer(line):
        if (at := stop.end()) <= start:
            continue
        before = _BEFORE.search(visible(line[max(start, stop.start() - _CONTEXT) : stop.start()]))
        head, after = before[0] if before else "", visible(line[at : at + _CONTEXT])
        if (note := _NOTE.match(line, at)) and _is_note(head, stop, note, conventions):
            yield Stretch(start, at)
            yield Stretch(at + (line[at] == " "), start := note.end(), is_note=True)
        elif _lacks_space(head, visible(stop[0]), after, conventions, is_casual):
            # A straight quote before a word opens it, unless the sentence has one to close.
            opens = line[at - 1] == '"' and line.count('"', max(0, at - 10 * _CONTEXT), at) % 2
            yield Stretch(start, start := at - opens)
    yield Stretch(start, len(line))


def _is_note(head: str, stop: re.Match[str], note: re.Match[str], conventions: Conventions) -> bool:
    """A plain number is one only between a real word and a capital, unlike those of Fig.3 and libc.so.6."""
    if not head or "://" in head or ".." in stop[0]:
        return False
    if not note["number"]:
        return True
    if note["next"] and not note["next"].isupper():
        return False
    if stop[0] != "." or head[-1] in ')]"”%':
        return stop[0] != "．" or not head[-1].isdigit()
    word = _last_word(head)
    is_short = word.lower() in english.NUMBERED | english.SHORTENED | english.TITLES
    if is_short or conventions.is_abbreviation(word) or not word.isalpha() or re.search(r"[./\\_@]", head):
        return False
    return len(word) > 4 or (len(word) > 1 and conventions.count(word) > 0)


def _lacks_space(head: str, stop: str, after: str, conventions: Conventions, is_casual: bool) -> bool:
    if not after[:1].strip():
        return False
    if stop[0] in "。｡？！":
        return True
    left, right = _last_word(head), _RIGHT.match(after)
    if _NAME.search(f"{head}{stop}{after.split()[0]}") or ".." in stop:
        return False
    if stop[0] == "．":
        return not (left[-1:].isdigit() and after[0].isdigit()) and not (len(left) == 1 and left.isascii())
    if not right or (len(left) == 1 and left != "I"):
        return False
    if head and not left and head[-1] not in ')]"”%':
        return False
    if stop[0] != ".":
        return True
    word, is_dotted = right["word"], right[0][-1] == "."
    if len(word) == 1 and (word not in "IAi" or is_dotted):
        return False
    if word.istitle():
        is_plain = "." not in head and left[-2:].isalpha() and (left[-2:].islower() or left in ("Dr", "Mr"))
        is_last = not (is_dotted and after[right.end() : right.end() + 1].isalnum())
        return is_last and (not head or is_plain or word.lower() in english.STARTERS)
    return word.islower() and _starts_in_lower_case(left, word, conventions, is_casual)


def _starts_in_lower_case(left: str, word: str, conventions: Conventions, is_casual: bool) -> bool:
    """Two ordinary words may well be a name such as data.frame, unless their writer is casual."""
    is_known = not left or left.isdigit() or conventions.count(left) > 0
    if word not in english.STARTERS:
        return is_casual and is_known and not left.isdigit() and conventions.count(word) > 0
    if word in english.DOMAINS and left.isalpha():  # late.it, but not amazon.it
        return conventions.is_common(left.title())
    return is_known or len(left) > 4


def _last_word(text: str) -> str:
    found = _LEFT.search(text.replace("'", "").replace("’", ""))
    return found[0] if found else ""
