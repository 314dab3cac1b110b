"""The network in PyTorch. For parsing, `neural.reader` and csrc/judge.c compute the same.

Spans are scored from the boundaries of a BiLSTM (Stern, Andreas and Klein, 2017), each by itself (Gaddy,
Stern and Klein, 2018), and on top of a pretrained encoder (Kitaev, Cao and Klein, 2019). In a
dependency tree each word also chooses its head, by a product of two vectors (Dozat and Manning, 2017).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from phrasal.learn.neural.examples import UNKNOWN, Example
from phrasal.neural.network import Outcomes

WIDTHS = 64
FIRST_LOG_ODDS = -5.0  # few spans are brackets
# One rate serves all the layers only if the wide first one is slowed, and the last one hurried.
INPUT_GAIN, OUTPUT_GAIN = 10.0, 3.0
TAG_WEIGHT, MARKING_WEIGHT = 0.5, 0.5  # in the loss, beside the brackets


class Sizes(NamedTuple):
    word: int = 512
    state: int = 384  # both directions together
    span: int = 192
    arc: int = 256
    input_dropout: float = 0.15
    dropout: float = 0.25


class Scores(NamedTuple):
    """Of equally long sentences, which are the second dimension. Spans are in the order of `spans_of`."""

    tags: Tensor
    spans: Tensor  # their vectors
    brackets: Tensor  # the log odds of any bracket, and of each label
    heads: Tensor | None  # for each word, of the root and of each word as its head


def spans_of(length: int) -> Tensor:
    """Their starts, and their ends."""
    return torch.triu_indices(length + 1, length + 1, 1)


class JudgeModule(nn.Module):
    def __init__(self, width: int, outcomes: Outcomes, sizes: Sizes, has_dependencies: bool = False) -> None:
        super().__init__()
        self._sizes, self._bracket_count = sizes, 1 + len(outcomes.labels)
        self._marked = torch.tensor([outcomes.labels.index(label) for label, _ in outcomes.markings])
        self.projection = nn.Linear(width, sizes.word)
        self._input_gain = min(1, INPUT_GAIN / width**0.5)
        self.lower = nn.LSTM(sizes.word, sizes.state // 2, bidirectional=True)
        self.upper = nn.LSTM(sizes.state, sizes.state // 2, bidirectional=True)
        self.tagger = nn.Linear(sizes.word + sizes.state, len(outcomes.tags))
        self.boundaries = nn.Linear(2 * sizes.state, 2 * sizes.span)
        self.widths = nn.Embedding(WIDTHS, sizes.span)
        self.spans = nn.Linear(sizes.span, self._bracket_count + len(outcomes.markings))
        self.has_dependencies, self._arc_gain = has_dependencies, sizes.arc**-0.5
        if has_dependencies:
            self.heads, self.dependents = (nn.Linear(sizes.word + sizes.state, sizes.arc) for _ in range(2))
        nn.init.zeros_(self.widths.weight)
        nn.init.constant_(self.spans.bias, FIRST_LOG_ODDS)

    def forward(self, vectors: Tensor, noise: torch.Generator | None = None) -> Scores:
        """With `noise` there is dropout, which is the same all through a sentence."""

        def dropped(rows: Tensor, share: float = self._sizes.dropout) -> Tensor:
            if noise is None:
                return rows
            return rows * ((torch.rand(rows.shape[1:], generator=noise) > share) / (1 - share)).to(rows.dtype)

        projected = self.projection(dropped(vectors, self._sizes.input_dropout))
        words = dropped(functional.gelu(self._input_gain * projected))
        state = self.lower(words)[0]
        state = dropped(state + self.upper(dropped(state))[0])
        as_start, as_end = self.boundaries(torch.cat([state[:-1], state[1:]], -1)).chunk(2, -1)
        starts, ends = spans_of(len(state) - 2)
        by_width = self.widths((ends - starts).clamp(max=WIDTHS - 1)).to(as_start.dtype)[:, None]
        spans = (as_start.index_select(0, starts) + as_end.index_select(0, ends) + by_width).relu()
        brackets = self._outcomes(spans, slice(self._bracket_count))
        both, heads = torch.cat([words, state], -1), None
        if self.has_dependencies:
            # In bfloat16, PyTorch would keep memory for each shape of these products.
            with torch.autocast("cpu", enabled=False):
                as_head = dropped(functional.gelu(self.heads(both[:-1].float())))
                as_dependent = self.dependents(both[1:-1].float())
                heads = self._arc_gain * torch.einsum("dsv,hsv->dsh", as_dependent, as_head)
        return Scores(self.tagger(both[1:-1]).float(), spans, brackets, heads)

    def loss(self, scores: Scores, examples: Sequence[Example]) -> Tensor:
        """Summed over the sentences."""
        tags = torch.from_numpy(np.stack([example.tags for example in examples], axis=1))
        start, end, label, marking = torch.from_numpy(np.concatenate([each.brackets for each in examples])).T
        sentence = torch.repeat_interleave(torch.tensor([len(each.brackets) for each in examples]))
        span = start * (2 * len(tags) - start + 1) // 2 + end - start - 1
        truths = torch.zeros_like(scores.brackets)
        truths[span, sentence, 0] = truths[span, sentence, 1 + label] = 1
        loss = functional.binary_cross_entropy_with_logits(scores.brackets, truths, reduction="sum")
        loss += TAG_WEIGHT * functional.cross_entropy(
            scores.tags.flatten(0, 1), tags.flatten(), reduction="sum"
        )
        if scores.heads is not None:
            heads = torch.from_numpy(np.stack([example.heads for example in examples], axis=1))
            loss += functional.cross_entropy(scores.heads.flatten(0, 1), heads.flatten(), reduction="sum")
        # A marking competes only with the others of its label.
        span, sentence, label, marking = torch.stack([span, sentence, label, marking])[:, marking != UNKNOWN]
        markings = self._outcomes(scores.spans[span, sentence].float(), slice(self._bracket_count, None))
        markings = markings.masked_fill(self._marked != label[:, None], -torch.inf)
        return loss + MARKING_WEIGHT * functional.cross_entropy(markings, marking, reduction="sum")

    def weights(self) -> dict[str, NDArray[np.float32]]:
        """With the gains taken in."""
        gains = {
            "projection.weight": self._input_gain,
            "projection.bias": self._input_gain,
            "spans.weight": OUTPUT_GAIN,
            "dependents.weight": self._arc_gain,
            "dependents.bias": self._arc_gain,
        }
        return {name: (gains.get(name, 1) * tensor).numpy() for name, tensor in self.state_dict().items()}

    def _outcomes(self, spans: Tensor, which: slice) -> Tensor:
        return functional.linear(
            spans, OUTPUT_GAIN * self.spans.weight[which], self.spans.bias[which]
        ).float()
