"""Noticing subtitles and transcripts, whose codes would be parsed as words."""

import re

_TIME = r"\d{1,2}:\d\d(?::\d\d)?"
_SIGN = re.compile(
    rf"""
      (?P<srt> {_TIME},\d+\ *--> )
    | (?P<vtt> WEBVTT\b | {_TIME}\.\d+\ *--> )
    | (?P<chat> @(?:UTF8|Begin)\s*$ | @(?:Participants|Languages|ID):\s | \*[A-Z][A-Z\d]{{1,6}}:\s | %mor:\s )
    | (?P<stamps> \[{_TIME}(?:[.,]\d+)?(?:\]|\ *-) | \d+:\d\d:\d\d(?:[.,]\d+|\s*$|\s+-+>) )
    """,
    re.VERBOSE,
)
_FAULTS = {
    "srt": "SubRip (SRT) subtitles, whose numbers and time stamps",
    "vtt": "WebVTT subtitles, whose time stamps",
    "chat": "a CHAT transcript, whose headers, speakers and codes",
    "stamps": "a transcript, whose time stamps",
}


def transcript_warning(line: str) -> str | None:
    sign = _SIGN.match(line.lstrip("\ufeff "))
    return sign and (
        f"looks like {_FAULTS[sign.lastgroup or '']} are being parsed as words; "
        "keep only what was said, as plain text"
    )
