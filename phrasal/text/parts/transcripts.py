"""Speakers' labels, time stamps and transcribers' notes."""

import re
from collections import Counter
from collections.abc import Sequence

from phrasal.records import Part
from phrasal.text.markup import HIDDEN

LABEL = "label"  # neither prose nor an aside, since it becomes the speaker

_CLOCK = r"\d{1,2}:[0-5]\d(?::[0-5]\d)?(?:[.,]\d{1,3})?"
_TIME = rf"[\[(]?{_CLOCK}(?:\ ?(?:--?>?|–)\ ?{_CLOCK})?[\])]?"
_INDENT = rf"^[\ \t{HIDDEN}]*+"
_NAME = r"[^\W\d_a-z][\w'’.-]*+(?:,?\ (?:[^\W_a-z][\w'’.-]*+|\#\d+|van|von|de)){0,3}+"
_LABELS = re.compile(
    rf"""{_INDENT} (?P<before>{_TIME}[\ \t]*+(?:[-–]\ )?)? [*\[]{{0,2}} (?P<name>{_NAME}) [*\]]{{0,2}}
    (?: [\ \t]++ (?P<after>{_TIME}) (?: :(?!\d) | [\ \t]*+$ ) | \ ?(?P<colon>:)\**(?=\s) | [\ \t]*+$ )""",
    re.VERBOSE | re.MULTILINE,
)
_ROLE = re.compile(
    r"(?:interview(?:er|ee)|speaker|participant|respondent|moderator|researcher|facilitator|informant)"
    r"[ _#]*\w{0,3}|(?-i:INT|INV|PAR|CHI|MOT)",
    re.IGNORECASE,
)
# What stands before a colon in forms, letters, abstracts and reviews.
_FIELD = re.compile(
    r"""(?:abstract|address|aims?|answer|authors?|background|by|cc|chapter|class|cons?|conclusions?|course|date|day
    |description|design|discussion|duration|e-?mail|edit|example|exercise|fax|fig\.?|figure|findings|from|hint|id
    |important|ingredients|introduction|item|keywords|language|length|location|methods?|n\.?b\.?|name|notes?|objectives?
    |p\.?p?\.?s\.?|page|part|phone|place|price|problem|pros?|purpose|question|rating|re|results?|section|sent|setting
    |solution|sources?|step|subject|summary|table|task|tel|time|tips?|title|to|topic|update|warning|week
    |(?:mon|tues|wednes|thurs|fri|satur|sun)day|john\ \d+)(?:\ [\dA-Z.]+)?""",
    re.VERBOSE | re.IGNORECASE,
)
_CUE = re.compile(rf"\A\s*WEBVTT.*\n?|(?:^ *\n)?(?:^\d+ *\n)?^{_CLOCK} *--> *{_CLOCK}.*\n?", re.MULTILINE)
_SURE_STAMP = re.compile(rf"[\[(#](?=0\d:|\d+:\d\d:)(?:{_TIME}(?<=[\])])|[\d:]{{8}}-\d#)")
_STAMP = re.compile(
    rf"{_INDENT}(?:{_TIME}\ *$\n?|(?=\[|0|\d+:\d\d:){_TIME}(?=\s)(?!\ [ap]\.?m\b))", re.VERBOSE | re.MULTILINE
)
_HEARD = "laugh(?:s|ter|ing)|chuckl(?:es|ing)|applause|inaudible|unintelligible|cross-?talk|coughs|sighs"
_NOTED = "pauses?|unclear|indistinct|silence|noise|music|overlap|throat"
_SOUND = rf"(?:\w+ ){{0,2}}(?:{_HEARD}|{_NOTED})[\w :]{{0,20}}"
_NOTE = re.compile(rf"\[(?:(?i:{_HEARD})[\d :.]*|Music)\]|\((?:Applause|Laughter)[\w ]{{0,20}}\.?\)")
_NOTE_IN_A_TRANSCRIPT = re.compile(
    rf"\(\([^()]{{1,100}}\)\)|[\[(]{_SOUND}\.?[\])]|\((?:\.+|\d\.\d)\)|\[{_CLOCK}\]|^\[\w+(?: \w+)?\] *$",
    re.IGNORECASE | re.MULTILINE,
)
_TALK = re.compile(r"\?|\b(?:I|[Yy]ou|[Ww]e|[Yy]e(?:s|ah)|No|[Mm]y|me|Hi|Hello|OK|Okay|Thanks)\b")
_LONGEST_MEAN_TURN = 2_500  # characters


def find(text: str, known_turns: Sequence[Part]) -> tuple[list[Part], list[Part]]:
    """The parts that are not what was said, and each speaker's turn."""
    labels = [] if known_turns else _labels(text)
    stamps = [*_SURE_STAMP.finditer(text), *(_CUE.finditer(text) if "-->" in text else ())]
    doubtful = list(_STAMP.finditer(text))
    if is_transcript := bool(labels or known_turns) or len(doubtful) > max(1, len(text) / _LONGEST_MEAN_TURN):
        stamps += doubtful
    notes = [*_NOTE.finditer(text), *(_NOTE_IN_A_TRANSCRIPT.finditer(text) if is_transcript else ())]
    parts = [
        Part(each.start(side), each.end(side), "time-stamp")
        for each in labels
        for side in ("before", "after")
        if each[side]
    ]
    for kind, found in {LABEL: labels, "time-stamp": stamps, "comment": notes}.items():
        parts += (Part(each.start(), each.end(), kind) for each in found)
    ends = [*(each.start() for each in labels[1:]), len(text)]
    return parts, [
        Part(each.end(), end, speaker=each["name"]) for each, end in zip(labels, ends, strict=False)
    ]


def _labels(text: str) -> list[re.Match[str]]:
    """Most of the text must be turns, whose names recur, or have times, or are plainly speakers'."""
    found = [
        each
        for each in _LABELS.finditer(text)
        if (each["colon"] or each["after"] or each["before"] or re.fullmatch(r"Speaker \d+", each["name"]))
        and not _FIELD.fullmatch(each["name"])
    ]
    names = Counter(each["name"] for each in found)
    if (
        not found
        or found[0].start() > len(text) / 2
        or len(text) - found[0].start() > _LONGEST_MEAN_TURN * len(found)
    ):
        return []
    talks = (
        sum(_TALK.search(text, each.end(), each.end() + 200) is not None for each in found) > len(found) / 3
    )
    talks &= len(text) - found[0].start() < _LONGEST_MEAN_TURN / 3 * len(found)
    are_few = not text[: found[0].start()].strip() and len(names) <= 3 and "?" in text
    takes_turns = talks and len(names) > 1 and (len(found) >= 1.5 * len(names) or are_few)
    has_times = len(found) > 1 and all(each["after"] or (each["before"] and each["colon"]) for each in found)
    if takes_turns or (has_times and talks) or any(map(_ROLE.fullmatch, names)):
        return [
            each
            for each in found
            if each["colon"] or each["after"] or names[each["name"]] > 1 or _ROLE.fullmatch(each["name"])
        ]
    return []
