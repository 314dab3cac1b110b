"""Abbreviations that no list has, and ordinals, told by what follows their full stop."""

import re
from collections.abc import Sequence

from phrasal.text.clippings import is_clipped, is_clipped_name
from phrasal.text.conventions import Conventions, is_ordinal
from phrasal.text.layout import Placed
from phrasal.text.words import Stop, Word

_PASSAGE = re.compile(r"\d+:\d|(?:\d+[a-e]?|[ivxlc]+|[IVXLC]{2,})(?:[-–.]\d+)*[,;.)]+$")
_VERSE = re.compile(r"\d+:(?!00|15|30|45)\d")  # and not a time of day
_LONGEST_ASIDE = 30  # words


def may_be_shortened(sentence: Sequence[Placed], conventions: Conventions) -> bool:
    """Whether the last word is so likely to be that it is worth waiting for the next line."""
    word = sentence[-1].word
    return (
        _may_be_foreign(word, conventions)
        or (_may_be_cited(word, conventions) and _is_in_aside(sentence))
        or (conventions.is_english and is_clipped_name(word, conventions))
    )


def is_shortened(sentence: Sequence[Placed], ahead: Sequence[Placed], conventions: Conventions) -> bool:
    """Whether the last word must be, since no sentence would begin with the words `ahead`."""
    word, following = sentence[-1].word, ahead[0].word
    if word.stop is not Stop.PERIOD or word.closers:
        return False
    is_item = ahead[0].starts_line and ahead[0].line.is_item
    if conventions.is_english and not is_item and is_clipped(sentence, [x.word for x in ahead], conventions):
        return True
    if following.is_opener:
        return False
    is_number = following.text[0].isdigit()
    if _may_be_foreign(word, conventions):
        is_counted = len(sentence) > 1 and sentence[-2].word.stop is not Stop.NONE  # kl. 5.
        is_date = conventions.has_ordinals and word.stem.isdigit() and not is_counted
        if following.is_lower or (not conventions.is_common(following.core) if is_date else is_number):
            return True
    if word.stem.istitle() and len(word.stem) <= 5 and _VERSE.match(following.text):
        return True
    if not _may_be_cited(word, conventions):
        return is_number and _is_in_aside(sentence)
    is_passage = bool(_PASSAGE.match(following.text)) or (is_number and len(word.stem) <= 3)
    return (
        (is_passage and not is_item)
        or (following.is_lower and not sentence[0].word.is_lower)
        or _is_in_aside(sentence)
    )


def _may_be_cited(word: Word, conventions: Conventions) -> bool:
    """As the Rom. of Rom. 5:3."""
    return word.stem.istitle() and len(word.stem) <= 5 and _is_new(word.stem, conventions)


def _may_be_foreign(word: Word, conventions: Conventions) -> bool:
    """An ordinal or an abbreviation of another language."""
    if conventions.is_english:
        return False
    stem = word.stem
    return is_ordinal(f"{stem}.") or (stem.islower() and len(stem) <= 4 and _is_new(stem, conventions))


def _is_new(stem: str, conventions: Conventions) -> bool:
    return stem.isalpha() and not conventions.count(stem) and not conventions.count(stem.lower())


def _is_in_aside(sentence: Sequence[Placed]) -> bool:
    """Whether a bracket that was opened within the sentence is still open."""
    text = " ".join(each.word.text for each in sentence[-_LONGEST_ASIDE:])
    return max(text.rfind("("), text.rfind("[")) > max(0, text.rfind(")"), text.rfind("]"))
