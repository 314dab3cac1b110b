"""The encoder's vectors for a whole corpus. It is frozen, so they are made once."""

from collections.abc import Sequence
from itertools import accumulate
from typing import IO

import numpy as np
from numpy.typing import NDArray

from phrasal.native.parsing import Workspace
from phrasal.neural.encoder import Encoder
from phrasal.neural.reader import FARTHEST
from phrasal.parse.pool import map_chunks
from phrasal.progress import Report

STEP = FARTHEST / 127  # what one unit of a stored value is worth, in standard deviations
_SAMPLE_SENTENCES = 300


class Vectors:
    """Standardized, a byte for each value, and in a file, so that a large treebank takes no more memory."""

    def __init__(
        self, encoder: Encoder, sentences: Sequence[Sequence[str]], file: IO[bytes], report: Report
    ) -> None:
        sampled = sentences[:: len(sentences) // _SAMPLE_SENTENCES + 1]
        sample = np.concatenate([vectors[1:-1] for vectors in encoder.read(sampled)])
        self.mean, self.deviation = sample.mean(axis=0), sample.std(axis=0) + 1e-3

        def in_bytes(workspace: Workspace, vectors: NDArray[np.float32]) -> bytes:
            workspace.stop_if_asked()
            steps = np.rint((vectors - self.mean) / (self.deviation * STEP))
            return bytes(steps.clip(-127, 127).astype(np.int8).tobytes())

        def encode(workspace: Workspace, chunk: list[Sequence[str]]) -> list[bytes]:
            return [in_bytes(workspace, vectors) for vectors in encoder.read(chunk)]

        for done, rows in enumerate(map_chunks(encode, sentences), 1):
            file.write(rows)
            report(done, "")
        file.flush()
        self._rows = np.memmap(file, np.int8, "r").reshape(-1, len(self.mean))
        self._starts = np.array([0, *accumulate(len(words) + 2 for words in sentences)])

    def of(self, sentences: Sequence[int]) -> NDArray[np.int8]:
        """By position and then by sentence. They must be equally long."""
        count = self._starts[sentences[0] + 1] - self._starts[sentences[0]]
        return np.asarray(self._rows[self._starts[list(sentences)] + np.arange(count)[:, None]])
