"""Misspelling a word as people do: by its sound, or by a slip of the fingers."""

import re
from random import Random

_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_NEIGHBOURS = {
    key: [
        other
        for down, other_row in enumerate(_ROWS)
        for across, other in enumerate(other_row)
        if other != key and abs(down - y) <= 1 and abs(across + down / 2 - x - y / 2) <= 1
    ]
    for y, row in enumerate(_ROWS)
    for x, key in enumerate(row)
}
# What is written, and what sounds alike.
_BY_SOUND = [
    (re.compile(written), alike.split("|"))
    for written, alike in {
        r"([b-df-hj-np-tv-z])\1": r"\1",
        r"(?<=[aeiou])([cdfglmnprst])(?=[aeiouy])": r"\1\1",
        r"(?<=\w[^aeiou])[aeiou](?=[^aeiou])": "a|e|i|o|u",
        r"(?<=[^aeiou])e(?=$|ly|ment|s$|d$)": "",
        r"(?<=[^aeiou])(?=ing$|ly$)": "e",
        r"ie|ei|ea|ee": "ie|ei|ea|ee|e|i",
        r"ou|oo|oa|au": "o|u|ow",
        r"ai|ay": "a|ei|ey",
        r"[ae]n(?=ce|t)": "an|en",
        r"[ts]ion": "tion|sion|cion|shun",
        r"ful$": "full",
        r"ie(?=[sd]$)": "y|ye",
        r"y$": "ey|i|ie",
        r"(?<=[kps])ed$": "t",
        r"ph": "f",
        r"(?<=[wc])h|gh|^k(?=n)|^w(?=r)": "",
        r"s?c(?=[eiy])": "s|ss",
        r"(?<=\w)s(?=[eiy])": "c|z",
        r"ck|c(?=[aou])": "k",
    }.items()
]
_SHORTEST = 4


def misspell(word: str, chance: Random) -> str:
    """Short words and those that are not all letters stay as they are."""
    if len(word) < _SHORTEST or not (word.isalpha() and word.isascii() and word[1:].islower()):
        return word
    written = word.lower()
    for _ in range(1 if len(word) < 7 or chance.random() < 0.75 else 2):
        written = chance.choice([_by_sound, _by_fingers])(written, chance)
    return written.capitalize() if word.istitle() else written


def misspell_some(words: list[str], chance: Random, share: float) -> list[str]:
    """`share` is that of the sentences."""
    rate = chance.uniform(0.05, 0.3) if chance.random() < share else 0
    return [misspell(word, chance) if chance.random() < rate else word for word in words] if rate else words


def _by_sound(word: str, chance: Random) -> str:
    spellings = [
        word[: found.start()] + found.expand(chance.choice(alike)) + word[found.end() :]
        for pattern, alike in _BY_SOUND
        for found in pattern.finditer(word)
    ]
    others = [each for each in spellings if each != word]
    return chance.choice(others) if others else _by_fingers(word, chance)


def _by_fingers(word: str, chance: Random) -> str:
    at = chance.randrange(chance.random() < 0.8, len(word))  # the first letter is mostly right
    before, key, after = word[:at], word[at], word[at + 1 :]
    near = chance.choice(_NEIGHBOURS[key])
    typed = [near + after, after, key + chance.choice([key, near]) + after, after[:1] + key + after[1:]]
    return before + chance.choice(typed)
