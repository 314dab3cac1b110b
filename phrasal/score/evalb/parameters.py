"""EVALB's parameter files."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from phrasal.errors import PhrasalError, unknown
from phrasal.trees.labels import split_tokens

_NUMBERS = {"DEBUG": "debug", "MAX_ERROR": "max_error", "CUTOFF_LEN": "cutoff", "LABELED": "labeled"}
_LABELS = {"DELETE_LABEL": "deleted", "DELETE_LABEL_FOR_LENGTH": "uncounted", "QUOTE_LABEL": "quotes"}
_PAIRS = {"EQ_LABEL": "equal_labels", "EQ_WORD": "equal_words"}


class Equivalence(set[tuple[str, str]]):
    """Pairs that hold in both directions, but do not chain."""

    def holds(self, one: str, other: str) -> bool:
        return one == other or (one, other) in self or (other, one) in self


@dataclass
class Parameters:
    debug: int = 0
    max_error: int = 10
    cutoff: int = 40
    labeled: int = 1
    deleted: set[str] = field(default_factory=set)
    uncounted: set[str] = field(default_factory=set)
    quotes: set[str] = field(default_factory=set)
    equal_labels: Equivalence = field(default_factory=Equivalence)
    equal_words: Equivalence = field(default_factory=Equivalence)


def read_parameters(lines: Iterable[str], name: str, warnings: list[str]) -> Parameters:
    """As in EVALB, a line that makes no sense is passed over with a warning."""
    parameters, faults, understood = Parameters(), [], 0
    for number, line in enumerate(lines, 1):
        line = line.strip(" \t\f\v")
        if len(line) < 3 or line.startswith("#"):
            continue
        keyword, *values = split_tokens(line)
        if keyword in _NUMBERS and values and (digits := re.match(r"[-+]?[0-9]{1,18}", values[0])):
            setattr(parameters, _NUMBERS[keyword], int(digits[0]))
        elif keyword in _LABELS and len(values) <= 1:
            # With no value it names the empty label, which is how an unlabelled root is deleted.
            getattr(parameters, _LABELS[keyword]).add("".join(values))
        elif keyword in _PAIRS and len(values) == 2:
            getattr(parameters, _PAIRS[keyword]).add(tuple(values))
        else:
            faults.append(f"{name}:{number}: {_fault(keyword)}")
            continue
        understood += 1
    if faults and not understood:
        raise PhrasalError(f"{faults[0]}; -p takes a parameter file, such as COLLINS.prm")
    if parameters.debug > 1:
        raise PhrasalError(
            f"{name}: DEBUG {parameters.debug} asks for EVALB's own trace, which is not given here; "
            "write DEBUG 1 for each sentence's words and brackets, or DEBUG 0"
        )
    warnings += (f"{fault} (the line is ignored)" for fault in faults)
    return parameters


def _fault(keyword: str) -> str:
    for keywords, wanted in ((_NUMBERS, "a whole number"), (_LABELS, "one label"), (_PAIRS, "two values")):
        if keyword in keywords:
            return f"{keyword} takes {wanted}"
    return str(unknown("parameter", keyword[:40], [*_NUMBERS, *_LABELS, *_PAIRS]))
