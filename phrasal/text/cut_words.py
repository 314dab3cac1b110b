"""Treebanks that cut some words in two and mark the cut, as IcePaHC does in hundur$ $inn."""

from collections import Counter
from collections.abc import Mapping

CUT = "$"
_LEAST_SHARE = 0.002  # of all tokens; English has a few such words by chance, as in US$ and $AIG
_LONGEST_ENDING, _SHORTEST_STEM = 20, 3
# How sure an ending must be: after a first part that was seen cut, that was seen as a word, and that is new.
_IF_CUT, _IF_WORD, _IF_NEW = 0.1, 0.8, 0.9


class CutWords:
    def __init__(self, vocabulary: Mapping[str, float]) -> None:
        self._vocabulary = vocabulary
        marked = [word for word in vocabulary if CUT in word and word.strip(f"{CUT}.").isalpha()]
        firsts = sum(vocabulary[word] for word in marked if word[-1] == CUT)
        seconds = sum(vocabulary[word] for word in marked if word[0] == CUT)
        self.is_habit = min(firsts, seconds) > _LEAST_SHARE * sum(vocabulary.values())
        whole = filter(str.isalpha, vocabulary) if self.is_habit else ()
        self._uncut = Counter(
            word[at:] for word in whole for at in self._places(word) if at >= _SHORTEST_STEM
        )

    def cut(self, word: str) -> int:
        """Where the treebank would cut a word, or 0 if it would not."""
        if not self.is_habit or not word.isalpha():
            return 0
        weight, place = max(
            ((self._weight(word[:at], word[at:]), at) for at in self._places(word)), default=(0, 0)
        )
        return place if weight > self._count(word) else 0

    def _places(self, word: str) -> list[int]:
        places = range(max(1, len(word) - _LONGEST_ENDING), len(word))
        return [at for at in places if CUT + word[at:] in self._vocabulary]

    def _weight(self, first: str, second: str) -> float:
        """An ending is sure if it is often cut off, and few whole words end in it."""
        ending = self._count(CUT + second)
        sureness = ending / (ending + self._uncut[second] + 1)
        if seen := min(self._count(first + CUT), ending):
            return seen if sureness > _IF_CUT else 0
        least = _IF_WORD if first.lower() in self._vocabulary else _IF_NEW  # a name takes no article
        return sureness if sureness > least and len(first) >= _SHORTEST_STEM and len(second) > 1 else 0

    def _count(self, word: str) -> float:
        return sum(self._vocabulary.get(each, 0) for each in {word, word.lower()})
