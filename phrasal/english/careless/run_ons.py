"""Main clauses that run on, with nothing or only a comma between them."""

from collections.abc import Sequence
from random import Random

from phrasal.trees.labels import split_label
from phrasal.trees.tree import EMPTY, Tree

CLAUSES = frozenset({"S", "SQ", "SBARQ", "SINV"})
_FINITE = frozenset({"VBD", "VBP", "VBZ", "MD"})
_QUOTES = frozenset({"``", "''"})
# What stands between two sentences that are joined, and how often.
_JOINTS = {"": 50, ",": 30, "and": 10, ", and": 2, "but": 3, "so": 3, ", so": 2}
_TAGS = {",": ",", "and": "CC", "but": "CC", "so": "CC"}
_KEEPS_CAPITAL = 0.12  # only the stop was forgotten


def tokens_of(tree: Tree) -> list[Tree]:
    return [node for node in tree.subtrees() if node.word is not None and node.label != EMPTY]


def can_run_on(sentence: Tree) -> bool:
    """Whether it is one main clause or several, with no quotation around it and no stop inside."""
    tags = [token.label for token in tokens_of(sentence)]
    return (
        _is_clause(sentence)
        and len(tags) > 2
        and not _QUOTES.intersection(child.label for child in sentence.children)
        and tags[0][0].isalpha()
        and "." not in tags[:-1]
        and (tags[-1][0].isalpha() or sentence.children[-1].label == ".")
        and (tags[0] == "VB" or not _FINITE.isdisjoint(tags))
    )


def run_on(sentences: Sequence[Tree], chance: Random) -> Tree:
    """One sentence, made of the nodes of those that `can_run_on`."""
    children: list[Tree] = []
    for sentence in sentences:
        parts = list(sentence.children)
        stop = [parts.pop()] if parts[-1].label == "." else []
        if children:
            is_joined = parts[0].label == "CC"
            (joint,) = chance.choices(list(_JOINTS), list(_JOINTS.values()))
            words = [word for word in joint.split() if word == "," or not is_joined]
            children += [Tree(_TAGS[word], (), word) for word in words]
            if joint or chance.random() > _KEEPS_CAPITAL:
                _lower(tokens_of(sentence)[0])
        while parts[0].label in ("CC", ",") and len(parts) > 1:
            children.append(parts.pop(0))
        children += parts if _is_coordination(parts) else [Tree(split_label(sentence.label)[0], parts)]
    return Tree("S", children + stop)


def loosen(sentence: Tree, chance: Random) -> None:
    """Take out what joins the main clauses of a sentence, or leave a comma for it."""
    if sentence.label != "S" or not _is_coordination(parts := list(sentence.children)):
        return
    places = [at for at, part in enumerate(parts) if _is_clause(part)]
    at = chance.randrange(len(places) - 1)
    between = slice(places[at] + 1, places[at + 1])
    if {part.label for part in parts[between]} <= {",", ":", "CC"}:
        parts[between] = [Tree(",", (), ",")] if chance.random() < 0.4 else []
        sentence.children = parts


def _is_clause(node: Tree) -> bool:
    label, functions = split_label(node.label)
    return node.word is None and label in CLAUSES and functions in ("", "IMP", "CLF")


def _is_coordination(parts: Sequence[Tree]) -> bool:
    return sum(map(_is_clause, parts)) > 1 and all(split_label(part.label)[0] != "VP" for part in parts)


def _lower(token: Tree) -> None:
    if token.word and token.word != "I" and token.word.istitle() and not token.label.startswith("NNP"):
        token.word = token.word.lower()
