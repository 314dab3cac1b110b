"""Scoring files of CoNLL-U, which may cut their text into different tokens and sentences."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import zip_longest

from phrasal.errors import PhrasalError
from phrasal.formats.treebanks.conllu import read_entry
from phrasal.interfaces import option
from phrasal.records import Sentence
from phrasal.score.dependencies import Match, match_layouts
from phrasal.score.same_words import Layout

_SHOWN = 20  # characters


def match_sentences(golds: Sequence[Sentence], tests: Sequence[Sentence]) -> list[Match]:
    require_one_kind([*golds, *tests])
    gold, test = (Layout([read_entry(each.conllu or "") for each in side]) for side in (golds, tests))
    if gold.text != test.text:
        at = next(at for at, (a, b) in enumerate(zip_longest(gold.text, test.text)) if a != b)
        (place, here), (gold_place, there) = _text_at(at, test, tests), _text_at(at, gold, golds)
        raise PhrasalError(
            f"{place}: the text {here} here, but {there} in {gold_place}; "
            "parse all of the gold sentences' text, in order, and change nothing in it but spaces"
        )
    return match_layouts(gold, test)


def require_one_kind(sentences: Sequence[Sentence]) -> None:
    first = {each.conllu is None: each for each in reversed(sentences)}
    if len(first) > 1:
        raise PhrasalError(
            f"{first[False].place} has dependencies, and {first[True].place} has brackets; give files of "
            f"one kind, and parse with {option('format', 'conllu')} for dependencies"
        )


def _text_at(at: int, layout: Layout, sentences: Sequence[Sentence]) -> tuple[str, str]:
    number = bisect_right(layout.sentences, at, key=lambda stretch: stretch[0]) - 1
    rest = layout.text[at : at + _SHOWN]
    return sentences[number].place, f"goes on with {rest!r}" if rest else "ends"
