"""The dialects of bracketed trees. A file is in the first one whose sign it shows."""

import re
from collections.abc import Callable

from phrasal.errors import unknown
from phrasal.formats.treebanks import conll, corenlp, leaves, nested
from phrasal.formats.treebanks.conventions import Dialect, Rewrite
from phrasal.trees.tree import EMPTY, ROOT, escape

_END = 4000  # characters at each end of a file, which show whatever most of its trees have


def _shows(pattern: str) -> Callable[[str], object]:
    def shows(text: str) -> object:
        ends = text if len(text) < 2 * _END else f"{text[:_END]}\0{text[-_END:]}"
        return re.search(pattern, f"\n{ends}")

    return shows


def _has_ids(text: str) -> object:
    return "(ID" in text and re.search(_ID_ENDS_TREE, text)


def _is_corpussearch(text: str) -> object:
    if _has_ids(text):
        return True
    # Under a ROOT, as in our own parses, whatever looks like a trace is a word.
    if EMPTY in text or f"({ROOT}" in text:
        return False
    return re.search(_TRACE, text) or ("(CODE" in text and re.search(r"\((?:IP|CP)-[A-Z]", text))


_ID_ENDS_TREE = r"\(ID\s+[^()]+\)\s*\)\s*(?:\(\s*\(|[^\s()]|\Z)"
_TRACE = r"\*(?:T|ICH|con|pro|exp|arb|[ぁ-ん]+)\*(?:-\w+)?\)|\((?:C|WNP|NP-SBJ)(?:-\d+)? [0*](?:-\d+)?\)"
_STARRED = r"\*(?:[^\s*]+\*)?(?:[-=]\w+)*"
# CorpusSearch can number the nodes in its output: (1 IP-MAT (2 NP-SBJ (3 PRO he)) …
_NUMBERED_NODES = re.compile(r"\([0-9]++ ++[A-Z][^\s()]*+\s++\([0-9]++ ++[^\s()]++\s")
_NODE_NUMBER = Rewrite(r"\([0-9]++(?:[ \t]++|$)(?=\s*+\(|[^\s()]++\s++[^\s)])", "(", "numbers of nodes")
_CORPUSSEARCH = Dialect(
    "corpussearch",
    _is_corpussearch,
    rewrites=(_NODE_NUMBER, Rewrite(r"\(CODING-[^\s()]+", "(CODING")),  # it may name the phrase that it codes
    markup=frozenset({"ID", "CODE", "METADATA", "VERSION", "LB", "CODING", "AUTHOR", "RECIPIENT", "LETTER"}),
    id_label="ID",
    empty_word=f"0|{_STARRED}",
    label_note=r"(?<=.);.*",
    tag_note=r"^(?P<tag>.+?)(?:[-=]\d+)+$",
)

_PENN_TAG = r"CC|CD|DT|EX|FW|IN|JJ[RS]?|MD|NNP?S?|PDT|POS|PRP\$?|RB[RS]?|RP|TO|UH|VB[DGNPZ]?|WDT|WP\$?|WRB"
_FUNCTION = "ADV|BNF|CLR|DIR|DTV|EXT|LGS|LOC|MNR|NOM|PRD|PRP|SBJ|TMP|TPC|TTL|UNF|VOC"
_STRAY_SUFFIX = rf"(?P<tag>{_PENN_TAG})(?:[-=](?:\d+|{_FUNCTION}))+"
_MASC_LABEL = re.compile(f'CODE|"|{_STRAY_SUFFIX}')
_ODD_LABEL = re.compile(r'\((CODE(?=\s)|"(?=\s)|[A-Z$]++[-=][^\s()]++(?=\s++[^(]))')
# What MASC's CODE may hold that the writer typed. All else in it is the annotators' own.
_BRACKETS = {
    **{word: ("-LRB-", word) for word in ("-LRB-", "-LSB-", "-LCB-", "[", "{")},
    **{word: ("-RRB-", word) for word in ("-RRB-", "-RSB-", "-RCB-", "]", "}")},
    "<bracket>": ("-LRB-", "["),
    "<$$bracket>": ("-RRB-", "]"),
    "<curly>": ("-LRB-", "{"),
    "<$$curly>": ("-RRB-", "}"),
}

