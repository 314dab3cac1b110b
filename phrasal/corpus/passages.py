"""Cutting neighbouring sentences at other boundaries, so that each piece keeps its place in the text."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from phrasal.errors import warn
from phrasal.records import Sentence
from phrasal.text.aligning import offsets_in
from phrasal.trees.relations import as_form

_LINE_END = re.compile(r"\r\n?|\n")


def with_text_before(sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Parsed text keeps what lies between its sentences, which a join would need."""
    last = None
    for each in sentences:
        if last and last.document is each.document and isinstance(text := each.document.text, str):
            each.text_before = text[last.char_end : each.char_start]
        yield (last := each)


def against_joining(first: Sentence, second: Sentence) -> str | None:
    if first.document.name != second.document.name:
        return f"they are in different documents, {first.document.name} and {second.document.name}"
    if re.search(r"(?m)^#\s*newdoc\b", second.conllu or ""):
        return "the second begins a new document"
    if first.speaker != second.speaker:
        return f"they have different speakers, {first.speaker or 'none'} and {second.speaker or 'none'}"
    if first.part != second.part:
        return f"they are in different parts, {first.part} and {second.part}"
    return None


def can_split(sentence: Sentence, position: int) -> bool:
    """Not between words that share their characters, as French de and le do in du."""
    offsets = _offsets(sentence) if sentence.original_text else None
    return not offsets or offsets[position - 1][1] <= offsets[position][0]


def locate(passage: list[Sentence], token: int) -> tuple[int, int]:
    """Which of the sentences has a token of the passage, and at what position."""
    at = 0
    while token >= len(passage[at].tokens):
        at, token = at + 1, token - len(passage[at].tokens)
    return at, token


def piece(passage: list[Sentence], start: int, end: int, analysis: Sentence) -> Sentence:
    """Some tokens of the passage as a sentence, with the tree of `analysis`."""
    (first, skipped), (last, final) = locate(passage, start), locate(passage, end - 1)
    found = replace(
        passage[first],
        tokens=[token for each in passage for token in each.tokens][start:end],
        **{
            name: getattr(analysis, name)
            for name in ("tree", "written_tree", "non_tokens", "conllu", "status", "confidence")
        },
    )
    if (text := found.original_text) is None or found.char_start is None:
        return found
    for at in range(first, last):
        text += _between(passage[at], passage[at + 1]) + str(passage[at + 1].original_text)
    if final + 1 < len(passage[last].tokens):
        text = text[: len(text) - len(str(passage[last].original_text)) + _offsets(passage[last])[final][1]]
    if skipped:
        (_, earlier_end), (cut, _) = _offsets(passage[first])[skipped - 1 : skipped + 1]
        is_row = found.document.name != found.document.file  # whose sentences all have its line
        found.line += 0 if is_row else len(_LINE_END.findall(text[:cut]))
        found.text_before, found.char_start, text = text[earlier_end:cut], found.char_start + cut, text[cut:]
    found.original_text, found.char_end = text, found.char_start + len(text)
    return found


def _offsets(sentence: Sentence) -> list[tuple[int, int]]:
    tokens = [as_form(str(each)) if sentence.conllu else str(each) for each in sentence.tokens]
    return offsets_in(sentence.original_text or "", tokens)


def _between(first: Sentence, second: Sentence) -> str:
    """Of text that an older release loaded, we know only how many characters and lines it has."""
    if second.text_before is not None:
        return second.text_before
    size = max((second.char_start or 0) - (first.char_end or 0), 0)
    lines = min(max(second.line - first.line - len(_LINE_END.findall(str(first.original_text))), 0), size)
    if size > max(lines, 1):
        warn(
            f"{second.place}: the {size:,} characters between the joined sentences were not kept, so "
            "original_text has blanks for them; to get them, load the text again, which keeps the join"
        )
    return "\r\n" * lines if size == 2 * lines else ("\n" * lines).rjust(size)
