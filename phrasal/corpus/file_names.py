"""Which files the names in a table mean. People leave out folders and endings, and change the case."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

Matches = dict[str, list[int]]  # for each file that is named, the places of the names that fit it best
Fit = tuple[int, bool, bool, bool]  # the greater, the better

_ENDING = re.compile(r"(?<=.)\.[a-z][a-z0-9]{1,4}(\.gz)?$")
_LEADING_ZEROS = re.compile(r"^0+(?=[0-9]+$)")  # which a spreadsheet drops


class _Path(NamedTuple):
    folders: tuple[str, ...]  # from the innermost
    written: str
    name: str  # in one case
    stem: str

    @classmethod
    def of(cls, text: str) -> "_Path":
        *folders, written = re.split(r"[/\\]+", unicodedata.normalize("NFC", text.strip()))
        kept = tuple(each.casefold() for each in reversed(folders) if each not in ("", ".", ".."))
        return cls(kept, written, written.casefold(), _ENDING.sub("", written.casefold()))

    def keys(self, depth: int) -> set[tuple[str, ...]]:
        """What another path shares with this one, if they are alike up to so many folders."""
        return {(_LEADING_ZEROS.sub("", each), *self.folders[:depth]) for each in (self.name, self.stem)}

    def fit(self, file: "_Path", depth: int) -> Fit:
        """By folders, by the ending, by being alike without dropping anything, and by case."""
        return (
            depth,
            self.name == file.name,
            self.name in (file.name, file.stem),
            file.written.startswith(self.written),
        )


def match(files: list[str], columns: Mapping[str, Iterable[str | None]]) -> dict[str, Matches]:
    """For each column that names any. A name without a folder may go to several files."""
    index = defaultdict[tuple[str, ...], dict[str, _Path]](dict)
    for file in files:
        path = _Path.of(os.path.abspath(file))
        for key in (key for depth in range(len(path.folders) + 1) for key in path.keys(depth)):
            index[key][file] = path
    return {column: found for column, names in columns.items() if (found := _match(index, names))}


def _match(index: Mapping[tuple[str, ...], dict[str, _Path]], names: Iterable[str | None]) -> Matches:
    given = {place: _Path.of(name) for place, name in enumerate(names) if name}
    depths = {
        place: max(
            (depth for depth in range(len(path.folders) + 1) if index.keys() & path.keys(depth)), default=0
        )
        for place, path in given.items()
    }
    # Folders that never agree are those of another computer. Otherwise they are meant.
    folders_count, places = any(depths.values()), defaultdict(list)
    for place, path in given.items():
        if depths[place] or not (folders_count and path.folders):
            places[path._replace(folders=path.folders[: depths[place]])].append(place)
    claims: dict[str, tuple[Fit, list[int]]] = {}
    for path, alike in places.items():
        depth = len(path.folders)
        fits = {
            file: path.fit(each, depth)
            for key in path.keys(depth)
            for file, each in index.get(key, {}).items()
        }
        best = max(fits.values(), default=None)
        for file, fit in fits.items():
            held, earlier = claims.get(file, (fit, []))
            if fit == best and fit >= held:
                claims[file] = fit, sorted(earlier + alike) if earlier and fit == held else alike
    return {file: found for file, (_, found) in claims.items()}
