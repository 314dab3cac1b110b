"""From words to vectors."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, tee
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tokenizers import Tokenizer

from phrasal.neural.layers import Layers, Window
from phrasal.neural.typed import as_typed

TOKENIZER = "tokenizer.json"
_LONGEST_WINDOW = 512  # attention takes time in the square of this
_PIECES_AT_ONCE = 384  # enough to pay for fetching the weights, and few enough to stay in the cache


class Encoder:
    """No sentence's vectors depend on another's, even in their last digits. Threads may share it."""

    def __init__(self, folder: Path) -> None:
        self._layers = Layers(folder)
        self._tokenizer = Tokenizer.from_file(str(folder / TOKENIZER))
        self._tokenizer.encode_special_tokens = True  # a "<s>" or "[SEP]" in a sentence is plain text
        self._window = min(self._layers.shape.positions, _LONGEST_WINDOW)

    def read(self, sentences: Iterable[Sequence[str]]) -> Iterator[NDArray[np.float32]]:
        """For each sentence, a row for its start, one for each word, and one for its end."""
        ahead, behind = tee(
            (number, window)
            for number, words in enumerate(sentences)
            for window in _windows(self._whole(words), self._window)
        )
        parts = chain.from_iterable(map(self._layers.read, _batches(window for _, window in ahead)))
        for _, windows in groupby(behind, key=lambda each: each[0]):
            yield np.concatenate([next(parts) for _ in windows])

    def vectors(self, words: Sequence[str]) -> NDArray[np.float32]:
        return next(self.read([words]))

    def _whole(self, words: Sequence[str]) -> Window:
        text, ends = as_typed(words)
        encoding = self._tokenizer.encode(text)
        # A word is its last piece. One that has none takes the piece before it.
        lasts = np.searchsorted([start for start, _ in encoding.offsets[1:-1]], ends)
        return Window(np.array(encoding.ids, np.int64), np.array([0, *lasts, len(encoding) - 1], np.int64))


def _windows(whole: Window, longest: int) -> Iterator[Window]:
    """Too many pieces are read in windows that overlap, each with the marks of the start and the end."""
    pieces, wanted = whole
    if len(pieces) <= longest:
        yield whole
        return
    size, inner = longest - 2, pieces[1:-1]
    step = size // 2
    firsts = range(0, len(inner), step)
    for first, own in zip(
        firsts, np.split(wanted, np.searchsorted(wanted, firsts[1:], "right")), strict=True
    ):
        start = max(0, min(first - step // 2, len(inner) - size))
        if len(own):
            yield Window(np.concatenate([pieces[:1], inner[start : start + size], pieces[-1:]]), own - start)


def _batches(windows: Iterable[Window]) -> Iterator[list[Window]]:
    batch, size = [], 0
    for window in windows:
        batch.append(window)
        if (size := size + len(window.pieces)) >= _PIECES_AT_ONCE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
