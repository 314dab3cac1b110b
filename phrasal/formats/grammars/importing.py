"""From rules of any shape to the binary counts that every grammar is stored as."""

import polars as pl

from phrasal.formats.grammars.nltk_text import TextGrammar, is_word
from phrasal.formats.grammars.pcfg import Symbol
from phrasal.store.counts import CATEGORY_SCHEMA, Counts
from phrasal.store.engine import Engine
from phrasal.trees.binarize import INTERMEDIATE_MARK
from phrasal.trees.tree import ROOT, as_label

WORD_TAG = "WORD"  # for a word that stands beside others in a rule: in our trees every word has a tag

_PRODUCTIONS = pl.Schema(
    {"lhs": pl.Int32(), "rhs1": pl.Int32(), "rhs2": pl.Int32(), "word": pl.String(), "count": pl.Float64()}
)


def to_counts(engine: Engine, grammar: TextGrammar) -> Counts:
    builder = _Builder(grammar)
    for lhs, rhs, probability, _ in grammar.rules:
        if probability:
            builder.add(builder.numbers[lhs], rhs, probability)
    start = builder.root(grammar.start)
    categories = [
        (number, symbol.name, symbol.label, symbol.hidden, "", [-number])
        for number, symbol in enumerate(builder.symbols)
    ]
    productions = pl.DataFrame(builder.productions, _PRODUCTIONS, orient="row")
    return Counts(
        pl.DataFrame(categories, CATEGORY_SCHEMA, orient="row"),
        engine.frame("grammar/pool_productions", productions=productions),
        start,
    )


def _name(part: str) -> str:
    return f"'{part[1:]}'" if is_word(part) else part


class _Builder:
    """Every category that it adds has one rule, so each derivation keeps its probability."""

    def __init__(self, grammar: TextGrammar) -> None:
        self.symbols: list[Symbol] = []
        self.numbers: dict[str, int] = {}
        self.productions: list[tuple[int, int | None, int | None, str | None, float]] = []
        tags = {rule.lhs for rule in grammar.rules if len(rule.rhs) == 1 and is_word(rule.rhs[0])}
        for name in dict.fromkeys(rule.lhs for rule in grammar.rules):
            _, label, hidden, frequency = grammar.symbols.get(name, Symbol(name, name))
            self._new(Symbol(name, as_label(label), hidden and name not in tags, frequency))

    def add(self, lhs: int, rhs: tuple[str, ...], probability: float) -> None:
        # Frequencies weigh a label's categories in the first pass, and cancel out of the probabilities.
        count = probability * self.symbols[lhs].frequency
        if len(rhs) == 1 and is_word(rhs[0]):
            self.productions.append((lhs, None, None, rhs[0][1:], count))
            return
        first, *rest = map(self._child, rhs)
        right = rest.pop() if rest else None
        label = INTERMEDIATE_MARK + self.symbols[lhs].label
        for position, left in reversed(list(enumerate(rest, 1))):
            name = " ".join([label, *map(_name, rhs[position:])])
            if name not in self.numbers:
                self.productions.append((self._new(Symbol(name, label, hidden=True)), left, right, None, 1))
            right = self.numbers[name]
        self.productions.append((lhs, first, right, None, count))

    def root(self, start: str) -> int:
        """The start symbol if it can be the ROOT of every tree and nothing else, or a new one above it."""
        number = self.numbers[start]
        is_inner = any(
            number in (left, right) or (lhs == number and word is not None)
            for lhs, left, right, word, _ in self.productions
        )
        if self.symbols[number].label == ROOT and not self.symbols[number].hidden and not is_inner:
            return number
        root = self._new(Symbol(f"{ROOT} above {start}" if ROOT in self.numbers else ROOT, ROOT))
        self.productions.append((root, number, None, None, 1))
        return root

    def _child(self, part: str) -> int:
        name = _name(part)
        if name not in self.numbers:
            self.productions.append((self._new(Symbol(name, WORD_TAG)), None, None, part[1:], 1))
        return self.numbers[name]

    def _new(self, symbol: Symbol) -> int:
        self.numbers[symbol.name] = len(self.symbols)
        self.symbols.append(symbol)
        return self.numbers[symbol.name]
