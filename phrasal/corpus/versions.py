"""Keeping every tree that a corrected sentence has had, so that no correction is final, or lost."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import polars as pl

from phrasal.corpus.replacing_trees import replace_trees
from phrasal.corpus.rows import as_frame, as_sentence, numbered
from phrasal.errors import warn
from phrasal.progress import Report
from phrasal.records import Sentence
from phrasal.store.connection import Store

CORRECTED = "corrected"
_KEYS: dict[str, Any] = {
    "tokens": pl.List(pl.String),
    "document": str,
    "sentence": int,
    "correction": int,
    "version": int,
}


class History(NamedTuple):
    loaded: list[Sentence]  # version 0, which a parse that has lost its sentence does not keep
    corrections: list[Sentence]


def correct(store: Store, corpus: str, sentences: Sequence[Sentence], report: Report) -> None:
    """Within a transaction."""
    chosen = numbered([each.number for each in sentences])
    store.rows("correct/add_versions", corpus=corpus, chosen=chosen, only_first=True)
    replace_trees(
        store, corpus, [replace(each, status=CORRECTED, confidence=None) for each in sentences], report
    )
    store.rows("correct/add_versions", corpus=corpus, chosen=chosen, only_first=False)


def undo(store: Store, corpus: str, numbers: Sequence[int], report: Report) -> None:
    """Within a transaction. Each of the sentences is corrected, and goes back by one version."""
    wanted = set(numbers)
    chosen = (each for each in histories(store, corpus) if each.corrections[-1].number in wanted)
    replace_trees(store, corpus, [[*each.loaded, *each.corrections][-2] for each in chosen], report)
    for only_first in (False, True):
        store.rows("correct/drop_latest", corpus=corpus, chosen=numbered(numbers), only_first=only_first)


def histories(store: Store, corpus: str) -> list[History]:
    found = []
    for _, rows in groupby(store.rows("correct/histories", corpus=corpus), lambda row: row[0]):
        found.append(history := History([], []))
        for _, version, *row in rows:
            (history.corrections if version else history.loaded).append(as_sentence(row))
    return found


def take_unplaced(store: Store, corpus: str) -> list[History]:
    """Within a transaction, remove the corrections that have no sentence, to try them on new ones."""
    found = [each for each in histories(store, corpus) if each.corrections[-1].number is None]
    store.rows("correct/drop_unplaced", corpus=corpus)
    return found


def carry_over(
    store: Store,
    corpus: str,
    earlier: list[History],
    renamed: Mapping[str, str],
    is_parsed: bool,
    kept: int,
    report: Report,
) -> None:
    """Within a transaction, correct a corpus as it was before. The first `kept` sentences stay as they are.

    A correction goes to a sentence with its words: in its own document if it can, and the nearest there. In a
    treebank the tree must be one that it knows, since a file that has been edited since knows better.
    One that finds no place is kept without a sentence.
    """
    if not earlier:
        return
    places, latest = _places(store, corpus, earlier, renamed, is_parsed, kept), []
    versions: list[tuple[Sentence, int | None, int | None, int]] = []  # with sentence, correction and version
    for number, (loaded, corrections) in enumerate(earlier):
        loaded = [] if is_parsed else loaded
        if found := places.get(number):
            trees = [
                replace(each, document=found.document, number=found.number, char_start=found.char_start)
                for each in [*(loaded or [found]), *corrections]
            ]
            versions += [(each, found.number, None, at) for at, each in enumerate(trees)]
            latest.append(trees[-1])
        else:
            versions += [
                (each, None, number, at) for at, each in enumerate(loaded + corrections, 1 - len(loaded))
            ]
    rows = as_frame([each for each, *_ in versions]).drop(
        "file", "document", "line", "char_end", "original_text", "part", "speaker"
    )
    keys = [(each.tokens, each.document.name, *rest) for each, *rest in versions]
    store.insert("versions", rows.hstack(pl.DataFrame(keys, _KEYS, orient="row")), corpus=corpus)
    if latest:
        replace_trees(store, corpus, latest, report)
    if not kept and (lost := len(earlier) - len(places)):
        warn(
            f"{lost:,} of the {len(earlier):,} corrections to {corpus!r} fit no sentence now; "
            "the view `corrections` keeps their trees, where `sentence` is null"
        )


def _places(
    store: Store, corpus: str, earlier: list[History], renamed: Mapping[str, str], is_parsed: bool, kept: int
) -> dict[int, Sentence]:
    def distance(old: Sentence, new: Sentence) -> tuple[bool, bool, int, int]:
        is_elsewhere = renamed.get(old.document.name, old.document.name) != new.document.name
        characters = abs((old.char_start or 0) - (new.char_start or 0))
        return is_elsewhere, old.number is None, characters, abs((old.number or 0) - new.number)

    wanted = pl.DataFrame({"words": [" ".join(map(str, each.corrections[-1].tokens)) for each in earlier]})
    with_words, places, taken = defaultdict(list), dict[int, Sentence](), set[int]()
    for found in map(as_sentence, store.rows("correct/same_words", corpus=corpus, wanted=wanted, kept=kept)):
        with_words[tuple(found.tokens)].append(found)
    pairs = [
        (distance(corrections[-1], found), number, found)
        for number, (loaded, corrections) in enumerate(earlier)
        for found in with_words[tuple(corrections[-1].tokens)]
        if is_parsed or found.as_written in [each.as_written for each in (*loaded, corrections[-1])]
    ]
    for _, number, found in sorted(pairs, key=lambda pair: pair[:2]):
        if number not in places and found.number not in taken:
            places[number] = found
            taken.add(found.number)
    return places
