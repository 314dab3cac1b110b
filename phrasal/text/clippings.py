"""English words that are cut short, as in Inst. of Phys., told from the last words of sentences.

The less a word looks like an abbreviation, the less what follows it may look like a sentence.
"""

import re
from collections.abc import Sequence

from phrasal.text import english
from phrasal.text.conventions import Conventions
from phrasal.text.layout import Placed
from phrasal.text.words import Stop, Word

_CLOSED = re.compile(r"[)\]](?P<mark>[,;:.?!])?")
_ARTICLES = ("a", "an", "the")


def is_clipped(sentence: Sequence[Placed], ahead: Sequence[Word], conventions: Conventions) -> bool:
    """Whether the last word is, given that a full stop and the words `ahead` follow it."""
    word, following = sentence[-1].word, ahead[0]
    before = [each.word for each in sentence[-3:-1] if each.word.text != "&"][-1:]
    is_in_name = any(each.stop is Stop.PERIOD and is_clipped_name(each, conventions) for each in before)
    if not (conventions.looks_clipped(word.stem) or (is_in_name and _is_short_name(word))):
        return _is_short_name(word) and _goes_on_with_name(ahead, conventions)
    if following.text[0] in "([":
        return _goes_on_after_aside(ahead)
    if not word.stem.istitle():
        return _is_complement(ahead) or _may_go_on_in_lower_case(sentence, ahead, conventions)
    if following.text[0].isdigit():
        return len(sentence) == 1 or not _number_may_begin(ahead)
    if following.is_lower or following.text == "&":
        return not _may_begin(ahead)
    if following.is_opener or not following.text[0].isupper():
        return False
    if is_in_name and (following.core.isupper() or _is_short_name(following)):
        return True
    return any(each.text.lower() == "the" for each in before) or is_clipped_name(following, conventions)


def is_clipped_name(word: Word, conventions: Conventions) -> bool:
    """A title such as Prof. is none, since sentences begin with those."""
    core, lower = word.core, word.core.lower()
    has_stop = core.istitle() and word.text.startswith(f"{core}.") and ".." not in word.text
    if not has_stop or lower in english.NEVER_LAST or lower in english.TITLES:
        return False
    return conventions.looks_clipped(core)


def _is_short_name(word: Word) -> bool:
    return word.stop is Stop.PERIOD and word.stem.istitle() and word.stem.isalpha() and len(word.stem) <= 5


def _goes_on_with_name(ahead: Sequence[Word], conventions: Conventions) -> bool:
    """As after the first word of: Bull. of Hist., Am. J. Bot., or Fed. Reg. 8140."""
    if len(ahead) < 2:
        return False
    first, second = ahead[:2]
    if first.text in ("of", "&"):
        return second.text[0].isupper() and not second.is_opener and second.core != "I"
    if is_clipped_name(second, conventions):
        return is_clipped_name(first, conventions) or (_is_short_name(first) and len(first.stem) == 1)
    return (
        is_clipped_name(first, conventions) and second.text[0].isdigit() and not _number_may_begin(ahead[1:])
    )


def _may_go_on_in_lower_case(
    sentence: Sequence[Placed], ahead: Sequence[Word], conventions: Conventions
) -> bool:
    """Casual writers end sentences with words such as cam and prod, so it takes more than one of those."""
    stem, is_unit = sentence[-1].word.stem, len(sentence) > 1 and sentence[-2].word.text[-1].isdigit()
    if sentence[0].word.is_lower or is_unit:
        return False
    if ahead[0].text[0].isdigit():
        return not _number_may_begin(ahead)
    if not (ahead[0].is_lower or ahead[0].text == "&") or _may_begin(ahead):
        return False
    return (
        (len(stem) <= 6 and not conventions.count(stem))
        or (len(sentence) == 2 and sentence[0].word.text.lower() in _ARTICLES)
        or ahead[0].text in english.LINKS
    )


def _goes_on_after_aside(ahead: Sequence[Word]) -> bool:
    """Whether what stands in the brackets ahead is no sentence, and none begins after them."""
    if (first := ahead[0].core.lower()) in english.BEGINNERS and first not in (*_ARTICLES, "now"):
        return False
    for index, word in enumerate(ahead, 1):
        if closed := _CLOSED.search(word.text):
            after = ahead[index:]
            if closed["mark"] or not after:
                return bool(closed["mark"])
            return (after[0].is_lower or after[0].text == "&") and not _may_begin(after)
    return False


def _may_begin(ahead: Sequence[Word]) -> bool:
    """Whether words in lower case are likely to be a sentence all the same."""
    is_joined = ahead[0].text in ("and", "&", "or") and len(ahead) > 1
    word = ahead[is_joined]
    core = word.core.lower().removesuffix("n") if "n't" in word.text else word.core.lower()
    if core == "of":
        return not _is_complement(ahead[is_joined:])
    return core in english.BEGINNERS and not (is_joined and core in _ARTICLES)


def _is_complement(ahead: Sequence[Word]) -> bool:
    """Whether not even a writer without capitals would begin so."""
    second = ahead[1].core if len(ahead) > 1 else ""
    return ahead[0].text in ("of", "per", "than") and second not in ("course", "all")


def _number_may_begin(ahead: Sequence[Word]) -> bool:
    """As in: 20 came, 3 of us left, 9 in 10 agree, 5/5, or 2) for an item."""
    number, *rest = (each.text for each in ahead[:4])
    if not rest or not (number[-1].isalnum() or number[-1] == "%"):
        return number[-1] in "?!)" or "/" in number
    if rest[0] == "of":
        return not any(each[0].isupper() for each in rest[1:])
    if rest[0] in english.UNFINISHED:
        return len(rest) > 1 and rest[1][0].isdigit() and rest[0] in ("in", "to", "or")
    return rest[0][0] != "("
