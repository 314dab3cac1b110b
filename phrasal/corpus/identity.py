"""Which documents are the same. Nothing else decides that.

Two files are the same document if they are at the same place, however the path is written and wherever
their folder has moved, or if they have the same text and the metadata does not set them apart. Two rows are
the same if they have the same id, or text and cells, in two exports of one table.

People give the same short answer, so one equal text shows little. A folder or a table is judged as a whole.
"""

import os
import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import Decimal, InvalidOperation
from hashlib import sha256
from typing import Any

from phrasal.errors import Note, PhrasalError, some, warn
from phrasal.formats.tables.cells import MISSING
from phrasal.interfaces import option
from phrasal.io.finding import place_of
from phrasal.records import Document, digest_of

Pairs = dict[Document, Document]  # the stored document that a given one is

_ROW_NUMBERS = re.compile(r"column_1|unnamed: 0|\.\.\.1")  # as pandas and R add them to an export
_MOST_CANDIDATES = 10  # for one text, so that a thousand equal answers take no longer than others
_BLANK = digest_of("")


def find_same(given: list[Document], stored: list[Document], is_replaced: bool) -> Pairs:
    """A stored file that has moved gets its new path, and one whose place another has taken gets none."""
    _complete_older(stored, given)
    new_files, old_files = ([each for each in side if each.row is None] for side in (given, stored))
    return _same_files(new_files, old_files, is_replaced) | _same_rows(_tables(given), _tables(stored))


def find_twins(new: Iterable[Document], earlier: Iterable[Document]) -> Pairs:
    """For each new document, the first one before it that has its text."""
    firsts = {(each.digest, each.row is None): each for each in reversed(list(earlier))}
    twins = {each: firsts.setdefault((each.digest, each.row is None), each) for each in new}
    return {each: twin for each, twin in twins.items() if twin is not each}


def is_version(new: Document, old: Document) -> bool:
    """Whether the texts are mostly the same, by the containment of their shingles (Broder 1997)."""
    if _same_text(new, old):
        return True
    one, other = _shingles(new), _shingles(old)
    return 2 * len(one & other) > min(len(one), len(other))


def _shingles(document: Document) -> set[tuple[str, ...]]:
    text = str(document.text)
    if document.sentences is not None:
        document.sentences = list(document.sentences)  # they may be read only once
        text = " ".join(word for each in document.sentences for word in each.tree.words())
    words = re.findall(r"\w+", text.casefold())
    return set(zip(words, words[1:], words[2:], strict=False))


def _is_filled_anew(pairs: Pairs) -> bool:
    """Whether files in the places of earlier ones are other writers', with other texts and metadata."""
    if len(pairs) < 2 or _most(pairs, _fits) or _most(pairs, is_version):
        return False
    if versions := [new.file for new, old in pairs.items() if is_version(new, old)]:
        raise PhrasalError(
            f"cannot tell whether {len(pairs):,} files that were loaded before are edited or new: most have "
            f"other metadata now, but only {len(pairs) - len(versions):,} have another text, and not "
            f"{some(versions)}. If they are edited, load all with {option('replace', True)}; "
            "if they are new, move them to a folder of their own, and append that"
        )
    warn(
        f"{len(pairs):,} files have the names of earlier ones, but other texts and metadata, so they are "
        f"added as new documents: {some([each.file for each in pairs])}",
        Note,
    )
    return True


def _same_files(given: list[Document], stored: list[Document], is_replaced: bool) -> Pairs:
    places = {each.path: each for each in stored if each.path}
    pairs = {each: places[each.path] for each in given if each.path in places}
    if not is_replaced and _is_filled_anew(pairs):
        for old in pairs.values():
            old.path = None
        pairs = {}
    gone = {each for each in stored if is_replaced or not (each.path and os.path.exists(each.path))}
    pairs |= _moved(*_unpaired(pairs, given, stored), gone)
    # A renamed file that has a row of its own must still lie in its folder.
    for has_row in (True, False):
        new, old_ones = _unpaired(pairs, given, stored)
        pairs |= _alike(
            [each for each in new if bool(each.metadata and not is_replaced) == has_row],
            [each for each in old_ones if each in gone],
            (lambda each: os.path.dirname(each.path or "")) if has_row else None,
        )
    for each, old in pairs.items():
        old.path = each.path if old in gone else old.path
    return pairs


def _moved(given: list[Document], stored: list[Document], gone: Collection[Document]) -> Pairs:
    """Folders that are earlier ones, since most of the names that both have hold the same texts."""
    places, namesakes = {each.path: each for each in stored if each.path}, defaultdict(list)
    for path, each in places.items():
        namesakes[os.path.basename(path), each.digest].append(path)
    votes = Counter(
        _roots(path, each.path)
        for each in given
        if each.path
        for path in namesakes[os.path.basename(each.path), each.digest][:_MOST_CANDIDATES]
    )
    pairs = Pairs()
    for (old_root, new_root), _ in votes.most_common(_MOST_CANDIDATES**2):
        inside = (each for each in given if each not in pairs and (each.path or "").startswith(new_root))
        before = {each: old_root + str(each.path).removeprefix(new_root) for each in inside}
        found = {each: places[path] for each, path in before.items() if path in places}
        are_all_equal = len(found) > 1 and all(_same_text(*each) for each in found.items())
        if all(each in gone for each in found.values()):
            is_same = are_all_equal or (_most(found, _same_text) and _most(found, _fits))
        else:  # a copy, unless the metadata says that these are other writers
            is_same = _most(found, _same_text) and not any(each.metadata for each in found)
            is_same |= are_all_equal and _most(found, lambda new, old: _cells(new) == _cells(old))
        for each in found if is_same else ():
            pairs[each] = places.pop(before[each])
    return pairs


