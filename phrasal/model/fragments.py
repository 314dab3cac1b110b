"""A grammar for sentences that have no full parse: any sequence of phrases and words."""

from phrasal.model.model import Model
from phrasal.native.structs import CATEGORY, RULE, UNARY

# So that one fragment fewer outweighs nearly any difference in how likely the fragments are.
FRAGMENT_PROBABILITY = 1e-8


def with_fragments(model: Model) -> Model:
    """The coarse grammar alone, with one more hidden label, which strings fragments together."""
    coarse = model.coarse
    chain = len(model.labels)
    counts = [category.count for category in CATEGORY.unpack(coarse.categories)]
    rules = [RULE.pack(parent=coarse.start, left=chain, right=UNARY, probability=FRAGMENT_PROBABILITY)]
    for label, count in enumerate(counts):
        if not model.hidden[label] and label != coarse.start:
            probability = FRAGMENT_PROBABILITY * count / sum(counts)
            rules += [
                RULE.pack(parent=chain, left=chain, right=label, probability=probability),
                RULE.pack(parent=chain, left=label, right=UNARY, probability=probability),
            ]
    arrays = coarse._replace(
        categories=coarse.categories
        + CATEGORY.pack(label=chain, count=1, word_share=0, word_total=1, fork=0),
        rules=coarse.rules + b"".join(rules),
        names=[*coarse.names, ""],
    )
    return model._replace(
        labels=[*model.labels, ""], hidden=[*model.hidden, True], coarse=arrays, pruner=None, members=[arrays]
    )
