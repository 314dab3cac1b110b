"""Which passes parse a sentence, and which are tried next when those find nothing."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from phrasal.parse.fragments import with_fragments
from phrasal.parse.model import Model
from phrasal.parse.native import NativeCues, NativeGrammar, Pass, Plan

DECODERS = ("cues", "brackets", "max-rule", "viterbi")

# Posteriors under which edges are dropped. The coarse grammar is a worse judge than a split one.
PRUNER_THRESHOLD = 2e-4
FOREST_THRESHOLD = 1e-4  # it can mend more of what the first pass gets wrong
COARSE_THRESHOLD = 1e-5
WIDE_THRESHOLD = 1e-7
EXACT_THRESHOLD = 1e-9
# In the max semiring the threshold is on a derivation's share of the best one's probability.
BEST_ONLY = 0.99

BRACKET_COST = 0.45
RULE_WEIGHT = 0.005


class Planner:
    def __init__(self, model: Model, decoder: str, exact: bool, prune: float | None) -> None:
        self._model = model._replace(members=[], pruner=None, cues=b"")  # C has its own copy of those
        self._decoder, self._exact = "brackets" if decoder == "cues" else decoder, exact
        self._cues = NativeCues(model.cues) if decoder == "cues" else None
        self.coarse = NativeGrammar(model, model.coarse)
        self._members = [NativeGrammar(model, arrays) for arrays in model.members]
        self._pruner = NativeGrammar(model, model.pruner) if model.pruner else self.coarse
        sharp = FOREST_THRESHOLD if len(model.members) > 1 else PRUNER_THRESHOLD
        self._threshold = prune or (sharp if model.pruner else COARSE_THRESHOLD)
        self._first_plans: dict[tuple[int, bool], Plan] = {}

    def attempts(self, tree_count: int, detailed: bool) -> Iterator[tuple[str, Plan]]:
        """Each plan with the status that its trees get. `detailed` adds posteriors and probabilities."""
        if not self._exact:
            if (tree_count, detailed) not in self._first_plans:
                first = self._pruned(self._pruner, self._threshold, tree_count, detailed)
                self._first_plans[tree_count, detailed] = first
            yield "parsed", self._first_plans[tree_count, detailed]
            yield (
                "widened",
                self._pruned(self.coarse, min(WIDE_THRESHOLD, self._threshold), tree_count, detailed),
            )
        yield "parsed" if self._exact else "widened", self._unpruned(self._members, tree_count, detailed)
        first_pass = Pass(self.coarse, COARSE_THRESHOLD, dense=True)
        yield "coarse", self._plan([first_pass], [self.coarse], tree_count, detailed)
        fragments = [
            Pass(self._fragments, BEST_ONLY, dense=True, maximize=True),
            Pass(self._fragments, maximize=True),
        ]
        yield "partial", Plan(fragments)

    def probability_plans(self) -> list[Plan]:
        """For each member, the sum over all of a sentence's parses."""
        return [Plan([Pass(member, EXACT_THRESHOLD, dense=True)], tree_count=0) for member in self._members]

    @cached_property
    def _fragments(self) -> NativeGrammar:
        model = with_fragments(self._model)
        return NativeGrammar(model, model.coarse)

    def _pruned(self, pruner: NativeGrammar, threshold: float, tree_count: int, detailed: bool) -> Plan:
        return self._plan(
            [Pass(pruner, threshold, dense=True)], self._members, tree_count, detailed, threshold / 10
        )

    def _unpruned(self, members: Sequence[NativeGrammar], tree_count: int, detailed: bool) -> Plan:
        whole_chart = Pass(members[0], EXACT_THRESHOLD, dense=True)
        if self._decoder != "viterbi":
            return self._plan([whole_chart], members, tree_count, detailed)
        passes = [whole_chart, *(Pass(member, votes=True) for member in members)] if detailed else []
        passes.append(
            Pass(members[0], BEST_ONLY if tree_count == 1 else EXACT_THRESHOLD, dense=True, maximize=True)
        )
        return self._plan(passes, members, tree_count, detailed=False)

    def _plan(
        self,
        passes: list[Pass],
        members: Sequence[NativeGrammar],
        tree_count: int,
        detailed: bool,
        vote_threshold: float = 0,
    ) -> Plan:
        """Finish the passes that make a graph with those that decode it."""
        if self._decoder != "viterbi":
            passes += [Pass(member, vote_threshold, votes=True) for member in members]
        else:
            passes += [Pass(member, votes=True) for member in members if detailed]
            passes.append(Pass(members[0], maximize=True))
        return Plan(passes, self._decoder, tree_count, detailed, BRACKET_COST, RULE_WEIGHT, self._cues)
