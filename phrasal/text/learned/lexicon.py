"""What a treebank's tokens were: how often each was seen, with which tag, and for which words."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from phrasal.text.learned.characters import Memo

Words = tuple[str, ...]

_FEWEST_STEMS, _SHORTEST_STEM = 2, 2
_OFTEN = 8  # a token that was seen so often stands only for what it has stood for


class Seen(NamedTuple):
    """A token and its words, all folded."""

    token: str
    words: Words
    tag: str  # of its first word
    times: int


class Affix(NamedTuple):
    """One end of a multiword token. That of the Spanish `haciéndolo` is `lo`, and drops an accent."""

    written: str = ""
    words: Words = ()
    of_stem: str = ""  # what the stem has in its place
    accents: str = ""  # that the stem lacks

    def __str__(self) -> str:
        return (
            self.written
            and f"{self.written}={'+'.join(filter(None, [self.of_stem, *self.words]))}{self.accents}"
        )


class Expansion(NamedTuple):
    """Words that a token may stand for, and the affixes that would make them."""

    words: Words
    stem: str
    prefix: str = ""
    suffix: str = ""


class Lexicon:
    def __init__(self, seen: Iterable[Seen]) -> None:
        self.token_counts: dict[str, int] = defaultdict(int)
        self.word_counts: dict[str, int] = defaultdict(int)
        self.tags: dict[str, str] = {}  # the commonest of each token or first word
        self.expanded: dict[str, Counter[Words]] = defaultdict(Counter)
        for token, words, tag, times in sorted(seen, key=lambda each: each.times):
            self.token_counts[token] += times
            self.tags[token] = self.tags[words[0]] = tag
            for word in words:
                self.word_counts[word] += times
            if len(words) > 1:
                self.expanded[token][words] += times
        self._prefixes, self._suffixes = self._productive_affixes()
        self._beginnings, self._endings = (
            tuple(filter(None, each)) for each in (self._prefixes, self._suffixes)
        )
        self._longest = max(map(len, [*self._prefixes, *self._suffixes]))

    def times_seen(self, token: str, words: Words) -> int:
        expanded: Mapping[Words, int] = self.expanded.get(token, {})
        return (
            expanded.get(words, 0)
            if len(words) > 1
            else self.token_counts.get(token, 0) - sum(expanded.values())
        )

    def expansions(self, token: str) -> list[Expansion]:
        """All that a folded token may stand for."""
        is_common = self.token_counts.get(token, 0) >= _OFTEN
        found: dict[Words, Expansion] = {(token,): Expansion((token,), token)}
        if token not in self.expanded and (is_common or not self._may_have_affix(token)):
            return [*found.values()]
        for each in self._by_affixes(token):
            found.setdefault(each.words, each)
        for words in sorted(self.expanded.get(token, ())):
            found.setdefault(words, Expansion(words, max(words, key=len), "all", "all"))
        return [each for each in found.values() if not is_common or self.times_seen(token, each.words)]

    def _may_have_affix(self, token: str) -> bool:
        return token.startswith(self._beginnings) or token.endswith(self._endings)

    def _by_affixes(self, token: str) -> Iterator[Expansion]:
        sizes = range(min(self._longest, len(token) - _SHORTEST_STEM) + 1)
        prefixes = [each for size in sizes for each in self._prefixes.get(token[:size], ())]
        suffixes = [each for size in sizes for each in self._suffixes.get(token[len(token) - size :], ())]
        for prefix in prefixes:
            for suffix in suffixes:
                core = token[len(prefix.written) : len(token) - len(suffix.written)]
                if (prefix.words or suffix.words) and len(core) >= _SHORTEST_STEM and core == core.strip():
                    stem = prefix.of_stem + _without(core, suffix.accents) + suffix.of_stem
                    yield Expansion((*prefix.words, stem, *suffix.words), stem, str(prefix), str(suffix))

    def _productive_affixes(self) -> list[dict[str, list[Affix]]]:
        """By how they are written, the commonest first. A stem is the word that fewest others have."""
        pairs = [(token, words) for token, each in self.expanded.items() for words in each]
        spread = Counter(word for _, words in pairs for word in words)
        stems: list[dict[Affix, set[str]]] = [defaultdict(set), defaultdict(set)]
        for token, words in pairs:
            stem = min(words, key=lambda word: (spread[word], -len(word)))
            for side, affix in zip(stems, _affixes(token, words, words.index(stem)), strict=False):
                side[affix].add(stem)
        sides: list[dict[str, list[Affix]]] = [{"": [Affix()]}, {"": [Affix()]}]
        for by_spelling, found in zip(sides, stems, strict=True):
            for _, affix in sorted((-len(each), affix) for affix, each in found.items()):
                if len(found[affix]) >= _FEWEST_STEMS and affix.written:
                    by_spelling.setdefault(affix.written, []).append(affix)
        return sides


@lru_cache(1 << 16)
def _affixes(token: str, words: Words, at: int) -> tuple[Affix, ...]:
    """What stands around the part that a token shares with its stem, if that is most of the stem."""
    stem, bare = words[at], token.translate(_BARE)
    find = bare.rfind if at == len(words) - 1 else bare.find
    for size in range(len(stem), max(_SHORTEST_STEM, (len(stem) + 1) // 2) - 1, -1):
        for first in range(len(stem) - size + 1):
            shared = stem[first : first + size]
            if (start := find(shared.translate(_BARE), min(at, 1))) >= 0:
                core = token[start : start + size]
                accents = "".join(sorted(set(_decomposed(core)) - set(_decomposed(shared))))
                prefix = Affix(token[:start], words[:at], stem[:first])
                suffix = Affix(token[start + size :], words[at + 1 :], stem[first + size :], accents)
                return (prefix, suffix) if _without(core, accents) == shared else ()
    return ()


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)


def _without(text: str, accents: str) -> str:
    if not accents:
        return text
    return unicodedata.normalize("NFC", "".join(each for each in _decomposed(text) if each not in accents))


def _bare(code: int) -> str:
    parts = _decomposed(chr(code))
    return parts[0] if all(map(unicodedata.combining, parts[1:])) else chr(code)


_BARE = Memo(_bare)
