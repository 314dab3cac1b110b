"""The codes and corrections that makers of corpora put into plain text."""

import re
from collections.abc import Iterator

from phrasal.records import Part

_CODE = re.compile(
    r"""(?=[<@\#])(?:
        <[A-Z]{2,}[-_:][\w.:\#\ -]{0,40}\d[\w.:-]{0,10}>  # the ID of a text, as in ICLE, LOCNESS and ICE
      | <(?:[*?\#]|,,?|\$[A-Z]\d?|\#[\d:A-Z]{1,12})>      # left out, illegible, a pause, a speaker or a unit
      | (?<!\S)(?:@@|\#\#)\d{4,}(?!\S) | @(?:\ @){9}      # the ID and the gaps of COCA and its kin
    )""",
    re.VERBOSE,
)
# Only beside surer ones, since people write of the letter <R> too.
_DOUBTFUL = re.compile(r"<(?:[A-Z]|\.\.\.|quot\w*|ref\w*|unclear|illegible|name|foreign)>")
_CORRECTION = re.compile(r"<(?:(?<=</i><)c|corr|reg|del)(?: [^<>]*)?>[^<>]{0,500}</(?:c|corr|reg|del)>")
_CHAT = re.compile(r"^(?:@[A-Z]|%[a-z]{3,4}:).*(?:\n\t.*)*", re.MULTILINE)


def find(text: str) -> Iterator[Part]:
    if found := list(_CODE.finditer(text)):
        found += _DOUBTFUL.finditer(text)
    if re.match(r"\s*(?:@UTF8|@Begin|\*[A-Z]{3}:\t)", text):
        found += _CHAT.finditer(text)
    yield from (Part(*each.span(), "code") for each in found)
    yield from (Part(*each.span(), "correction") for each in _CORRECTION.finditer(text))
