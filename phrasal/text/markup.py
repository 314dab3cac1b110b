"""Hiding what a reader of HTML, Markdown or a terminal would not see. Each character keeps its place."""

import html
import re
from html.entities import html5

# Unicode keeps these two for a program's own use. One stands for nothing, and one for more of an entity.
HIDDEN, CONTINUED = "\ufdd0", "\ufdd1"
FILLERS = HIDDEN + CONTINUED
LINE_BREAK, PARAGRAPH_BREAK = "\u2028", "\u2029"

_BLOCKS = """
    article aside blockquote body caption center dd div dl dt figcaption figure footer form h[1-6] head header
    hr html li link main meta nav ol option p pre script section style table tbody td tfoot th thead title tr
    ul
"""
_INLINE = """
    a abbr b big br button cite code del em font i iframe img input ins kbd label mark q s small span strike
    strong sub sup tt u var wbr
"""
_BLOCK = re.compile("|".join(_BLOCKS.split()), re.IGNORECASE)
_NAME = r"[a-z][\w:-]{0,30}+"
_ATTRIBUTE = rf"""\s++{_NAME}\s*+=\s*+(?:"[^"]{{0,2000}}+"|'[^']{{0,2000}}+'|[^\s"'<>]++)"""
_ATTRIBUTES = rf"(?:\s++{_NAME}){{0,3}}?{_ATTRIBUTE}(?:{_ATTRIBUTE}|\s++{_NAME})*+"
# Linguists write letters so, as in the plural <s>. A <p> after a stop is still a paragraph.
_LETTER = r"(?:(?<![^\s(])<[^\Wp]>|(?<=\w\ )<p>)(?![^\s,.;:?!)])"
# A name that HTML lacks needs an attribute or an end tag, so that <unk> and a <b or c> d are text.
_TAG = re.compile(
    rf"""
      (?=<)(?:
          <!--.{{0,5000}}?--> | <!doctype\s[^<>]{{0,200}}> | <\?xml\s[^<>]{{0,200}}>
        | (?<![^\s>])(?<!\w\ )<(?P<code>script|style)\b.{{0,20000}}?</(?P=code)>
        | <(?P<name>{_NAME}){_ATTRIBUTES}\s*/?>
        | </(?P<ended>{_NAME})\s*>
        | (?!{_LETTER})<(?P<known>{"|".join((_BLOCKS + _INLINE).split())})\s*/?>
        | <(?P<paired>{_NAME})>(?=.{{0,2000}}?</(?P=paired)>)
      )
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_ENTITY = re.compile(r"&(?:#\d{1,7}|#[xX][\da-fA-F]{1,6}|(?P<name>[A-Za-z]\w{1,31}));")
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
# Marks inside a word, as in snake_case, or between spaces, as in 2 * 3, are no emphasis.
_OPENS = r"(?=[*_])(?<![\w*/\\)\]])(?!__(?:init|main|name|file|str|repr|dict|future)__)"
_WORDS_FOLLOW = rf"""(?=[_*"'“‘(\[$#{HIDDEN}]{{0,4}}[^\W_])"""
_CLOSES = r"(?<![\s(])(?P=marks)(?![^\W_]|(?P=marks)|[(/]|\.[a-z])"
_BOLD, _ITALICS = (
    re.compile(
        rf"{_OPENS}(?P<marks>{marks}){_WORDS_FOLLOW}(?P<text>(?:(?!\s(?P=marks)\w).){{1,1000}}?){_CLOSES}",
        re.DOTALL,
    )
    for marks in (r"\*{2,3}|_{2,3}", "[*_]")
)
_UNFINISHED = re.compile(
    rf"{_OPENS}[*_]{_WORDS_FOLLOW}|<!--|<{_NAME}(?:\s[^<>]{{0,2000}})?\Z|^\s*<(?:script|style)\b",
    re.IGNORECASE | re.MULTILINE,
)
_SIGN = re.compile(r"[<&*_\x1b]")


def has_markup(text: str) -> bool:
    """Whether it may have any. Most lines have none, and this is quick."""
    return _SIGN.search(text) is not None


def hide_markup(text: str) -> str:
    """A text of the same length, with fillers in place of markup, and breaks for the tags that make them."""
    text = _COLOUR.sub(lambda code: " " * len(code[0]), text)
    text = _ENTITY.sub(_decoded, _TAG.sub(_without_tag, text))
    return _ITALICS.sub(_without_emphasis, _BOLD.sub(_without_emphasis, text))


def is_unfinished(text: str) -> bool:
    """Whether the next line may close a tag or an emphasis that this text opens."""
    return _UNFINISHED.search(hide_markup(text)) is not None


def visible(text: str) -> str:
    return text.replace(HIDDEN, "").replace(CONTINUED, "")


def _without_tag(tag: re.Match[str]) -> str:
    name = tag["name"] or tag["ended"] or tag["known"] or tag["paired"] or ""
    if name.lower() == "br":
        return LINE_BREAK.ljust(len(tag[0]))
    return PARAGRAPH_BREAK.ljust(len(tag[0])) if _BLOCK.fullmatch(name) else HIDDEN * len(tag[0])


def _decoded(entity: re.Match[str]) -> str:
    if entity["name"] and f"{entity['name']};" not in html5:
        return entity[0]
    text = html.unescape(entity[0]).replace("\u200b", "").strip()
    return text.ljust(len(entity[0]), CONTINUED if text else " ")


def _without_emphasis(emphasis: re.Match[str]) -> str:
    if "_" in emphasis["marks"] and re.search(r"[^\W_]_[^\W_]|\(\)", emphasis["text"]):  # names in a program
        return emphasis[0]
    marks = HIDDEN * len(emphasis["marks"])
    return marks + emphasis["text"] + marks
