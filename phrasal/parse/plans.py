"""Which passes parse a sentence, and which are tried next when those find nothing."""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.interfaces import command, option
from phrasal.limits import MAX_LENGTH
from phrasal.model.fragments import with_fragments
from phrasal.model.model import Model
from phrasal.native.grammars import NativeCues, NativeGrammar, NativeJudge
from phrasal.native.plans import Arcs, Functions, LabelNames, Pass, Plan
from phrasal.native.structs import CATEGORY
from phrasal.parse import confidence
from phrasal.parse.options import ParserOptions


class Thresholds(NamedTuple):
    """The least that each step keeps."""

    spans: float  # how likely a span's two boundaries are
    edges: float  # an edge's posterior after the dense pass
    votes: float  # its mean posterior after each grammar that votes


SINGLE = Thresholds(4e-4, 1e-4, 1e-3)
FOREST = Thresholds(1e-4, 3e-5, 3e-4)  # it can mend more of what the first pass gets wrong
# A pruner with more splits is sharper. In a fast search, the threshold for edges rises in proportion.
LARGE, LARGE_SPLITS = Thresholds(8e-4, 1e-4, 1e-3), 180
FAST, FAST_SPLITS = Thresholds(1e-2, 1.3e-2, 1e-2), 60
JUDGED = Thresholds(1e-3, 1e-6, 1e-9)  # a judge saves brackets that the grammar thinks very unlikely
# A small treebank's grammar is wrong about more, and quick to search. So bare labels prune for it, and less.
JUDGED_SMALL, SMALL_TREEBANK = Thresholds(1e-4, 1e-7, 1e-20), 100_000  # words
WIDE = Thresholds(1e-8, 1e-7, 1e-8)
COARSE_THRESHOLD, FAST_COARSE_THRESHOLD = 1e-5, 7e-4  # the coarse grammar prunes worse than a split one
EXACT_THRESHOLD = 1e-9
# In the max semiring the threshold is on a derivation's share of the best one's probability.
BEST_ONLY = 0.99
WITH_RIVALS = 1e-3  # enough of them to give the best one its confidence

BRACKET_COST = 0.45  # a bracket scores its posterior less this
RULE_WEIGHT = 0.005
# What a right bracket earns in a dependency tree, beside an arc. A network judges relations as brackets.
BRACKET_SHARE, JUDGED_BRACKET_SHARE = 0.4, 0.8
TAG_GAIN = 1  # beside such a bracket

# For one sentence; see `phrasal_plan`. All the attempts together take under five seconds.
FIRST_WORK, FALLBACK_WORK = 2e10, 6e9


def visible_labels(model: Model) -> list[str | None]:
    """Labels, one that strings fragments together, and markings. None is for what is no bracket."""
    labels = (None if hidden else label for label, hidden in zip(model.labels, model.hidden, strict=True))
    marked = (
        "-".join(filter(None, [model.labels[label], function])) for label, function, _ in model.markings
    )
    return [*labels, None, *marked]


