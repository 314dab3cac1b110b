"""What is said in subtitles. A sentence runs on from cue to cue, until the speaker changes or pauses."""

import re
from collections import Counter
from itertools import pairwise

from phrasal.formats.documents.cues import Cue, read_cues
from phrasal.formats.documents.flow import Flow
from phrasal.io.files import File
from phrasal.records import Block

_TURN = re.compile(r"(?:>>+|[-–—](?![-\d])) ?")
_LABEL = re.compile(r"(\[?[^\W\d_][\w .,'’/@()#-]{0,50}\]?):(?: |$)")
# Round brackets may also hold words that were said, but hardly in capitals or at the start of a line.
_SOUND = re.compile(r"(\[[^\[\]]*\]|^\([^()]*\)|\([^()a-z\d]{6,}\)|(?<=[.?!] )\([a-z ]+\)|[♪♫]+)")
_PAUSE = 5000  # milliseconds
_MOST_ROLLED = 3  # lines


def read(file: File) -> list[Block]:
    (header, cues), flow = read_cues(file), Flow()
    cues = _unrolled(cues)
    names, last_end = _names(cues), 0
    flow.end_paragraph(header)
    for cue in cues:
        if cue.start - last_end > _PAUSE:
            flow.end_paragraph()
            # A transcript names each new speaker, but a film only one who is not seen.
            flow.speaker = flow.speaker if names.total() * 20 > len(cues) else None
        for voice, line in _joined(cue.lines):
            _read_line(voice, line, names, flow)
        times = Block(f"{_time(cue.start)} --> {_time(cue.end)}", "time-stamp")
        flow.interrupt([times, *(Block(each, "comment") for each in cue.comments)])
        last_end = cue.end
    return flow.finish()


def _read_line(voice: str | None, line: str, names: Counter[str], flow: Flow) -> None:
    speaker, is_turn = voice or flow.speaker, False
    if turn := _TURN.match(line):
        speaker, is_turn, line = voice, not voice, line[turn.end() :]
    if not voice and (label := _LABEL.match(line)) and label[1] in names:
        speaker, line = label[1].strip("[] "), line[label.end() :]
    if is_turn or speaker != flow.speaker:
        flow.end_paragraph()
        flow.speaker = speaker
    flow.write(" ")
    for count, text in enumerate(_SOUND.split(line)):
        if count % 2:
            flow.interrupt([Block(text, "comment")])
        else:
            flow.write(text)


def _joined(lines: list[tuple[str | None, str]]) -> list[tuple[str | None, str]]:
    """The description of a sound may fill both lines."""
    if len(lines) == 2 and any(
        lines[0][1].count(left) > lines[0][1].count(right) for left, right in ("[]", "()")
    ):
        return [(lines[0][0], f"{lines[0][1]} {lines[1][1]}")]
    return lines


def _names(cues: list[Cue]) -> Counter[str]:
    """What stands before a colon may also be speech, as in "Listen: it is late"."""
    lines = (
        line[turn.end() :] if (turn := _TURN.match(line)) else line for cue in cues for _, line in cue.lines
    )
    labels = Counter(label[1] for line in lines if (label := _LABEL.match(line)))
    is_usual = labels.total() * 2 > len(cues)
    return Counter(
        {
            name: count
            for name, count in labels.items()
            if name.isupper()
            or is_usual + (count > 1) + all(not each[0].islower() for each in name.split()) > 1
        }
    )


def _unrolled(cues: list[Cue]) -> list[Cue]:
    """Live captions show a line again above the next. Elsewhere, a repeated line was said twice."""
    repeats = [0] + [
        max(
            size * (before.lines[-size:] == cue.lines[:size])
            for size in range(min(len(cue.lines), _MOST_ROLLED) + 1)
        )
        for before, cue in pairwise(cues)
    ]
    pairs = list(zip(cues, repeats, strict=False))
    if sum(0 < size < len(cue.lines) for cue, size in pairs) * 5 < len(cues):
        return cues
    return [cue._replace(lines=cue.lines[size:]) for cue, size in pairs]


def _time(milliseconds: int) -> str:
    minutes, rest = divmod(milliseconds, 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{rest / 1000:06.3f}"
