"""What a grammar's lexicon shows of how its treebank cut and spelled words."""

import re
import unicodedata
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property

from phrasal.text import english
from phrasal.text.cut_words import CUT, CutWords
from phrasal.text.scanning import ELLIPSES, INVISIBLE, as_letters, last_part, plain
from phrasal.trees.tree import canonical

_JOINER = re.compile(r"(?<=\w)[-/](?=\w)")
_TYPED = str.maketrans("’ʼ´‐‑", "'''--", INVISIBLE)
_OPENING, _CLOSING = ("``", '"', "“"), ("''", '"', "”")
_ESCAPE = re.compile(r"<[a-z]+/>")  # as IcePaHC's <dash/>
_VOWELLESS = re.compile(r"[A-Za-z][^\Waeiouy]{2,}|[A-Za-z]+(?:[cqst]n|[nt]l|mt)")  # Mgmt, Natl, concn
_SOUND = re.compile(r"(.)\1\1|^(?:hm|mm|sh|thx|thn?ks)")
_LONGEST_CLIPPED = 9  # letters
_RARE = 1e-4  # times as common as "the"
_FEWEST_WORDS = 50  # to tell a language by
_ENGLISH_SHARE = 0.005  # of the, of and and, which make a tenth of English


def is_ordinal(word: str) -> bool:
    """As many languages write one: 17. júní."""
    return len(word) <= 3 and word.endswith(".") and word[:-1].isdecimal()


class Conventions:
    def __init__(self, vocabulary: Mapping[str, float]) -> None:
        self._vocabulary = vocabulary
        telling = sum(self.count(word) + self.count(word.upper()) for word in ("the", "of", "and"))
        self.is_english = len(vocabulary) < _FEWEST_WORDS or telling > _ENGLISH_SHARE * sum(
            vocabulary.values()
        )
        self.cut_words = CutWords(vocabulary)
        self.has_ordinals = not self.is_english and any(map(is_ordinal, vocabulary))
        own = [re.escape(word) for word in vocabulary if word[:1] == "<" and _ESCAPE.fullmatch(word)]
        own += [rf"(?<=[^\W\d]|\.)\{CUT}|\{CUT}(?=[^\W\d])"] * self.cut_words.is_habit
        self._own_marks = re.compile("|".join(own)) if own else None
        inside = {"-": 0.0, "/": 0.0}
        prefixes: Counter[str] = Counter()
        for word in [word for word in vocabulary if "-" in word or "/" in word]:
            if joiner := _JOINER.search(word):
                inside[joiner[0]] += vocabulary[word]
                prefixes[word[: joiner.end()].lower()] += round(vocabulary[word])
        # A treebank splits at a mark if that is more often a token than a part of one. Even then it may
        # keep prefixes such as non-, which are seldom words by themselves.
        self._split_at = {mark for mark in inside if self.count(mark) > inside[mark]}
        self._prefixes = {
            prefix
            for prefix, count in prefixes.items()
            if (prefix[-1] == "-" and prefix[:-1] in english.PREFIXES)
            or (
                prefix[:-1].isalpha()
                and count > self.count(prefix[:-1]) + self.count(prefix[:-1].title()) + 2
            )
        }

    def count(self, word: str) -> float:
        return self._vocabulary.get(word, 0)

    def plain(self, word: str) -> str:
        """As `scanning.plain`, with the marks that the treebank has within words made letters."""
        return self._own_marks.sub(as_letters, plain(word)) if self._own_marks else plain(word)

    def prefers(self, written: str, token: str) -> bool:
        """Whether the treebank has a token as it was written, as a Chinese one has its full-width marks."""
        return not written.isascii() and self.count(written) > self.count(token) + self.count(
            canonical(token)
        )

    def lacks_apostrophe(self, word: str) -> bool:
        """For what looks like a contraction, such as dont. It may be a word, or an acronym such as IM."""
        is_word = 100 * self.count(word.lower()) > self.count("n't")
        return self.is_english and not is_word and not (word.isupper() and len(word) < 4)

    def is_abbreviation(self, word: str) -> bool:
        """Whether a full stop after this word is a part of it, wherever it stands."""
        if word.lower() in english.ABBREVIATIONS and (self.is_english or not self.count(word)):
            return word not in ("CA", "CO", "FT", "MT")  # places and names
        return len(word) > 1 and word[0].isalpha() and self.count(f"{word}.") > self.count(word)

    def looks_clipped(self, word: str) -> bool:
        """Whether a word is hardly one of its own, but lacks its vowels or is the start of commoner ones."""
        start = word.lower()
        if not (1 < len(word) <= _LONGEST_CLIPPED and word.isalpha() and word[1:].islower()):
            return False
        own = self.count(start) + self.count(word.title())
        if own > _RARE * self.count("the") + 1:
            return False
        if _VOWELLESS.fullmatch(word):
            return not _SOUND.search(start)
        words = self._alphabetical
        longer = [
            each
            for case in (start, word.title())
            for each in words[bisect_left(words, case) : bisect_left(words, f"{case}\uffff")]
        ]
        # A word that lacks only one letter is more likely misspelt.
        lead = sum(self.count(each) * (1 if len(each) > len(word) + 1 else -1) for each in longer)
        return lead > 4 * own

    @cached_property
    def _alphabetical(self) -> list[str]:
        return sorted(self._vocabulary)

    def is_common(self, word: str) -> bool:
        """Whether a word with a capital is mostly written without, and so is no name."""
        return len(word) > 1 and word.istitle() and self.count(word.lower()) > 2 * self.count(word)

    def drops_g(self, word: str) -> bool:
        """Whether an apostrophe after this word stands for a g, as in goin'."""
        return word.endswith("in") and self.count(f"{word.lower()}g") > self.count(word)

    def keeps_hyphen(self, word: str) -> bool:
        return f"{word.lower()}-" in self._prefixes

    def cuts(self, word: str) -> Iterator[int]:
        """The places inside a plain word where a token ends, from left to right."""
        clitics: list[int] = []
        while (cut := last_part(word)) and self.count(word) <= self.count(word[cut:].lower()):
            if not (self.is_english or word[0].isdigit() or self.count(word[cut:].lower())):
                break
            word, clitics = word[:cut], [cut, *clitics]
            if len(clitics) == 3:
                break
        start = 0
        for joiner in () if word.isalnum() or self.count(word) else _JOINER.finditer(word):
            if joiner[0] in self._split_at and word[start : joiner.end()].lower() not in self._prefixes:
                yield from joiner.span()
                start = joiner.end()
        yield from clitics

    def spell(self, token: str, opens: bool, joins: bool) -> str:
        """The treebank's spelling. A quotation mark `opens` or closes; a dash `joins` two words or not."""
        if token in ('"', "“", "”", "„", "«", "»", "``", "''"):
            return self._commonest(token, *(_OPENING if opens else _CLOSING))
        if token in ("'", "‘", "’", "`"):
            opening = self._commonest("", "`", "‘") if opens else ""
            return opening or self._commonest("", "'", token) or token
        if token == "–" and joins:
            return token if self.count(token) else self._commonest(token, "-")
        if token[0] in "–—―" or token in ("--", "---"):
            return self._commonest(token, "--", "—")
        if token.startswith(ELLIPSES):
            return self._commonest(token.replace(" ", ""), "...", "…")
        if token.isascii() or not any(map(str.isalnum, plain(token))):
            return token
        typed = token.translate(_TYPED)
        return self._commonest(unicodedata.normalize("NFC", typed), typed, token)

    def _commonest(self, *spellings: str) -> str:
        return max(spellings, key=self.count)
