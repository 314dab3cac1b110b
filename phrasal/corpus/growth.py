"""What a corpus's documents are to be, once some are added to it or replace it."""

import os
from collections.abc import Collection
from contextlib import suppress
from itertools import chain, count
from typing import NamedTuple

from phrasal.corpus.identity import Pairs, find_same, find_twins, is_version
from phrasal.errors import Note, counted, some, warn
from phrasal.interfaces import option
from phrasal.io.files import display_name
from phrasal.records import Document


class Growth(NamedTuple):
    kept: list[Document]  # of the stored ones, whose sentences stay
    new: list[Document]
    same: Pairs
    has_left_out: bool = False


def replacing(given: list[Document], stored: list[Document], kept_columns: Collection[str]) -> Growth:
    """A document that comes again keeps its values in the `kept_columns`."""
    same = find_same(given, stored, is_replaced=True) if stored else {}
    for new, old in same.items():
        new.metadata = {
            name: old.metadata[name] for name in kept_columns if name in old.metadata
        } | new.metadata
    if kept_columns and (bare := [each.file for each in given if each not in same and each.row is None]):
        warn(
            f"the corpus that is replaced had the columns {some(list(kept_columns))}, "
            f"but not for {some(bare)}; "
            f"to give those theirs, load them again with {option('append', True)} and {option('metadata')}"
        )
    _name(given, [])
    return Growth([], given, same)


def appending(
    corpus: str, given: list[Document], stored: list[Document], rows: dict[Document, int]
) -> Growth:
    """`rows` has the row of the metadata, for given and stored documents that have one."""
    used = {rows[each] for each in given if each in rows}
    # A file that has a row of its own beside those of the given files is none of them.
    same = find_same(
        given, [each for each in stored if each not in rows or rows[each] in used], is_replaced=False
    )
    changed = {new for new, old in same.items() if old.digest not in (None, new.digest)}
    _renew_metadata({new: same[new] for new in given if new in same and is_version(new, same[new])})
    for new in same.keys() - changed:
        same[new].digest = new.digest
    twins = find_twins([each for each in given if each not in same], stored)
    copies = {each: twin for each, twin in twins.items() if each.row is None and each not in rows}
    elsewhere = {new: old for new, old in same.items() if new.row is None and new.path != old.path}
    _warn_of_left_out(
        corpus, [each for each in given if each in same or each in copies], changed, copies | elsewhere
    )
    _warn_of_lookalikes(corpus, twins, set(stored) - set(same.values()))
    _name(added := [each for each in given if each not in same and each not in copies], stored)
    return Growth(stored, added, same, has_left_out=len(added) < len(given))


def _renew_metadata(pairs: Pairs) -> None:
    updated = []
    for new, old in pairs.items():
        before = {name.lower(): value for name, value in old.metadata.items()}
        cells = ((before.get(name.lower()), value) for name, value in new.metadata.items())
        if any(was != now and str(was) != str(now) for was, now in cells):
            updated.append(new.place)
        renewed = set(map(str.lower, new.metadata))
        others = {name: value for name, value in old.metadata.items() if name.lower() not in renewed}
        old.metadata = others | new.metadata
    if updated:
        warn(f"brought the metadata of {counted(len(updated), 'document')} up to date: {some(updated)}", Note)


def _name(new: list[Document], stored: list[Document]) -> None:
    """No two files of a corpus share a name, nor two documents. A name is as typed, unless it is taken."""
    names: dict[tuple[str | None, str], str] = {(each.path, ""): each.file for each in stored if each.path}
    files, documents, root = {each.file for each in stored}, {each.name for each in stored}, None
    if any(each.path and (each.path, "") not in names and each.file in files for each in new):
        with suppress(ValueError):  # they are on several drives
            root = os.path.commonpath([os.path.dirname(each.path) for each in (*stored, *new) if each.path])
    for each in new:
        if (source := (each.path, "" if each.path else each.file)) not in names:
            wanted = display_name(os.path.relpath(each.path, root)) if each.path and root else each.file
            names[source] = _claimed(wanted, files)
        each.file = names[source]
        each.name = _claimed(each.file if each.row is None else f"{each.file}#{each.row}", documents)


def _claimed(name: str, taken: set[str]) -> str:
    free = next(
        each for each in chain([name], (f"{name} {number}" for number in count(2))) if each not in taken
    )
    taken.add(free)
    return free


def _warn_of_left_out(corpus: str, left_out: list[Document], changed: set[Document], copies: Pairs) -> None:
    if known := [each for each in left_out if each not in changed]:
        names = [f"{each.place} (as {copies[each].file})" if each in copies else each.place for each in known]
        what = counted(len(known), "file" if known[0].row is None else "row")
        advice = f"; if a copy is another writer's text, give it a row in {option('metadata')}" * bool(copies)
        warn(f"left out {what} that {corpus!r} has already: {some(names)}{advice}")
    if changed:
        warn(
            f"left out {some([each.place for each in left_out if each in changed])}, "
            f"since {corpus!r} has another "
            "text under that name; "
            f"to take the edited texts, load all with {option('replace', True)}, "
            "or else put what is new in a file of its own"
        )


def _warn_of_lookalikes(corpus: str, twins: Pairs, absent: set[Document]) -> None:
    """A column that changes with every export would make each row a new one."""
    if rows := [
        each
        for each, twin in twins.items()
        if each.row is not None and twin in absent and str(each.text).strip()
    ]:
        warn(
            f"added {counted(len(rows), 'row')} whose text {corpus!r} has with other cells, "
            f"such as {rows[0].place} "
            f"beside {twins[rows[0]].name}; if those are the same, load all with {option('replace', True)}"
        )
