"""The words of a token, with its capitals, and with the apostrophes and marks that the treebank would use."""

import re
from collections import Counter
from collections.abc import Mapping

from phrasal.text.learned.characters import Memo, cleaned, folded, usual
from phrasal.text.learned.lexicon import Words
from phrasal.trees.relations import as_token
from phrasal.trees.tree import canonical

_STAND_INS = {"«": '"', "»": '"', "…": "...", "...": "…", "–": "-", "—": "-"}
_ALIKE = {"“": ("``", "«"), "”": ("''", "»"), "«": ("“",), "»": ("”",)}
_APOSTROPHE = re.compile(r"(?<=[^\W\d_])['’‘´`′]")


class Speller(Memo[tuple[str, Words], list[str]]):
    """From a cleaned token and the folded words that it stands for."""

    def __init__(self, vocabulary: Mapping[str, float]) -> None:
        super().__init__(lambda key: [self._spelled(as_token(word)) for word in _with_capitals(*key)])
        self._vocabulary = vocabulary
        marked = sorted((word for word in vocabulary if not word.isalpha()), key=vocabulary.__getitem__)
        self._commonest = {usual(word): word for word in marked}
        apostrophes = Counter(each for word in marked for each in _APOSTROPHE.findall(word))
        self._apostrophe = max(apostrophes, key=apostrophes.__getitem__, default=r"\g<0>")

    def word(self, written: str) -> str:
        """Of a token that is not to be cut."""
        return self._spelled(as_token(cleaned(written) or written.strip()))

    def _spelled(self, word: str) -> str:
        if word.isalpha() or canonical(word) in self._vocabulary:
            return word
        others = (*_ALIKE.get(word, ()), self._commonest.get(usual(word), usual(word)), _STAND_INS.get(word))
        known = (each for each in others if each and canonical(each) in self._vocabulary)
        # The parser may yet know it, as in small letters.
        return next(known, None) or _APOSTROPHE.sub(self._apostrophe, word)


def _with_capitals(token: str, words: Words) -> list[str]:
    if len(words) == 1:
        return [token]
    key, found, at = folded(token), [], 0
    for word in words:
        start = key.find(word, at)
        if start == at or (start > at and len(word) > 2):
            found.append(token[start : (at := start + len(word))])
        elif len(token) > 1 and token.isupper():
            found.append(word.upper())
        else:
            found.append(word.capitalize() if token[0].isupper() and not found else word)
    return found
