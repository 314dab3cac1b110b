"""From tokens to a `Parse`: the plans tried in turn, and the tree made of what C found."""

import math
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from functools import cache, partial
from typing import TYPE_CHECKING

from phrasal.extras import require_extra
from phrasal.model.model import Model
from phrasal.model.vocabulary import Vocabulary, words_of
from phrasal.native.parsing import Derivation, Result, Workspace
from phrasal.native.plans import Plan
from phrasal.parse.analysing import Analyser
from phrasal.parse.derived_tree import Derived, DerivedTree
from phrasal.parse.options import ParserOptions
from phrasal.parse.plans import Planner, visible_labels
from phrasal.records import Token, Tokens
from phrasal.text.tokens import tokens_of
from phrasal.trees.dependencies import Word
from phrasal.trees.parses import FULL, Node, Parse
from phrasal.trees.relations import as_token
from phrasal.trees.tree import ROOT, Tree, as_label, with_tag_set

if TYPE_CHECKING:
    from phrasal.parse.judging import Judge


def _load_judge(model: Model) -> "Judge":
    require_extra("neural", "this grammar's network")
    from phrasal.parse.judging import Judge

    return Judge(model)


class Attempts:
    def __init__(self, model: Model, vocabulary: Vocabulary, options: ParserOptions) -> None:
        self._vocabulary, self._options = vocabulary, options
        self._judge = _load_judge(model) if options.decoder == "neural" else None
        self.model = model = self._judge.model if self._judge else model  # a judge has its own function tags
        self._planner = Planner(model, options, judge=self._judge.native if self._judge else None)
        self._labels = [*model.labels, ""]  # the last one strings fragments together
        self._visible = visible_labels(model)
        self._analyser = Analyser(model) if model.morphology else None

    def with_functions(self) -> "Attempts":
        other: Attempts = copy(self)
        other._planner = self._planner.with_functions()
        return other

    def parse(
        self, workspace: Workspace, chunk: list[Tokens | None], kbest: int = 1, detailed: bool = False
    ) -> list[Parse]:
        """Each attempt gets the sentences that those before it have failed on."""
        sentences = list(map(tokens_of, chunk))
        if self.model.tag_set.has_dependencies:
            sentences = list(map(_without_spaces, sentences))
        words = list(map(words_of, sentences))
        waiting = {
            at: self._vocabulary.sentence(each) for at, each in enumerate(sentences) if self._fits(words[at])
        }
        if self._judge:
            self._judge.read(workspace, [(words[at], sentence) for at, sentence in waiting.items()])
        parses: dict[int, Parse] = {}
        for status, plan in self._planner.attempts(min(kbest, 1 << 30), detailed):
            for at, result in zip(
                list(waiting), workspace.parse_all(plan, list(waiting.values())), strict=True
            ):
                if result:
                    parses[at] = self._finish(
                        result, sentences[at], words[at], status, plan, detailed, waiting.pop(at).has_keys
                    )
            if not waiting:
                break
        return [parses.get(at) or self._flat(workspace, each) for at, each in enumerate(sentences)]

    def _fits(self, words: list[str]) -> bool:
        most_tokens, most_characters = self._options.max_length, self._options.max_token_size
        return 0 < len(words) <= most_tokens and max(map(len, words)) <= most_characters

    def _finish(
        self,
        result: Result,
        tokens: Sequence[Token],
        words: list[str],
        status: str,
        plan: Plan,
        detailed: bool,
        is_covered: bool,
    ) -> Parse:
        tagged = enumerate(() if tokens == words else tokens)
        given = {place: token[1] for place, token in tagged if not isinstance(token, str)}
        if status in FULL and not (is_covered and self._has_tags(result.derivations[0], given)):
            status = "guessed"
        # Other trees that need another tag are no parses of this sentence.
        found = [each for each in result.derivations if status not in FULL or self._has_tags(each, given)]
        best, *others = (self._result(each, words, status, plan, detailed) for each in found)
        for each in (best, *others) if given and status not in FULL else ():
            _retag(each.tree, given)
        if not detailed and not others:
            return best
        return replace(
            best,
            alternatives=others,
            sentence_logprob=_finite(_at_least_its_trees(result.log_probability, found), status),
        )

    def _has_tags(self, derivation: Derivation, given: dict[int, str]) -> bool:
        leaves = (node for node in (derivation.nodes if given else ()) if not node.child_count)
        return all(self._labels[leaf.label] == given[leaf.start] for leaf in leaves if leaf.start in given)

    def _flat(self, workspace: Workspace, tokens: Sequence[Token]) -> Parse:
        @cache
        def tag(token: Token) -> str:
            clipped = token[: self._options.max_token_size] if isinstance(token, str) else token
            return self._vocabulary.likeliest_tag(workspace, self._planner.coarse, clipped)

        leaves = [Tree(tag(token), (), word) for token, word in zip(tokens, words_of(tokens), strict=True)]
        tree = with_tag_set(Tree(ROOT, leaves), self.model.tag_set)
        return Parse(tree, "flat" if tokens else "empty", _analyse=self._analysing(tree))

    def _analysing(self, tree: Tree) -> Callable[[], list[Word]] | None:
        return partial(self._analyser, tree) if self._analyser else None

    def _result(
        self, derivation: Derivation, words: list[str], status: str, plan: Plan, detailed: bool
    ) -> Parse:
        visible = self._visible
        tree = DerivedTree(Derived(derivation, words, visible, self.model.tag_set))
        names, labels = plan.annotator.names, self._labels
        nodes = [
            Node(
                labels[node.label],
                names[node.category] if node.category >= 0 else None,
                node.start,
                node.end,
                node.child_count,
                not visible[node.label],
                node.posterior,
            )
            for node in (derivation.nodes if detailed else ())
        ]
        logprob = _finite(derivation.log_probability, status)
        confidence = (
            self._planner.calibration.confidence(derivation.expected_f1) if status == "parsed" else 0.0
        )
        return Parse(
            tree,
            status,
            logprob,
            score=derivation.score,
            nodes=nodes,
            confidence=confidence,
            _analyse=self._analysing(tree),
        )


def _without_spaces(tokens: Sequence[Token]) -> Sequence[Token]:
    """A treebank of dependencies may have words of several parts."""
    if " " not in "".join(words_of(tokens)):
        return tokens
    return [as_token(each) if isinstance(each, str) else (as_token(each[0]), each[1]) for each in tokens]


def _retag(tree: Tree, tags: dict[int, str]) -> None:
    leaves = [node for node in tree.subtrees() if node.word is not None]
    for place, tag in tags.items():
        leaves[place].label = as_label(tag)


def _at_least_its_trees(log_probability: float, trees: Sequence[Derivation]) -> float:
    """A tree's probability sums all its binarizations, even those that pruning took from the sentence's."""
    logs = [tree.log_probability for tree in trees if math.isfinite(tree.log_probability)]
    if not logs or not math.isfinite(log_probability):
        return log_probability
    return max(log_probability, max(logs) + math.log(sum(math.exp(each - max(logs)) for each in logs)))


def _finite(logarithm: float, status: str) -> float | None:
    """A fallback's probabilities are not the grammar's own."""
    return logarithm if status in FULL and math.isfinite(logarithm) else None