_GERMAN = (
    Rewrite(r"\(\$\((?=[-:/#\s])", "($-LRB-"),
    Rewrite(r"(\(\$[^\s()]+ )([()])(?=\))", lambda leaf: leaf[1] + escape(leaf[2])),
    Rewrite(r"\(VROOT(?:-+|:--)?(?=[\s()])", f"({ROOT}"),
)
_SPMRL_NOTE = r"(?<=[^\s#])##[^\s#=]++=[^#\n]*+##(?=\s)"
_SCORES = r"(?:-?[0-9][-+.e0-9]*[ \t]*+)++"
_BARE_MARK = r"\(([^\w\s()]+)\)"


def _has_bare_marks(text: str) -> object:
    """Beside punctuation that has tags, a bare mark is only a broken leaf."""
    return _shows(rf"\)\s*{_BARE_MARK}\s*[()]")(text) and not re.search(r" [.,]\)", text)


_TABLE = (
    Dialect(
        "corenlp",
        lambda text: _shows(r"\nSentence #\d+ \(\d+ tokens?")(text) or corenlp.has_fields(text),
        rewrites=corenlp.REWRITES,
    ),
    Dialect(
        "bllip",
        lambda text: _shows(r"\n\(S1[ )]")(text) and " (S1 " not in text,
        rewrites=(
            Rewrite(rf"(?<=\))[ \t]*\n(?=\S*[-.]){_SCORES}\n\(S1.*\)", "\n\n", "lower-ranked parses"),
            Rewrite(r"^\(S1(?=[\s()])", f"({ROOT}"),
        ),
        label_note=r"(?<=.)#\d+",
    ),
    Dialect(
        "spmrl",
        lambda text: "##" in text and re.search(rf"\([^\s()]+(?:##\S*##\s|{_SPMRL_NOTE})", text),
        rewrites=(
            Rewrite(_SPMRL_NOTE, lambda note: note[0].replace(" ", "_")),
            Rewrite(r"##(?=[^\s()]*[()])\S*##(?=\s)", lambda note: escape(note[0])),
            *_GERMAN,
        ),
        lemma_leaf="({tag}##lem={lemma}## {word})",
        label_note=r"(?<=.)##(?!#(?!#$))(?:(?:.*\|)?lem(?:ma)?=(?P<lemma>.[^|]*?)(?=\||##$))?.*",
        tag_note=r"^(?P<tag>.*?[^-]|\$-LRB-)(?:-[A-Z]{2,4}\d?|-{2,3})$",
    ),
    Dialect(
        "stanford",
        _shows(r"\([A-Z]+(?:-[A-Z]+)*(?:\[[^\s()]+/[^\s()]+\]|=H)\s"),
        label_note=r"(?<=.)(?:\[.+\](?:=H)?|=H)$",
    ),
    _CORPUSSEARCH._replace(
        name="deep",
        sign=leaves.mostly_nested,
        nested=True,
        notes=frozenset({"META", "METADATA", "ALT-ORTHO"}),
        lemma_leaf=nested.LEAF,
    ),
    Dialect("discbracket", leaves.all_numbered, rewrites=_GERMAN, numbered=True),
    Dialect(
        "negra",
        _shows(r"\((?:VROOT|\$[(.,][-:\s]|(?:ART|ADJA|APPR|NN|NE|PPER|V[VAM]FIN)[-:/](?:NK|HD|AC)\b)"),
        rewrites=(*_GERMAN, Rewrite(r"(\([A-Z]+)[:/](?=[A-Z-])", r"\1-"), Rewrite(r"\*([LR]RB)\*", r"-\1-")),
        empty_word=r"\*T\d*\*\S*",
        empty_tag=r"\*T\d*\*.*",
        label_note=r"-\*T\d*\*",
        tag_note=r"^(?P<tag>\$-LRB-|\$[^-:/]+|[A-Z]+)[-:/].+",
    ),
    Dialect(
        "switchboard",
        _shows(r"\((?:-DFL-\s|CODE\s+\(SYM Speaker)"),
        markup=frozenset({"CODE", "-DFL-"}),
        tag_note=r"^\^?(?P<tag>[^^]+).*",
    ),
    Dialect(
        "word-lemma",
        lambda text: EMPTY not in text and leaves.mostly_pairs(text),
        empty_word=_STARRED,
        leaf=leaves.then_lemma,
        lemma_leaf="({tag} {word} {lemma})",
        spaced=True,
    ),
    Dialect(
        "multiword",  # guessed only for Vietnamese, by its letters
        lambda text: _shows(r"[ơưẠ-ỹ]")(text) and re.search(r"\([^\s()]+ +\w+ \w[\w ]*\)", text),
        empty_word=_STARRED,
        leaf=leaves.joined,
        spaced=True,
    ),
    _CORPUSSEARCH._replace(
        name="icepahc",
        sign=lambda text: (
            leaves.mostly_hyphenated(text)
            and (_is_corpussearch(text) or leaves.mostly_hyphenated(text, 0.9, 2))
        ),
        leaf=leaves.hyphenated,
        lemma_leaf="({tag} {word}-{lemma})",
    ),
    _CORPUSSEARCH._replace(
        name="farpahc",
        sign=lambda text: (
            (_shows(r"\([.,] [.,]-[.,]\)")(text) or _is_corpussearch(text)) and leaves.marks_repeated(text)
        ),
        leaf=leaves.repeated,
        lemma_leaf="({tag} {word}-{lemma})",
    ),
    _CORPUSSEARCH._replace(
        name="keyaki",
        sign=lambda text: _is_corpussearch(text) and _shows(r"[ぁ-ん]")(text),
        empty_word=_STARRED,
    ),
    _CORPUSSEARCH,
    Dialect(
        "kaist",
        lambda text: not text.isascii() and _shows(r"[가-힣]/[A-Za-z]+\s*(?:\)\s*\+| \+ )[^\s()]+/\w")(text),
        rewrites=(
            Rewrite(r"\\?([()])(?=/(?:s[lr]|SS[OC]?)\b)", lambda bracket: escape(bracket[1])),
            Rewrite(r"(?:\+ ?|(?<=[\s)]))(\+|[^\s()+]+)/([A-Za-z_]+)(?=[\s()+])", r" (\2 \1)"),
        ),
    ),
    Dialect(
        "ctb",
        lambda text: not text.isascii() and _shows(r"\((?:NR|VV|DEG|DEC|PU)\s+[^\x00-\x7f]")(text),
        tag_note=r"^(?P<tag>[A-Z]+)(?:[-=](?:\d+|SHORT|OBJ|SBJ|PN|TMP|LOC|PRD|APP|TTL))+$",
    ),
    Dialect(
        "floresta",
        lambda text: _shows(r"\([A-Z<>]+[+:][a-z]+\s+\(")(text) or _has_bare_marks(text),
        rewrites=(Rewrite(_BARE_MARK, r"(\1 \1)"),),
        tag_note=r"(?P<tag>[^:]+:[^:]+):(?P<lemma>[^:]+)?:.*",
        lemma_leaf=nested.LEAF,  # a parse need not have the tags that its own way needs
    ),
    Dialect(
        "masc",
        lambda text: any(map(_MASC_LABEL.fullmatch, set(_ODD_LABEL.findall(text)))),
        markup=frozenset({"CODE"}),
        markup_holds_text=True,
        typed=_BRACKETS,
        tag_note=f"^{_STRAY_SUFFIX}$",
        quote_tag='"',
    ),
    Dialect("penn", lambda text: True),
)
DIALECTS = {dialect.name: dialect for dialect in _TABLE}
_OTHER_NAMES = {"ptb": "penn", "tiger": "negra", "tueba": "negra", "npcmj": "keyaki", "sejong": "kaist"}


