"""The running text of LaTeX."""

import logging
import re
from collections.abc import Iterable
from typing import Any

from pylatexenc import latexwalker as nodes
from pylatexenc.latex2text import LatexNodes2Text

from phrasal.errors import PhrasalError
from phrasal.formats.documents.flow import Flow
from phrasal.formats.documents.latex_source import KINDS, parse
from phrasal.io.files import File, tidy_lines
from phrasal.records import BODY, HEADING, PROSE, Block

logging.getLogger("pylatexenc").addHandler(logging.NullHandler())  # or its remarks reach standard error

_BEGIN, _END = (
    re.compile(rf"(?m)^(?:[^%\n\\]|\\.)*?(\\{edge} ?\{{document\}})") for edge in ("begin", "end")
)
_BLANK_LINES = re.compile(r"\n(?:[ \t]*+\n)+")
_DEF = re.compile(r"\\def(\\[a-zA-Z]+)((?:#\d)*)(?=\{)")
_OPTIONS = re.compile(r"\[[^\[\]=]*=[^\[\]]*\]")
_ENVIRONMENTS = {"thebibliography": "references", "keywords": "header", "keyword": "header"}
_SIGNS = {
    **{name: name for name in ("LaTeX", "TeX", "BibTeX")},
    **dict.fromkeys(("\\", "newline"), "\n"),
    **dict.fromkeys(("xspace", "\n", "~"), " "),
    **dict.fromkeys(("today", "maketitle", "-", "/"), ""),
}
_FLOATS = ("figure", "table", "wrap")  # which may stand in the middle of a sentence
_BREAKS = ("par", "item", "bibitem", "ex", "tabularnewline")
_LONGEST_DEFINITION = 500  # so that commands which double each other cannot fill the memory


def read(file: File) -> list[Block]:
    text = _BLANK_LINES.sub("\n\n", tidy_lines(file.read_text()))
    start = begin.end() if (begin := _BEGIN.search(text)) else 0
    stop, rest = end.span(1) if (end := _END.search(text)) else (len(text), len(text))
    preamble, reader, flow = text[: begin.start(1) if begin else 0], _Reader(), Flow()
    flow.end_paragraph([Block(preamble.strip(), "header")])
    try:
        settings, body = parse([_DEF.sub(_as_new_command, each) for each in (preamble, text[start:stop])])
        reader.read(settings, Flow())
        reader.read(
            [each for each in settings if getattr(each, "macroname", "") in ("title", "subtitle")], flow
        )
        reader.read(body, flow)
    except Exception:  # the library raises whatever a missing argument happens to
        raise PhrasalError(
            f"{file.name}: has braces that are missing or hundreds deep; "
            "mend what LaTeX reports, or end its name in .txt to read it as plain text"
        ) from None
    flow.end_paragraph([Block(text[rest:].strip(), "comment")])
    return flow.finish()


def _as_new_command(found: re.Match[str]) -> str:
    return rf"\newcommand{{{found[1]}}}[{len(found[2]) // 2}]"


