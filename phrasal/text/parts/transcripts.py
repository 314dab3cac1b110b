"""Speakers' labels, time stamps and transcribers' notes."""

import re
from collections import Counter
from collections.abc import Sequence

from phrasal.records import Part
from phrasal.text.markup import HIDDEN

LABEL = "label"  # neither prose nor an aside, since it becomes the speaker

_CLOCK = r"\d{1,2}:(?:[0-5]?\d:[0-5]?\d|[0-5]\d)(?:[.,]\d{1,3})?"
_TIME = rf"[\[(]?{_CLOCK}(?:\ ?(?:--?>?|–)\ ?{_CLOCK})?[\])]?"
_INDENT = rf"^[\ \t{HIDDEN}]*+"
_ROLES = "interview(?:er|ee)|speaker|participant|respondent|moderator|researcher|facilitator|informant"
_ROLE = re.compile(rf"(?:{_ROLES})[ _#]*\w{{0,3}}|(?-i:INT|INV|PAR|CHI|MOT)", re.IGNORECASE)
_NAME = rf"""(?:[^\W\d_a-z][\w'’.-]*+|{_ROLES})
    (?:,?\ (?!{_CLOCK})(?:[^\W_a-z][\w'’.-]*+|\#\d+|v[ao]n|de[lnr]?|la)){{0,4}}+"""
_LABELS = re.compile(
    rf"""{_INDENT} (?P<before>{_TIME}[\ \t]*+(?:[-–]\ |\n)?)?
    [*\[<]{{0,2}} (?P<name>{_NAME}) (?:\ \([^()\d]{{1,30}}\))? [*\]]{{0,2}}
    (?: [\ \t]++ (?P<after>{_TIME}) (?: :(?!\d) | [\ \t]*+$ | (?<=\]) )
      | \ ?(?P<colon>:(?=[*\sA-Z])|\t|(?<=<[AB])>)\** | [\ \t]*+$ )""",
    re.VERBOSE | re.MULTILINE,
)
# What stands before a colon in forms, letters, abstracts and reviews.
_FIELD = re.compile(
    r"""(?:abstract|address|aims?|answer|authors?|background|by|cc|chapter|class|cons?|conclusions?|course|date|day
    |description|design|discussion|duration|e-?mail|edit|example|exercise|fax|fig\.?|figure|findings|from|hint|id
    |important|ingredients|introduction|item|keywords|language|length|location|methods?|n\.?b\.?|name|notes?|objectives?
    |p\.?p?\.?s\.?|page|part|phone|place|price|problem|pros?|purpose|question|rating|re|results?|section|sent|setting
    |solution|sources?|step|subject|summary|table|task|tel|time|tips?|title|to|topic|update|warning|week
    |(?:dis)?liked?|myth|fact|(?:up|down)side|good|bad|overall|verdict|age|gender|scene|translation
    |(?:mon|tues|wednes|thurs|fri|satur|sun)day|john\ \d+)(?:\ [\dA-Z.]+)?""",
    re.VERBOSE | re.IGNORECASE,
)
_CUE = re.compile(rf"\A\s*WEBVTT.*\n?|(?:^ *\n)?(?:^\d+ *\n)?^{_CLOCK} *--> *{_CLOCK}.*\n?", re.MULTILINE)
_SURE_STAMP = re.compile(rf"[\[(#](?:(?<=\[)(?=\d+:\d\d:)|(?=00:)){_TIME}(?:(?<=[\])])|-\d#)")
_STAMP = re.compile(rf"{_INDENT}{_TIME}(?: *$\n?|(?=\s)(?! [ap]\.?m\b))", re.MULTILINE)
_HEARD = "laugh(?:s|ter|ing)|chuckl(?:es|ing)|applause|inaudible|unintelligible|cross-?talk|coughs|sighs"
_NOTED = "pauses?|unclear|indistinct|silence|noise|music|overlap(?:ping)?|clears throat|phone rings"
_SOUND = rf"(?:(?:long|short|both|all|background) )?(?:{_HEARD}|{_NOTED})[\d :.]{{0,12}}"
_NOTE = re.compile(
    rf"\[(?:(?i:{_HEARD})[\d :.]*|Music|(?:Illustration|Transcriber.s [Nn]ote)[^\[\]]{{0,1000}})\]"
    r"|\((?:Applause|Laughter)\.?\)"
)
_NOTE_IN_A_TRANSCRIPT = re.compile(
    rf"\(\([^()]{{1,100}}\)\)|[\[(]{_SOUND}[\])]|\((?:\.+|\d\.\d)\)|\[{_CLOCK}\]|^\[\w+(?: \w+)?\] *$",
    re.IGNORECASE | re.MULTILINE,
)
_TALK = re.compile(
    r"\s*+.{0,200}?(?:\?|\b(?:I|[Yy]ou|[Ww]e|[Yy]e(?:s|ah)|No|[Mm]y|me|Hi|Hello|OK|Okay|Thanks)\b)"
)
_VALUE = re.compile(r" *(?:(?:[\w/-]++|[A-Z]\w{0,3}\.) *){0,4}$", re.MULTILINE)  # in a form, and no sentence
_LONGEST_MEAN_TURN = 2_500  # characters


