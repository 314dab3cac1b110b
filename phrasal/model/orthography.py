"""Cues in raw text and counts of tokens, as the store keeps them among a grammar's cues, and compiled."""

import json
from collections.abc import Iterable, Mapping, Sequence

import polars as pl

from phrasal.model.cues import SCHEMA, Codebook, Cues, cues_for
from phrasal.text.learned.atoms import Atoms
from phrasal.text.learned.facts import LAYOUTS, hash_of, is_number, trie_of
from phrasal.text.learned.lexicon import Lexicon, Seen
from phrasal.text.learned.orthography import Habits, Orthography
from phrasal.text.scripts import scripts_of

SEEN, MULTIWORD = "seen", "multiword"
PURPOSES = (*LAYOUTS, SEEN)


class TextCodebook(Codebook):
    """The facts of one purpose. `texts` says what their hashes stand for."""

    def __init__(self, facts: Iterable[str], texts: Mapping[int, str] | None = None) -> None:
        self.facts = {fact: "number" if is_number(fact) else "text" for fact in sorted(set(facts))}
        self._texts = {0: "", **(texts or {})}

    def name(self, fact: str, numbers: pl.Series) -> pl.Series:
        if is_number(fact):
            return numbers.cast(pl.String)
        return pl.Series([self._texts[each] for each in numbers.to_list()], dtype=pl.String)

    def _numbers(self, book: str, values: pl.Series) -> pl.Series:
        if book == "number":
            return values.cast(pl.Int32)
        return pl.Series(list(map(hash_of, values.to_list())), dtype=pl.Int32)


def seen_rows(seen: Iterable[Seen], has_multiwords: bool) -> pl.DataFrame:
    """A row's values are a token, its tag and its words, and its weight is their count."""
    rows: list[tuple[object, ...]] = [
        (SEEN, MULTIWORD if has_multiwords and len(words) > 1 else None, [], [token, tag, *words], times)
        for token, words, tag, times in seen
    ]
    return pl.DataFrame(rows, SCHEMA, orient="row")


def scripts_in(seen: Sequence[Seen]) -> list[str]:
    return scripts_of(sorted({each.token for each in seen}))


def orthography_of(cues: Cues) -> Orthography | None:
    if (rows := cues_for(cues, SEEN)).is_empty():
        return None
    seen = sorted(
        Seen(token, tuple(words), tag, round(times))
        for (token, tag, *words), times in rows.select("values", "weight").rows()
    )
    own = {purpose: cues_for(cues, purpose) for purpose in LAYOUTS}
    books = {
        purpose: TextCodebook(each["facts"].explode().drop_nulls().unique()) for purpose, each in own.items()
    }
    facts = {purpose: list(book.facts) for purpose, book in books.items()}
    habits = Habits(scripts_in(seen), MULTIWORD in rows["outcome"], facts, seen)
    return Orthography(
        json.dumps(habits, ensure_ascii=False, separators=(",", ":")).encode(),
        trie_of(Lexicon(seen), Atoms(habits.scripts)),
        **{purpose: books[purpose].in_numbers(each, [None]) for purpose, each in own.items()},
    )
