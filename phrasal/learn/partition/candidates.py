"""Scoring partitions of a grammar's categories on a task, with nothing rebuilt for any of them.

Belz decodes by Viterbi. We always take the best brackets, since all the candidates can then share one chart.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from phrasal.learn.numbers import Numbers
from phrasal.learn.tuning import agreement
from phrasal.model.model import Model
from phrasal.model.vocabulary import Vocabulary
from phrasal.native.parsing import NativeSentence, Result, Workspace
from phrasal.native.plans import Pass, Plan
from phrasal.native.structs import TIE
from phrasal.parse.plans import BRACKET_COST, COARSE_THRESHOLD, RULE_WEIGHT, arcs_of
from phrasal.parse.pool import map_in_order
from phrasal.score.brackets import percent
from phrasal.trees.tag_set import TagSet
from phrasal.trees.tree import Tree
from phrasal.trees.unbinarize import unbinarize

# On an edge's mean posterior under the two ends of the search: the Max Grammar, and one category a label.
THRESHOLD = 3e-3


class _Case(NamedTuple):
    sentence: NativeSentence
    words: list[str]
    target: Tree
    # Most candidates give a tree that has been seen.
    scored: dict[tuple[tuple[int, int], ...], tuple[int, int]]


class Scorer:
    """A partition gives each category, by its place in `names`, the place of its group's first member."""

    def __init__(
        self,
        model: Model,
        names: Sequence[str],
        weights: Sequence[float],
        task: Callable[[Tree], Tree],
        tag_set: TagSet,
        threads: int | None,
    ) -> None:
        self._model, self._task, self._tag_set, self._threads = model, task, tag_set, threads
        self._arcs = arcs_of(model)
        self._grammar, self._coarse = (model.native(each) for each in (model.members[0], model.coarse))
        slot_of = {name: slot for slot, name in enumerate(self._grammar.names)}
        self._slots, self._weights = np.array([slot_of[name] for name in names], np.int32), np.array(weights)
        self._fallback = self._plan(Pass(self._coarse, votes=True))
        self._cases: list[_Case] = []

    def read(self, trees: Sequence[Tree]) -> int:
        """Keep the likely part of each sentence's chart. Returns how many sentences have one."""
        vocabulary, dense = Vocabulary(self._model), Pass(self._coarse, COARSE_THRESHOLD, dense=True)
        both = [dense, Pass(self._coarse, votes=True), Pass(self._grammar, THRESHOLD, votes=True)]
        plans = [Plan(passes, tree_count=0) for passes in (both, [dense, Pass(self._coarse, THRESHOLD)])]

        def prepare(workspace: Workspace, gold: Tree) -> _Case | None:
            sentence = vocabulary.sentence(gold.words())
            if not (result := next(filter(None, (workspace.parse(plan, sentence) for plan in plans)), None)):
                return None
            sentence.keep(result.graph)
            return _Case(sentence, gold.words(), self._task(gold), {})

        self._cases = [case for case in map_in_order(prepare, trees, self._threads) if case]
        return len(self._cases)

    def scores(self, partitions: Sequence[Numbers]) -> Iterator[float]:
        """The F1 of each, or its LAS."""
        plans = (self._plan(Pass(self._grammar, votes=True, ties=self._ties(each))) for each in partitions)
        counted = map_in_order(
            self._count, ((plan, case) for plan in plans for case in self._cases), self._threads
        )
        for _ in partitions:
            rows = [next(counted) for _ in self._cases]
            yield percent(sum(right for right, _ in rows), sum(whole for _, whole in rows))

    def _ties(self, partition: Numbers) -> bytes:
        tied = np.flatnonzero(np.bincount(partition)[partition] > 1)
        shares = self._weights / np.bincount(partition, self._weights)[partition]
        groups = self._slots[partition]
        tied = tied[np.argsort(groups[tied], kind="stable")]
        return TIE.from_columns(
            {"group": groups[tied], "category": self._slots[tied], "weight": shares[tied]}
        )

    def _count(self, workspace: Workspace, job: tuple[Plan, _Case]) -> tuple[int, int]:
        plan, case = job
        result = workspace.parse(plan, case.sentence) or workspace.parse(self._fallback, case.sentence)
        shape = _shape(result)
        if shape not in case.scored:
            labels, hidden = self._model.labels, self._model.hidden
            nodes = ((None if hidden[label] else labels[label], count) for label, count in shape)
            tree = self._task(unbinarize(nodes, case.words)) if shape else Tree("")
            case.scored[shape] = agreement(case.target, tree, self._tag_set)
        return case.scored[shape]

    def _plan(self, only: Pass) -> Plan:
        return Plan([only], "brackets", bracket_cost=BRACKET_COST, rule_weight=RULE_WEIGHT, arcs=self._arcs)


def _shape(result: Result | None) -> tuple[tuple[int, int], ...]:
    """Each node's label and number of children."""
    return tuple((node.label, node.child_count) for node in result.derivations[0].nodes) if result else ()
