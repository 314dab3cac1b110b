"""Keeping every tree that a corrected sentence has had, so that no correction is final, or lost."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import polars as pl

from phrasal.corpus.history import History, Version, in_a_row, latest, made_with, spans
from phrasal.corpus.replacing_trees import replace_trees
from phrasal.corpus.rows import as_frame, as_sentence, numbered
from phrasal.errors import PhrasalError
from phrasal.progress import Report
from phrasal.records import Sentence
from phrasal.store.connection import Store

CORRECTED = "corrected"
_KEYS: dict[str, Any] = {"tokens": pl.List(pl.String), "document": str, "given_part": str} | dict.fromkeys(
    ["version", "sentence", "correction", "position"], int
)

Revision = tuple[list[Sentence], History]  # neighbouring sentences as they are stored, and their new history


def correct(
    store: Store,
    corpus: str,
    changes: Sequence[tuple[list[Sentence], list[Sentence]]],
    report: Report,
    part: str | None = None,
) -> list[range]:
    """Within a transaction, put new sentences for old ones, and give their numbers. They come in order.

    `part` is one that a person gives them all.
    """
    of_sentence = _by_sentence(store, corpus)
    revisions: list[Revision] = []
    numbers, shift = [], 0
    for old, new in changes:
        for each in old:
            earlier = of_sentence.get(each.number) or in_a_row([each], 0)
            present = [version.sentence for version in latest(earlier)]
            if not revisions or (each is old[0] and revisions[-1][0][-1].number < each.number):
                revisions.append(([], []))
            stored, history = revisions[-1]
            if not stored or stored[-1].number < each.number:
                history += [version._replace(start=version.start + _length(stored)) for version in earlier]
                stored += present
        start = _length(stored[: old[0].number - stored[0].number])
        made = in_a_row([replace(each, part=part or each.part) for each in new], 0, start)
        covered = [each for each in latest(history) if each.overlaps(made)]
        version = 1 + max(each.version for each in covered)
        given = part or next((each.given_part for each in covered if each.given_part), None)
        history += [each._replace(version=version, given_part=given) for each in made]
        numbers.append(range(first := old[0].number + shift, first + len(new)))
        shift += len(new) - len(old)
    revise(store, corpus, revisions, report)
    return numbers


def undo(store: Store, corpus: str, numbers: Sequence[int], report: Report) -> list[int]:
    """Within a transaction, take back the latest correction of each. Gives the numbers of those restored."""
    wanted, revisions = set(numbers), list[Revision]()
    for history in histories(store, corpus):
        present = latest(history)
        if not (chosen := [each for each in present if each.sentence.number in wanted]):
            continue
        for each in sorted(chosen, key=lambda each: -each.version):
            made = made_with(history, each) if each in history else []
            if later := [other for other in latest(history) if other.overlaps(made) and other not in made]:
                raise PhrasalError(
                    f"sentence {each.sentence.number} was made together with sentence "
                    f"{later[0].sentence.number}, which has been corrected since; undo that first"
                )
            history = [other for other in history if other not in made]
        revisions.append(([each.sentence for each in present], history))
    return revise(store, corpus, revisions, report)


def revise(store: Store, corpus: str, revisions: Sequence[Revision], report: Report) -> list[int]:
    """Within a transaction, store the histories and their latest trees. Gives the numbers of new trees."""
    changes: list[tuple[list[int], list[Sentence]]] = []
    rows: list[tuple[Version, int | None, int | None, int]] = []
    shift = 0
    for stored, history in sorted(revisions, key=lambda each: each[0][0].number):
        old, new = in_a_row(stored, 0), latest(history)
        unchanged = [(each.start, each.sentence) for each in old]
        run: History = []
        for number, each in enumerate(new, stored[0].number + shift):
            own = [other for other in history if each.start <= other.start < each.end]
            if each.version:
                rows += [(other, number, None, other.start - each.start) for other in own]
            if (each.start, each.sentence) not in unchanged:
                run.append(each._replace(sentence=replace(each.sentence, number=number)))
            if run and any(each.end == end for _, end in spans(old)):
                covered = [other.sentence.number for other in old if other.overlaps(run)]
                changes.append((covered, [other.sentence for other in run]))
                run = []
        shift += len(new) - len(old)
    gone = numbered([each.number for stored, _ in revisions for each in stored])
    store.rows("correct/drop_versions", corpus=corpus, chosen=gone)
    if changes:
        replace_trees(store, corpus, changes, report)
    _insert(store, corpus, rows)
    return [each.number for _, new in changes for each in new]


def histories(store: Store, corpus: str) -> list[History]:
    """In the order of the corpus, and then those that have no sentence."""
    found: list[History] = []
    offset = reach = 0
    for _, rows in groupby(store.rows("correct/histories", corpus=corpus), lambda row: row[0]):
        own = [
            Version(position, version, as_sentence(row), part) for _, position, version, part, *row in rows
        ]
        if offset >= reach:  # no earlier tree runs on into this sentence
            found.append([])
            offset = reach = 0
        found[-1] += [each._replace(start=each.start + offset) for each in own]
        reach = max(reach, offset + max(each.end for each in own))
        offset = offset + max(own, key=lambda each: each.version).end if own[0].sentence.number else reach
    return found


def take_unplaced(store: Store, corpus: str) -> list[History]:
    """Within a transaction, remove the corrections that have no sentence, to try them on new ones."""
    found = [each for each in histories(store, corpus) if each[0].sentence.number is None]
    store.rows("correct/drop_unplaced", corpus=corpus)
    return found


def keep_unplaced(store: Store, corpus: str, unplaced: Sequence[History]) -> None:
    _insert(store, corpus, [(each, None, at, each.start) for at, own in enumerate(unplaced) for each in own])


def _by_sentence(store: Store, corpus: str) -> dict[int, History]:
    return {each.sentence.number: own for own in histories(store, corpus) for each in latest(own)}


def _length(sentences: list[Sentence]) -> int:
    return sum(len(each.tokens) for each in sentences)


def _insert(store: Store, corpus: str, rows: Sequence[tuple[Version, int | None, int | None, int]]) -> None:
    """Each version with its sentence, its correction and its position."""
    if rows:
        fields = as_frame([each.sentence for each, *_ in rows]).drop("file", "document", "speaker")
        keys = [
            (each.sentence.tokens, each.sentence.document.name, each.given_part, each.version, *rest)
            for each, *rest in rows
        ]
        store.insert("versions", fields.hstack(pl.DataFrame(keys, _KEYS, orient="row")), corpus=corpus)
