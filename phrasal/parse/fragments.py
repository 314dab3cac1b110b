"""A grammar for sentences that have no full parse: any sequence of phrases and words."""

from phrasal.parse.model import CATEGORY, RULE, UNARY, Arrays, Model

# So that one fragment fewer outweighs nearly any difference in how likely the fragments are.
FRAGMENT_PROBABILITY = 1e-8


def with_fragments(model: Model) -> Model:
    """The coarse grammar alone, with one more hidden label, which strings fragments together."""
    coarse = model.coarse
    chain = len(model.labels)
    counts = [count for _, count, *_ in CATEGORY.iter_unpack(coarse.categories)]
    rules = [RULE.pack(coarse.start, chain, UNARY, FRAGMENT_PROBABILITY)]
    for label, count in enumerate(counts):
        if not model.hidden[label] and label != coarse.start:
            probability = FRAGMENT_PROBABILITY * count / sum(counts)
            rules += [
                RULE.pack(chain, chain, label, probability),
                RULE.pack(chain, label, UNARY, probability),
            ]
    arrays = Arrays(
        coarse.categories + CATEGORY.pack(chain, 1, 0, 1, 0),
        coarse.rules + b"".join(rules),
        coarse.entries,
        coarse.start,
        [*coarse.names, ""],
    )
    return model._replace(
        labels=[*model.labels, ""], hidden=[*model.hidden, True], coarse=arrays, pruner=None, members=[arrays]
    )