def find_dialect(name: str) -> Dialect:
    name = _OTHER_NAMES.get(name.lower(), name)
    if name not in DIALECTS:
        raise unknown("dialect", name, sorted([*DIALECTS, *conll.DIALECTS]))
    return DIALECTS[name]


def adapted(dialect: Dialect, text: str) -> Dialect:
    """With the IDs and the nested leaves that the format psd may add to any dialect."""
    if dialect.name == "penn" or not (dialect.id_label or _has_ids(text)):
        return dialect
    return dialect._replace(
        id_label="ID", markup=dialect.markup | {"ID"}, nested=dialect.nested or f"({nested.WORD}" in text
    )


def guess_dialect(text: str) -> Dialect:
    if is_numbered := _NUMBERED_NODES.search(text, 0, 5 * _END):
        text = re.sub(_NODE_NUMBER.pattern, "(", text, flags=re.MULTILINE)
    dialect = next(dialect for dialect in _TABLE if dialect.sign(text))
    if is_numbered and not dialect.id_label:
        dialect = _CORPUSSEARCH
    dialect = adapted(dialect, text)
    # Our own parses may have a dialect's tags, but their words and their quotes' tags stand as written.
    may_be_ours = text.startswith(f"({ROOT}") and not (dialect.spaced or dialect.id_label)
    return dialect._replace(empty_word=None, quote_tag=None) if may_be_ours else dialect
