"""Which sentences the given trees are for. Their words tell where sentences are split and joined."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, takewhile, zip_longest
from typing import NamedTuple

from phrasal.corpus.corrected_arcs import with_own_comments
from phrasal.corpus.correction_files import GivenTree, as_version, has_dialect, key_of
from phrasal.corpus.passages import against_joining, can_split, locate, piece
from phrasal.corpus.reparsing import words_of_line
from phrasal.corpus.stored import Stored
from phrasal.corpus.versions import CORRECTED
from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.records import Sentence
from phrasal.trees.tree import EMPTY, ROOT, Tree, escape

_IF_RENUMBERED = "If the sentence has got a new number since, put that in its `sent_id`"
_KEEP_WORDS = "a correction changes brackets, labels and tags, and keeps the words"


class Change(NamedTuple):
    """Neighbouring sentences, and what is to stand for them. They share no boundary but the outer two."""

    given: list[GivenTree]
    old: list[Sentence]
    new: list[Sentence]  # each with the number of the old one in which it begins


class Matcher:
    def __init__(self, stored: Stored, given: Sequence[GivenTree], chosen: Sequence[int] | None) -> None:
        self._stored, self._given, self._chosen = stored, deque(given), chosen
        self._left, self._taken = deque(chosen or ()), dict[int, GivenTree]()
        likely = [*self._left, *(each.sentence or 0 for each in given), *map(self._moved_to, given)]
        self._known = stored.sentences([number + step for number in likely for step in (0, 1)])

    def changes(self) -> Iterator[Change]:
        size, file, last = len(self._given), self._given[0].file, None
        while self._given and (self._left or self._chosen is None):
            yield (change := self._change(self._first_sentence(self._given[0], last)))
            last = change.old[-1].number
        if self._given or self._left:
            raise PhrasalError(
                f"{file}: its trees are {size:,} and the chosen sentences {len(self._chosen or ()):,}; "
                "give trees for all their words, in the same order"
            )

    def _change(self, first: Sentence) -> Change:
        change, start = Change([], [], []), 0
        self._take(change, first, self._given[0])
        while start < len(_words(change.old)):
            at, position = locate(change.old, start)
            if not self._given:
                raise _other_words(change.given[-1], change.old, start, None)
            given, current = self._given.popleft(), change.old[at]
            words = _leaves(analysis := self._analysis(given, current, position))
            if position and words[:1] != _words(change.old)[start : start + 1]:
                raise _other_words(change.given[-1], change.old, start, None)
            if position and not can_split(current, position):
                raise given.fault(
                    f"sentence {current.number} cannot be split before {words[0]!r}, which shares its "
                    "characters with the word before it; keep the two together"
                )
            self._extend(change, given, start, words)
            new = piece(change.old, start, start + len(words), analysis)
            is_whole = not position and len(words) == len(current.tokens)
            change.new.append(new if is_whole or not new.conllu else with_own_comments(new, position))
            change.given.append(given)
            start += len(words)
        return change

    def _extend(self, change: Change, given: GivenTree, start: int, words: list[str]) -> None:
        """Adds the sentences that the words run on into."""
        tokens = _words(change.old)
        for place, word in enumerate(words or [None], start):
            if place == len(tokens):
                last = change.old[-1]
                if (following := self._sentence(last.number + 1)) and _words([following])[0] == word:
                    if reason := against_joining(last, following):
                        raise given.fault(
                            f"sentences {last.number} and {following.number} cannot be joined, since "
                            f"{reason}; give each its own tree"
                        )
                    self._take(change, following, given)
                    tokens = _words(change.old)
            if place == len(tokens) or tokens[place] != word:
                raise _other_words(given, change.old, place, word)

    def _take(self, change: Change, sentence: Sentence, given: GivenTree) -> None:
        if other := self._taken.get(sentence.number):
            raise given.fault(
                f"sentence {sentence.number} has a tree at line {other.block.line} too; remove one"
            )
        self._taken[sentence.number] = given
        change.old.append(sentence)
        if sentence.number in self._left:
            self._left.remove(sentence.number)

    def _analysis(self, given: GivenTree, current: Sentence, position: int) -> Sentence:
        if given.is_plain:
            onward = takewhile(bool, map(self._sentence, count(current.number)))
            words = words_of_line(given.block.text, filter(None, onward), position)
            if not position and words == list(current.tokens):  # no boundary moves, so the tree stays
                return current
            unparsed = Tree(ROOT, [Tree("X", word=escape(word)) for word in words])
            return replace(current, tree=unparsed, conllu=None)
        # Of two joined sentences, the second alone may show their treebank's dialect.
        analysis = as_version(given, current)
        if position + len(_leaves(analysis)) > len(current.tokens) and not has_dialect(current):
            following = self._sentence(current.number + 1)
            return as_version(given, following) if following and has_dialect(following) else analysis
        return analysis

    def _first_sentence(self, given: GivenTree, last: int | None) -> Sentence:
        corpus, named = self._stored.corpus, self._named(given)
        number = self._left[0] if self._left else named
        if number is None and last and given.corpus is None:  # the rest of a split that came back before
            following = self._sentence(last + 1)
            number = last + 1 if following and (given.is_plain or following.status == CORRECTED) else None
        if number is None:
            raise given.fault(
                f"the tree names no sentence of {corpus!r}; give {option('sentence')}, or put a line such as "
                f"`# sent_id = {key_of(corpus, 12)}` above it"
            )
        if named not in (None, number):
            raise given.fault(
                f"the tree is for sentence {named}, and not {number}; leave out {option('sentence')}"
            )
        if not (found := self._sentence(number)):
            raise given.fault(self._stored.lacks(number))
        if named and not given.may_be_from(found):
            raise given.fault(
                f"the tree is from {given.origin}, but sentence {number} is from {found.document.file}. "
                f"{_IF_RENUMBERED}; if only the file's name has changed, remove the line `# from`"
            )
        return found

    def _named(self, given: GivenTree) -> int | None:
        """Splits and joins change the numbers of later sentences, but not how many tokens are before them."""
        if given.corpus != self._stored.corpus:
            return None
        if (number := self._moved_to(given)) != given.sentence and (found := self._sentence(number)):
            with suppress(PhrasalError):
                pairs = zip(_leaves(self._analysis(given, found, 0)), _words([found]), strict=False)
                if given.may_be_from(found) and all(word == token for word, token in pairs):
                    return number
        return given.sentence

    def _moved_to(self, given: GivenTree) -> int:
        return 0 if given.token is None else self._stored.beginning_with(given.token)

    def _sentence(self, number: int) -> Sentence | None:
        if number not in self._known and 1 <= number <= self._stored.size:
            self._known |= self._stored.sentences([number])
        return self._known.get(number)


def _words(sentences: list[Sentence]) -> list[str]:
    return [escape(str(token)) for each in sentences for token in each.tokens]


def _leaves(analysis: Sentence) -> list[str]:
    pairs = zip_longest(analysis.tree.words(), analysis.tree.tags())
    return [escape(word) for word, tag in pairs if tag != EMPTY]


def _other_words(given: GivenTree, passage: list[Sentence], place: int, word: str | None) -> PhrasalError:
    tokens = _words(passage)
    after = f"after {' '.join(tokens[max(place - 3, 0) : place])!r}" if place else "at its start"
    kind = "line" if given.is_plain else "tree"
    return given.fault(
        f"{after}, the {kind} has {'no more words' if word is None else repr(word)} where sentence "
        f"{passage[-1].number} has {repr(tokens[place]) if place < len(tokens) else 'no more'}; {_KEEP_WORDS}"
        + f". To split the sentence, give the rest as the next {kind}" * (word is None)
        + f". {_IF_RENUMBERED}" * (given.sentence is not None)
    )
