"""From words to vectors."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tokenizers import Tokenizer

from phrasal.neural.runtime import new_session
from phrasal.neural.typed import as_typed

GRAPH, TOKENIZER, POSITIONS = "encoder.onnx", "tokenizer.json", "positions.txt"
_LONGEST_WINDOW = 512  # attention takes memory in the square of this


class Encoder:
    """It reads one sentence at a time, so that none depends on another. Threads may share it."""

    def __init__(self, folder: Path) -> None:
        self._session = new_session(folder / GRAPH)
        self._tokenizer = Tokenizer.from_file(str(folder / TOKENIZER))
        self._tokenizer.encode_special_tokens = True  # a "<s>" or "[SEP]" in a sentence is plain text
        self._window = min(int((folder / POSITIONS).read_text()), _LONGEST_WINDOW)

    def vectors(self, words: Sequence[str]) -> NDArray[np.float32]:
        """A row for the start of the sentence, one for each word, and one for its end."""
        text, ends = as_typed(words)
        encoding = self._tokenizer.encode(text)
        pieces = self._read(np.array(encoding.ids, np.int64))
        # A word is its last piece. One that has none takes the piece before it.
        lasts = np.searchsorted([start for start, _ in encoding.offsets[1:-1]], ends)
        return pieces[[0, *lasts, -1]]

    def _read(self, pieces: NDArray[np.int64]) -> NDArray[Any]:
        """Too many are read in windows that overlap, each with the marks of the start and the end."""
        if len(pieces) <= self._window:
            return self._run(pieces)
        size, inner = self._window - 2, pieces[1:-1]
        step, parts = size // 2, []
        for first in range(0, len(inner), step):
            start = max(0, min(first - step // 2, len(inner) - size))
            vectors = self._run(np.concatenate([pieces[:1], inner[start : start + size], pieces[-1:]]))
            parts += [vectors[: int(first == 0)], vectors[1:-1][first - start :][:step]]
        return np.concatenate([*parts, vectors[-1:]])

    def _run(self, pieces: NDArray[np.int64]) -> NDArray[Any]:
        inputs = {"pieces": pieces, "positions": np.arange(len(pieces), dtype=np.int64)}
        return np.asarray(self._session.run(None, inputs)[0])
