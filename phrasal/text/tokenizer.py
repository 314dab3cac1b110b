"""Raw text as sentences of tokens, each with its place in the text."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING

from phrasal.errors import PhrasalError, counted, warn
from phrasal.interfaces import command
from phrasal.io.files import LINE_END
from phrasal.records import BODY, FOREIGN, Aside, Document, Part, Sentence, kinds_kept
from phrasal.text.conventions import Conventions
from phrasal.text.learned.orthography import Orthography
from phrasal.text.lines import SeenLines
from phrasal.text.mojibake import repaired
from phrasal.text.parts import foreign
from phrasal.text.parts.marking import Marked
from phrasal.text.ruled import RuledSplitter
from phrasal.text.scripts import commonest_foreign, foreign_script, scripts_of
from phrasal.text.splitting import Split, Splitter
from phrasal.text.untokenized import form_of
from phrasal.text.words import Words

if TYPE_CHECKING:
    from phrasal.text.learned.cutter import Cutter

_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|$)")
_POSSESSIVE = re.compile(r"(?!(?i:it|he|she|that|there|here|what|who|let)\W).+(?:['’]s|s['’])")
_BATCH = 1_000  # sentences
_QUOTED = 20  # characters, in a message
# A pipe that sends so many characters at once holds a file. Its parts may run on into the next pieces.
_BULK, _JOINED = 4_000, 300


class Tokenizer:
    def __init__(
        self,
        vocabulary: Mapping[str, float],
        lines: bool = False,
        keep: Iterable[str] | None = None,
        orthography: Orthography | None = None,
    ) -> None:
        """`vocabulary` has the count of each word of the training treebank. `lines` are each one sentence.

        Without the `orthography` that a treebank of dependencies teaches, text is cut by rules.
        """
        self._conventions, self._lines = Conventions(vocabulary), lines
        self._words, self._keep = Words(self._conventions), kinds_kept(keep)
        self._vocabulary = vocabulary
        self._cutter = _cutter_of(orthography, vocabulary) if orthography else None

    @cached_property
    def scripts(self) -> list[str]:
        return scripts_of(self._vocabulary)

    def form_of(self, text: str) -> str:
        """As `untokenized.form_of`, which knows only the habits of English."""
        if foreign_script(text, self.scripts) and FOREIGN not in self._keep:
            return "text"
        return "text" if self._cutter and self._cutter.would_change(text) else form_of(text)

    def tell_of_foreign(self, documents: Iterable[Document], refuses: bool = False) -> None:
        """Say which were set aside for their script. With `refuses`, that is an error."""
        found = {each: own for each in documents if (own := [x for x in each.asides if x.kind == FOREIGN])}
        if not found:
            return
        first, asides = next(iter(found.items()))
        script = commonest_foreign("".join(each.text for each in asides), self.scripts)
        place = f"{first.place}:" if first.row is None or first.line else f"row {first.row}:"
        if refuses and place == "row 0:" and len(found) == 1:  # there is no other
            place = "the text"
        if refuses or asides[0].text == first.text:
            what = f"is in the {script} script, and is"
        else:
            opening = " ".join(asides[0].text[:_QUOTED].split())
            what = f"has {counted(len(asides), 'passage')} in the {script} script, from {opening!r}, which "
            what += "is" if len(asides) == 1 else "are"
        others = f" (nor {counted(len(found) - 1, 'more text')} like it)" * (len(found) > 1)
        message = (
            f"{place} {what} not parsed{others}, "
            f"since the grammar knows only {' and '.join(self.scripts)}; learn a grammar from a "
            f"treebank of that language, which {command('download')} gets"
        )
        if refuses:
            raise PhrasalError(message)
        warn(message)

    def sentences(self, document: Document | str) -> Iterator[Sentence]:
        return chain.from_iterable(
            self.stream(Document(text=document) if isinstance(document, str) else document)
        )

    def respelled(self, tokens: Sequence[str], at: int) -> str:
        """The treebank's spelling of a token that another program cut. Each has the space that follows it.

        One of several words, such as a merged name, is spelled as its last, or if possessive as a pronoun.
        """
        if self._cutter:
            return self._cutter.speller.word(tokens[at])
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
        """The sentences that each piece of the text completes. A piece that `is_typed` ends its sentence."""
        reader, start = _Reader(self._splitter(), self._lines, document), 0
        pieces, scripts = document.pieces(), () if FOREIGN in self._keep else self.scripts
        document.asides = asides = [each for each in document.asides if each.char_start is None]
        for piece in pieces:
            unreadable = foreign.find(piece, scripts)
            if unreadable == [Part(0, len(piece), FOREIGN)]:
                if batch := list(reader.finish()):
                    yield batch
                asides.append(Aside(FOREIGN, piece, 1, start, start + len(piece)))
                start += _length(piece)
                continue
            if not document.is_verbatim:
                marked = Marked(piece, document.parts, self._keep, not self._lines)
                if document.is_piped and len(piece) > _BULK and any(marked.asides(0)):
                    piece += "".join(islice(pieces, _JOINED))
                    marked = Marked(piece, (), self._keep, not self._lines)
                    unreadable = foreign.find(piece, scripts)
                marked.set_aside(unreadable)
                asides += marked.asides(start)
                piece, reader.marked = marked.shown(), (start, marked)
            found = chain(reader.read(piece, start), reader.finish() if is_typed else ())
            while batch := list(islice(found, _BATCH)):
                yield batch
            start += _length(piece)
        yield list(reader.finish())

    def _splitter(self) -> Splitter:
        if not self._cutter:
            return RuledSplitter(self._words, self._conventions)
        from phrasal.text.learned.splitter import LearnedSplitter

        return LearnedSplitter(self._cutter, self._words, self._conventions)


def _cutter_of(orthography: Orthography, vocabulary: Mapping[str, float]) -> "Cutter":
    from phrasal.text.learned.cutter import Cutter

    try:
        return Cutter(orthography, vocabulary)
    except (ValueError, LookupError, TypeError):
        raise PhrasalError(
            "the grammar is damaged: its cues in raw text cannot be read; learn it again"
        ) from None


def _length(piece: str) -> int:
    """A piece that comes without its line end counts one for it."""
    return len(piece) + (not piece.endswith(("\n", "\r")))


class _Reader:
    """One text on its way through: from its lines as they are written to `Sentence` records."""

    def __init__(self, splitter: Splitter, by_line: bool, document: Document) -> None:
        self._splitter, self._by_line, self._document = splitter, by_line, document
        self._line, self._counted = 1, 0  # the line of a place in the text, that of the last sentence
        self._seen = SeenLines()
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
                    yield self._sentence_of(*parts)

    def finish(self) -> Iterator[Sentence]:
        return map(self._sentence_of, self._rest())

    def _sentence_of(self, first: Split, *others: Split) -> Sentence:
        tokens, offsets, placed = first
        if others:
            tokens, offsets, placed = (list(chain(*each)) for each in zip(first, *others, strict=True))
        start, end, text = offsets[0][0], offsets[-1][1], self._document.text
        sentence = Sentence(self._document, tokens=tokens, offsets=offsets, placed=placed)
        if isinstance(text, str):
            self._line, self._counted = self._line + len(LINE_END.findall(text, self._counted, start)), start
            sentence.line, sentence.original_text = self._line, text[start:end]
        sentence.char_start, sentence.char_end, sentence.part = start, end, BODY
        if self.marked:
            origin, marked = self.marked
            sentence.part, sentence.speaker = marked.describe(max(0, start - origin), end - origin)
        return sentence

    def _rest(self) -> Iterator[Split]:
        yield from self._read_lines(self._seen.release())
        yield from self._splitter.finish()

    def _read_lines(self, lines: list[tuple[str, int]]) -> Iterator[Split]:
        for text, origin in lines:
            yield from self._splitter.read_line(text, origin)
