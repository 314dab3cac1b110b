"""The XML of a Word document as a stream, so that memory does not grow with the markup."""

from collections.abc import Iterator
from typing import IO
from xml.parsers import expat

from phrasal.formats.documents.story import require_shallow

Properties = dict[str, str]
START, END, TEXT, PROPERTIES = range(4)

_SETS_OF_PROPERTIES = {"pPr", "rPr", "sdtPr", "trPr", "style", "Relationship"}
# Earlier formatting, a second copy for old programs, and a guide to pronunciation.
_PASSED_OVER = {"pPrChange", "rPrChange", "trPrChange", "sdtEndPr", "Fallback", "rt"}


def events(part: IO[bytes], name: str) -> Iterator[tuple[int, str, Properties]]:
    """Each has its tag. A set of properties comes as one, with the values of all that it holds.

    Names lose their prefixes, which makes strict and transitional files alike.
    """
    found: list[tuple[int, str, Properties]] = []
    path: list[str] = []
    properties: Properties = {}
    set_at = passed_at = 0  # the depth of such an element, while we are in it

    def start(tag: str, given: Properties) -> None:
        nonlocal properties, set_at, passed_at
        path.append(tag := tag.rpartition(":")[2])
        require_shallow(name, len(path))
        if passed_at or tag in _PASSED_OVER:
            passed_at = passed_at or len(path)
            return
        given = given and {key.rpartition(":")[2]: value for key, value in given.items()}
        if set_at:
            properties.update(given)
            properties[tag] = given.get("val", "on")
        elif tag in _SETS_OF_PROPERTIES:
            properties, set_at = given, len(path)
        else:
            found.append((START, tag, given))

    def end(_: str) -> None:
        nonlocal set_at, passed_at
        depth, tag = len(path), path.pop()
        if depth == passed_at:
            passed_at = 0
        elif depth == set_at:
            set_at = 0
            found.append((PROPERTIES, tag, properties))
        elif not (set_at or passed_at):
            found.append((END, tag, properties))

    def text(data: str) -> None:
        if not (set_at or passed_at):
            found.append((TEXT, path[-1], {"text": data}))

    def refuse(*_: object) -> None:
        raise expat.ExpatError("Word defines no entities, and they could unfold to any size")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.EntityDeclHandler, parser.buffer_text, is_last = refuse, True, False
    while not is_last:
        parser.Parse(chunk := part.read(1 << 18), is_last := not chunk)
        yield from found
        found.clear()
