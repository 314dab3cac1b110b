"""Smoothing a category's rules towards those of the categories that it was split from.

With weight λ a category rewrites as its ancestor does. Written out, that would give every category nearly
all the rules of its label. So the parser gets extra categories, called slots, and silent rules between
them: each category's own estimate, the pooled estimate of each ancestor, and the smoothed ones.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import os
E=lambda k,d: float(os.environ.get(k,d))


class Leaf(NamedTuple):
    lineage: Sequence[int]
    count: float
    rule_count: int


class Layout(NamedTuple):
    """Slots are counted within the label. The first ones hold the categories' own estimates, in order."""

    size: int
    smoothed: list[int]
    silent_rules: list[tuple[int, int, float]]


def lay_out(leaves: Sequence[Leaf], strength: float) -> Layout:
    """The slots and silent rules of one label."""
    if not strength or len(leaves) == 1:
        return Layout(len(leaves), list(range(len(leaves))), [])
    children: dict[int, dict[int, None]] = defaultdict(dict)
    count: dict[int, float] = defaultdict(float)
    types: dict[int, float] = defaultdict(float)
    lineages=[]
    for leaf in leaves:
        lin=leaf.lineage
        cuts=eval(os.environ.get('CUTS','None'))
        if cuts is not None:
            lin=list(dict.fromkeys([lin[0],*(max(x for x in lin if x<=max(lin[0],2*c+100)) for c in cuts),lin[-1]]))
        lineages.append(lin)
        for parent, child in zip(lin, lin[1:], strict=False):
            children[parent][child] = None
        for node in lin:
            count[node] += leaf.count
            types[node] = max(types[node],leaf.rule_count)
    pooled = {lin[-1]: slot for slot, lin in enumerate(lineages)}
    rules = []
    for node in sorted(children, reverse=True):
        pooled[node] = len(pooled)
        rules += [(pooled[node], pooled[child], count[child] / count[node]) for child in children[node]]
    size = len(pooled)
    smoothed = {min(children): pooled[min(children)]}
    for node in sorted(children):
        for child in children[node]:
            k=E('WB',0)*types[child]+E('KK',0)
            weight = (strength if child not in children else E('INNER',strength))
            weight += (1-weight)*k/(k+count[child])
            smoothed[child] = size
            rules += [(size, pooled[child], 1 - weight), (size, smoothed[node], weight)]
            size += 1
    return Layout(size, [smoothed[lin[-1]] for lin in lineages], rules)
