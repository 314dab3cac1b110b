"""Random trees, and random patterns that come with a naive matcher of their own.

Nothing here is shared with the package. A matcher takes a node and the bindings so far, and yields every way
to extend them.
"""

import re
from functools import cache

PHRASES = ["S", "NP", "NP-SBJ", "VP", "VP=2"]
TAGS = ["NN", "CC", "VB", "-NONE-"]
WORDS = ["a", "é", "it's", "a-b", "NP"]
HEAD_RULES = "VP left VB VP\nS|NP right NN NP\n* right NN NP"


class Node:
    def __init__(self, label, children=()):
        self.label, self.children, self.parent = label, list(children), None
        for child in children:
            child.parent = self

    def __str__(self):
        return f"({self.label} {' '.join(map(str, self.children))})" if self.children else self.label

    def all(self):
        return [self, *(node for child in self.children for node in child.all())]

    def leaves(self):
        return [node for node in self.all() if not node.children]

    def tokens(self):
        return [leaf.label for leaf in self.leaves() if leaf.parent.label != "-NONE-"]

    def root(self):
        return self.parent.root() if self.parent else self


def random_tree(random, depth=0):
    if depth > 3 or (depth and random.random() < 0.4):
        return Node(random.choice(TAGS), [Node(random.choice(WORDS))])
    children = [random_tree(random, depth + 1) for _ in range(random.choice([1, 1, 2, 2, 3]))]
    return Node(random.choice(PHRASES if depth else ["", "S"]), children)


def basic(label):
    return label if label == "-NONE-" else re.split("[-=]", label)[0]


def head(a):
    overt = [child for child in a.children if child.tokens()]
    if len(a.children) < 2 or not overt:
        return a.children[:1]
    wanted, ordered = (["VB", "VP"], overt) if basic(a.label) == "VP" else (["NN", "NP"], overt[::-1])
    found = next((child for label in wanted for child in ordered if basic(child.label) == label), ordered[0])
    place = overt.index(found)
    return [overt[place - 2] if place >= 2 and overt[place - 1].label == "CC" else found]


@cache
def later(a):
    leaves = a.root().leaves()
    rest = leaves[leaves.index(a.leaves()[-1]) + 1 :]
    return rest, [b for b in a.root().all() if b.leaves()[0] in rest]


def next_to(a):
    rest, nodes = later(a)
    return [b for b in nodes if b.leaves()[0] is rest[0]]


def right_sisters(a):
    return a.parent.children[a.parent.children.index(a) + 1 :] if a.parent else []


def only_child(a):
    return a.children if len(a.children) == 1 else []


def repeated(step, passes=lambda node: True):
    @cache
    def reach(a):
        return {c for b in step(a) for c in [b, *(reach(b) if passes(b) else [])]}

    return reach


def inverse(relation):
    return cache(lambda a: [b for b in a.root().all() if a in relation(b)])


PAIRS = {
    ("<", ">"): lambda a: a.children,
    ("<<", ">>"): lambda a: a.all()[1:],
    ("<<<", ">>>"): lambda a: a.leaves() if a.children else [],
    ("<<<2", ">>>2"): lambda a: a.leaves()[1:2],
    ("<<<-1", ">>>-1"): lambda a: a.leaves()[-1:],
    ("<,", ">,"): lambda a: a.children[:1],
    ("<1", ">1"): lambda a: a.children[:1],
    ("<2", ">2"): lambda a: a.children[1:2],
    ("<-2", ">-2"): lambda a: a.children[-2:-1],
    ("<-", ">-"): lambda a: a.children[-1:],
    ("<`", ">`"): lambda a: a.children[-1:],
    ("<:", ">:"): only_child,
    ("<<:", ">>:"): repeated(only_child),
    ("<<,", ">>,"): repeated(lambda a: a.children[:1]),
    ("<<-", ">>-"): repeated(lambda a: a.children[-1:]),
    ("<<`", ">>`"): repeated(lambda a: a.children[-1:]),
    ("<#", ">#"): head,
    ("<<#", ">>#"): repeated(head),
    (".", ","): next_to,
    ("..", ",,"): lambda a: later(a)[1],
    ("$+", "$-"): lambda a: right_sisters(a)[:1],
    ("$.", "$,"): lambda a: right_sisters(a)[:1],
    ("$++", "$--"): right_sisters,
    ("$..", "$,,"): right_sisters,
}
RELATIONS = {
    **{forward: relation for (forward, _), relation in PAIRS.items()},
    **{backward: inverse(relation) for (_, backward), relation in PAIRS.items()},
    "$": lambda a: [b for b in a.parent.children if b is not a] if a.parent else [],
    "==": lambda a: [a],
    "<=": lambda a: [a, *a.children],
    ":": lambda a: a.root().all(),
}
CHAINS = {"<+": RELATIONS["<"], ">+": RELATIONS[">"], ".+": RELATIONS["."], ",+": RELATIONS[","]}
DESCRIPTIONS = {
    "__": lambda n: True,
    "@NP": lambda n: basic(n.label) == "NP",
    "NP|VP|it's": lambda n: n.label in ("NP", "VP", "it's"),
    "!@VP|S": lambda n: basic(n.label) not in ("VP", "S"),
    "/N/": lambda n: "N" in n.label,
    "!/^[a-z]/": lambda n: not n.label[:1].islower() or n.label == "é",
    "@/P$/": lambda n: basic(n.label).endswith("P"),
    "!_ROOT_": lambda n: n.parent is not None,
}


