"""From an XML file to its elements, with what corpora commonly get wrong put right."""

import re
from html.entities import html5
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from phrasal.errors import PhrasalError
from phrasal.io.files import File
from phrasal.io.unpacking import require_room

_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*+", re.DOTALL)
_DECLARATION = re.compile(r"<\?xml\s[^<>\n]*>|[\x01-\x08\x0b\x0c\x0e-\x1f]")
# Scripts that write corpora often copy in what a learner typed, as it is.
_UNESCAPED = re.compile(
    r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!#?[\w.-]++;)|<(?![^\W\d]|[/!?])|<br>(?!</br>)", re.DOTALL
)
_ESCAPED = {"&": "&amp;", "<": "&lt;", "<br>": "<br/>"}
_REMEDY = "end its name in .txt to read it as plain text"


def parse(file: File) -> Element:
    """One element around all that the file has. Names are in lower case, and have no prefix."""
    text = _DECLARATION.sub(" ", file.read_text())
    start = prolog.end() if (prolog := _PROLOG.match(text)) else 0
    content = _UNESCAPED.sub(lambda found: found[1] or _ESCAPED[found[0]], text[start:])
    builder, parser, name, size = TreeBuilder(), expat.ParserCreate(), file.name, 0
    opened: list[tuple[str, int]] = []

    def grow(by: int) -> None:
        nonlocal size
        size += by
        require_room(name, len(text), size, _REMEDY)

    def begin(tag: str, attributes: dict[str, str]) -> None:
        grow(100 + sum(map(len, attributes.values())))  # about what an element takes in memory
        opened.append((tag, parser.CurrentLineNumber))
        builder.start(tag.rpartition(":")[2].lower(), attributes)

    def end(_: str) -> None:
        builder.end(opened.pop()[0])

    def write(data: str) -> None:
        grow(len(data))
        builder.data(data)

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = begin, end, write
    # No other file is ever opened. The entities of a corpus's DTD are mostly those that HTML has too.
    parser.UseForeignDTD(True)
    parser.SkippedEntityHandler = lambda entity, _: write(html5.get(f"{entity};", f"&{entity};"))
    try:
        parser.Parse(f"{text[:start]}<_>{content}</_>", True)
    except expat.ExpatError as error:
        fault = expat.ErrorString(error.code)
        if fault == expat.errors.XML_ERROR_TAG_MISMATCH and opened[1:]:
            fault = "<{}> of line {} is not closed".format(*opened[-1])
        raise PhrasalError(
            f"{name}:{error.lineno}: cannot be read as XML: {fault}; mend it, or {_REMEDY}"
        ) from None
    return builder.close()
