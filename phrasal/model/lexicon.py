"""Word models: which keys a word's counts go to, and which keys stand for a token."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from phrasal.model.spelling import ANY_RARE_WORD, classes_of, unknown_class
from phrasal.text.addresses import ADDRESS, is_address


@dataclass(frozen=True)
class WordModel:
    """Takes the counts as they are: a word has the tags that it was seen with, and no others."""

    word_prior: float = 0
    class_prior: float = 0
    category_prior: float = 0
    least_tag_share: float = 0
    follows_splits: bool = False  # whether a word is shared among a tag's categories one split at a time
    borrows: bool = False  # whether an unknown word takes the counts of one that it may be a misspelling of

    def class_weights(self, word: str, count: float) -> dict[str, float]:
        """The classes that also get the word's counts, and the factor on those counts."""
        return {}

    def keys(self, word: str, known: Mapping[str, float]) -> list[str]:
        """The token's keys, the most general first. `known` has frequencies; other keys are passed over."""
        return [word]

    def new_words(self, counts: Iterable[float]) -> float:
        """How many tokens of another corpus of this size would have only a class, given the words' counts."""
        return 1


@dataclass(frozen=True)
class PaperModel(WordModel):
    """Headden et al., 3.3. The unknown classes are among the grammar's words already."""

    word_prior: float = 0.5

    def class_weights(self, word: str, count: float) -> dict[str, float]:
        return {ANY_RARE_WORD: 1.0} if " " in word else {}

    def keys(self, word: str, known: Mapping[str, float]) -> list[str]:
        return [ANY_RARE_WORD, word if word in known else unknown_class(word)]


@dataclass(frozen=True)
class SpellingModel(WordModel):
    """Backs a word off to its lower-case form, its endings and its shape, as rare words use them."""

    word_prior: float = 0.5
    class_prior: float = 4
    category_prior: float = 15
    least_tag_share: float = 1e-4
    follows_splits: bool = True
    rare_count: float = 100

    def class_weights(self, word: str, count: float) -> dict[str, float]:
        # Each rare word counts once, as a new word will. The faint vote of the others is for a corpus
        # that has no rare word.
        return (
            dict.fromkeys(classes_of(word), 1 / count)
            if count <= self.rare_count
            else {ANY_RARE_WORD: 1e-6 / count}
        )

    def keys(self, word: str, known: Mapping[str, float]) -> list[str]:
        if known.get(word, 0) > self.rare_count:
            return [ANY_RARE_WORD, word]  # its spelling would tell little, and take time
        if ADDRESS in known and is_address(word):
            return [ANY_RARE_WORD, ADDRESS]
        return [*classes_of(word), *dict.fromkeys([word.lower(), word])]

    def new_words(self, counts: Iterable[float]) -> float:
        """As many as were seen once (Good 1953). The counts of a mixture need not be whole."""
        return max(1, sum(count < 1.5 for count in counts))


WORD_MODELS = {
    "plain": WordModel(),
    "paper": PaperModel(),
    "spelling": SpellingModel(),
    # Only where the lexicon is so large that a new word is rare, as in the English that ships.
    "slips": SpellingModel(borrows=True),
}
