"""`learn annotate`: the markovizations and annotations of Klein and Manning (2003)."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from phrasal.errors import unknown
from phrasal.learn.corpora import Corpora
from phrasal.learn.hand_built.scheme import HORIZONTAL, Scheme, evaluate, learn_by_hand, markov_order, shapes
from phrasal.store.engine import statement


class Annotation(NamedTuple):
    name: str
    mark: str  # what it adds to a category's name, before its value unless it is a condition
    definition: str
    expression: str


_PARAGRAPH = re.compile(r"-- (\S+) (\S+) ([^\n]+)\n(.+)", re.DOTALL)
ANNOTATIONS = {
    match[1]: Annotation(*match.groups())
    for paragraph in statement("hand_built/annotations").strip().split("\n\n")[1:]
    if (match := _PARAGRAPH.fullmatch(paragraph))
}


class Preset(NamedTuple):
    annotations: Sequence[str] = ()
    vertical: str = "<=2"
    horizontal: str = "<=2"


PRESETS = {
    # The paper drops UNARY-EXTERNAL, which adds nothing beside the others.
    "klein-manning": Preset([name for name in ANNOTATIONS if name not in ("FUNCTION", "UNARY-EXTERNAL")]),
    # The two grammars from which Belz (2002) starts her search.
    "bare": Preset(["FUNCTION"], "1", "inf"),
    "pn": Preset(["FUNCTION"], "2", "inf"),
}

# The ancestors that a phrase is marked with. A selective order marks the furthest only where it is telling.
VERTICAL = {
    "1": {},
    "<=2": {"parent": "telling"},
    "2": {"parent": "true"},
    "<=3": {"parent": "true", "grandparent": "telling"},
    "3": {"parent": "true", "grandparent": "true"},
}
LEAST_GAIN = 150  # in log likelihood, for an ancestor to be telling


def learn_annotated(
    corpora: Corpora,
    name: str,
    vertical: object,
    horizontal: object,
    annotations: Iterable[str],
    preset: str | None,
    show_progress: bool,
) -> None:
    if preset is not None and preset.lower() not in PRESETS:
        raise unknown("preset", preset, PRESETS)
    base = PRESETS[preset.lower()] if preset else Preset()
    vertical = markov_order("vertical", base.vertical if vertical is None else vertical, list(VERTICAL))
    horizontal = markov_order(
        "horizontal", base.horizontal if horizontal is None else horizontal, list(HORIZONTAL)
    )
    chosen = _choose([*base.annotations, *([annotations] if isinstance(annotations, str) else annotations)])
    ancestors = VERTICAL[vertical]
    marks = [
        Annotation(ancestor, "^", "", f"case when kind = 'phrase' and {condition} then {ancestor} end")
        for ancestor, condition in ancestors.items()
    ] + chosen

    def describe(label: str, values: list[str | None]) -> tuple[str, list[str]]:
        conditions = []
        for annotation, value in zip(marks, values, strict=False):
            if value and value != "false":
                label += annotation.mark if value == "true" else annotation.mark + value
                conditions.append(annotation.name if value == "true" else f"{annotation.name} is {value}")
        return label, conditions

    def find_scheme() -> Scheme:
        added = shapes(corpora)
        if "telling" in ancestors.values():
            order = len(ancestors) + 1
            telling = corpora.frame("hand_built/telling", shapes=added, order=order, least_gain=LEAST_GAIN)
            added = added.join(telling, "symbol", "left")
        expressions = [annotation.expression for annotation in marks] or ["null"]
        return Scheme(evaluate(corpora, expressions, added), describe, horizontal)

    names = [annotation.name for annotation in chosen]
    options = {"vertical": vertical, "horizontal": horizontal, "annotations": names, "preset": preset}
    learn_by_hand(corpora, name, find_scheme, method="annotate", options=options, show_progress=show_progress)


def _choose(annotations: Iterable[str]) -> list[Annotation]:
    """The named annotations, in the paper's order."""
    wanted = set()
    for names in annotations:
        for name in names.replace(",", " ").split():
            if name.upper() not in ANNOTATIONS:
                raise unknown("annotation", name, ANNOTATIONS)
            wanted.add(name.upper())
    return [annotation for name, annotation in ANNOTATIONS.items() if name in wanted]
