"""What the elements of TEI, JATS and learner corpora mean. `a/b` is a `b` directly inside an `a`."""

from phrasal.records import HEADING, NOTE


def _names(names: str) -> frozenset[str]:
    return frozenset(names.split())


def _kinds(names: dict[str, str]) -> dict[str, str]:
    return {name: kind for kind, each in names.items() for name in each.split()}


# Wherever they stand, even inside a sentence.
INSETS = _kinds(
    {
        NOTE: "note fn footnote endnote",
        "header": "teiheader",
        "references": "listbibl ref-list bibliography references",
        "running-head": "fw",
        "correction": """ns/c change/tag corr correct correction corrected mistake/type mistake/comment
            error/target del deleted""",
        "code": "sp/speaker fn/label tag/symbol disp-formula tex-math token/lemma token/pos script style",
        "comment": "stage figdesc gap/desc vocal/desc incident/desc kinesic/desc event/desc",
    }
)
# Only where they stand apart: a title or a date may also be words of a sentence.
APART = _kinds(
    {
        HEADING: "head heading headline title subtitle titlepart article-title h1 h2 h3 h4 h5 h6",
        "header": """header meta metadata prompt topic instructions titlepage docauthor docdate docimprint
            docedition byline journal-meta contrib-group aff author-notes kwd-group facsimile standoff""",
        "licence": "licence license permissions",
        "references": "bibl biblstruct",
        "contents": "toc",
        "comment": "castlist",
    }
)
# By the attribute `type` of a division, a list, a note or a running head.
TYPES = _kinds(
    {
        "references": "bibliography bibliogr bibl references",
        "contents": "contents toc",
        "header": "titlepage imprint colophon",
        "page-number": "pagenum pageno page-number",
        "comment": "editorial editor",
    }
)
TYPED = _names("div div1 div2 div3 list note fw")
# Whatever is inside one of these is part of a sentence, unless it is itself a block.
PARAGRAPHS = _names("p para paragraph ab s sentence u utterance item li cell td th")
BLOCKS = PARAGRAPHS | _names("div div1 div2 div3 head lg list table row tr sp figure opener closer salute")
# What has one of these directly inside it is no heading or header, whatever its name.
HOLDERS = _names("text body content essay answer response writing post")
TEXTS = HOLDERS | _names("_ original turn line quote q signed trailer label")  # prose, however short
WORDS = _names("w tok token word")
INLINE = WORDS | _names(
    """c pc mw l lb br pb cb hi emph i b em strong italic bold span seg choice app subst sic orig add ins
    unclear supplied foreign said persname placename ns change error err"""
)
LINES = _names("l lb pb cb pause gap vocal")  # which part words
ORIGINALS = _names("sic orig abbr lem")  # among the readings of a `choice` or an `app`