class Planner:
    def __init__(
        self,
        model: Model,
        options: ParserOptions,
        gives_examples: bool = False,
        judge: NativeJudge | None = None,
    ) -> None:
        decoder = "cues" if gives_examples else options.decoder_for(model)
        self._model, self._exact, self._gives_examples = model, options.exact, gives_examples
        self._decoder, self._judge = "brackets" if decoder in ("cues", "neural") else decoder, judge
        self._cues = NativeCues(model.cues) if decoder == "cues" or (judge and model.cues) else None
        self._arcs = arcs_of(model, self._cues is not None, judge is not None)
        self._boundaries = NativeCues(model.boundaries) if model.boundaries else None
        self._names = LabelNames(visible_labels(model))
        members = model.members[:1] if options.fast else model.members
        self._members = [model.native(arrays) for arrays in members]
        # In a dependency tree, they say where crossing arcs belong.
        has_functions = options.functions or (model.tag_set.has_dependencies and model.markings)
        self._functions = _functions_of(model) if has_functions else None
        self._categorized = self._members[0] if has_functions or gives_examples or model.arcs else None
        self._tries = _thresholds_for(model, options, is_judged=judge is not None)
        pruner = None if self._tries == [JUDGED_SMALL] else model.pruner
        self._pruner = model.native(pruner) if pruner else self.coarse
        # Whoever raises the limit on length is ready to wait.
        self._patience = math.inf if options.exact else min(max(1, options.max_length / MAX_LENGTH), 1e6) ** 3
        self.calibration = self._choose_calibration()
        self._first_plans: dict[tuple[Thresholds, int, bool], Plan] = {}

    def with_functions(self) -> "Planner":
        """Its twin that also gives function tags. The two share their grammars."""
        other: Planner = copy(self)
        other._functions, other._categorized = _functions_of(self._model), self._members[0]
        other._first_plans = {}
        return other

    def _choose_calibration(self) -> confidence.Calibration:
        if self._judge:
            return confidence.OF_SMALL_JUDGE if self._tries == [JUDGED_SMALL] else confidence.OF_JUDGE
        if self._tries[0].spans >= FAST.spans:
            return confidence.OF_FAST_SEARCH
        if self._cues:
            return confidence.OF_FOREST_CUES if len(self._members) > 1 else confidence.OF_CUES
        return confidence.OF_POSTERIORS

    @cached_property
    def coarse(self) -> NativeGrammar:
        return self._model.native(self._model.coarse)

    def attempts(self, tree_count: int, detailed: bool) -> Iterator[tuple[str, Plan]]:
        """Each plan with the status that its trees get. `detailed` adds posteriors and probabilities."""
        if not self._exact:
            for least in self._tries:
                if tree_count > 1:  # the other trees need edges that the best one can spare
                    least = least._replace(votes=min(least.votes, least.edges / 10))
                if (key := (least, tree_count, detailed)) not in self._first_plans:
                    passes = self._pruned(self._pruner, least)
                    passes = [each._replace(judge=self._judge) for each in passes]
                    self._first_plans[key] = self._plan(
                        passes, tree_count, detailed, FIRST_WORK / len(self._tries)
                    )
                yield "parsed", self._first_plans[key]
            wide = Thresholds(*map(min, WIDE, self._tries[-1]))
            passes = self._pruned(self.coarse, wide)
            # A tree that fits odd tags at any price is mostly wrong. Viterbi's users want the grammar's own.
            passes = passes if self._decoder == "viterbi" else _doubting_tags(passes)
            yield "widened", self._plan(passes, tree_count, detailed)
        unpruned = self._plan(self._unpruned(tree_count, detailed), tree_count, detailed)
        yield "parsed" if self._exact else "widened", unpruned
        first_pass = Pass(self.coarse, COARSE_THRESHOLD, dense=True, narrows=True)
        passes = _doubting_tags([first_pass, *self._decoding([self.coarse])])
        yield "coarse", self._plan(passes, tree_count, detailed)
        fragments = [
            Pass(self._fragments, BEST_ONLY, dense=True, maximize=True, narrows=True),
            Pass(self._fragments, maximize=True),
        ]
        yield "partial", Plan(fragments, most_work=FALLBACK_WORK * self._patience, label_names=self._names)

    @cached_property
    def _fragments(self) -> NativeGrammar:
        model = with_fragments(self._model)
        return model.native(model.coarse)

    def _pruned(self, pruner: NativeGrammar, least: Thresholds) -> list[Pass]:
        dense = Pass(
            pruner,
            least.edges,
            dense=True,
            boundaries=self._boundaries,
            span_threshold=least.spans,
            narrows=True,
        )
        return [dense, *self._decoding(self._members, least.votes)]

    def _unpruned(self, tree_count: int, detailed: bool) -> list[Pass]:
        first = self._members[0]
        whole_chart = Pass(first, EXACT_THRESHOLD, dense=True)
        if self._decoder != "viterbi":
            return [whole_chart, *self._decoding(self._members)]
        voting, last = self._decoding(self._members)
        best = Pass(first, WITH_RIVALS if tree_count == 1 else EXACT_THRESHOLD, dense=True, maximize=True)
        return [whole_chart, voting, best, last] if detailed else [best, voting, last]

    def _decoding(self, members: Sequence[NativeGrammar], threshold: float = 0) -> list[Pass]:
        """The passes that follow those that make a graph. Viterbi needs votes only for its confidence."""
        if self._decoder != "viterbi":
            return [Pass(member, threshold, votes=True) for member in members]
        # Dropping what is far too unlikely for the best derivation wins back most of the votes' time.
        return [Pass(members[0], threshold / 10, votes=True), Pass(members[0], maximize=True)]

    def _plan(self, passes: list[Pass], tree_count: int, detailed: bool, work: float | None = None) -> Plan:
        work = work or FALLBACK_WORK
        return Plan(
            passes,
            self._decoder,
            tree_count=tree_count,
            annotate=detailed,
            bracket_cost=BRACKET_COST,
            rule_weight=RULE_WEIGHT,
            cues=self._cues,
            gives_examples=self._gives_examples,
            most_work=work * self._patience,
            label_names=self._names,
            functions=self._functions,
            categorized=self._categorized,
            judge=self._judge,
            arcs=self._arcs,
        )


def arcs_of(model: Model, with_cues: bool = False, is_judged: bool = False) -> Arcs | None:
    if not model.tag_set.has_dependencies:
        return None
    cues = NativeCues(model.arcs) if with_cues else None
    tag_cues = NativeCues(model.tags) if with_cues and not is_judged else None
    share = JUDGED_BRACKET_SHARE if is_judged else BRACKET_SHARE
    return Arcs(model.relations(), cues, tag_cues, share, TAG_GAIN)


def _doubting_tags(passes: list[Pass]) -> list[Pass]:
    return [each._replace(doubts_tags=True) for each in passes]


def _functions_of(model: Model) -> Functions:
    if not model.markings:
        raise PhrasalError(
            f"this grammar has no function tags; learn one with {command('learn cluster')}, "
            f"without {option('cues', False)} or {option('paper', True)}, from a treebank that has them"
        )
    named = enumerate(model.markings, len(model.labels) + 1)
    return Functions(
        model.functions, [{"label": label, "name": name, "tags": tags} for name, (label, _, tags) in named]
    )


def _thresholds_for(model: Model, options: ParserOptions, is_judged: bool) -> list[Thresholds]:
    """Those of each try. What a fast search loses is looked for in the usual way."""
    if options.prune is not None:
        return [Thresholds(options.prune, options.prune, options.prune / 10)]
    if is_judged:  # beside the encoder's time, a narrower search would save nothing
        words = sum(each.count * each.word_share for each in CATEGORY.unpack(model.coarse.categories))
        return [JUDGED_SMALL if words < SMALL_TREEBANK else JUDGED]
    splits = len(model.pruner.names) - len(model.labels) if model.pruner else 0
    fast = FAST._replace(edges=FAST.edges * max(1, splits / FAST_SPLITS))
    usual = FOREST if len(model.members) > 1 else LARGE if splits >= LARGE_SPLITS else SINGLE
    if not model.pruner:
        fast = fast._replace(edges=FAST_COARSE_THRESHOLD, votes=FAST_COARSE_THRESHOLD / 10)
        usual = usual._replace(edges=COARSE_THRESHOLD, votes=COARSE_THRESHOLD / 10)
    return [fast, usual] if options.fast else [usual]
