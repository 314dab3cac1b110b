"""Which sentences of a text are damaged, and how."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

from phrasal.english.careless.misspelling import misspell_some
from phrasal.english.careless.run_ons import can_run_on, loosen, run_on, tokens_of
from phrasal.english.careless.slips import Slips
from phrasal.trees.tree import Tree

_LONGEST_RUN_ON, _LENGTHS = 55, (2, 2, 2, 2, 2, 3, 3, 4)
_LEAST_COUNT = 5


class Damage(NamedTuple):
    """Shares of the sentences."""

    run_ons: float  # that take in the next ones, if they can
    slips: float
    misspelt: float = 0  # with none, the trees have the very same vocabulary afterwards


def write_damaged(files: Sequence[Path], folder: Path, damage: Damage, seed: int = 0) -> list[Path]:
    """The files have a tree on each line, as `write_reconciled` leaves them."""
    folder.mkdir(exist_ok=True)
    forms = Counter(
        pair for file in files for tree in _read(file) for pair in zip(tree.words(), tree.tags(), strict=True)
    )
    writer = Writer(forms, damage, seed)
    for file in files:
        (folder / file.name).write_text("".join(f"{tree}\n" for tree in writer.rewrite(_read(file))), "utf-8")
    return [folder / file.name for file in files]


def _read(file: Path) -> Iterator[Tree]:
    return (Tree.from_string(line) for line in file.read_text("utf-8").split("\n") if line)


class Writer:
    def __init__(self, forms: Counter[tuple[str, str]], damage: Damage, seed: int) -> None:
        self._damage, self._chance = damage, Random(seed)
        self._counts = Counter[str]()
        for (word, _), count in forms.items():
            self._counts[word] += count
        self._slips = Slips({form for form, count in forms.items() if count > 1}, self._allows, self._chance)

    def rewrite(self, trees: Iterable[Tree]) -> Iterator[Tree]:
        """It takes the trees apart. Each is a root without a label, over its sentence."""
        damage, chance = self._damage, self._chance
        pending = [tree.children[0] for tree in trees][::-1]
        while pending:
            sentence = pending.pop()
            runs_on = chance.random() < damage.run_ons
            if runs_on:
                sentence = self._run_on(sentence, pending)
            # Those who run on make other slips too.
            if chance.random() < (max(damage.slips, 0.4) if runs_on else damage.slips):
                self._slips.make(sentence)
            tokens = tokens_of(sentence) if damage.misspelt else []
            words = misspell_some([token.word or "" for token in tokens], chance, damage.misspelt)
            for token, word in zip(tokens, words, strict=True):
                token.word = word
            yield Tree("", [sentence])

    def _run_on(self, first: Tree, pending: list[Tree]) -> Tree:
        loosen(first, self._chance)
        joined, most = [first], self._chance.choice(_LENGTHS) if can_run_on(first) else 1
        while pending and len(joined) < most and self._fits(pending[-1], joined):
            joined.append(pending.pop())
        return run_on(joined, self._chance) if len(joined) > 1 else first

    def _fits(self, sentence: Tree, joined: list[Tree]) -> bool:
        length = sum(len(tokens_of(each)) for each in [sentence, *joined])
        return can_run_on(sentence) and length <= _LONGEST_RUN_ON and self._may_lower(tokens_of(sentence)[0])

    def _may_lower(self, token: Tree) -> bool:
        word = token.word or ""
        return token.label.startswith("NNP") or (self._allows(word) and self._allows(word.lower()))

    def _allows(self, word: str) -> bool:
        """A rare word could vanish from the vocabulary, and an unknown one would enter it."""
        return bool(self._damage.misspelt) or self._counts[word] >= _LEAST_COUNT
