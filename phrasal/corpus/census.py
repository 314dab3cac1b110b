"""What `load` read, and the signs that it misread.

A misreading shows in no score, since the gold trees are misread alike. So it must show here.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from phrasal.errors import counted
from phrasal.formats.treebanks.tally import Tally
from phrasal.interfaces import option
from phrasal.native.reading import Rows
from phrasal.trees.heads import HeadRules
from phrasal.trees.tag_set import TagSet

_MARKUP = re.compile(
    r"\*[^*]+\*.*|\*-\d+"  # a trace
    r"|<\w.*>|\{.+\}|\\[\[\]+]|[EN]_S"  # a remark, or a mark of disfluency
    r"|\d+=\D.*|.+(?:##|\|\w+=).+|.*[^\dA-Z][/_|][A-Z]{2,}\$?"  # a position, features or a tag
    r"|(?i:([^-\d]+)-\1)"  # a lemma
)
_DOUBLED = re.compile(r"([^-\d]+)-\1", re.IGNORECASE)
_LEMMA_SHARE = 0.3  # of the tokens, which is more than punctuation has
_NOTE_TAG = re.compile(r"LEMMA|ORTHO|METADATA|CODING.*")
_MOST_NAMES = 1_000  # of tags or of labels
_MARKUP_SHARE, _OVERLAP_SHARE = 0.01, 0.005  # of the tokens; sound treebanks have a little of each
_COMMONEST = 10  # the labels that head rules ought to know
_SHOWN = 5
_FEWEST_TOKENS, _MOST_TOKENS = 6, 30  # of the sentence that is shown


class Census:
    """Counts of a corpus's pruned trees."""

    def __init__(self) -> None:
        self._trees = self._hyphenated = 0
        self._tags, self._labels, self._markup = Counter[str](), Counter[str](), Counter[str]()
        self._sample: list[str] = []

    def add(self, rows: Rows) -> None:
        label, word, is_root = rows.column("label"), rows.column("word"), rows.column("parent") < 0
        labels = rows.names("labels")
        self._labels.update(_counts(labels, label[(word < 0) & ~is_root]))
        self._tags.update(_counts(labels, label[word >= 0]))
        words = _counts(rows.names("words"), word[word >= 0])
        self._markup.update({word: words[word] for word in filter(_MARKUP.fullmatch, words)})
        self._hyphenated += sum(count for word, count in words.items() if "-" in word)
        self._trees += int(is_root.sum())
        if len(self._sample) < _FEWEST_TOKENS:
            self._sample = max(self._sample, _sample(rows), key=len)

    def summary(self, tally: Tally, tag_set: TagSet) -> str:
        files = [f"{name} ({counted(count, 'file')})" for name, count in tally.dialects.most_common()]
        counts = {"tree": self._trees, "token": self._tags.total()}
        counts |= {"label": len(self._labels), "tag": len(self._tags)}
        verbs = {tag: count for tag, count in self._tags.items() if tag_set.is_verb(tag)}
        dropped = [f"{what} ({count:,})" for what, count in tally.dropped.most_common() if count]
        lines = {
            "dialect": ", ".join(files),
            "read": ", ".join(counted(count, what) for what, count in counts.items()),
            "labels": _examples(self._labels),
            "tags": _examples(self._tags),
            "verbs": _examples(verbs) or f"none; name their tags with {option('verbs')}",
            "dropped": ", ".join(dropped) or "nothing",
            "no trees in": _examples(Counter(each.file for each in tally.without_trees)),
            "a sentence": " ".join(self._sample[:_MOST_TOKENS]) + " …" * (len(self._sample) > _MOST_TOKENS),
        }
        return "\n".join(f"{heading}: {text}" for heading, text in lines.items() if text)

    def doubts(self, head_rules: HeadRules) -> Iterator[str]:
        tokens = self._tags.total()
        for what, names in {"tags": self._tags, "labels": self._labels}.items():
            if len(names) > _MOST_NAMES:
                rarest = _examples({name: -count for name, count in names.items()})
                yield f"there are {len(names):,} {what}, such as {rarest}; {_advice()}"
        if (both := self._tags & self._labels).total() > _OVERLAP_SHARE * tokens:
            yield (
                f"some labels are both a tag and a phrase: {_examples(both)}; if their words are empty "
                f"elements or lack tags, name the treebank's {option('dialect')}, or mend the files"
            )
        if (count := self._markup.total()) > _MARKUP_SHARE * tokens:
            examples = _examples(self._markup)
            yield f"{count:,} of {tokens:,} words look like markup: {examples}; {self._remedy()}"
        if notes := {tag: self._tags[tag] for tag in filter(_NOTE_TAG.fullmatch, self._tags)}:
            remedy = _advice("deep") if "ORTHO" in notes else _advice()
            yield f"what stands under {_examples(notes)} was read as words; {remedy}"
        commonest = dict(self._labels.most_common(_COMMONEST))
        unknown = head_rules.unknown(commonest, [*self._labels, *self._tags])
        # By phrases and not by labels, since which rare ones are among the commonest differs between texts.
        if 2 * sum(commonest[label] for label in unknown) > sum(commonest.values()):
            advice = _head_advice(head_rules.tag_set)
            yield f"no head rule fits {', '.join(unknown)}, so their heads are guessed; {advice}"

    def _remedy(self) -> str:
        """Words that are said again after a hyphen show lemmas: of all words, or of punctuation alone."""
        doubled = Counter({word: count for word, count in self._markup.items() if _DOUBLED.fullmatch(word)})
        if 2 * doubled.total() <= self._markup.total():
            return _advice()
        return _advice("icepahc" if self._hyphenated > _LEMMA_SHARE * self._tags.total() else "farpahc")


def _advice(dialect: str | None = None) -> str:
    if dialect:
        return f"if that is annotation, try {option('dialect', dialect)}"
    return f"if that is annotation, name the treebank's {option('dialect')}, or take it out of the files"


def _head_advice(tag_set: TagSet) -> str:
    if tag_set.head_rules:
        return f"in the file of {option('head_rules')}, spell the labels and tags as the treebank does"
    return (
        "the default rules are for English, and a grammar can still be learned with them; for better heads, "
        "write a file with a line for each label, in the form 'VP left VBD VB' (the side to search from, "
        f"and the children to seek), and load again with {option('head_rules')} and {option('replace', True)}"
    )


def _counts(names: list[str], numbers: NDArray[Any]) -> dict[str, int]:
    """In the order of first use, so that ties are always told alike."""
    return {name: count for name, count in zip(names, np.bincount(numbers).tolist(), strict=False) if count}


def _sample(rows: Rows) -> list[str]:
    """The tagged words of the first sentence that is long enough, or else of the longest."""
    word, labels, words = rows.column("word"), rows.names("labels"), rows.names("words")
    sentence, is_word = np.cumsum(rows.column("parent") < 0), word >= 0
    chosen = np.bincount(sentence[is_word], minlength=1).clip(max=_FEWEST_TOKENS).argmax()
    own = is_word & (sentence == chosen)
    return [f"{words[a]}/{labels[b]}" for a, b in zip(word[own], rows.column("label")[own], strict=True)]


def _examples(counts: Mapping[str, int]) -> str:
    return " ".join(name for name, _ in Counter(counts).most_common(_SHOWN)) + " …" * (len(counts) > _SHOWN)
