"""What cues may test in raw text. The facts of an example are cells of a table of numbers.

A table has a row for each atom or each token. `text-1` is the text of the row before the place in question,
and `text+1` that of the row after it. A text is known by its hash.
"""

import re
import struct
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple
from zlib import crc32

from phrasal.native.text import ATOM_FIELDS, BRANCH, match_tokens
from phrasal.text.learned.atoms import Atoms, pieces_of
from phrasal.text.learned.characters import Memo, cleaned, folded, shape_of
from phrasal.text.learned.lexicon import Expansion, Lexicon, Words

MARGIN = 3  # rows on each side of a place
_TOKEN_FIELDS = ["space", "text", "shape", "size", "last", "ending", "tag"]
_EXPANSION_FIELDS = [
    *("words", "word_size", "prefix", "suffix", "seen_count", "seen_share", "whole_count", "rival_count"),
    *("stem", "stem_count", "stem_tag", "stem_size", "stem_first", "stem_beginning", "stem_last"),
    *("stem_ending", "stem_long_ending"),
]
_NUMBER = re.compile(r"(?:space|size|count|share|margin)(?:[-+]\d)?$")
_DIGIT = re.compile(r"\d")
_LONGEST = 8  # greater sizes count as this


class Layout(NamedTuple):
    """Where an example's facts lie, from the start of its first row."""

    row_size: int
    places: dict[str, int]


def _around(fields: Sequence[str], steps: Iterable[int], first: int = 0) -> dict[str, int]:
    names = [f"{field}{step:+}" if step else field for step in steps for field in fields]
    return {name: place for place, name in enumerate(names, first)}


_BETWEEN = [*range(-MARGIN, 0), *range(1, MARGIN + 1)]
_BESIDE = range(-2, 3)
_CONTEXT = len(_BESIDE) * len(_TOKEN_FIELDS)
# By the purpose of the cues: whether a token ends after an atom, whether a sentence ends after a token, and
# whether a token stands for some words.
LAYOUTS = {
    "token": Layout(len(ATOM_FIELDS), _around(ATOM_FIELDS, _BETWEEN)),
    "sentence": Layout(len(_TOKEN_FIELDS), _around(_TOKEN_FIELDS, _BETWEEN)),
    "words": Layout(
        _CONTEXT + len(_EXPANSION_FIELDS),
        _around(_TOKEN_FIELDS, _BESIDE) | _around(_EXPANSION_FIELDS, [0], _CONTEXT),
    ),
}
_ATOM, _TOKEN, _EXPANSION = (
    struct.Struct(f"{len(fields)}i") for fields in (ATOM_FIELDS, _TOKEN_FIELDS, _EXPANSION_FIELDS)
)
_UNMATCHED = [0] * (len(ATOM_FIELDS) - ATOM_FIELDS.index("count"))


def is_number(fact: str) -> bool:
    return _NUMBER.search(fact) is not None


def hash_of(text: str) -> int:
    """That of no text is 0, as in a blank row."""
    return crc32(text.encode(errors="replace")) >> 1


class Token(NamedTuple):
    lead: int  # the length of the spaces before it
    text: str  # cleaned
    row: bytes
    choices: Sequence[Words]  # what it may stand for, folded
    choice_rows: Sequence[bytes]  # if there are several


