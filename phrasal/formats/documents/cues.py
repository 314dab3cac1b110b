"""From a file of subtitles to its cues."""

import html
import re
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.io.files import File, tidy_lines
from phrasal.records import Block

_VOICE = re.compile(r"(<v[. ][^<>]*>)")
_TAG = re.compile(
    r"</?(?:[biusv]|c|font|lang|ruby|span)(?:[. ][^<>]*)?>|<[\d:.]+>|\{(?:\\|[yY]:)[^{}]*\}", re.I
)
_TIMING = re.compile(r"(?m)^[ \t]*+\d[\d:.,]*+ *-->")


class Cue(NamedTuple):
    start: int  # in milliseconds
    end: int
    lines: list[tuple[str | None, str]]  # each with the speaker that its markup names
    comments: list[str]


def read_cues(file: File) -> tuple[list[Block], list[Cue]]:
    """Also what the file says before its first cue."""
    text = re.sub(r"\n{3,}", "\n\n", tidy_lines(file.read_text())).strip()
    try:
        header, cues = _web(text) if text.startswith("WEBVTT") else _others(text, file.ending)
    except Exception:  # each library has errors of its own, and lets others through
        header, cues = [], []
    if len(cues) < len(_TIMING.findall(text)) or (text and not cues and text != "WEBVTT"):
        raise PhrasalError(
            f"{file.name}: has times that cannot be read, or has none; write them as "
            "00:01:02.500 --> 00:01:04.000, or end its name in .txt to read it as plain text"
        )
    return header, cues


def _web(text: str) -> tuple[list[Block], list[Cue]]:
    """pysubs2 would take the notes of WebVTT and the names of its cues for speech."""
    from webvtt import WebVTT

    found, cues = WebVTT.from_string(text), []
    for each in found.captions:
        lines, voice = [], None
        for count, piece in enumerate(_VOICE.split(each.raw_text)):
            if count % 2:
                voice = html.unescape(piece[:-1].partition(" ")[2]).strip()
            else:
                lines += _lines(piece, voice)
        cues.append(
            Cue(each.start_time.in_milliseconds(), each.end_time.in_milliseconds(), lines, each.comments)
        )
    if cues:
        cues[0].comments[:0] = found.header_comments
        cues[-1].comments.extend(found.footer_comments)
    return [Block("\n".join([found.header_text, *found.metadata]), "header")], cues


def _others(text: str, ending: str) -> tuple[list[Block], list[Cue]]:
    from pysubs2 import SSAFile

    if ending in ("ass", "ssa"):
        return [Block(text.partition("[Events]")[0].strip(), "header")], [
            Cue(each.start, each.end, [], [each.plaintext])
            if each.is_comment
            else Cue(each.start, each.end, _lines(each.plaintext, each.name), [])
            for each in SSAFile.from_string(text, ending)
            if not each.is_drawing
        ]
    # The library drops a number on the last line of a cue, as that of the next.
    events = SSAFile.from_string(f"{text}\n\n0", "srt", keep_html_tags=True)
    cues = [Cue(each.start, each.end, _lines(each.text.replace(r"\N", "\n"), None), []) for each in events]
    before = text[: first.start()] if (first := _TIMING.search(text)) else ""
    return [Block(before.strip().rpartition("\n")[0], "header")], cues


def _lines(text: str, speaker: str | None) -> list[tuple[str | None, str]]:
    lines = (" ".join(html.unescape(each).split()) for each in _TAG.sub("", text).split("\n"))
    return [(speaker or None, each) for each in lines if each]
