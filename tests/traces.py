"""The view `empty_elements`, computed by walking trees."""

import re

from phrasal.trees.labels import split_label


def tokens_of(node):
    return [word for word, tag in zip(node.words(), node.tags(), strict=True) if tag != "-NONE-"]


def index_of(text):
    found = re.search(r".-(\d+)(?:[-=]|$)", text)
    return found and int(found[1])


def walked(tree):
    """Rows as `QUERY` gives them, without the number of the sentence."""
    nodes, starts, count = list(tree.subtrees()), {}, 0
    for node in nodes:
        starts[id(node)] = count
        count += node.word is not None and node.label != "-NONE-"
    above = {id(child): node for node in nodes for child in node.children}
    places = {id(node): place for place, node in enumerate(nodes)}
    elements = [node for node in nodes if node.label == "-NONE-"]

    def named(node):
        return ("ROOT", "") if node.label in ("", "TOP") else split_label(node.label)

    def stored(node):
        if node is None or not tokens_of(node):
            return None
        return [named(node)[0], str(starts[id(node)]), str(len(tokens_of(node)))]

    def link(element):
        own = above[id(element)]
        is_empty = not tokens_of(own)
        index = index_of(element.word)
        is_borrowed = index is None and is_empty
        index = index_of(own.label) if is_borrowed else index
        bearers = [
            node
            for node in (nodes if index is not None else ())
            if node.children and index_of(node.label) == index and not (is_empty and node is own)
        ]
        if is_borrowed:
            earlier = [node for node in bearers if places[id(node)] < places[id(own)]]
            bearers = list(filter(tokens_of, bearers)) or earlier
        return index, min(bearers, key=lambda x: abs(places[id(x)] - places[id(element)]), default=None)

    def first_element(node):
        return next(each for each in node.subtrees() if each.label == "-NONE-")

    for number, element in enumerate(elements, 1):
        own, (index, antecedent) = above[id(element)], link(element)
        label, parent = ((None, None), own) if tokens_of(own) else (named(own), above[id(own)])
        overt, seen = antecedent, set()
        while overt and not tokens_of(overt):
            overt = None if id(overt) in seen else (seen.add(id(overt)) or link(first_element(overt))[1])
        is_empty = antecedent and not tokens_of(antecedent)
        yield (
            *(number, starts[id(element)], re.sub(r"(?<=.)([-=]\d+)+$", "", element.word), index, *label),
            *(named(parent)[0], stored(parent), *(named(antecedent) if antecedent else (None, None))),
            *(antecedent and starts[id(antecedent)], stored(antecedent)),
            antecedent and (" ".join(tokens_of(antecedent)) or None),
            list(map(id, elements)).index(id(first_element(antecedent))) + 1 if is_empty else None,
            *(stored(overt), overt and " ".join(tokens_of(overt))),
        )


QUERY = """
with known as (
    select sentence, node, [label, span_start::varchar, (span_end - span_start)::varchar] as shown
    from phrases where corpus = $corpus
)
select
    e.sentence, element, position, type, index, label, function, parent, p.shown as p, antecedent_label,
    antecedent_function, antecedent_start, a.shown as a, antecedent_text, antecedent_element,
    o.shown as o, overt_text
from empty_elements as e
left join known as p on p.sentence = e.sentence and p.node = parent_node
left join known as a on a.sentence = e.sentence and a.node = antecedent_node
left join known as o on o.sentence = e.sentence and o.node = overt_node
where corpus = $corpus
order by e.sentence, element
"""


def found_and_walked(db, corpus):
    trees = enumerate(db.trees(corpus), 1)
    wanted = [(number, *row) for number, tree in trees if "-NONE-" in tree.tags() for row in walked(tree)]
    return db.sql(QUERY, corpus=corpus).rows(), wanted
