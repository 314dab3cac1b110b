"""What was said in a CHAT transcript, as CHILDES and TalkBank have them."""

import re
from collections.abc import Iterator

from pylangacq import CHAT

from phrasal.errors import PhrasalError
from phrasal.io.files import File, tidy_lines
from phrasal.records import BODY, Block

_HEADER = re.compile(r"(?m)^@.*(?:\n[\t ].*)*")
_TIME = re.compile(r"[\x15•]([^\x15•]*)[\x15•]")
# The library would put a transcriber's word in place of the speaker's, but passes over an explanation.
_REPLACEMENT, _EXPLANATION = "[:", "[= :"
_CORRECTION = re.compile(r"\[::? ([^\[\]]*)\]")
_SPELLINGS = [
    (re.compile(pattern), spelling)
    for pattern, spelling in [
        (r"\+\.\.\.", "..."),
        (r"\+[\"/.!]*([.?!])", r"\1"),  # the ways in which an utterance breaks off
        (r"[‡„]", ","),
        (r"(?<=\w)[_+](?=\w)", " "),  # in a compound
        (r"\b(?:xxx|yyy|www)\b|(?<=[^\W\d]):+|[\^ˈˌ↑↓⇗↗→↘⇘≈≋∙°∆∇⁎⁇☺∬§◉▁▔]", ""),  # how it sounded
        (r"\s+", " "),
        (r" (?=[.,;?!])", ""),
    ]
]


def read(file: File) -> Iterator[Block]:
    text = tidy_lines(file.read_text())
    if text.strip() and not text.lstrip().startswith(("@", "*")):
        raise PhrasalError(
            f"{file.name}: is no CHAT transcript, which begins with @ or with a line such as *CHI:; "
            "end its name in .txt to read it as plain text"
        )
    yield Block("\n".join(_HEADER.findall(text)), "header")
    speech = _HEADER.sub("", text).replace(_REPLACEMENT, _EXPLANATION)
    transcript = CHAT.from_strs([speech], parallel=False, strict=False, mor_tier=None, gra_tier=None)
    for utterance in transcript.utterances():
        speaker, tiers = utterance.participant, dict(utterance.tiers or {})
        line = tiers.pop(speaker or "", "").replace(_EXPLANATION, _REPLACEMENT)
        said, coded = " ".join(each.word for each in utterance.tokens or ()), _TIME.sub("", line).strip()
        for pattern, spelling in _SPELLINGS:
            said = pattern.sub(spelling, said)
        if has_words := any(map(str.isalnum, said)):
            yield Block(said.strip(), BODY, speaker)
        if not has_words or "".join(coded.split()) != said.replace(" ", ""):
            yield Block(coded, "code")
        yield from (Block(each, "correction") for each in _CORRECTION.findall(line))
        yield from (Block(each, "time-stamp") for each in _TIME.findall(line))
        for name, tier in sorted(tiers.items()):
            yield Block(f"{name}: {tier}", "comment" if name in ("%com", "%act", "%sit", "%exp") else "code")
