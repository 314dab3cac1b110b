"""Which documents are the same. Nothing else decides that.

Two files are the same document if they are at the same place, however the path is written and wherever
their folder has moved, or if they have the same text and the metadata does not set them apart. Two rows of
tables are the same if they have the same text and cells, in whatever file and order.
"""

import os
import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import Decimal, InvalidOperation
from hashlib import sha256
from typing import Any

from phrasal.formats.tables.cells import MISSING
from phrasal.io.finding import place_of
from phrasal.records import Document

Pairs = dict[Document, Document]  # the stored document that a given one is

_ROW_NUMBERS = re.compile(r"column_1|unnamed: 0|index|\.\.\.1")  # as pandas and R add them to an export


def find_same(given: list[Document], stored: list[Document], is_replaced: bool) -> Pairs:
    """Each stored document is paired once at most. One whose file has moved gets its new path."""
    _complete_older(stored, given)
    gone = {each for each in stored if is_replaced or not (each.path and os.path.exists(each.path))}
    files, pairs = {each.path: each for each in stored if each.path and each.row is None}, Pairs()

    def unpaired(documents: list[Document]) -> list[Document]:
        paired = {*pairs, *pairs.values()}
        return [each for each in documents if each not in paired]

    pairs |= {each: files[each.path] for each in given if each.row is None and each.path in files}
    pairs |= _moved(unpaired(given), unpaired(stored), gone)
    pairs |= _alike(
        unpaired(given), [each for each in unpaired(stored) if each.row is not None or each in gone]
    )
    pairs |= _edited_rows(unpaired(given), unpaired(stored), stored, pairs)
    for new, old in pairs.items():
        old.path = new.path if old in gone and old.row is None else old.path
    return pairs


def find_twins(new: Iterable[Document], earlier: Iterable[Document]) -> Pairs:
    """For each new document, the first one before it that has its text."""
    firsts = {(each.digest, each.row is None): each for each in reversed(list(earlier))}
    twins = {each: firsts.setdefault((each.digest, each.row is None), each) for each in new}
    return {each: twin for each, twin in twins.items() if twin is not each}


def _alike(
    given: list[Document], stored: list[Document], also: Callable[[Document], Any] | None = None
) -> Pairs:
    """Those with the same text, and the same value in each column that both have, in their order."""

    def key(document: Document, columns: list[str]) -> tuple[Any, ...]:
        cells = _cells(document)
        return document.digest, document.row is None, also and also(document), *map(cells.get, columns)

    pairs, taken = Pairs(), set[Document]()
    for names, new in _by_columns(given).items():
        for others, old in _by_columns(stored).items():
            shared, waiting = sorted(names & others), defaultdict[Any, deque[Document]](deque)
            for each in old:
                waiting[key(each, shared)].extend([each] * (each not in taken))
            for each in new:
                if each not in pairs and (found := waiting.get(key(each, shared))):
                    pairs[each] = found.popleft()
                    taken.add(pairs[each])
    return pairs


def _moved(given: list[Document], stored: list[Document], gone: Collection[Document]) -> Pairs:
    """A folder is an earlier one, moved or copied, if most of the names that both have hold the same."""
    given, files = [each for each in given if each.path], [each for each in stored if each.path]
    votes = Counter(
        _roots(str(old.path), str(new.path))
        for new, old in _alike(given, files, lambda each: os.path.basename(each.path or "")).items()
        if new.row is None and (old in gone or _cells(new).keys() <= _cells(old).keys())
    )
    for (old_root, new_root), count in votes.most_common(1):
        inside = (each for each in files if str(each.path).startswith(old_root))
        places = {each: new_root + str(each.path).removeprefix(old_root) for each in inside}
        at = {place: each for each, place in places.items() if each.row is None}
        namesakes = {each: at[each.path] for each in given if each.path in at}
        if 2 * count > len(namesakes):
            return namesakes
    return {}


def _roots(old: str, new: str) -> tuple[str, str]:
    """The two paths without the names that both end in."""
    while (name := os.path.basename(old)) and name == os.path.basename(new):
        old, new = os.path.dirname(old), os.path.dirname(new)
    return os.path.join(old, ""), os.path.join(new, "")


def _edited_rows(
    given: list[Document], missing: list[Document], stored: list[Document], pairs: Pairs
) -> Pairs:
    """Where a table comes again, a row keeps its id though its text, or else its other cells, are mended."""
    again = {old.file for old in pairs.values() if old.row is not None}
    missing = [each for each in missing if each.file in again]
    rows = [_cells(each) for each in stored if each.file in again] if missing and given else []
    ids = (
        name
        for name in (rows[0] if rows else ())
        if len({row.get(name) for row in rows} - {None}) == len(rows)
    )
    if (name := next(ids, None)) is None:
        return {}
    by_id = {_cells(each)[name]: each for each in missing}
    found = {
        each: old
        for each in given
        if each.row is not None and (old := by_id.pop(_cells(each).get(name), None))
    }
    return {
        new: old
        for new, old in found.items()
        if new.digest == old.digest or _cells(new).items() <= _cells(old).items()
    }


def _by_columns(documents: list[Document]) -> dict[frozenset[str], list[Document]]:
    groups = defaultdict(list)
    for each in documents:
        groups[frozenset(map(str.lower, each.metadata))].append(each)
    return groups


def _cells(document: Document) -> dict[str, Any]:
    names = map(str.lower, document.metadata)
    cells = zip(names, map(_comparable, document.metadata.values()), strict=True)
    return {name: value for name, value in cells if not _ROW_NUMBERS.fullmatch(name)}


def _comparable(value: Any) -> Any:
    """One more row can turn a column's 9 into 9.0 or into text, and another program writes TRUE for True."""
    if value is None or (text := str(value).strip()) in ("", *MISSING):
        return None
    try:
        return number if (number := Decimal(text)).is_finite() else text
    except InvalidOperation:
        return text.casefold()


def _complete_older(stored: list[Document], given: list[Document]) -> None:
    """Formats before 4 kept no place, and other digests. A name is a place unless most texts there differ."""
    older = [each for each in stored if each.path is None]
    digests = {digest: each.digest for each in (given if older else ()) for digest in _older_digests(each)}
    for each in older:
        each.digest = digests.get(each.digest or "", each.digest)
    guesses = {each: place_of(each.file) for each in older if os.path.isfile(each.file)}
    there = {each.path: each.digest for each in given if each.row is None}
    agree = [each.digest in (None, there[path]) for each, path in guesses.items() if path in there]
    if len(agree) < 2 or 2 * sum(agree) >= len(agree):
        for each, path in guesses.items():
            each.path = path


def _older_digests(document: Document) -> Iterator[str]:
    """Of the text as it is, and as `corpus/documents.sql` makes one from the stored sentences."""
    for text in (whole := str(document.text), re.sub(r"[ \t\r\n\f]", "", whole)):
        yield sha256(text.encode(errors="surrogatepass")).hexdigest()
