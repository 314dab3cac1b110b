"""The tokens and words of a paragraph, and how likely a sentence is to end after each."""

import json
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import compress, islice
from typing import NamedTuple

from phrasal.native.text import RowCues
from phrasal.text.learned.atoms import Atoms
from phrasal.text.learned.characters import cleaned
from phrasal.text.learned.facts import LAYOUTS, Describer, Token
from phrasal.text.learned.lexicon import Lexicon, Seen
from phrasal.text.learned.orthography import Habits, Orthography
from phrasal.text.learned.spelling import Speller

_JUDGED = 4_000  # characters
# Cues would change this share of a text that is in tokens already; more in a script without spaces.
_CHANGED, _CHANGED_IF_UNSPACED = 0.05, 0.25


class Cut(NamedTuple):
    tokens: list[Token]
    ends: list[int]  # of each token in the text
    words: list[list[str]]  # of each token, as the parser takes them
    log_odds: Sequence[float]


class Cutter:
    def __init__(self, orthography: Orthography, vocabulary: Mapping[str, float]) -> None:
        habits = Habits(*json.loads(bytes(orthography.habits)))
        lexicon = Lexicon(Seen(token, tuple(words), tag, times) for token, words, tag, times in habits.seen)
        self.atoms, self._trie = Atoms(habits.scripts), orthography.trie
        self.has_multiwords, self._describer = habits.has_multiwords, Describer(lexicon, self.atoms)
        self._vocabulary, self.speller = vocabulary, Speller(vocabulary)
        self._cues = {
            purpose: RowCues(getattr(orthography, purpose), size, [places[x] for x in habits.facts[purpose]])
            for purpose, (size, places) in LAYOUTS.items()
        }

    def cut(self, text: str) -> Cut:
        describer = self._describer
        if not (ends := self.atoms.ends(text)):
            return Cut([], [], [], [])
        log_odds = self._cues["token"].weigh(describer.of_atoms(text, ends, self._trie), len(ends) - 1)
        ends = [*compress(ends, map((0.0).__lt__, log_odds)), ends[-1]]
        table = describer.of_tokens(tokens := describer.tokens(text, ends))
        rows = describer.of_choices(tokens, table)
        of_choices = iter(self._cues["words"].weigh(b"".join(rows), len(rows)) if rows else ())
        words = [
            max(zip(islice(of_choices, len(each.choices)), each.choices, strict=True))[1]
            if each.choice_rows
            else each.choices[0]
            for each in tokens
        ]
        spelled = map(self.speller.__getitem__, zip([each.text for each in tokens], words, strict=True))
        return Cut(tokens, ends, list(spelled), self._cues["sentence"].weigh(table, len(tokens)))

    def would_change(self, text: str) -> bool:
        """Whether a text is something else than words with spaces between them."""
        lines = text[:_JUDGED].splitlines()
        given = Counter(filter(None, (cleaned(word) for line in lines for word in line.split(" "))))
        found = (pair for cut in map(self.cut, lines) for pair in zip(cut.tokens, cut.words, strict=True))
        changed = given - Counter(token.text for token, words in found if len(words) == 1)
        # Cues have never seen a word such as n't between spaces.
        count = sum(
            times for word, times in changed.items() if word.isalpha() or word not in self._vocabulary
        )
        return count > (_CHANGED_IF_UNSPACED if self.atoms.unspaced else _CHANGED) * given.total()
