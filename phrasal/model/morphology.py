"""The lemmas and features of parsed words, from a treebank's counts.

A word's analyses are those that it had with its tag, and for a rare or new word those of its ending. Naive
Bayes chooses among them by the word's place in the tree: its relation, its dependents, and the features of
its neighbours, with which it may have to agree.
"""

import json
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from phrasal.trees.dependencies import BLANK, Word
from phrasal.trees.relations import as_form

LONGEST_ENDING = 6
# These were chosen on sentences held out of a French and an English treebank.
_RARE = 3  # a word that was seen less often may also be what its ending suggests
_ENDING_COUNT = 0.3  # how many sightings that suggestion is worth
_ENOUGH_WORDS = 12  # with an ending, after which shorter ones are not asked
_SHORTER = 0.5  # the weight of each shorter ending
_KNOWN_LEMMA = 10.0  # how much likelier an analysis is if the treebank has its lemma
_LEAST_SHARE = 0.005  # of the best analysis's count
_CONTEXT_PRIOR = 2.0
_CONTEXT_WEIGHT = 0.5  # under 1, since contexts repeat one another


class Analysis(NamedTuple):
    lemma: str
    own_tag: str
    features: str


class Choices(NamedTuple):
    analyses: Sequence[Analysis]  # the likeliest first
    scores: Sequence[float]
    kinds: tuple[str, ...]  # the tag, own tag and features of each, as counts are kept


def kind_of(tag: str, own_tag: str, features: str) -> str:
    return f"{tag}\t{own_tag}\t{features}"


class Morphology:
    def __init__(self, compiled: bytes) -> None:
        """See `compile_morphology`."""
        tables: dict[str, Any] = json.loads(bytes(compiled))
        self._words, self._endings, self._lemmas = tables["words"], tables["endings"], set(tables["lemmas"])
        self._contexts, self._totals = tables["contexts"], tables["totals"]
        self._choices = lru_cache(1 << 17)(self._find_choices)
        self._evidence = lru_cache(1 << 17)(self._find_evidence)

    def analysed(self, words: Sequence[Word]) -> list[Word]:
        choices = [self._choices(word.form, word.tag) for word in words]
        chosen = [each.analyses[0] for each in choices]
        open_ = {place: list[int]() for place, each in enumerate(choices) if len(each.analyses) > 1}
        for place, word in enumerate(words):
            if word.head - 1 in open_:
                open_[word.head - 1].append(place)
        for place, dependents in open_.items():
            word, (analyses, scores, kinds) = words[place], choices[place]
            above = chosen[word.head - 1].features if word.head else None
            found = [scores, self._evidence(kinds, f"as {word.relation}", "of", above)]
            for below in dependents:
                link = f"has {words[below].relation}"
                found.append(self._evidence(kinds, link, "with", chosen[below].features))
                found.append(
                    self._evidence(kinds, f"{link} = {as_form(words[below].form).lower()}", "", None)
                )
            totals = list(map(sum, zip(*found, strict=True)))
            chosen[place] = analyses[totals.index(max(totals))]
        return [
            Word(as_form(word.form), lemma, word.tag, own_tag, features, word.head, word.relation)
            for word, (lemma, own_tag, features) in zip(words, chosen, strict=True)
        ]

    def _find_evidence(
        self, kinds: tuple[str, ...], link: str, joint: str, features: str | None
    ) -> list[float]:
        """The log of how much likelier a link, and each feature at its other end, make each kind."""
        tag, scores = kinds[0].partition("\t")[0], [0.0] * len(kinds)
        for context in (
            link,
            *(f"{link} {joint} {each}" for each in (features.split("|") if features else ())),
        ):
            if counts := self._contexts.get(f"{tag}\t{context}"):
                rate = sum(counts.values()) / self._totals[tag]
                for at, kind in enumerate(kinds):
                    seen, expected = counts.get(kind, 0), rate * self._totals.get(kind, 0)
                    scores[at] += _CONTEXT_WEIGHT * math.log(
                        (seen + _CONTEXT_PRIOR) / (expected + _CONTEXT_PRIOR)
                    )
        return scores

    def _find_choices(self, form: str, tag: str) -> Choices:
        spellings = dict.fromkeys([form, as_form(form), as_form(form).lower()])
        known = next(filter(None, (self._words.get(f"{tag}\t{each}") for each in spellings)), ())
        counts = defaultdict[Analysis, float](float, {Analysis(*row): count for *row, count in known})
        if sum(counts.values()) < _RARE:
            guesses = list(self._guesses(as_form(form), tag))
            total = sum(weight for _, weight in guesses)
            for guess, weight in guesses:
                counts[guess._replace(lemma=known[0][0]) if known else guess] += (
                    _ENDING_COUNT * weight / total
                )
        ranked = sorted(counts, key=counts.__getitem__, reverse=True)
        best: dict[str, Analysis] = {}  # no context tells two lemmas apart
        for each in ranked:
            if counts[each] >= _LEAST_SHARE * counts[ranked[0]]:
                best.setdefault(kind_of(tag, *each[1:]), each)
        if not best:
            return Choices([Analysis(as_form(form) if self._lemmas else BLANK, BLANK, BLANK)], [0.0], ())
        return Choices([*best.values()], [math.log(counts[each]) for each in best.values()], tuple(best))

    def _guesses(self, form: str, tag: str) -> Iterator[tuple[Analysis, float]]:
        lower, weight = form.lower(), 1.0
        start = f"{tag}\t{int(form != lower)}"
        if start not in self._endings:
            start = f"{tag}\t{int(form == lower)}"
        for size in range(min(len(lower), LONGEST_ENDING), -1, -1):
            fitting = [
                (Analysis(lemma, own_tag, features), count)
                for own_tag, features, lowers, *edit, count in self._endings.get(
                    start + lower[len(lower) - size :], ()
                )
                if (lemma := _edited(lower if lowers else form, *edit))
            ]
            if total := sum(count for _, count in fitting):
                for each, count in fitting:
                    is_known = f"{tag}\t{each.lemma}" in self._lemmas
                    yield each, weight * count / (total + 1) * (_KNOWN_LEMMA if is_known else 1)
                if total >= _ENOUGH_WORDS:
                    return
                weight *= _SHORTER


def _edited(form: str, prefix: str, suffix: str, added: str | None) -> str | None:
    """None if the edit does not fit. A treebank without lemmas adds None."""
    if added is None:
        return BLANK
    if len(form) > len(prefix) + len(suffix) and form.startswith(prefix) and form.endswith(suffix):
        return (form[len(prefix) : len(form) - len(suffix)] + added).strip()
    return None
