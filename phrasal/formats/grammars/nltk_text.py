"""Reading the text of `nltk.PCFG.fromstring`, or what NLTK prints for a grammar, without NLTK."""

import json
import math
import re
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from phrasal.errors import PhrasalError
from phrasal.formats.grammars.nltk_printed import HEADING, WORD_MARK, read_printed
from phrasal.formats.grammars.pcfg import Symbol
from phrasal.progress import Report

SYMBOL_MARK = "#phrasal-db"  # a comment to NLTK
TOLERANCE = 0.01  # NLTK's own, which lets 0.333 stand for a third

_NAME = r"""[^\s'"\[\]|]+"""
_LEFT = re.compile(rf"({_NAME})\s+->|({_NAME}?)->")
# The groups: a word in its quotes, a probability, a symbol, and anything else.
_PART = re.compile(rf"""\s*(?:('[^']*'|"[^"]*")|\[([^\]]*)\]|(?!#|->)({_NAME})|#.*|(\||\S+))""")
_START = re.compile(r"%\s*start\s+(\S+)")
_EXAMPLE = "write a rule as VP -> V NP [0.7] | 'sleeps' [0.3]"


class Rule(NamedTuple):
    lhs: str
    rhs: tuple[str, ...]  # a word has WORD_MARK before it
    probability: float
    line: int


class TextGrammar(NamedTuple):
    """A grammar as its file gives it. `symbols` has those that an export described."""

    start: str
    rules: list[Rule]
    symbols: dict[str, Symbol]


def is_word(part: str) -> bool:
    return part[0] == WORD_MARK


def read_grammar(lines: Iterable[str], name: str, report: Report) -> TextGrammar:
    statements = list(_statements(lines))
    is_printed = any(HEADING.fullmatch(line) for _, line in statements)
    try:
        grammar = _read(statements, name, report, is_printed)
    except PhrasalError:
        # Rules that were printed one by one have no heading.
        with suppress(PhrasalError):
            return _reachable(_read(statements, name, report, is_printed=True), name)
        raise
    return _reachable(grammar, name)


def _read(statements: list[tuple[int, str]], name: str, report: Report, is_printed: bool) -> TextGrammar:
    start, rules, symbols = None, list[Rule](), {}
    for number, line in statements:
        try:
            if line.startswith(f"{SYMBOL_MARK} ["):
                symbol = _symbol(line.removeprefix(SYMBOL_MARK))
                symbols[symbol.name] = symbol
            elif directive := _START.fullmatch(line):
                start = directive[1]
            elif heading := HEADING.fullmatch(line):
                start = start or heading[1]
            elif is_printed and (printed := read_printed(line)):
                lhs, rhs, probability = printed
                rules.append(Rule(lhs, rhs, _probability(probability, lhs), number))
            elif not line.startswith("#"):
                rules += _rules(line, number)
        except PhrasalError as error:
            raise PhrasalError(f"{name}:{number}: {error}") from None
        report(len(rules), "")
    if not rules:
        raise PhrasalError(f"{name}: holds no rules; {_EXAMPLE}")
    if start and start[0] == start[-1] in "'\"" and all(rule.lhs != start for rule in rules):
        start = start[1:-1]  # NLTK prints the quotes if it was given a string for a symbol
    grammar = TextGrammar(start or rules[0].lhs, rules, symbols)
    _check(grammar, name)
    return grammar


def _statements(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """The lines that are not empty, with those that end in a backslash joined to the next."""
    parts: list[str] = []
    for number, line in enumerate(lines, 1):
        line = line.strip()
        parts.append(line.removesuffix("\\"))
        if not line.endswith("\\") or parts[0].startswith("#"):
            if statement := " ".join(parts).strip():
                yield number - len(parts) + 1, statement
            parts = []
    if statement := " ".join(parts).strip():
        yield number - len(parts) + 1, statement


def _symbol(text: str) -> Symbol:
    try:
        match json.loads(text):
            case [str(name), str(label), bool(hidden), int(n) | float(n)] if label and 1e-20 < n < 1e20:
                return Symbol(name, label, hidden, n)
    except (ValueError, RecursionError):
        pass
    raise PhrasalError("this description of a symbol is damaged; remove the line, or export again")


def _rules(line: str, number: int) -> Iterator[Rule]:
    if not (left := _LEFT.match(line)):
        raise PhrasalError(f"{line[:40]!r} does not start with a symbol and an arrow; {_EXAMPLE}")
    lhs, rhs, probability = left[1] or left[2], list[str](), None
    for word, written, symbol, other in [*_PART.findall(line, left.end()), ("", "", "", "|")]:
        if other == "|":
            if probability is None:
                raise PhrasalError(f"a rule of {lhs} has no probability; {_EXAMPLE}")
            if not rhs:
                raise PhrasalError(f"{lhs} rewrites as nothing; remove empty rules from the grammar")
            yield Rule(lhs, tuple(rhs), probability, number)
            rhs, probability = [], None
        elif other:
            raise PhrasalError(f"{other[:40]!r} is out of place, or lacks its closing mark; {_EXAMPLE}")
        elif probability is not None and (word or symbol or written):
            raise PhrasalError(f"a rule of {lhs} goes on after its probability; put | between rules")
        elif written:
            probability = _probability(written, lhs)
        elif word or symbol:
            rhs.append(symbol or WORD_MARK + word[1:-1])


def _probability(written: str, lhs: str) -> float:
    try:
        probability = float(written)
    except ValueError:
        probability = math.nan
    if not 0 <= probability <= 1:
        raise PhrasalError(f"[{written}] in a rule of {lhs} is no probability; give one such as [0.25]")
    return probability


def _reachable(grammar: TextGrammar, name: str) -> TextGrammar:
    """Warns of rules that no tree can use, which mostly means that the start symbol is the wrong one."""
    below: dict[str, set[str]] = defaultdict(set)
    for rule in grammar.rules:
        below[rule.lhs].update(part for part in rule.rhs if part != rule.lhs and not is_word(part))
    pending = [grammar.start]
    while pending:
        pending += below.pop(pending.pop(), ())
    if below and not grammar.symbols:  # an export knows its start
        inner = set[str]().union(*below.values())
        lost = sorted(below, key=inner.__contains__)
        warnings.warn(
            f"{name}: {', '.join(lost[:5])}{', …' * (len(lost) > 5)} cannot be reached from the start symbol "
            f"{grammar.start}; if trees should start at {lost[0]}, write the line %start {lost[0]}",
            stacklevel=4,
        )
    return grammar


def _check(grammar: TextGrammar, name: str) -> None:
    totals: dict[str, float] = defaultdict(float)
    for rule in grammar.rules:
        totals[rule.lhs] += rule.probability
    if grammar.start not in totals:
        raise PhrasalError(f"{name}: the start symbol {grammar.start} has no rules; correct %start")
    for lhs, rhs, _, line in grammar.rules:
        if abs(totals[lhs] - 1) >= TOLERANCE:
            raise PhrasalError(
                f"{name}:{line}: the probabilities of {lhs} sum to {totals[lhs]:.6g}; make them sum to 1"
            )
        for part in rhs:
            if part not in totals and not is_word(part):
                raise PhrasalError(
                    f"{name}:{line}: {part} has no rules; give it some, or put it in quotes if it is a word"
                )
    if not any(rule.probability and any(map(is_word, rule.rhs)) for rule in grammar.rules):
        raise PhrasalError(f"{name}: no rule gives a word; {_EXAMPLE}")
