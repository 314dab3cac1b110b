"""One line as EVALB sees it: words and spans, which need not make a tree."""

import re
from dataclasses import dataclass, field

from phrasal.score.evalb.parameters import Parameters

# What became of a word or a bracket, numbered as DEBUG prints it.
WRONG, RIGHT, DELETED, UNSCORED = 0, 1, 5, 9

# The groups: "(", its label, the ")" of a leaf's word after that word, and anything else.
_TOKEN = re.compile(r"(\()([^\s()]*+)(?:\s++([^\s()]*+\)))?|(\)|[^\s()]+)", re.ASCII)
_QUOTES = ("'", '"', "/")


class Unreadable(Exception):
    """A line that EVALB never gets past."""


@dataclass(slots=True)
class Word:
    tag: str
    text: str
    result: int = UNSCORED


@dataclass(slots=True)
class Bracket:
    label: str
    start: int
    end: int = -1
    result: int = UNSCORED


@dataclass
class Quote:
    """A word that may be a possessive or a quotation mark, and what putting it back would move."""

    word: Word
    position: int
    brackets_before: int
    enclosing: list[Bracket]


@dataclass
class Line:
    length: int = 0
    is_balanced: bool = True
    words: list[Word] = field(default_factory=list)
    brackets: list[Bracket] = field(default_factory=list)
    quotes: list[Quote] = field(default_factory=list)

    def restore(self, quote: Quote) -> None:
        self.words.insert(quote.position, Word(quote.word.tag, quote.word.text))
        for bracket in quote.enclosing:
            bracket.end += 1
        for bracket in self.brackets[quote.brackets_before :]:
            bracket.start += 1
            bracket.end += 1
        first = next(index for index, each in enumerate(self.quotes) if each is quote)
        for later in self.quotes[first:]:
            later.position += 1


def read_line(text: str, parameters: Parameters) -> Line:
    line, unclosed = Line(), list[Bracket]()
    for opening, label, leaf, other in _TOKEN.findall(text):
        if leaf:
            word = Word(label, leaf[:-1])
            line.length += label not in parameters.uncounted
            if label in parameters.quotes and word.text in _QUOTES:
                line.quotes.append(Quote(word, len(line.words), len(line.brackets), unclosed.copy()))
            if label not in parameters.deleted:
                line.words.append(word)
        elif opening:
            unclosed.append(Bracket(label, len(line.words)))
            line.brackets.append(unclosed[-1])
        elif other != ")":
            raise Unreadable(
                f"{other[:40]!r} is not in a leaf; write one tree a line, with leaves as (TAG word)"
            )
        elif unclosed:
            unclosed.pop().end = len(line.words)
        else:
            line.is_balanced = False
    line.is_balanced &= not unclosed
    return line


def reconcile_quotes(gold: Line, test: Line, deleted: set[str]) -> None:
    """Where one side deleted a quote that the other tagged as a word, put it back."""
    for found in test.quotes:
        position = found.position
        for wanted in gold.quotes:
            if wanted.position == position and (wanted.word.tag in deleted) != (found.word.tag in deleted):
                if wanted.word.tag in deleted:
                    gold.restore(wanted)
                else:
                    test.restore(found)