class _Reader:
    def __init__(self) -> None:
        self._signs = LatexNodes2Text(strict_latex_spaces=True)
        self._defined: dict[str, str] = {}  # the writer's own commands, with #1 for an argument
        self._is_table = False

    def read(self, found: Iterable[Any], flow: Flow) -> None:
        last = None
        for node in filter(None, found):
            if isinstance(node, nodes.LatexCharsNode):
                options = isinstance(last, nodes.LatexMacroNode) and _OPTIONS.match(node.chars)
                for count, text in enumerate(node.chars[options.end() if options else 0 :].split("\n\n")):
                    if count:
                        flow.end_paragraph()
                    flow.write(text.replace("\n", " ").replace("`", "‘"))
            elif isinstance(node, nodes.LatexMacroNode):
                self._read_command(node, flow)
            elif isinstance(node, nodes.LatexCommentNode):
                _read_unparsed(node.latex_verbatim(), flow)
            elif isinstance(node, nodes.LatexEnvironmentNode):
                name, was_table = node.environmentname, self._is_table
                self._is_table = name.startswith(("tabu", "longtable"))
                add = flow.interrupt if name.startswith(_FLOATS) else flow.end_paragraph
                add(self._blocks(node.nodelist, _ENVIRONMENTS.get(name, flow.kind)))
                self._is_table = was_table
            elif isinstance(node, nodes.LatexSpecialsNode):
                self._write(node.specials_chars, node, flow)
            elif getattr(node, "displaytype", "") == "display":
                _read_unparsed(node.latex_verbatim(), flow)
            else:
                self.read(node.nodelist, flow)
            last = node

    def _read_command(self, node: Any, flow: Flow) -> None:
        name, arguments = node.macroname, getattr(node.nodeargd, "argnlist", [])
        kind = KINDS.get(name)
        if name in _BREAKS:
            flow.end_paragraph()
            flow.end_paragraph(self._blocks(arguments[:1], HEADING) if name == "item" else ())
        elif name in ("newcommand", "renewcommand", "providecommand") and arguments:
            text = " ".join(each.text for each in self._blocks(arguments[-1:], BODY) if each.kind in PROSE)
            text += " " * (r"\xspace" in node.latex_verbatim())
            self._defined[arguments[1].latex_verbatim().strip("{\\} ")] = text[:_LONGEST_DEFINITION]
            flow.interrupt([Block(node.latex_verbatim(), "code")])
        elif kind in (HEADING, BODY):
            flow.end_paragraph(self._blocks(arguments[-1:], kind if flow.kind == BODY else flow.kind))
        elif name == "enquote":
            flow.write("“")
            self.read(arguments[-1:], flow)
            flow.write("”")
        elif kind == "":
            self.read(arguments[-1:], flow)
        elif kind == "code":
            flow.interrupt([Block(node.latex_verbatim().strip(), kind)])
        elif kind:
            flow.interrupt(self._blocks(arguments[-1:], kind if flow.kind in PROSE else flow.kind))
        elif name in self._defined:
            self._expand(self._defined[name], arguments, flow)
        elif arguments and name.startswith(("text", "emph", "underline", "math")):
            self.read(arguments, flow)
        else:
            self._write(name, node, flow)

    def _expand(self, definition: str, arguments: list[Any], flow: Flow) -> None:
        unused = {str(number): each for number, each in enumerate(arguments, 1) if each}
        for count, text in enumerate(re.split(r"#(\d)", definition)):
            if count % 2:
                self.read([unused.pop(text, None)], flow)
            else:
                flow.write(text)
        if definition.endswith(" ") or unused:  # \xspace gives no space before punctuation
            flow.interrupt(Block(each.latex_verbatim(), "code") for each in unused.values())

    def _write(self, name: str, node: Any, flow: Flow) -> None:
        if self._is_table and name in ("&", "\\"):
            flow.end_paragraph()
        elif name in _SIGNS and not getattr(node, "nodeargs", None):
            flow.write(_SIGNS[name])
        else:
            flow.write("&" if name == "&" else self._signs.node_to_text(node))

    def _blocks(self, found: Iterable[Any], kind: str) -> list[Block]:
        self.read(found, flow := Flow(kind))
        return flow.finish()


def _read_unparsed(source: str, flow: Flow) -> None:
    if source.startswith(("%", r"\iffalse", r"\begin{comment}")):
        flow.interrupt([Block(source.lstrip("%").strip(), "comment")])
    elif inline := re.fullmatch(r"\\(?:url|path|nolinkurl|verb\*?|lstinline)\W(.*).", source):
        flow.write(inline[1])
    else:
        flow.write(" ")
        flow.interrupt([Block(source, "code")])
        # A formula on a line of its own holds the stop of the sentence that it ends.
        stop = re.search(
            r"(?<!\\right)(?<!\\)(\.)\s*(?:\\label\{[^{}]*\}\s*)?(?:\\\]|\$\$|\\end\{[a-z*]+\})$", source
        )
        flow.write(stop[1] if stop else "")
