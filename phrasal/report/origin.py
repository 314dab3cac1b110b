"""How a grammar was made, in words."""

from collections.abc import Mapping
from typing import Any

_METHODS = {
    "cluster": "Its categories were found by splitting each label on features of its nodes.",
    "forest": "It is a forest: randomized clusterings of each label's nodes, which parse together.",
    "neural": "It is another grammar, with a network on a pretrained encoder that judges its brackets.",
    "sql": "Its categories are the values of a SQL expression.",
    "annotate": "Its categories are the labels with annotations of their context.",
    "kgram": "Its categories are the tops of subtrees.",
    "interpolate": "It is a weighted sum of two grammars.",
    "mixture": "It is a mixture of grammars, each of which has its own share of the sentences.",
    "merge": "It is another grammar with some categories pooled.",
    "partition": "It was found by searching for categories that can be pooled.",
    "import": "It was read from a file.",
}

# A sentence for each option. One that is null, false or empty goes unsaid.
_OPTIONS = {
    "annotations": "The annotations are {}.",
    "average": "Pooled categories weigh equally, whatever their counts.",
    "beam": "The search kept {} candidates at each step.",
    "children": "Each candidate gave {} new ones.",
    "components": "It has {} components.",
    "corpus": "The network learned from the corpus {}.",
    "cues": "It has cues: weights on a phrase's surroundings, which correct the grammar's choice.",
    "encoder": "The encoder is {}.",
    "epochs": "The network went through its sentences {} times.",
    "expression": "The expression is: {}",
    "file": "The file was {}.",
    "first": "The first grammar is {}.",
    "from": "It started from the grammar {}.",
    "groups": "The pooled categories are {}.",
    "held_out": "Up to {} sentences were held out, to decide when to stop.",
    "held_out_f1": "Without the grammar, the network's F1 on held-out sentences was {}.",
    "held_out_las": "Without the grammar, the network's LAS on held-out sentences was {}.",
    "horizontal": "The horizontal order, which is how many siblings a rule remembers, is {}.",
    "interrupted": "The search was stopped before its end.",
    "iterations": "It was allowed {} iterations.",
    "k": "Its rules see {} levels of the tree.",
    "max_length": "Only sentences of up to {} tokens were used for tuning.",
    "paper": "It has the settings of the method's paper.",
    "parent": "Each phrase also has its parent's label.",
    "preset": "The preset is {}.",
    "revision": "The encoder's revision is {}.",
    "second": "The second grammar is {}.",
    "seed": "The random seed was {}.",
    "sentences": "Candidates were scored on up to {} sentences.",
    "size": "The forest has {} members.",
    "splits": "The number of splits was set to {}.",
    "start": "The start symbol is {}.",
    "tags": "It was tuned on tags, and not on words.",
    "task": "The task was {}.",
    "tune": "It was tuned on the corpus {}.",
    "vertical": "The vertical order, which counts a phrase's own label and those of its ancestors, is {}.",
    "weight": "The first has the weight {}.",
}
_ORDERS = {"<=2": "up to 2", "<=3": "up to 3", "inf": "unlimited"}


def origin_in_words(method: str, options: Mapping[str, Any]) -> list[str]:
    sentences = [_METHODS[method]] if method in _METHODS else []
    for name, value in options.items():
        if value is None or value is False or value == [] or (name == "size" and method != "forest"):
            continue
        shown = _ORDERS.get(value, value) if name in ("horizontal", "vertical") else _listed(value)
        sentences.append(_OPTIONS[name].format(shown) if name in _OPTIONS else f"{name} is {shown}.")
    return sentences


def _listed(value: Any) -> str:
    if not isinstance(value, list):
        return str(value)
    return ("; " if isinstance(value[0], list) else ", ").join(map(_listed, value))
