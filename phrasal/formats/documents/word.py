"""What Word shows of a document, with all changes accepted."""

import re
import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.parsers.expat import ExpatError
from zipfile import BadZipFile, ZipFile

from phrasal.errors import PhrasalError, warn
from phrasal.formats.documents.story import Story
from phrasal.formats.documents.word_xml import END, PROPERTIES, START, TEXT, Properties, events
from phrasal.io.files import File
from phrasal.io.unpacking import open_zip
from phrasal.records import BODY, HEADING, NOTE, Block

Events = Iterable[tuple[int, str, Properties]]

_UNSEEN = "unseen"  # a kind of text that is dropped
_OFF = ("0", "false", "off")
# By the name of a style or a content control, or a field's instruction. Any Word saves these in English.
_NAMED = {
    HEADING: re.compile(r"heading ?\d$|(?:sub)?title$"),
    "contents": re.compile(
        r"toc(?:\b|\d|heading)|contents \d|table of (?:contents|figures)$|index(?: [\d\\]|$)"
    ),
    "references": re.compile(
        r"(?:endnote ?)?bibliography|references$|reference list$|works cited$"
        r"|addin (?:zotero_bibl|en\.reflist|mendeley bibliography)"
    ),
    "code": re.compile(r"source code$"),
    _UNSEEN: re.compile(r"noteref "),
}
_NOTES = {"footnote": NOTE, "endnote": NOTE, "comment": "comment"}
_CHARACTERS = {"br": "\n", "cr": "\n", "tab": " ", "ptab": " ", "noBreakHyphen": "-", "den": "/"}
_SYMBOLS = {
    "Symbol": str.maketrans(
        "abcdefghijklmnpqrstuwxyzDFGLPQSWY-\xa2\xa3\xa5\xac\xae\xb3\xb4\xb8\xb9\xbb\xbe\xd2\xd3\xd4",
        "αβχδεφγηιϕκλμνπθρστυωξψζΔΦΓΛΠΘΣΩΨ−′≤∞←→≥×÷≠≈—®©™",
    ),
    "Wingdings": dict.fromkeys(range(256), ord(" ")) | str.maketrans("JL\xdf\xe0", "☺☹←→"),
}


class _Scope(NamedTuple):
    """What an element hands down to those in it."""

    story: Story
    kind: str
    look: Properties


class _Field(NamedTuple):
    kind: str = BODY
    instruction: str | None = None  # until its result begins


def read(file: File) -> list[Block]:
    try:
        blocks = _Reader(open_zip(file.name, file.read_bytes()), file.name).blocks()
    except (BadZipFile, ExpatError, zlib.error, EOFError, LookupError, OSError, RuntimeError, ValueError):
        raise PhrasalError(
            f"{file.name}: is no Word document, or is damaged, or has a password; "
            "save it as .docx without a password, or as .txt"
        ) from None
    if all(each.kind == "running-head" for each in blocks):
        raise PhrasalError(
            f"{file.name}: has no text; if it holds scans, run OCR on them, or else leave it out"
        )
    return blocks


