"""The steps of gradient descent that train a network."""

import copy
import math
import random
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice

import torch
from torch import Tensor

from phrasal.learn.neural.examples import Example
from phrasal.learn.neural.module import JudgeModule, Scores
from phrasal.learn.neural.vectors import STEP, Vectors

Group = list[int]  # sentences of one length, which need no padding

# A step sums the gradients of this many threads in a fixed order, so it is the same on any number of cores.
THREADS = 2
GROUP_WORDS, THREAD_WORDS = 400, 250
RATE, WARM_UP_STEPS, WEIGHT_DECAY = 2e-3, 50, 0.05
AVERAGED_STEPS = 200


class Trainer:
    def __init__(self, module: JudgeModule, vectors: Vectors, examples: Sequence[Example], seed: int) -> None:
        self.module, self._vectors, self._examples = module, vectors, examples
        # At a steady rate the weights jitter, and their recent average shows what they have learned.
        self.average = copy.deepcopy(module).requires_grad_(False)
        self._random, self._steps, self._parameters = random.Random(seed), 0, list(module.parameters())
        self._optimizer = torch.optim.AdamW(
            self._parameters, RATE, betas=(0.9, 0.98), weight_decay=WEIGHT_DECAY, fused=True
        )

    def epoch(self, sentences: Sequence[int], rates: tuple[float, float] = (1, 1)) -> Iterator[int]:
        """Yields how many sentences are done. `rates` are the shares of RATE at its start and its end."""
        shuffled = self._random.sample(sentences, len(sentences))
        groups = by_length((each, len(self._examples[each].tags)) for each in shuffled)
        self._random.shuffle(groups)
        shares, done = self._shares(groups), 0
        with ThreadPoolExecutor(THREADS, initializer=torch.set_num_threads, initargs=(1,)) as pool:
            while step := list(islice(shares, THREADS)):
                seeds = [self._random.getrandbits(63) for _ in step]
                rate = rates[0] + (rates[1] - rates[0]) * done / len(sentences)
                self._step(list(pool.map(self._gradients, step, seeds)), rate)
                done += sum(len(group) for share in step for group in share)
                yield done

    def _shares(self, groups: Iterable[Group]) -> Iterator[list[Group]]:
        """What one thread takes in one step."""
        share, words = [], 0
        for group in groups:
            share.append(group)
            if (words := words + len(group) * len(self._examples[group[0]].tags)) >= THREAD_WORDS:
                yield share
                share, words = [], 0
        if share:
            yield share

    def _gradients(self, share: list[Group], seed: int) -> Sequence[Tensor]:
        noise = torch.Generator().manual_seed(seed)
        losses = [
            self.module.loss(
                score(self.module, self._vectors, group, noise), [self._examples[i] for i in group]
            )
            for group in share
        ]
        return torch.autograd.grad(torch.stack(losses).sum() / (THREADS * THREAD_WORDS), self._parameters)

    def _step(self, gradients: Sequence[Sequence[Tensor]], rate: float) -> None:
        self._steps += 1
        for parameter, (first, *others) in zip(self._parameters, zip(*gradients, strict=True), strict=True):
            parameter.grad = sum(others, first).contiguous()
        torch.nn.utils.clip_grad_norm_(self._parameters, 1)
        self._optimizer.param_groups[0]["lr"] = RATE * min(rate, self._steps / WARM_UP_STEPS)
        self._optimizer.step()
        for average, parameter in zip(self.average.parameters(), self._parameters, strict=True):
            average.lerp_(parameter.detach(), 1 / min(AVERAGED_STEPS, math.ceil(self._steps / 10)))


def by_length(lengths: Iterable[tuple[int, int]]) -> list[Group]:
    """From pairs of a sentence and its length. The groups of one length are about equally large."""
    alike = defaultdict[int, Group](list)
    for sentence, length in lengths:
        alike[length].append(sentence)
    counts = {
        length: min(len(same), math.ceil(len(same) * (length + 2) / GROUP_WORDS))
        for length, same in alike.items()
    }
    return [alike[length][first::count] for length, count in counts.items() for first in range(count)]


def score(
    module: JudgeModule, vectors: Vectors, group: Group, noise: torch.Generator | None = None
) -> Scores:
    with torch.autocast("cpu", torch.bfloat16, enabled=(is_quick := _has_quick_bfloat16())):
        rows = torch.from_numpy(vectors.of(group)).to(torch.bfloat16 if is_quick else torch.float32)
        scores: Scores = module(rows * STEP, noise)
        return scores


def _has_quick_bfloat16() -> bool:
    """Where the processor only imitates it, it is far slower than float32."""
    return bool(getattr(torch.cpu, "_is_avx512_bf16_supported", bool)())


@contextmanager
def repeatable(seed: int) -> Iterator[None]:
    """PyTorch's own threads would sum in an order that depends on their number. Its settings are put back."""
    threads = torch.get_num_threads()
    with torch.random.fork_rng(devices=[]), torch.enable_grad():
        torch.set_num_threads(1)
        torch.manual_seed(seed % (1 << 63))
        try:
            yield
        finally:
            torch.set_num_threads(threads)
