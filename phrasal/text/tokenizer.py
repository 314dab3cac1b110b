"""Raw text as sentences of tokens, each with its place in the text."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from phrasal.io.files import LINE_END
from phrasal.limits import MAX_LENGTH
from phrasal.records import BODY, Document, Sentence, kinds_kept
from phrasal.text.assembly import assemble
from phrasal.text.boundaries import LOOKAHEAD, ends, ends_with_line
from phrasal.text.conventions import Conventions
from phrasal.text.layout import Placed, read_line
from phrasal.text.lines import SeenLines
from phrasal.text.markup import visible
from phrasal.text.mojibake import repaired
from phrasal.text.parts.marking import Marked
from phrasal.text.spacing import stretches
from phrasal.text.words import Words, as_note

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|$)")
_SOLID = r"[^\s\x00-\x1f\x7f\u200b\ufeff]"
_WORD = re.compile(rf"{_SOLID}+(?:(?<=\.)(?: \.){{2,}}(?!\w){_SOLID}*)?")  # a spaced ellipsis is one word
_POSSESSIVE = re.compile(r"(?!(?i:it|he|she|that|there|here|what|who|let)\W).+(?:['’]s|s['’])")
_NOTE = re.compile(r".+")
# Text without stops must end somewhere. After so many words, that is at a line end, or at once if it has no
# commas either. No piece has more tokens than the parser takes, with room for a stop that is added.
_LONG, _LONGEST = 200, MAX_LENGTH - 1
_BATCH = 1_000  # sentences
# A pipe that sends so many characters at once holds a file. Its parts may run on into the next pieces.
_BULK, _JOINED = 4_000, 300


class Tokenizer:
    def __init__(
        self, vocabulary: Mapping[str, float], lines: bool = False, keep: Iterable[str] | None = None
    ) -> None:
        """`vocabulary` has the count of each word of the training treebank. `lines` are each one sentence."""
        self._conventions, self._lines = Conventions(vocabulary), lines
        self._words, self._keep = Words(self._conventions), kinds_kept(keep)

    def sentences(self, document: Document | str) -> Iterator[Sentence]:
        return chain.from_iterable(
            self.stream(Document(text=document) if isinstance(document, str) else document)
        )

    def respelled(self, tokens: Sequence[str], at: int) -> str:
        """The treebank's spelling of a token that another program cut. Each has the space that follows it.

        One of several words, such as a merged name, is spelled as its last, or if possessive as a pronoun.
        """
        *others, token = tokens[at].split()
        if token.isascii() and token.isalnum():
            return token
        if (others or token[0].isupper()) and _POSSESSIVE.fullmatch(token) and self._conventions.is_english:
            return "its"
        before, after = tokens[at - 1][-1] if at else " ", "".join(tokens[at : at + 2])[len(token) :][:1]
        is_first = before.isspace() or before in "([{—“‘" or (before in "\"'" and after.isalnum())
        opens = token in "“‘„«``" or (token in "\"'" and is_first and not after.isspace())
        return self._conventions.spell(token, opens, joins=before.isalnum() and after.isalnum())

    def stream(self, document: Document, is_typed: bool = False) -> Iterator[list[Sentence]]:
        """The sentences that each piece of the text completes. A piece that `is_typed` ends its sentence.

        A piece that comes without its line end counts one for it.
        """
        reader, start = _Reader(self._words, self._conventions, self._lines, document), 0
        pieces = document.pieces()
        document.asides = asides = [each for each in document.asides if each.char_start is None]
        for piece in pieces:
            if not document.is_verbatim:
                marked = Marked(piece, document.parts, self._keep, not self._lines)
                if document.is_piped and len(piece) > _BULK and any(marked.asides(0)):
                    piece += "".join(islice(pieces, _JOINED))
                    marked = Marked(piece, (), self._keep, not self._lines)
                asides += marked.asides(start)
                piece, reader.marked = marked.shown(), (start, marked)
            found = chain(reader.read(piece, start), reader.finish() if is_typed else ())
            while batch := list(islice(found, _BATCH)):
                yield batch
            start += len(piece) + (not piece.endswith(("\n", "\r")))
        yield list(reader.finish())


def _is_full(sentence: list[Placed], following: Placed, token_count: int) -> bool:
    if token_count > _LONGEST:
        return True
    commas = (placed.word.text[-1] in ",;" for placed in sentence)
    return len(sentence) >= _LONG and (following.starts_line or not any(commas))


class _Reader:
    """One text on its way through. Words wait `ahead` until enough follow them to judge."""

    def __init__(self, words: Words, conventions: Conventions, by_line: bool, document: Document) -> None:
        self._words, self._conventions, self._by_line, self._document = words, conventions, by_line, document
        self._line, self._counted = 1, 0  # the line of a place in the text, that of the last sentence
        self._seen = SeenLines()
        self._sentence: list[Placed] = []
        self._ahead: deque[Placed] = deque()
        self._token_count = self._length_before = 0
        self._is_casual = False
        self.marked: tuple[int, Marked] | None = None  # the latest piece, and where it starts

    def read(self, text: str, origin: int) -> Iterator[Sentence]:
        for line in _LINE.finditer(text):
            if line[0] or not text:
                found = self._read_lines(
                    self._seen.read(repaired(line[1]), origin + line.start(), self._document.has_markup)
                )
                if not self._by_line:
                    yield from map(self._sentence_of, found)
                elif parts := [*found, *self._rest()]:
                    self._length_before = 0
                    yield self._sentence_of(*parts)

    def finish(self) -> Iterator[Sentence]:
        return map(self._sentence_of, self._rest())

    def _sentence_of(self, *parts: list[Placed]) -> Sentence:
        tokens, offsets = assemble(parts[0], self._conventions)
        for more_tokens, more_offsets in (assemble(each, self._conventions) for each in parts[1:]):
            tokens += more_tokens
            offsets += more_offsets
        start, end, text = offsets[0][0], offsets[-1][1], self._document.text
        sentence = Sentence(self._document, tokens=tokens, offsets=offsets, placed=list(chain(*parts)))
        if isinstance(text, str):
            self._line, self._counted = self._line + len(LINE_END.findall(text, self._counted, start)), start
            sentence.line, sentence.original_text = self._line, text[start:end]
        sentence.char_start, sentence.char_end, sentence.part = start, end, BODY
        if self.marked:
            origin, marked = self.marked
            sentence.part, sentence.speaker = marked.describe(max(0, start - origin), end - origin)
        return sentence

    def _rest(self) -> Iterator[list[Placed]]:
        yield from self._read_lines(self._seen.release())
        yield from self._end_sentence()

    def _read_lines(self, lines: list[tuple[str, int]]) -> Iterator[list[Placed]]:
        for text, origin in lines:
            yield from self._read_line(text, origin)

    def _read_line(self, text: str, origin: int) -> Iterator[list[Placed]]:
        shown = visible(text)
        line, is_blank, ahead = read_line(shown, self._length_before), True, self._ahead
        if not self._length_before:
            self._is_casual = shown.lstrip()[:1].islower()
        for start, end, is_note in stretches(text, self._conventions, self._is_casual):
            for found in (_NOTE if is_note else _WORD).finditer(text, start, end):
                if (word := self._words[found[0]]).tokens:
                    word = as_note(word) if is_note else word
                    ahead.append(Placed(word, origin + found.start(), line, is_blank, found[0]))
                    is_blank = False
                    if len(ahead) > _LONG:
                        yield from self._advance(LOOKAHEAD)
        self._length_before = line.length
        yield from self._advance(LOOKAHEAD)
        if is_blank or (
            ahead[-1].word.may_end and ends_with_line([*self._sentence, *ahead], self._conventions)
        ):
            yield from self._end_sentence()

    def _end_sentence(self) -> Iterator[list[Placed]]:
        yield from self._advance(0)
        if self._sentence:
            yield self._take()

    def _advance(self, lookahead: int) -> Iterator[list[Placed]]:
        sentence, ahead, total = self._sentence, self._ahead, self._token_count
        for _ in range(len(ahead) - lookahead):
            first = ahead[0]
            total += (count := len(first.word.tokens))
            if sentence and (
                (total >= _LONG and _is_full(sentence, first, total))
                or (
                    (first.starts_line or sentence[-1].word.may_end)
                    and ends(sentence, list(islice(ahead, LOOKAHEAD)), self._conventions)
                )
            ):
                yield self._take()
                total = count
            sentence.append(ahead.popleft())
        self._token_count = total

    def _take(self) -> list[Placed]:
        sentence = self._sentence.copy()
        self._sentence.clear()
        self._token_count = 0
        return sentence