class _Reader:
    def __init__(self, archive: ZipFile, name: str) -> None:
        self._archive, self._name = archive, name
        self._notes: dict[tuple[str, str], Story] = {}
        self._styles = {
            found.get("styleId"): found
            for _, tag, found in self._parts(r"word/styles\d*\.xml")
            if tag == "style"
        }

    def blocks(self) -> list[Block]:
        targets = (
            found["Target"].lstrip("/")
            for _, _, found in self._parts(r"_rels/\.rels")
            if found.get("Type", "").endswith("/officeDocument")
        )
        main = self._archive.open(next(targets, "word/document.xml"))
        self._read(self._parts(r"word/(?:footnotes|endnotes|comments)\d*\.xml"), NOTE)
        heads = self._read(self._parts(r"word/(?:header|footer)\d*\.xml"), "running-head")
        return [*dict.fromkeys(heads), *self._read(events(main, self._name), BODY)]

    def _parts(self, pattern: str) -> Iterator[tuple[int, str, Properties]]:
        for part in filter(re.compile(pattern).fullmatch, self._archive.namelist()):
            yield from events(self._archive.open(part), self._name)

    def _read(self, found: Events, kind: str) -> list[Block]:
        scopes, fields = [_Scope(Story(), kind, {})], [_Field()]
        for event, tag, given in found:
            scope, text = scopes[-1], ""
            if event == START:
                scopes.append(self._entered(scope, tag, given))
                text = _symbol(given) if tag in ("sym", "symEx") else _CHARACTERS.get(tag, "")
                if tag == "fldChar":
                    _follow_field(fields, given.get("fldCharType"))
            elif event == END:
                scopes.pop()
                if tag == "tc" or (tag == "p" and "runs on" not in scope.look):
                    scope.story.end_all()
                elif tag == "del":
                    scope.story.end("correction")
            elif event == PROPERTIES:
                scopes[-1] = self._formatted(scope, tag, given)
            elif event == TEXT and tag in ("t", "delText"):
                text = given["text"].replace("\n", " ")
            elif tag == "instrText" and fields[-1].instruction is not None:
                fields[-1] = fields[-1]._replace(instruction=(fields[-1].instruction + given["text"])[:99])
            if text and scope.look.get("vanish", "off") in _OFF:
                kind = _within(scope.kind, fields[-1].kind)
                if kind != _UNSEEN:
                    scope.story.write(text, kind, scope.look.get("vertAlign") == "superscript")
        return scopes[0].story.blocks()

    def _entered(self, scope: _Scope, tag: str, given: Properties) -> _Scope:
        match tag:
            case "txbxContent":
                return _Scope(Story(scope.story), BODY if scope.kind == HEADING else scope.kind, {})
            case "footnote" | "endnote" | "comment":
                return _Scope(self._notes.setdefault((tag, given.get("id", "")), Story()), _NOTES[tag], {})
            case "footnoteReference" | "endnoteReference" | "commentReference":
                note = self._notes.pop((tag.removesuffix("Reference"), given.get("id", "")), Story())
                if scope.kind not in (_UNSEEN, "correction"):
                    scope.story.paragraphs += note.paragraphs
            case "del" | "moveFrom":
                return scope._replace(kind=_within(scope.kind, "correction" if tag == "del" else _UNSEEN))
            case "fldSimple":
                return scope._replace(kind=_within(scope.kind, _kind_named(given.get("instr", ""))))
            case "altChunk":
                warn(f"{self._name}: holds another file, whose text is not read; open it in Word and save it")
        return scope

    def _formatted(self, scope: _Scope, tag: str, given: Properties) -> _Scope:
        kind, look = BODY, scope.look
        if tag == "rPr":
            look = look | self._style(given.get("rStyle")) | given
        elif tag == "pPr":
            look = self._style(style := given.get("pStyle", ""))
            kind = _kind_named(self._styles.get(style, {}).get("name", style))
            if kind == BODY and (look | given).get("outlineLvl", "9") != "9":
                kind = HEADING
            # A large first letter is a paragraph of its own. So is one whose end has been deleted.
            if given.get("dropCap", "none") != "none" or "del" in given or "moveFrom" in given:
                look["runs on"] = "on"
        elif tag == "sdtPr":
            if "bibliography" in given or given.get("tag") == "MENDELEY_BIBLIOGRAPHY":
                kind = "references"
            else:
                kind = _kind_named(given.get("docPartGallery", ""))
        elif tag == "trPr" and "del" in given:
            kind = "correction"
        return _Scope(scope.story, _within(scope.kind, kind), look)

    def _style(self, key: str | None) -> Properties:
        look: Properties = {}
        for _ in range(20):  # styles may be based on each other in a ring
            if not key or key not in self._styles:
                break
            look, key = self._styles[key] | look, self._styles[key].get("basedOn")
        return look


def _follow_field(fields: list[_Field], step: str | None) -> None:
    """A field may span paragraphs, and may stand in the instruction of another."""
    if step == "begin":
        fields.append(_Field(fields[-1].kind if fields[-1].instruction is None else _UNSEEN, ""))
    elif step == "separate" and len(fields) > 1:
        kind, instruction = fields.pop()
        fields.append(_Field(_within(kind, _kind_named(instruction or ""))))
    elif len(fields) > 1:
        fields.pop()


def _kind_named(name: str) -> str:
    name = name.strip().lower()
    return next((kind for kind, pattern in _NAMED.items() if pattern.match(name)), BODY)


def _within(outer: str, inner: str) -> str:
    """A heading in a note is part of the note."""
    return outer if outer == _UNSEEN or inner == BODY or (inner == HEADING and outer != BODY) else inner


def _symbol(given: Properties) -> str:
    code = int(given.get("char", "20"), 16)
    if 0xF000 <= code <= 0xF0FF or code < 0x100:  # a place in the font, and not in Unicode
        font = given.get("font", "").partition(" ")[0]
        return chr(code & 0xFF).translate(_SYMBOLS.get(font, {}))
    return chr(code)
