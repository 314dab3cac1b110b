"""From the values of tokens to a row for each token, word or region."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from phrasal.records import Sentence
from phrasal.text.joining import Joined, as_guessed, as_written

END = "</s>"
_BRACKET = re.compile("-[LR][RSC]B-")

Row = dict[str, Any]


class Value(NamedTuple):
    surprisal: float | None
    syntactic: float | None
    lexical: float | None
    unknown: bool
    status: str
    with_spelling: float | None = None
    punctuation: float | None = None
    depth: int | None = None
    yngve: int | None = None
    frazier: float | None = None
    opens: int | None = None
    closes: int | None = None


class Measured(NamedTuple):
    number: int
    sentence: Sentence
    words: list[str]
    values: list[Value]  # one more than words, for the end


def rows_of(item: Sequence[Measured], by: str, mark: str | None) -> Iterator[Row]:
    """Of the sentences of one item, over which its regions may run."""
    units = [row for each in item if each.words for row in _units(each, by == "token")]
    document = item[0].sentence.document
    place = {"row": document.row, "file": document.path and document.file}
    if by == "region" and units:
        units = list(_regions(units, [" ".join(each.split()) for each in str(document.text).split(mark)]))
    return (row | row["value"]._asdict() | place for row in units)


def _units(measured: Measured, by_token: bool) -> Iterator[Row]:
    number, sentence, words, values = measured
    offsets, regions = list(sentence.offsets or ()), sentence.regions
    if by_token:
        units = [Joined(word, at, at + 1) for at, word in enumerate(words)]
    else:
        units = as_written(sentence.placed, offsets) if offsets else as_guessed(words)
        units = [part for unit in units for part in _within_regions(unit, words, regions)]
    offsets += [(end, end) for _, end in offsets[-1:]]
    for position, (text, first, end) in enumerate([*units, Joined(END, len(words), len(words) + 1)], 1):
        value = _summed(values[first:end])
        if value.status == "ok" and not by_token:
            marks = _marks_around(words[first:end])
            value = value._replace(punctuation=sum(values[first + at].surprisal or 0.0 for at in marks))
        row: Row = {"sentence": number, "position": position, "word": text, "value": value}
        if offsets:
            row |= {"start": offsets[first][0], "end": offsets[end - 1][1]}
        yield row | {"region": regions[first] + 1} if first < len(regions) else row


def _within_regions(unit: Joined, words: list[str], regions: Sequence[int]) -> list[Joined]:
    """Tokens that English would join stay apart if a mark stood between them."""
    if len(set(regions[unit.first : unit.end])) < 2:
        return [unit]
    return [Joined(words[at], at, at + 1) for at in range(unit.first, unit.end)]


def _regions(words: list[Row], texts: Sequence[str]) -> Iterator[Row]:
    """An empty region keeps its number, so that the others line up with those of other conditions."""
    members: list[list[Row]] = [[] for _ in texts]
    for word in words:
        if "region" in word:
            members[word["region"] - 1].append(word)
    for number, (text, inside) in enumerate(zip(texts, members, strict=True), 1):
        row: Row = {"region": number, "text": text, "value": Value(None, None, None, False, "empty")}
        if inside:
            value = _summed([word["value"] for word in inside])
            row = inside[0] | row | {"value": value, "end": inside[-1].get("end")}
        yield row


def _marks_around(tokens: list[str]) -> list[int]:
    """The places of the punctuation before and after a word. The hyphen of well-known is part of it."""
    inner = [at for at, token in enumerate(tokens) if not _is_mark(token)]
    return [at for at in range(len(tokens)) if not inner or not inner[0] <= at <= inner[-1]]


def _is_mark(token: str) -> bool:
    """Unicode also counts some signs as punctuation that are read aloud."""
    return bool(_BRACKET.fullmatch(token)) or all(
        each == "`" or (unicodedata.category(each)[0] == "P" and each not in "%&#@§") for each in token
    )


def _summed(values: list[Value]) -> Value:
    if len(values) == 1:
        return values[0]
    columns: dict[str, Any] = dict(zip(Value._fields, zip(*values, strict=True), strict=True))
    status = next((each for each in columns.pop("status") if each != "ok"), "ok")
    totals: dict[str, Any] = {
        name: None
        if None in column
        else max(column)
        if name in ("unknown", "depth", "yngve")
        else sum(column)
        for name, column in columns.items()
    }
    if status == "impossible":  # though the tokens after that one have no value
        totals["surprisal"] = totals["with_spelling"] = float("inf")
    return Value(**totals, status=status)
