"""What a word's spelling says of it. Classes rest on Unicode's categories, so they suit any script."""

import re
from functools import lru_cache
from itertools import groupby

# A token holds no space, so a class that begins with one is never mistaken for a word.
ANY_RARE_WORD = " "
LONGEST_SUFFIX = 4

_ENGLISH_SUFFIX = re.compile(r"..(ing|ion|ity|est|ed|er|ly|al|y|s)$")


def unknown_class(word: str) -> str:
    """One coarse class for a word, from its capitals, digits, hyphens and suffix (Headden et al., 3.3)."""
    parts = []
    if any(letter.isupper() for letter in word):
        parts.append("capitalized" if word.istitle() else "capitals")
    if any(letter.isdigit() for letter in word):
        parts.append("digit" if any(letter.isalpha() for letter in word) else "number")
    if "-" in word:
        parts.append("hyphen")
    if suffix := _ENGLISH_SUFFIX.search(word):
        parts.append(suffix[1])
    return f"<unknown {' '.join(parts) or 'word'}>"


def classes_of(word: str) -> list[str]:
    """Ever narrower classes: any rare word, then the word's shape, then that with ever more of its ending."""
    is_plain = word.isalpha() and word.islower()  # as most are
    shape = " a" if is_plain else " " + "".join([kind for kind, _ in groupby(map(_kind, word))][:4])
    if len(word) <= 3:
        shape += str(len(word))
    ending = word.lower()
    lengths = range(1, min(LONGEST_SUFFIX, len(word) - 1) + 1)
    return [ANY_RARE_WORD, shape, *[f"{shape} {ending[-length:]}" for length in lengths]]


@lru_cache(maxsize=1 << 12)
def _kind(character: str) -> str:
    if character.isupper():
        return "A"
    if character.isalpha():
        return "a"
    return "0" if character.isdigit() else character if character in "-." else "?"
