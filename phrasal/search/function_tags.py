"""The descriptions that leave out a treebank's nodes because of their function tags."""

from collections.abc import Sequence

from phrasal.search.pattern import Description, Pattern, descriptions_in


def without_function_tags(pattern: Pattern, kinds: Sequence[tuple[str, str]]) -> dict[Description, str]:
    """Those that would fit more with @, and lose nothing, each with a label that it leaves out.
    `kinds` has the label and the category of all but words, from the commonest."""
    narrow, spellings = {}, {each for kind in kinds for each in kind}
    for described in descriptions_in(pattern):
        if not described.is_basic:
            fitting = set(described.among(spellings))
            tagged = set(described.with_further_tags(spellings))
            widely = [label for label, category in kinds if category in fitting or label in tagged]
            gained = [label for label in widely if label not in fitting]
            if gained and fitting.intersection(label for label, _ in kinds) <= set(widely):
                narrow[described] = gained[0]
    return narrow


def widened_text(pattern: Pattern, narrow: Sequence[Description]) -> str:
    places = sorted(described.at for described in narrow)
    return "@".join(pattern.text[a:b] for a, b in zip([0, *places], [*places, None], strict=True))
