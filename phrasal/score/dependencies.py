"""Attachment scores, and those of tokens and their columns, as Zeman et al. (2018) define them."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from phrasal.formats.treebanks.conllu import Entry
from phrasal.score.brackets import Alignment, percent
from phrasal.score.same_words import Layout, same_words
from phrasal.trees.dependencies import BLANK, Word, words_of
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import Tree

# The features that count. Those of single languages do not.
_UNIVERSAL_FEATURES = frozenset(
    """Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood NumType Number Person Polarity
    Polite Poss PronType Reflex Tense VerbForm Voice""".split()  # noqa: SIM905
)
_ROOT, _NO_HEAD = -1, -2


@dataclass(frozen=True)
class DependencyScore:
    """Each is an F1 in percent, which is a plain share of the words where both sides have the same ones."""

    sentences: int
    uas: float
    las: float
    exact_match: float  # the share of the sentences in which every arc is right
    tagging: float
    features: float
    lemmas: float
    # `test` is given the words, and so lacks these.
    token_f1: float | None
    word_f1: float | None
    sentence_f1: float | None
    parsed: float | None = None  # by the grammar itself, with no fallback; `eval` cannot know
    decoder: str | None = field(default=None, compare=False)  # that `test` parsed with


class Attachments(NamedTuple):
    heads: int  # how many are right
    labelled: int  # how many of those have the right relation too
    words: int


class Match(NamedTuple):
    """A gold sentence, and what the other side has in its part of the text.

    An arc stands in `arcs` as a bracket would: its relation, its word and its head. Their F1 is so the LAS.
    In `relations` a word has its whole relation, with any subtype, and no head.
    """

    arcs: Alignment
    relations: Alignment
    right: Counter[str]
    both: Counter[str]  # the tokens, words and sentences of the two sides together


def count_attachments(gold: Tree, found: Tree, tag_set: TagSet) -> Attachments:
    """For two trees of the same words."""
    wanted = words_of(gold, tag_set)
    pairs = [(a, b) for a, b in zip(wanted, words_of(found, tag_set), strict=False) if a.head == b.head]
    return Attachments(len(pairs), sum(_relation(a) == _relation(b) for a, b in pairs), len(wanted))


def match_layouts(gold: Layout, test: Layout) -> list[Match]:
    """One for each gold sentence. The two sides must have the same text, however they cut it."""
    matches = [Match(_unaligned(each), _unaligned(each), Counter(), Counter()) for each in gold.entries]
    starts = [start for start, _ in gold.sentences]

    def match_at(character: int) -> Match:
        return matches[bisect_right(starts, character) - 1]

    for kind, stretches in (
        ("tokens", (gold.tokens, test.tokens)),
        ("sentences", (gold.sentences, test.sentences)),
    ):
        for start, _ in (*stretches[0], *stretches[1]):
            match_at(start).both[kind] += 1
        for start, _ in (Counter(stretches[0]) & Counter(stretches[1])).elements():
            match_at(start).right[kind] += 1

    wanted = list(_words(gold.entries))
    for number, (sentence, word, head) in enumerate(wanted):
        matches[sentence].arcs.wanted[_relation(word), number, head] += 1
        matches[sentence].relations.wanted[word.relation, number, _NO_HEAD] += 1
        matches[sentence].both["words"] += 1
    partners = {found: same for same, found in same_words(gold.words, test.words)} | {_ROOT: _ROOT}
    for number, (_, word, own_head) in enumerate(_words(test.entries)):
        head = partners.get(own_head, _NO_HEAD)
        if (same := partners.get(number)) is None:
            match, same = match_at(test.words[number].start), len(wanted) + number
        else:
            sentence, gold_word, gold_head = wanted[same]
            match = matches[sentence]
            match.right.update(["words", *_right_columns(gold_word, word), *["heads"] * (head == gold_head)])
        match.arcs.found[_relation(word), same, head] += 1
        match.relations.found[word.relation, same, _NO_HEAD] += 1
        match.both["words"] += 1
    return matches


def match_words(golds: Sequence[Entry], parses: Sequence[Sequence[Word]]) -> list[Match]:
    """For a parser that was given the gold words."""
    wanted, found = [], []
    for gold, words in zip(golds, parses, strict=True):
        pairs = zip(gold.words, words, strict=True)
        found.append(gold._replace(words=[word._replace(form=own.form) for own, word in pairs]))
        wanted.append(gold._replace(words=[word._replace(tag=word.any_tag) for word in gold.words]))
    return match_layouts(Layout(wanted), Layout(found))


def summarize_words(matches: Sequence[Match]) -> DependencyScore:
    """Without the scores of what was given."""
    return replace(summarize_matches(matches), token_f1=None, word_f1=None, sentence_f1=None)


def summarize_matches(matches: Sequence[Match]) -> DependencyScore:
    right, both = Counter[str](), Counter[str]()
    for each in matches:
        right.update(each.right, labelled=(each.arcs.wanted & each.arcs.found).total())
        both.update(each.both)

    def f1(kind: str, among: str = "words") -> float:
        return percent(2 * right[kind], both[among])

    return DependencyScore(
        sentences=len(matches),
        uas=f1("heads"),
        las=f1("labelled"),
        exact_match=percent(sum(each.arcs.wanted == each.arcs.found for each in matches), len(matches)),
        tagging=f1("tags"),
        features=f1("features"),
        lemmas=f1("lemmas"),
        token_f1=f1("tokens", "tokens"),
        word_f1=f1("words"),
        sentence_f1=f1("sentences", "sentences"),
    )


def _unaligned(entry: Entry) -> Alignment:
    return Alignment(Counter(), Counter(), list(range(len(entry.words) + 1)), 0)


def _words(entries: Sequence[Entry]) -> Iterator[tuple[int, Word, int]]:
    """Each with the number of its sentence, and that of its head among all the words."""
    before = 0
    for sentence, entry in enumerate(entries):
        yield from ((sentence, word, before + word.head - 1 if word.head else _ROOT) for word in entry.words)
        before += len(entry.words)


def _relation(word: Word) -> str:
    """Without its subtype."""
    return word.relation.partition(":")[0]


def _right_columns(gold: Word, found: Word) -> Iterator[str]:
    if gold.tag == found.tag:
        yield "tags"
    if gold.features == found.features or _features(gold) == _features(found):
        yield "features"
    if gold.lemma in (found.lemma, BLANK):
        yield "lemmas"


def _features(word: Word) -> list[str]:
    return sorted(each for each in word.features.split("|") if each.partition("=")[0] in _UNIVERSAL_FEATURES)
