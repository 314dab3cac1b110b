"""Drawing trees from a grammar's counts, which are those of the views `rules` and `lexicon`."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

import polars as pl

from phrasal.errors import PhrasalError
from phrasal.interfaces import option
from phrasal.store.counts import Counts
from phrasal.trees.normalize import unknown_label
from phrasal.trees.tree import Tree, as_label, escape
from phrasal.trees.unbinarize import unbinarize

PATIENCE = 2_000_000  # nodes drawn for one tree, in all its tries
_UNARY_ROOM = 10_000  # nodes in one try beyond what its words need, so that a cycle of unary rules ends
_EXAMPLE_LENGTH, _EXAMPLE_PATIENCE, _MOST_EXAMPLES = 12, 1_000, 20


class Derivation(NamedTuple):
    nodes: list[tuple[int, int]]  # each category and its number of children, parents first
    words: list[str]


class Sampler:
    """Of one PCFG."""

    def __init__(self, counts: Counts) -> None:
        self._start = counts.start
        self._categories = {
            row[0]: row[1:]
            for row in counts.categories.select("category", "name", "label", "hidden").iter_rows()
        }
        grouped = (
            counts.productions.sort("lhs", "rhs1", "rhs2", "word")
            .group_by("lhs", maintain_order=True)
            .agg("rhs1", "rhs2", "word", pl.col("count").cum_sum())
        )
        self._rules = {
            lhs: (list(zip(*rhs, strict=True)), totals) for lhs, *rhs, totals in grouped.iter_rows()
        }

    def names(self) -> list[str]:
        return sorted({each for name, label, _ in self._categories.values() for each in (label, name)})

    def starts(self, name: str | None) -> dict[int, float]:
        """The categories of a label, or else the one of that name, with their counts."""
        if name is None:
            return {self._start: 1}
        of_label = [number for number, (_, label, _) in self._categories.items() if label == name]
        named = [number for number, (own, _, _) in self._categories.items() if own == name]
        return {number: self._rules[number][1][-1] for number in sorted(of_label or named)}

    def draw(self, random: Random, start: int, max_length: int) -> tuple[Derivation, bool]:
        """One try, and whether it is whole. It is given up as soon as it must grow too long."""
        drawn, pending = Derivation([], []), [start]
        while pending and len(drawn.words) + len(pending) <= max_length:
            if len(drawn.nodes) > _UNARY_ROOM + 4 * len(drawn.words):
                break
            options, totals = self._rules[category := pending.pop()]
            [(left, right, word)] = random.choices(options, cum_weights=totals)
            children = [child for child in (right, left) if child is not None]
            drawn.nodes.append((category, len(children)))
            pending += children
            if word is not None:
                drawn.words.append(escape(word).replace(" ", "_"))
        return drawn, not pending

    def tree(self, drawn: Derivation, annotated: bool) -> Tree:
        def shown(place: int, category: int) -> str | None:
            name, label, hidden = self._categories[category]
            return None if hidden and place else as_label(name if annotated else label)

        nodes = ((shown(place, category), children) for place, (category, children) in enumerate(drawn.nodes))
        return unbinarize(nodes, drawn.words)

    def examples(self, name: str, count: int) -> list[str]:
        """Up to `count` short phrases of a category, always the same. A tag has none."""
        start = next(number for number, (own, _, _) in self._categories.items() if own == name)
        random, found, spent = Random(0), dict[str, None](), 0
        while len(found) < min(count, _MOST_EXAMPLES) and spent < _EXAMPLE_PATIENCE:
            drawn, is_whole = self.draw(random, start, _EXAMPLE_LENGTH)
            spent += len(drawn.nodes)
            if is_whole and len(drawn.nodes) > 1:
                found[" ".join(drawn.words)] = None
        return list(found)


def sample(
    members: Sequence[Counts], start: str | None, max_length: int, seed: int, annotated: bool
) -> Iterator[Tree]:
    """Trees without end. A forest draws a member for each; a category's name is one of the first member's."""
    if start is not None and start not in members[0].categories["label"]:
        members = members[:1]
    samplers, random = list(map(Sampler, members)), Random(seed)
    starts = [(sampler, *each) for sampler in samplers for each in sampler.starts(start).items()]
    if not starts:
        raise unknown_label(str(start), samplers[0].names())
    weights, spent = [weight for _, _, weight in starts], 0
    while spent < PATIENCE + 10 * min(max_length, PATIENCE):
        [(sampler, category, _)] = random.choices(starts, weights)
        drawn, is_whole = sampler.draw(random, category, min(max_length, PATIENCE))
        spent = 0 if is_whole else spent + len(drawn.nodes)
        if is_whole:
            yield sampler.tree(drawn, annotated)
    raise PhrasalError(
        f"the grammar seldom or never ends within {max_length:,} token{'s' * (max_length > 1)}; "
        f"raise {option('max_length')}, or mend the rules that never reach a word"
    )
