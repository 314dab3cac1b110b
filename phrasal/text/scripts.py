"""The scripts of letters, such as Latin and Thai, and which of them a treebank is written in."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import groupby, islice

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
_FEWEST_LETTERS, _LEAST_OWN_SHARE = 4, 0.02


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


def foreign_script(text: str, known: Collection[str]) -> str | None:
    """The script of a text that is in none of the known ones. One that only quotes another has none."""
    if not known or (text.isascii() and "Latin" in known):
        return None
    letters = _letters(text[:: len(text) // _MOST_CHARACTERS + 1])
    foreign = Counter({script: count for script, count in letters.items() if script not in known})
    if foreign.total() < max(_FEWEST_LETTERS, letters.total() / 2):
        return None
    # Names and addresses are found in texts of any script.
    runs = _runs(" ".join(word for word in text.split() if not _ADDRESS.match(word)), known)
    own = sum(len(run) for run in runs if run == run.lower())
    return None if own > _LEAST_OWN_SHARE * len(text) else foreign.most_common(1)[0][0]


def _letters(text: str) -> Counter[str]:
    letters = Counter[str]()
    for character, count in Counter(text).items():
        letters[script_of(character)] += count
    del letters[""]
    return letters


def _runs(text: str, scripts: Collection[str]) -> Iterable[str]:
    return ("".join(run) for script, run in groupby(text, script_of) if script in scripts)
