"""The scripts of letters, such as Latin and Thai, and which of them a treebank is written in."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import groupby, islice, takewhile
from typing import NamedTuple

# Those that put no spaces between words.
UNSPACED = frozenset(
    "Han Hiragana Katakana Bopomofo Yi Thai Lao Khmer Myanmar Tibetan Tai Javanese Balinese".split()  # noqa: SIM905
)
_FIRST_WORD = re.compile("[A-Z]*")
_NAMED = {"Cjk": "Han", "Ideographic": "Han", "New": "Tai", "Modifier": "Latin", "Ol": "Ol Chiki"}
_ADDRESS = re.compile(r"[!-~]*?(?:://|@|www\.)[!-~]*")
_MOST_WORDS, _MOST_CHARACTERS = 5_000, 20_000  # that are looked at
_LEAST_SHARE = 0.01  # of a treebank's letters; English has some Greek ones, and cannot read Greek
_LEAST_CLAUSE = 24  # letters; a wide one counts twice
_FEWEST_LETTERS = 4
_WORD_SIZE = 2  # letters, in a script without spaces
_LEAST_OWN_SHARE, _LEAST_FRAME_SHARE = (
    0.6,
    0.04,
)  # known words for each foreign one: anywhere, and around them
_QUOTES = tuple("\"'“‘„«")
_TAG = re.compile(r"</?[a-z][^<>]{0,200}>")


@lru_cache(1 << 14)
def script_of(character: str) -> str:
    """Empty for what is no letter. Python has no table of scripts, but a letter's name starts with one."""
    if not character.isalpha():
        return ""
    name = unicodedata.name(unicodedata.normalize("NFKC", character)[-1], unicodedata.name(character, "CJK"))
    first = _FIRST_WORD.findall(name)[0].title()
    return _NAMED.get(first, first)


def is_wide(character: str) -> bool:
    """As in Chinese and Japanese, whose lines may break anywhere."""
    return unicodedata.east_asian_width(character) in "WF" and script_of(character) != "Hangul"


def has_clause(text: str) -> bool:
    """Whether it has more letters in a row than any word of a script without spaces has."""
    return any(
        sum(1 + is_wide(each) for each in word if script_of(each) in UNSPACED) >= _LEAST_CLAUSE
        for word in text.split()
        if not word.isascii()
    )


def scripts_of(words: Collection[str]) -> list[str]:
    """Those of a treebank's distinct words, the commonest first."""
    letters = _letters("".join(islice(words, 0, None, len(words) // _MOST_WORDS + 1)))
    return [script for script, count in letters.most_common() if count >= _LEAST_SHARE * letters.total()]


def foreign_letters(text: str, known: Collection[str]) -> set[str]:
    if not known or (text.isascii() and "Latin" in known):
        return set()
    return {each for each in set(text) if (script := script_of(each)) and script not in known}


def commonest_foreign(text: str, known: Collection[str]) -> str:
    return next((script for script, _ in _letters(text).most_common() if script not in known), "")


def foreign_script(text: str, known: Collection[str], fewest_letters: int = _FEWEST_LETTERS) -> str | None:
    """The script of a text that is in none of the known ones, but for names and borrowed words.

    One that only quotes another script has none.
    """
    if not known or (text.isascii() and "Latin" in known):
        return None
    sample = text[:: len(text) // _MOST_CHARACTERS + 1]
    letters = _letters(sample)
    if sum(letters[each] for each in letters if each not in known) < max(fewest_letters, letters.total() / 2):
        return None
    runs = _runs(text[:_MOST_CHARACTERS])
    foreign = _word_count(run for run in runs if run.script not in known)
    own = _word_count(run for run in runs if run.is_word_of(known))
    # A quotation is introduced, or else it has marks and is followed by who said it.
    frame = list(takewhile(lambda run: run.script in known, runs))
    if frame or text.lstrip().startswith(_QUOTES):
        frame += takewhile(lambda run: run.script in known, reversed(runs))
    framing = _word_count(frame) if any(run.is_word_of(known) for run in frame) else 0
    if own >= _LEAST_OWN_SHARE * foreign or framing > max(1, _LEAST_FRAME_SHARE * foreign):
        return None
    return commonest_foreign(sample, known)


def has_own_words(text: str, known: Collection[str]) -> bool:
    return any(run.is_word_of(known) for run in _runs(text))


def _letters(text: str) -> Counter[str]:
    letters = Counter[str]()
    for character, count in Counter(text).items():
        letters[script_of(character)] += count
    del letters[""]
    return letters


class _Run(NamedTuple):
    script: str
    letters: str

    def is_word_of(self, scripts: Collection[str]) -> bool:
        """Names are found in texts of any script."""
        return self.script in scripts and self.letters == self.letters.lower()


def _runs(text: str) -> list[_Run]:
    """Without addresses, tags and accents."""
    text = " ".join(word for word in _TAG.sub(" ", text).split() if not _ADDRESS.match(word))
    bare = (each for each in text if unicodedata.category(each)[0] != "M")
    return [_Run(script, "".join(run)) for script, run in groupby(bare, script_of) if script]


def _word_count(runs: Iterable[_Run]) -> float:
    return sum(max(1, len(letters) / _WORD_SIZE) if script in UNSPACED else 1 for script, letters in runs)
