"""Correcting a corpus that was read again as it was corrected before."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import accumulate, pairwise

import polars as pl

from phrasal.corpus.history import History, Version, in_a_row, latest, loaded, spans
from phrasal.corpus.passages import against_joining, piece
from phrasal.corpus.reparsing import parsed_again
from phrasal.corpus.rows import as_sentence
from phrasal.corpus.stored import Stored
from phrasal.corpus.versions import CORRECTED, keep_unplaced, revise
from phrasal.errors import warn
from phrasal.parse.pipeline import Pipeline
from phrasal.progress import Report
from phrasal.records import Sentence
from phrasal.store.connection import Store


def carry_over(
    store: Store,
    corpus: str,
    earlier: list[History],
    renamed: Mapping[str, str],
    parser: Pipeline | None,
    kept: int,
    report: Report,
) -> None:
    """Within a transaction. The first `kept` sentences stay as they are.

    A correction goes to sentences with its words: in its own document if it can, and the nearest there. In a
    treebank the trees must be ones that it knows, since a file that has been edited since knows better.
    One that finds no place is kept without a sentence.
    """
    if not earlier:
        return
    is_parsed = parser is not None
    places, revisions, unplaced = _places(Stored(store, corpus), earlier, renamed, is_parsed, kept), [], []
    for number, history in enumerate(earlier):
        corrections = [each for each in history if each.version]
        if found := places.get(number):
            # A new parse stands in for the old, unless the corrections were of other sentences.
            if not loaded(history) or (is_parsed and spans(loaded(history)) == spans(in_a_row(found, 0))):
                versions = in_a_row(found, 0) + corrections
            else:
                versions = history
            revisions.append((found, [_moved(each, found, parser) for each in versions]))
        else:
            unplaced.append(corrections if is_parsed and not _has_new_boundaries(history) else history)
    revise(store, corpus, revisions, report)
    keep_unplaced(store, corpus, unplaced)
    if not kept and unplaced:
        warn(
            f"{len(unplaced):,} of the {len(earlier):,} corrections to {corpus!r} fit no sentence now; "
            "the view `corrections` keeps their trees, where `sentence` is null"
        )


def _moved(version: Version, found: list[Sentence], parser: Pipeline | None) -> Version:
    """A correction keeps only what a person gave it."""
    sentence = piece(found, version.start, version.end, version.sentence)
    if parser and version.version and sentence.status != CORRECTED:
        sentence = parsed_again(parser, sentence)
    return version._replace(sentence=replace(sentence, part=version.given_part or sentence.part))


def _has_new_boundaries(history: History) -> bool:
    return len(set(spans(history))) > 1


def _places(
    stored: Stored, earlier: list[History], renamed: Mapping[str, str], is_parsed: bool, kept: int
) -> dict[int, list[Sentence]]:
    def distance(old: Sentence, new: Sentence) -> tuple[bool, bool, int, int]:
        is_elsewhere = renamed.get(old.document.name, old.document.name) != new.document.name
        characters = abs((old.char_start or 0) - (new.char_start or 0))
        return is_elsewhere, old.number is None, characters, abs((old.number or 0) - new.number)

    def is_known(history: History, run: list[Sentence]) -> bool:
        known = [[each.sentence.as_written for each in own] for own in (loaded(history), latest(history))]
        return [each.as_written for each in run] in known

    pairs = [
        (distance(latest(earlier[number])[0].sentence, run[0]), number, run)
        for number, run in _runs(stored, earlier, kept)
        if is_parsed or is_known(earlier[number], run)
    ]
    places, taken = dict[int, list[Sentence]](), set[int]()
    for _, number, run in sorted(pairs, key=lambda pair: pair[:2]):
        if number not in places and taken.isdisjoint(each.number for each in run):
            places[number] = run
            taken.update(each.number for each in run)
    return places


def _runs(stored: Stored, earlier: list[History], kept: int) -> Iterator[tuple[int, list[Sentence]]]:
    """The neighbours that have a history's words. Where it has split or joined, they may part them anyhow."""
    tokens = [[str(token) for each in latest(own) for token in each.sentence.tokens] for own in earlier]
    beginning_so = defaultdict(list)
    for number, words in enumerate(tokens):
        beginnings = list(accumulate(words, "{} {}".format))
        for beginning in beginnings if _has_new_boundaries(earlier[number]) else beginnings[-1:]:
            beginning_so[beginning].append(number)
    wanted = pl.DataFrame({"words": list(beginning_so)})
    rows = stored.store.rows("correct/same_words", corpus=stored.corpus, wanted=wanted, kept=kept)
    starts = [
        (number, first)
        for first in map(as_sentence, rows)
        for number in beginning_so[" ".join(map(str, first.tokens))]
    ]
    following = stored.sentences(
        [
            first.number + step
            for at, first in starts
            for step in range(1, len(tokens[at]) - len(first.tokens) + 1)
        ]
    )
    for number, first in starts:
        run, words = [first], list(map(str, first.tokens))
        while len(words) < len(tokens[number]) and (more := following.get(run[-1].number + 1)):
            run.append(more)
            words += map(str, more.tokens)
        has_parts = any(each.given_part for each in earlier[number])  # which overrule those that were found
        pairs = pairwise(replace(each, part=None) if has_parts else each for each in run)
        if words == tokens[number] and not any(against_joining(*pair) for pair in pairs):
            yield number, run
