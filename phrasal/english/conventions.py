"""One set of conventions for MASC, GUM and CRAFT: those of the revised Penn Treebank.

A hyphen is a token of its own, except after a prefix. The compounds that MASC leaves whole stay so, since
they teach the grammar to read tokens that other tools have not split.
"""

import re

from phrasal.english.brackets import gather_brackets
from phrasal.text.addresses import ADDRESS, is_address
from phrasal.trees.labels import split_label
from phrasal.trees.tree import EMPTY, ROOT_LABELS, Tree

_PHRASES = """ADJP ADVP CONJP EDITED FRAG INTJ LST NAC NML NP PP PRN PRT QP RRC S SBAR SBARQ SINV SQ UCP VP
    WHADJP WHADVP WHNP WHPP X"""
_TAGS = """$ '' , -LRB- -RRB- . : ADD AFX CC CD DT EX FW GW HYPH IN JJ JJR JJS LS MD NFP NN NNP NNPS NNS PDT
    POS PRP PRP$ RB RBR RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB XX ``"""
_FUNCTIONS = "ADV BNF CLF CLR DIR DTV ETC EXT HLN IMP LGS LOC MNR NOM PRD PRP PUT SBJ SEZ TMP TPC TTL UNF VOC"
PHRASES, TAGS, FUNCTIONS = (frozenset(names.split()) for names in (_PHRASES, _TAGS, _FUNCTIONS))

_OTHER_TAGS = {"-LSB-": "-LRB-", "-RSB-": "-RRB-", "BES": "VBZ", "HVS": "VBZ", "PRO$": "PRP$", "'": "POS"}
_OTHER_PHRASES = {"NX": "NML", "EQUA": "X", "XXX": "X"}
# Parts of MASC tag every mark inside a sentence as a comma.
_NO_COMMAS = {**dict.fromkeys([";", ":", "-", "--", "..."], ":"), "?": ".", "!": "."}
# Parts of MASC have the name of an entity, or a question mark, where an apostrophe stood.
_APOSTROPHE = re.compile(
    r"RSQUO|(?i:(?<=^n)\?(?=t$)|\?(?=(?:s|m|d|re|ll|ve)$))|(?<=^[OoDdLlT])\?(?=[A-Za-z]{2})|(?<=\win)\?$"
)
_LOST_QUOTE = re.compile(r"^\?(?=[A-Z][a-z]*$)")
# Seven digits or more, but for a range of years, a decimal or an amount with commas, may be a telephone's.
_TELEPHONE = re.compile(
    r"(?!(?:1[0-9]|20)\d\d-(?:1[0-9]|20)\d\d$|\d+\.\d+$(?<!^\d{3}\.\d{4}))(?:[^\d,]*\d){7}"
    r"|(?:[xX]-?\d?-?|\d-)\d{4}$"  # an extension
)
_NOT_WRITTEN = "SU"  # the end of a unit of speech


def reconcile(tree: Tree) -> Tree | None:
    """Change a tree in place. None if it has a tag that cannot be told, or no word."""
    top = Tree("", [tree])
    for node in reversed(list(top.subtrees())):
        if node.word is None:
            node.children = [each for child in node.children for each in _in_place_of(child)]
            _tag_preposition(node)
        elif node.label != EMPTY:
            node.label, node.word = _OTHER_TAGS.get(node.label, node.label), _mended(node.word)
            if is_address(node.word) or (node.label == "ADD" and node.word == "url"):
                node.label, node.word = "ADD", ADDRESS
            elif (node.label, node.word) == ("HYPH", "/"):  # only CRAFT takes a slash for a hyphen
                node.label = "SYM"
            elif node.label == ",":
                node.label = _NO_COMMAS.get(node.word, ",")
    if len(top.children) > 1:
        top.children = [Tree("FRAG", top.children)]
    gather_brackets(top)
    return top if top.children and set(top.tags()) <= TAGS | {EMPTY} else None


def _mended(word: str) -> str:
    word = _LOST_QUOTE.sub("", _APOSTROPHE.sub("'", word)).replace("$$", "/")
    return re.sub(r"\d", "0", word) if _TELEPHONE.match(word) else word


def _in_place_of(node: Tree) -> list[Tree]:
    if node.word is not None:
        return [] if node.label == _NOT_WRITTEN else [node]
    label, functions = split_label(node.label)
    label = _OTHER_PHRASES.get(label, label)
    if label == "CIT" and node.children and node.children[0].label == "-LRB-":
        label = "PRN"
    if node.label in ROOT_LABELS or label not in PHRASES or not node.children:
        return list(node.children)
    node.label = "-".join([label, *(each for each in functions.split("-") if each in FUNCTIONS)])
    return [node]


def _tag_preposition(phrase: Tree) -> None:
    """Parts of MASC tag every "to" as TO, where the others keep that for the infinitive."""
    if split_label(phrase.label)[0] in ("PP", "WHPP"):
        for child in phrase.children:
            if child.label == "TO":
                child.label = "IN"