def _roots(old: str, new: str) -> tuple[str, str]:
    """The two paths without the names that both end in."""
    while (name := os.path.basename(old)) and name == os.path.basename(new):
        old, new = os.path.dirname(old), os.path.dirname(new)
    return os.path.join(old, ""), os.path.join(new, "")


def _same_rows(given: list[list[Document]], stored: list[list[Document]]) -> Pairs:
    """The new rows of one export join their table, so that a second export does not add them again."""
    holders, pairs = defaultdict[str | None, list[int]](list), Pairs()
    for number, table in enumerate(stored):
        for key in {table[0].path, *(each.digest for each in table)} - {None}:
            holders[key].append(number)
    for rows in given:
        keys = (rows[0].path, *(each.digest for each in rows))
        votes = Counter(number for key in keys for number in holders[key][-_MOST_CANDIDATES:])
        earlier = []
        for number, _ in votes.most_common():
            if found := _exported_again([each for each in rows if each not in pairs], stored[number]):
                pairs |= found
                earlier.append(stored[number])
        for table in earlier[:1]:
            table += [each for each in rows if each not in pairs]
    return pairs


def _exported_again(rows: list[Document], table: list[Document]) -> Pairs:
    """None, if most of the rows that could be the same are not: it is another class, wave or question."""
    if not rows or not (table := [each for each in table if str(rows[0].column).lower() not in _cells(each)]):
        return {}
    pairs, cells = _alike(rows, table), list(map(_cells, table))
    ids = (name for name in cells[0] if len({each.get(name) for each in cells} - {None}) == len(table))
    if name := next((each for each in ids if each in _cells(rows[0])), None):
        new, missing = _unpaired(pairs, rows, table)
        by_id = {_cells(each)[name]: each for each in missing}
        pairs |= {each: old for each in new if (old := by_id.pop(_cells(each).get(name), None))}
    said = {new: old for new, old in pairs.items() if _BLANK not in (new.digest, old.digest)}
    count = len(said) if name else min(sum(each.digest != _BLANK for each in side) for side in (rows, table))
    is_in_place = rows[0].path is not None and rows[0].path == table[0].path
    has_its_texts = is_in_place or 2 * sum(_same_text(*each) for each in said.items()) > count
    has_its_cells = not name or 2 * sum(_fits(*each) for each in said.items()) >= count
    return pairs if has_its_texts and has_its_cells else {}


def _tables(documents: list[Document]) -> list[list[Document]]:
    tables = defaultdict(list)
    for each in documents:
        if each.row is not None:
            tables[each.file, each.path].append(each)
    return list(tables.values())


def _unpaired(pairs: Pairs, *sides: list[Document]) -> tuple[list[Document], list[Document]]:
    paired = {*pairs, *pairs.values()}
    new, old = ([each for each in side if each not in paired] for side in sides)
    return new, old


def _most(pairs: Pairs, holds: Callable[[Document, Document], bool]) -> bool:
    return 2 * sum(holds(*each) for each in pairs.items()) > len(pairs)


def _same_text(new: Document, old: Document) -> bool:
    return old.digest in (None, new.digest)


def _fits(new: Document, old: Document) -> bool:
    """Whether no column has a value for each, and another one. An empty cell may have been filled in."""
    before = _cells(old)
    return all(value is None or before.get(name) in (None, value) for name, value in _cells(new).items())


def _alike(
    given: list[Document], stored: list[Document], also: Callable[[Document], Any] | None = None
) -> Pairs:
    """Those with the same text, and the same value in each column that both have, in their order."""

    def key(document: Document, columns: list[str]) -> tuple[Any, ...]:
        cells = _cells(document)
        return document.digest, also and also(document), *map(cells.get, columns)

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
    """One cell can turn a column's 9.5 into the text 9,5, and another program writes TRUE for True."""
    if value is None or (text := str(value).strip()) in ("", *MISSING):
        return None
    try:
        return number if (number := Decimal(text.replace(",", "."))).is_finite() else text
    except InvalidOperation:
        return text.casefold()


def _complete_older(stored: list[Document], given: list[Document]) -> None:
    """Formats before 4 kept no place, and other digests. A name is a place unless most texts there differ."""
    older = [each for each in stored if each.path is None]
    digests = {digest: each.digest for each in (given if older else ()) for digest in _older_digests(each)}
    for each in older:
        each.digest = digests.get(each.digest or "", each.digest)
    taken = {each.path for each in stored}
    guesses = {each: place_of(each.file) for each in older if os.path.isfile(each.file)}
    guesses = {each: path for each, path in guesses.items() if path not in taken}
    there = {each.path: each for each in given if each.row is None}
    pairs = {there[path]: each for each, path in guesses.items() if path in there}
    if not pairs or _most(pairs, _same_text) or (len(pairs) == 1 and _most(pairs, _fits)):
        for each, path in guesses.items():
            each.path = path


def _older_digests(document: Document) -> Iterator[str]:
    """Of the text as it is, and as `corpus/documents.sql` makes one from the stored sentences."""
    for text in (whole := str(document.text), re.sub(r"[ \t\r\n\f]", "", whole)):
        yield sha256(text.encode(errors="surrogatepass")).hexdigest()