class Patterns:
    """Each method gives a text and its matcher."""

    def __init__(self, random):
        self.random, self.is_negated = random, False
        self.names, self.in_sight = [], []

    def node(self, depth):
        text, described = self.description()
        if depth == 0:
            return text, described
        condition_text, condition = self.condition(depth)
        return f"({text} {condition_text})", both(described, condition)

    def description(self):
        random, kind = self.random, self.random.random()
        if self.in_sight and kind < 0.3:
            name = random.choice(self.in_sight)
            sign, same = random.choice(
                [
                    ("=", lambda a, b: a is b),
                    ("~", lambda a, b: a.label == b.label),
                    ("@~", lambda a, b: basic(a.label) == basic(b.label)),
                ]
            )
            return sign + name, lambda n, bound: [bound] * (name in bound and same(n, bound[name]))
        if kind > 0.8:
            variable, group = random.choice("xy"), random.choice([1, 2])

            def capture(n, bound):
                if found := re.search("^([A-Z])(P)?", n.label):
                    if bound.get(variable) is None:
                        yield bound | {variable: found[group]}
                    elif bound[variable] == found[group]:
                        yield bound

            return f"/^([A-Z])(P)?/#{group}%{variable}", capture
        text, holds = random.choice(list(DESCRIPTIONS.items()))
        if self.is_negated or random.random() < 0.6:
            return text, lambda n, bound: [bound] * holds(n)
        self.names.append(name := f"n{len(self.names)}")
        self.in_sight.append(name)
        return f"{text}={name}", lambda n, bound: [bound | {name: n}] * holds(n)

    def condition(self, depth, budget=2):
        kind = (
            self.random.choice(["and", "and", "or", "not", "maybe", *["related"] * 3])
            if budget
            else "related"
        )
        if kind == "related":
            return self.related(depth)
        before, was_negated = list(self.in_sight), self.is_negated
        self.is_negated |= kind == "not"
        text, first = self.condition(depth, budget - 1)
        self.is_negated = was_negated
        if kind == "not":
            return f"![{text}]", lambda n, bound: [] if list(first(n, bound)) else [bound]
        if kind == "maybe":
            return f"?[{text}]", lambda n, bound: list(first(n, bound)) or [bound]
        if kind == "and":
            other, second = self.condition(depth, budget - 1)
            return f"{text}{self.random.choice([' ', ' & '])}{other}", both(first, second)
        of_first, self.in_sight = self.in_sight[len(before) :], before
        other, second = self.condition(depth, budget - 1)
        self.in_sight += of_first
        return f"[{text} | {other}]", lambda n, bound: [*first(n, bound), *second(n, bound)]

    def related(self, depth):
        random, kind = self.random, self.random.random()
        if kind < 0.05:
            (a, first), (b, second) = self.node(0), self.node(0)

            def pair(n, bound):
                for each in first(n.children[0], bound) if len(n.children) == 2 else []:
                    yield from second(n.children[1], each)

            return f"<... {{ {a} ; {b} }}", pair
        if kind < 0.2:
            (symbol, step), (passed, passes) = (
                random.choice(list(d.items())) for d in (CHAINS, DESCRIPTIONS)
            )
            symbol, relation = f"{symbol}({passed})", repeated(step, passes)
        else:
            symbol, relation = random.choice(list(RELATIONS.items()))
        text, target = self.node(random.randrange(depth))
        return f"{symbol} {text}", lambda n, bound: [x for b in set(relation(n)) for x in target(b, bound)]


def both(first, second):
    return lambda n, bound: [last for middle in first(n, bound) for last in second(n, middle)]
