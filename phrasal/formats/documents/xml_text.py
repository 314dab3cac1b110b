"""The running text of XML: what the writer wrote, apart from what editors said of it."""

import re
from xml.etree.ElementTree import Element

from phrasal.errors import PhrasalError
from phrasal.formats.documents import xml_names as names
from phrasal.formats.documents.flow import GLUE, Flow
from phrasal.formats.documents.xml_tree import parse
from phrasal.io.files import File
from phrasal.records import ASIDES, BODY, HEADING, Block

_EDITOR = re.compile(r"(?i)edit|teach|tutor|correct|annot|transcri|^#?ed\b")
_SENTENCE = re.compile(r"[^\W\d]{2}[.!?。！？]['\"’”)]*\s*$|(?:\S+\s+){7}\S")
_LINE_END = re.compile(r"(?<!\w-)\n|\t")  # after a hyphen, it shows that a word may be broken
_PROSE = names.BLOCKS | names.TEXTS | names.INLINE


def read(file: File) -> list[Block]:
    root, flow = parse(file), Flow()
    try:
        _Reader(root).read_inside(root, flow, is_running=False)
    except RecursionError:
        raise PhrasalError(
            f"{file.name}: has elements hundreds deep; end its name in .txt to read it as plain text"
        ) from None
    return flow.finish()


class _Reader:
    def __init__(self, root: Element) -> None:
        self._is_tei = any(each.tag in ("tei", "tei.2", "teiheader") for each in root.iter())
        words = (each for each in root.iter() if each.tag in names.WORDS)
        self._has_spaces = any((each.text or "").endswith(" ") or each.tail for each in words)
        # Each corpus has its own names for a writer's age or grade. Such fields never hold a sentence.
        self._fields, prose = set[str](), set[str]()
        for each in root.iter():
            if each.tag not in prose and (text := _own_text(each)):
                is_prose = each.tag in _PROSE or len(each) or len(text) > 100 or _SENTENCE.search(text)
                (prose if is_prose else self._fields).add(each.tag)
        self._fields = self._fields - prose if prose and not self._is_tei else set()

    def read_inside(self, parent: Element, flow: Flow, is_running: bool) -> None:
        if parent.tag in ("choice", "app", "subst"):
            chosen = min(parent, key=lambda each: each.tag not in names.ORIGINALS, default=None)
            for each in parent:
                kind = None if each is chosen else "correction"
                self._read(each, flow, self._inset(each, parent) if parent.tag == "subst" else kind, True)
            return
        text, keeps_lines = parent.text or "", not is_running  # as in an essay that was pasted in whole
        _write(text, flow, keeps_lines)
        for each in parent:
            is_running = is_running or bool(text.strip())
            flow.write("\n" * (each.tag == "lb" and text.endswith("-")))
            text = each.tail or ""
            is_inline = is_running or each.tag in names.INLINE or bool(text.partition("\n")[0].strip())
            self._read(each, flow, self._inset(each, parent), is_inline and each.tag not in names.BLOCKS)
            _write(text, flow, keeps_lines)

    def _read(self, element: Element, flow: Flow, inset: str | None, is_inline: bool) -> None:
        tag, is_aside = element.tag, flow.kind in ASIDES
        if inset and not is_aside:
            flow.interrupt(self._blocks(element, inset, flow.speaker, is_inline))
        elif not is_inline:
            kind = flow.kind if is_aside else self._kind(element) or flow.kind
            flow.end_paragraph(self._blocks(element, kind, _speaker(element) or flow.speaker, False))
        elif tag in ("corr", "reg") and (written := element.get("sic") or element.get("orig")):
            flow.write(written)
            flow.interrupt(self._blocks(element, "correction", flow.speaker, True))
        elif element.get("break") == "no":
            flow.write(GLUE)
        else:
            is_parted = tag in names.LINES or inset or (tag in names.WORDS and not self._has_spaces)
            flow.write("\n" if tag == "br" else " " if is_parted else "")
            self.read_inside(element, flow, is_running=True)

    def _blocks(self, element: Element, kind: str, speaker: str | None, is_inline: bool) -> list[Block]:
        flow = Flow(kind, speaker)
        self.read_inside(element, flow, is_inline or kind == HEADING or element.tag in names.PARAGRAPHS)
        blocks = flow.finish()
        return [Block("\n\n".join(each.text for each in blocks), kind)] if kind in ASIDES else blocks

    def _inset(self, element: Element, parent: Element) -> str | None:
        tag, kind = (
            element.tag,
            names.INSETS.get(f"{parent.tag}/{element.tag}") or names.INSETS.get(element.tag),
        )
        if tag in ("add", "ins", "del", "note") and _EDITOR.search(
            element.get("hand", element.get("resp", ""))
        ):
            return {"del": None, "note": "comment"}.get(tag, "correction")
        if tag == "corr" and (self._is_tei or "sic" in element.attrib):
            return None  # outside a choice, it is the only reading that there is
        if tag == "supplied" and element.get("reason", "").startswith("omit"):
            return "correction"
        if tag == "xref" and element.get("ref-type") in ("bibr", "fn"):
            return None if re.search(r"[^\W\d]{2}", _own_text(element)) else "code"
        return kind and (_typed(element) or kind)

    def _kind(self, element: Element) -> str | None:
        kind = _typed(element) or names.APART.get(element.tag)
        if kind and any(each.tag in names.HOLDERS for each in element):
            return BODY  # the FCE has a whole script in its head
        return kind or ("header" if element.tag in self._fields and not len(element) else None)


def _typed(element: Element) -> str | None:
    return names.TYPES.get(element.get("type", "").lower()) if element.tag in names.TYPED else None


def _speaker(element: Element) -> str | None:
    label = element.find("speaker")
    name = (
        element.get("who") or element.get("speaker") or ("" if label is None else "".join(label.itertext()))
    )
    return " ".join(name.replace("#", "").split()).rstrip(".:") or None


def _own_text(element: Element) -> str:
    return "".join([element.text or "", *(each.tail or "" for each in element)]).strip()


def _write(text: str, flow: Flow, keeps_lines: bool) -> None:
    flow.write(text if keeps_lines and text.strip() else _LINE_END.sub(" ", text))