def find(text: str, known_turns: Sequence[Part]) -> tuple[list[Part], list[Part]]:
    """The parts that are not what was said, and each speaker's turn."""
    labels = [] if known_turns else _labels(text)
    stamps = [*_SURE_STAMP.finditer(text), *(_CUE.finditer(text) if "-->" in text else ())]
    doubtful = list(_STAMP.finditer(text))
    # A recording starts at zero, unlike the times of a diary.
    is_timed = len(doubtful) > max(1, len(text) / _LONGEST_MEAN_TURN) and re.match(r"\W*0?0:", doubtful[0][0])
    stamps += doubtful if is_timed else (each for each in doubtful if labels and each[0].endswith("\n"))
    is_transcript = labels or known_turns or is_timed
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
    found = list(_LABELS.finditer(text))
    names = Counter(each["name"] for each in found)
    found = [each for each in found if _may_be_label(each, names[each["name"]] > 1)]
    sure = [each for each in found if not _FIELD.fullmatch(each["name"])]
    if not sure or not _are_turns(text, sure):
        return []
    # Beside an interviewer, Price and Day are people.
    has_role = any(_ROLE.fullmatch(each["name"]) for each in sure)
    return [each for each in found if each.start() >= sure[0].start()] if has_role else sure


def _may_be_label(found: re.Match[str], recurs: bool) -> bool:
    is_role = _ROLE.fullmatch(found["name"]) is not None
    if found["after"] or found["colon"] in (None, "\t"):
        return bool(found["after"] or (found["before"] and (recurs or is_role)) or (is_role and recurs))
    before = found.string[max(0, found.start() - 8) : found.start()].rstrip(" ")
    is_wrapped = re.search(r"\b(?:in|of|the|to|at|from|and) ?\n\Z", before)
    return recurs or not (is_wrapped or _VALUE.match(found.string, found.end()))


def _are_turns(text: str, labels: list[re.Match[str]]) -> bool:
    """Most of the text must be turns, whose names recur, or have times, or are plainly speakers'."""
    names, start = {each["name"] for each in labels}, labels[0].start()
    mean_turn = (len(text) - start) / len(labels)
    if start > len(text) / 2 or mean_turn > _LONGEST_MEAN_TURN:
        return False
    has_times = len(labels) > 1 and all(each["after"] or each["before"] for each in labels)
    talk = sum(_TALK.match(text, each.end()) is not None for each in labels)
    talks = talk > len(labels) / 3 and mean_turn < _LONGEST_MEAN_TURN / 3
    recur, are_in_capitals = len(labels) >= 1.5 * len(names), all(map(str.isupper, names))
    is_dialogue = (recur and (talks or are_in_capitals)) or (talks and are_in_capitals and "?" in text)
    return any(map(_ROLE.fullmatch, names)) or (has_times and talks) or (len(names) > 1 and is_dialogue)