class Describer:
    """Makes the tables. A piece of text has the spaces that precede it."""

    def __init__(self, lexicon: Lexicon, atoms: Atoms, hash: Callable[[str], int] = hash_of) -> None:
        self._lexicon, self._atoms, self._hash = lexicon, atoms, hash
        self._pieces, self._atom_rows, self._tokens = (
            Memo(self._piece),
            Memo(self._atom_row),
            Memo(self._token),
        )

    def of_atoms(self, text: str, ends: Sequence[int], trie: bytes) -> bytearray:
        rows = b"".join(map(self._atom_rows.__getitem__, pieces_of(text, ends)))
        table = bytearray(_with_margins(rows, _ATOM.size))
        match_tokens(trie, memoryview(table)[(MARGIN - 1) * _ATOM.size : -MARGIN * _ATOM.size])
        return table

    def tokens(self, text: str, ends: Sequence[int]) -> list[Token]:
        return list(map(self._tokens.__getitem__, pieces_of(text, ends)))

    def of_tokens(self, tokens: Sequence[Token]) -> bytes:
        return _with_margins(b"".join([each.row for each in tokens]), _TOKEN.size)

    def of_choices(self, tokens: Sequence[Token], table: bytes) -> list[bytes]:
        """A row for each choice of the tokens that have several. `table` is that of the tokens."""
        return [
            table[at * _TOKEN.size : (at + len(_BESIDE)) * _TOKEN.size] + row
            for at, token in enumerate(tokens)
            for row in token.choice_rows
        ]

    def _piece(self, piece: str) -> tuple[int, str, str, tuple[int, ...]]:
        """Its lead, its text, that as cues see it, and the fields with which both kinds of row begin."""
        if (text := piece.removeprefix(" ")).isalpha() and text.isascii():
            start = has_space = len(piece) - len(text)
            key = text.lower()
        else:
            start, has_space = self._atoms.lead(piece)
            key = _key(text := cleaned(piece[start:]) or piece[start:])
        fields = has_space, self._hash(key), self._hash(shape_of(text)), min(len(key), _LONGEST)
        return start, text, key, fields

    def _atom_row(self, piece: str) -> bytes:
        _, _, key, fields = self._pieces[piece]
        return _ATOM.pack(*fields, self._hash(key[0]), self._hash(key[-2:]), *_UNMATCHED)

    def _token(self, piece: str) -> Token:
        (start, text, key, fields), hash = self._pieces[piece], self._hash
        token = folded(text) if "0" in key else key
        row = _TOKEN.pack(*fields, hash(key[-1]), hash(key[-3:]), hash(self._lexicon.tags.get(token, "")))
        found = self._lexicon.expansions(token)
        rows = [self._choice_row(token, each, found) for each in found] if len(found) > 1 else ()
        return Token(start, text, row, [each.words for each in found], rows)

    def _choice_row(self, token: str, own: Expansion, all: Sequence[Expansion]) -> bytes:
        lexicon, hash, stem = self._lexicon, self._hash, own.stem
        counts, seen = lexicon.word_counts, lexicon.times_seen(token, own.words)
        total = lexicon.token_counts.get(token, 0)
        return _EXPANSION.pack(
            *(hash(" ".join(own.words)), len(own.words), hash(own.prefix), hash(own.suffix)),
            *(_magnitude(seen), round(4 * seen / total) if total else -1, _magnitude(counts.get(token, 0))),
            _magnitude(max(counts.get(each.stem, 0) for each in all if each is not own)),
            *(hash(stem), _magnitude(counts.get(stem, 0)), hash(lexicon.tags.get(stem, ""))),
            *(min(len(stem), _LONGEST), *map(hash, (stem[0], stem[:2], stem[-1], stem[-2:], stem[-3:]))),
        )


def trie_of(lexicon: Lexicon, atoms: Atoms, hash: Callable[[str], int] = hash_of) -> bytes:
    """The known tokens, as `phrasal_branch` structs. Numbers with as many digits are one."""
    ends: dict[tuple[int, ...], tuple[int, int, int]] = {(): (0, 0, sum(lexicon.token_counts.values()))}
    keys = Memo[str, int](lambda piece: hash_of(piece.lstrip(" ")) ^ (piece[0] == " "))
    for token, count in sorted(lexicon.token_counts.items()):
        text = _key(token)
        if path := tuple(map(keys.__getitem__, pieces_of(text, atoms.ends(text)))):
            ends[path] = hash(text), hash(lexicon.tags[token]), count + ends.get(path, (0, 0, 0))[2]
    paths = sorted({path[:size] for path in ends for size in range(len(path) + 1)}, key=lambda x: (len(x), x))
    children: dict[tuple[int, ...], list[int]] = {}
    for place, path in enumerate(paths[1:], 1):
        children.setdefault(path[:-1], [place, 0])[1] += 1
    pack = struct.Struct(f"{BRANCH.size // 4}i").pack
    return b"".join(
        pack(path[-1] if path else 0, *children.get(path, (0, 0)), *ends.get(path, (0, 0, 0)))
        for path in paths
    )


def _with_margins(rows: bytes, row_size: int) -> bytes:
    return bytes((MARGIN - 1) * row_size) + rows + bytes(MARGIN * row_size)


def _key(text: str) -> str:
    return folded(text) if text.isalpha() else _DIGIT.sub("0", folded(text))


def _magnitude(count: int) -> int:
    """0, 1, 2 or 3, up to 15, or more."""
    return count if count < 2 else 2 if count < 4 else 3 if count < 16 else 4
