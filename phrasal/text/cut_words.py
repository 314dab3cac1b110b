"""Treebanks that cut some words in two and mark the cut, as IcePaHC does in hundur$ $inn."""

from collections.abc import Mapping

CUT = "$"
_LEAST_SHARE = 0.002  # of all tokens; English has a few such words by chance, as in US$ and $AIG
_COMMON_SHARE = 0.01  # of all second parts


class CutWords:
    def __init__(self, vocabulary: Mapping[str, float]) -> None:
        self._vocabulary = vocabulary
        marked = [word for word in vocabulary if CUT in word and word.strip(f"{CUT}.").isalpha()]
        firsts = sum(vocabulary[word] for word in marked if word[-1] == CUT)
        seconds = sum(vocabulary[word] for word in marked if word[0] == CUT)
        self.is_habit = min(firsts, seconds) > _LEAST_SHARE * sum(vocabulary.values())
        self._common = _COMMON_SHARE * seconds

    def cut(self, word: str) -> int:
        """Where the treebank would cut a word, or 0 if it would not."""
        if not self.is_habit or not word.isalpha():
            return 0
        weight, place = max(
            ((self._weight(word[:at], word[at:]), at) for at in self._places(word)), default=(0, 0)
        )
        return place if weight > self._count(word) else 0

    def _places(self, word: str) -> list[int]:
        return [at for at in range(max(1, len(word) - 20), len(word)) if CUT + word[at:] in self._vocabulary]

    def _weight(self, first: str, second: str) -> float:
        """A common ending is also cut from a word that was only seen whole."""
        ending = self._count(CUT + second)
        if seen := min(self._count(first + CUT), ending):
            return seen
        is_likely = ending > self._common and len(first) > 2 and len(second) > 1 and self._count(first)
        return 1 - 1 / (ending + 1) if is_likely else 0

    def _count(self, word: str) -> float:
        return sum(self._vocabulary.get(each, 0) for each in {word, word.lower()})
