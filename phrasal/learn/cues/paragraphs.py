"""A treebank of dependencies as the running text that it was made from."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from random import Random
from typing import NamedTuple

from phrasal.formats.treebanks.conllu import Entry
from phrasal.text.joining import as_guessed
from phrasal.text.learned.characters import Memo, cleaned, folded
from phrasal.text.learned.lexicon import Words
from phrasal.text.scripts import UNSPACED, is_wide
from phrasal.trees.dependencies import BLANK

_NEW_PARAGRAPH = re.compile(r"#\s*new(?:par|doc)\b")
_MEAN_SENTENCES = 12  # of a paragraph, since many treebanks mark none
_LEAST_JOINED = 0.01  # of the tokens of a treebank that says where its spaces are


class Gold(NamedTuple):
    """A token as the treebank has it."""

    text: str  # cleaned, with the space before it
    words: Words  # folded
    tag: str
    ends_sentence: bool


class _Sentence(NamedTuple):
    tokens: list[Gold]  # with no spaces and no end
    spacing: list[bool]  # whether a space follows each
    begins_paragraph: bool


def paragraphs_of(entries: Iterable[Entry], chance: Random) -> Iterator[list[Gold]]:
    """A treebank that does not say where its spaces are gets those of ordinary writing, half of the time."""
    golds, spaced = Memo(_gold), Memo[Gold, Gold](lambda each: each._replace(text=f" {each.text}"))
    sentences = [_sentence(entry, golds) for entry in entries]
    joined = sum(each.spacing[:-1].count(False) for each in sentences)
    is_spaced_out = joined < _LEAST_JOINED * sum(len(each.tokens) for each in sentences)
    paragraph, has_space = list[Gold](), False
    for tokens, spacing, begins_paragraph in sentences:
        if paragraph and (begins_paragraph or chance.random() < 1 / _MEAN_SENTENCES):
            yield paragraph
            paragraph = []
        if is_spaced_out:
            spacing = _guessed_spacing([each.text for each in tokens], with_marks=chance.random() < 0.5)
        before = zip(tokens, [has_space and bool(paragraph), *spacing], strict=False)
        paragraph += [spaced[token] if follows_space else token for token, follows_space in before]
        paragraph[-1] = paragraph[-1]._replace(ends_sentence=True)
        # Some treebanks say that no space follows a sentence only because nothing does.
        has_space = chance.random() < (0.5 if is_wide(tokens[-1].text[-1]) else 1 if spacing[-1] else 0.9)
    if paragraph:
        yield paragraph


def _sentence(entry: Entry, golds: Memo[tuple[str, ...], Gold]) -> _Sentence:
    words = entry.words
    tokens = [
        golds[
            form, words[start].any_tag, *([each.form for each in words[start:end]] if end > start + 1 else ())
        ]
        for form, start, end, _ in entry.tokens
    ]
    return _Sentence(tokens, _spacing(entry), any(map(_NEW_PARAGRAPH.match, entry.comments)))


def _gold(written: tuple[str, ...]) -> Gold:
    """From a token, its tag, and its words if it has several."""
    text, tag, *words = (cleaned(each) or BLANK for each in written)
    return Gold(text, tuple(map(folded, words or [text])), tag, False)


def _spacing(entry: Entry) -> list[bool]:
    """Whether a space follows each token, by `SpaceAfter` or else by the text."""
    spacing = [token.has_space_after for token in entry.tokens]
    if not all(spacing) or not (text := entry.comment("text")):
        return spacing
    found, at = [], 0
    for token in entry.tokens:
        if (start := text.find(token.form, at)) < 0 or text[at:start].strip():
            return spacing
        at = start + len(token.form)
        found.append(not text[at : at + 1].strip())
    return found


def _guessed_spacing(forms: Sequence[str], with_marks: bool) -> list[bool]:
    ends = {word.end for word in as_guessed(forms)}
    return [
        not (_is_unspaced(form[-1]) and _is_unspaced(following[0]))
        and not (is_wide(form[-1]) or is_wide(following[0]))
        and not (with_marks and (end not in ends or _is_elided(form) or _is_clitic(following)))
        for end, (form, following) in enumerate(pairwise(forms), 1)
    ] + [True]


def _is_unspaced(character: str) -> bool:
    return unicodedata.name(character, " ").partition(" ")[0].title() in UNSPACED


def _is_elided(form: str) -> bool:
    return form[:-1].isalpha() and form[-1] in "'’"


def _is_clitic(form: str) -> bool:
    return form[0] == "-" and form[1:2].isalpha()
