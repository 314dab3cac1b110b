"""From tokens to the numbers that C reads."""

from array import array
from collections.abc import Iterator, KeysView, Mapping, Sequence
from functools import lru_cache
from itertools import count
from typing import Any, cast

from phrasal.errors import PhrasalError
from phrasal.model.lexicon import WORD_MODELS
from phrasal.model.model import Model
from phrasal.model.slips import Slips
from phrasal.native.grammars import NativeGrammar
from phrasal.native.parsing import NativeSentence, Workspace
from phrasal.native.structs import CATEGORY, KEY
from phrasal.records import Token
from phrasal.trees.tree import as_label, canonical

_SEPARATORS = frozenset(" \t\r\n")


class _Frequencies(Mapping[str, float]):
    """Of the keys. A second dict would take as long to build as a few hundred sentences take to parse."""

    def __init__(self, numbers: dict[str, int], by_number: Sequence[float]) -> None:
        self._numbers, self._by_number = numbers, by_number

    def __getitem__(self, key: str) -> float:
        return self._by_number[self._numbers[key]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __len__(self) -> int:
        return len(self._numbers)

    def keys(self) -> KeysView[str]:
        return self._numbers.keys()

    def pairs(self) -> Iterator[tuple[str, float]]:
        return zip(self._numbers, self._by_number, strict=False)

    # Those of `Mapping` would raise and catch an error for each unknown word.
    def __contains__(self, key: object) -> bool:
        return key in self._numbers

    def get(self, key: str, default: Any = None) -> Any:
        return self[key] if key in self._numbers else default


class Vocabulary:
    def __init__(self, model: Model) -> None:
        self._word_model = WORD_MODELS[model.word_model]
        self._numbers = dict(zip(model.keys, count()))
        self._frequencies = _Frequencies(self._numbers, KEY.column(model.key_weights, "frequency"))
        self._slips = Slips(self._frequencies)
        self._keys = lru_cache(maxsize=1 << 15)(self._checked_keys)
        coarse = list(CATEGORY.unpack(model.coarse.categories))
        self._counts: list[float] = [each.count for each in coarse]
        self._tags: dict[str, int] = {
            model.labels[each.label]: each.label for each in coarse if each.word_share
        }

    def sentence(self, tokens: Sequence[Token], tags_only: bool = False) -> NativeSentence:
        """With `tags_only`, each token stands for any word with its tag. An unknown tag binds nothing."""
        words = words_of(tokens)
        keys: list[Sequence[int]] = [()] * len(words) if tags_only else list(map(self._keys, words))
        if words == tokens:
            return NativeSentence(keys)
        return NativeSentence(
            keys, [-1 if isinstance(token, str) else self._tags.get(token[1], -1) for token in tokens]
        )

    def covers(self, words: Sequence[str]) -> bool:
        """Whether the lexicon can say something of each word. One with no keys stands for any word."""
        return all(map(self._keys, words))

    def unknown_tags(self, tokens: Sequence[Token]) -> dict[int, str]:
        """By their places in the sentence."""
        given = ((place, token[1]) for place, token in enumerate(tokens) if not isinstance(token, str))
        return {place: tag for place, tag in given if tag not in self._tags}

    def likeliest_tag(self, workspace: Workspace, coarse: NativeGrammar, token: Token) -> str:
        if not isinstance(token, str):
            return as_label(token[1])
        scores = workspace.emissions(coarse, self.sentence([token]))
        return max(self._tags, key=lambda tag: scores[self._tags[tag]] * self._counts[self._tags[tag]])

    def word_counts(self) -> dict[str, float]:
        """How often each word was seen. The keys that hold a space are classes of words."""
        return {key: count for key, count in self._frequencies.pairs() if " " not in key}

    def known_words(self, words: Sequence[str]) -> NativeSentence:
        """Words of the lexicon, which unlike tokens may hold spaces."""
        return NativeSentence(list(map(self._find_keys, words)))

    def _key_names(self, word: str) -> list[str]:
        names = self._word_model.keys(canonical(word), self._frequencies)
        is_new = self._word_model.borrows and word not in self._numbers and word.lower() not in self._numbers
        return [*names, meant] if is_new and (meant := self._slips.word_meant(word)) else names

    def _find_keys(self, word: str) -> Sequence[int]:
        numbers = self._numbers
        return array("i", [numbers[key] for key in self._key_names(word) if key in numbers])

    def _checked_keys(self, word: str) -> Sequence[int]:
        if not word or not _SEPARATORS.isdisjoint(word):
            raise PhrasalError(
                f"the token {word!r} is empty or holds a space; give each word as its own token, "
                'or give raw text to parse_texts, or to a method with input="text"'
            )
        return self._find_keys(word)


def words_of(tokens: Sequence[Token]) -> list[str]:
    if {*map(type, tokens)} == {str}:  # as most are
        return list(cast(Sequence[str], tokens))
    return [token if isinstance(token, str) else token[0] for token in tokens]
