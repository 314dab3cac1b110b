"""Arcs that cross, which phrases cannot have. They are lifted, and later put back by the relation of the
head that they had. That is the scheme Head of Nivre and Nilsson (2005).

A head is a position from 1, and 0 is the root's.
"""

from collections.abc import Mapping, Sequence


def lifted(heads: Sequence[int]) -> list[int]:
    """The shortest arc that crosses goes to its head's head, until none does."""
    above = [0, *heads]
    while crossing := _crossing(above):
        word = min(crossing, key=lambda each: abs(above[each] - each))
        above[word] = above[above[word]]
    return above[1:]


def lowered(heads: Sequence[int], relations: Sequence[str], sought: Mapping[int, str]) -> list[int]:
    """Each word in `sought` goes to the highest word below its head that has that relation.

    Among equals it takes the nearest of those that it must cross an arc to reach.
    """
    above = [0, *heads]
    for word, relation in sought.items():
        level = [above[word]]
        while level := [at for at, head in enumerate(above) if at not in (0, word) and head in level]:
            if found := [at for at in level if relations[at - 1] == relation]:
                above[word] = min(found, key=lambda at: (not _is_apart(word, at, above), abs(at - word)))
                break
    return above[1:]


def _is_apart(word: int, head: int, above: list[int]) -> bool:
    def is_below(at: int) -> bool:
        while at not in (0, word, head):
            at = above[at]
        return at != 0

    return not all(map(is_below, range(min(word, head) + 1, max(word, head))))


def _crossing(above: list[int]) -> list[int]:
    """The words that lie apart from their heads: a word between the two is not below the head."""
    below: list[list[int]] = [[] for _ in above]
    for word in range(1, len(above)):
        below[above[word]].append(word)
    # What lies below a word follows it in this order, with no gap.
    order, pending = [], [0]
    while pending:
        order.append(word := pending.pop())
        pending += below[word]
    rank, size = [0] * len(above), [1] * len(above)
    for place in range(len(order) - 1, 0, -1):
        rank[word := order[place]] = place
        size[above[word]] += size[word]
    return [
        word
        for word, head in enumerate(above)
        if head
        and (between := rank[min(word, head) + 1 : max(word, head)])
        and not rank[head] < min(between) <= max(between) < rank[head] + size[head]
    ]
