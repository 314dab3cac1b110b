"""A text that comes in pieces, kept only until its sentences are found."""

from collections.abc import Iterator

from phrasal.records import Document, Sentence


class RecentText:
    def __init__(self, document: Document) -> None:
        self._pieces, self._start = list[str](), 0
        document.text = self._passing(document.pieces())

    def with_texts(self, sentences: list[Sentence]) -> list[Sentence]:
        if sentences:
            text, end = "".join(self._pieces), 0
            for each in sentences:
                start, end = (each.char_start or 0) - self._start, (each.char_end or 0) - self._start
                each.original_text = text[start:end]
            self._pieces, self._start = [text[end:]], self._start + end
        return sentences

    def _passing(self, pieces: Iterator[str]) -> Iterator[str]:
        for piece in pieces:
            self._pieces.append(piece if piece.endswith(("\n", "\r")) else piece + "\n")
            yield piece
