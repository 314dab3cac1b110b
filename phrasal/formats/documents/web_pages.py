"""What a browser shows of HTML, which Markdown also becomes."""

import re
from itertools import accumulate

from selectolax.lexbor import LexborHTMLParser, LexborNode

from phrasal.formats.documents.story import Story, require_shallow
from phrasal.io.files import File
from phrasal.records import BODY, HEADING, NOTE, Block

_CONTAINERS = """address article aside blockquote center details dialog div dl fieldset figcaption figure
    footer header hgroup main menu nav ol pre section summary ul"""
_BLOCKS = {*f"{_CONTAINERS} caption dd dt form h1 h2 h3 h4 h5 h6 hr legend li p table td th tr xmp".split()}
# By the standards, and by the names that Word, pandoc, Wikipedia, Project Gutenberg and the like give.
_KINDS = {
    BODY: "main",
    HEADING: "h1, h2, h3, h4, h5, h6, [role=heading], .MsoTitle",
    NOTE: r"""[role=doc-footnote], [role=doc-endnotes], [epub\:type~=footnote], [epub\:type~=endnotes],
        .footnote, .footnotes, .sidenote, .MsoFootnoteText, .MsoEndnoteText, div[id^=sdfootnote]""",
    "references": r"""[role=doc-bibliography], [epub\:type~=bibliography], .bibliography, .references,
        .ref-list, .csl-entry, .ltx_bibliography, .MsoBibliography""",
    "contents": "nav, [role=navigation], [role=doc-toc], .toc, #toc, #TOC, [class^=MsoToc]",
    "running-head": """[role=banner], [role=contentinfo],
        footer:not(article *, aside *, blockquote *, figure *, main *, section *)""",
    "page-number": r"[role=doc-pagebreak], [epub\:type~=pagebreak], .pagenum",
    "line-number": ".linenum, .lineno",
    "licence": ".pg-boilerplate",
    "correction": "del",
    "code": "pre > code, .highlight > pre",
}
# What a browser hides, shows only in place of something else, or shows as a control.
_NO_TEXT = """annotation, annotation-xml, audio, button:not(h2 > *, h3 > *, h4 > *), canvas, datalist,
    dialog:not([open]), iframe, mphantom, noembed, noframes, noscript, object[data], rp, rt, script, select,
    style, svg, textarea, title, video, [hidden]:not([hidden=until-found]), [role=doc-noteref],
    [role=doc-backlink], .headerlink, .katex-html, .mw-editsection, .sr-only, .visually-hidden"""
_HIDING_STYLE = re.compile(r"(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*hidden)", re.IGNORECASE)
_LINK_OF_NOTE = re.compile(
    r"#(?:(?:sd)?(?:foot|end)note|cite_|_?ftn|_edn|(?:user-content-)?fn)", re.IGNORECASE
)
_MARK_OF_NOTE = re.compile(r"\W*+(?:note )?\w{0,3}\W*")
_CONTAINER_TAG = re.compile(rf"<(/?)(?:{'|'.join(_CONTAINERS.split())})[\s>]", re.IGNORECASE)
_EMPTY_ELEMENT = re.compile(r"<(?!br)(\w++)[^<>]*+(?<=/)>", re.IGNORECASE)
# Old pages never end these, and the parser would copy every one into each later paragraph.
_FONT = re.compile(r"<font\s(?![^<>]*style)[^<>]*>", re.IGNORECASE)


def read(file: File) -> list[Block]:
    return blocks_of_html(file.read_text(), file.name)


def blocks_of_html(html: str, name: str) -> list[Block]:
    html = _EMPTY_ELEMENT.sub(r"\g<0></\1>", html)  # as XHTML means it, or <script/> would take all the rest
    html = _FONT.sub("<font>", html)
    # The parser's time grows with the square of this depth.
    depths = accumulate(-1 if is_end else 1 for is_end in _CONTAINER_TAG.findall(html))
    require_shallow(name, max(depths, default=0))
    page, story = LexborHTMLParser(html), Story()
    for denominator in page.css("mfrac > :nth-child(2)"):
        denominator.insert_before("/")
    kinds = {node.mem_id: kind for kind, selector in _KINDS.items() for node in page.css(selector)}
    unseen = {node.mem_id for node in _unseen(page)}
    node, kind, keeps_lines, is_raised = page.body and page.body.first_child, BODY, False, False
    around: list[tuple[LexborNode, str, bool, bool, tuple[str, ...]]] = []
    while node or around:
        if node is None:
            node, kind, keeps_lines, is_raised, ended = around.pop()
            story.end(*ended)
        elif (tag := node.tag) == "-text":
            text = node.text_content or ""
            story.write(text if keeps_lines else text.replace("\n", " "), kind, is_raised)
        elif node.mem_id in unseen:
            pass
        elif tag == "br":
            story.write("\n", kind)
        else:
            inner = kinds.get(node.mem_id, kind)
            inner = kind if inner == HEADING and kind != BODY else inner
            ended = (kind, inner) if tag in _BLOCKS else (inner,) * (inner != kind)
            story.end(*ended)
            around.append((node, kind, keeps_lines, is_raised, ended))
            node, kind = node.first_child, inner
            keeps_lines, is_raised = keeps_lines or tag == "pre", is_raised or tag == "sup"
            continue
        node = node.next
    return story.blocks()


def _unseen(page: LexborHTMLParser) -> list[LexborNode]:
    styled = page.css("[style]:not(.mwe-math-mathml-a11y)")  # Wikipedia shows a picture of this formula
    links = (each for each in page.css("a[href^='#']") if _LINK_OF_NOTE.match(each.attrs.sget("href")))
    return [
        *page.css(_NO_TEXT),
        *(each for each in styled if _HIDING_STYLE.search(each.attrs.sget("style"))),
        *(each for each in links if _MARK_OF_NOTE.fullmatch(each.text())),
    ]
